//! `panel.toml`: which module an asset folder was made for.

mod document;
mod module;
mod tables;
pub(crate) mod text;
mod widgets;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use panel_core::dialect::Dialect;
use panel_core::{Key, Settings, Size};
use toml::de::DeTable;

use crate::assets::{AssetError, index};
use document::{Document, Finding, Value};

const FILE_NAME: &str = "panel.toml";

/// Reads the value of a top-level key. Each group of keys has one, in a file of its own.
type Reader = fn(&str, &Value<'_>, &mut Document<'_>, &mut Project);

/// What an asset folder's `panel.toml` says.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Project {
    /// The command set.
    pub dialect: Option<&'static Dialect>,
    /// The screen's size.
    pub size: Option<Size>,
    /// What the vendor's tool would have set.
    pub settings: Settings,
    /// Tables and widgets in their binary layouts, which [`Assets`](crate::Assets) serves.
    pub(crate) records: BTreeMap<Key, Vec<u8>>,
}

impl Project {
    /// Reads `panel.toml` in `dir`; without one, nothing is set.
    ///
    /// Wrong syntax or a wrong value is an error. An unknown key is logged as a warning.
    pub fn read(dir: &Path) -> Result<Self, AssetError> {
        let (project, findings): (Self, Vec<Finding>) = Self::load(dir);
        for Finding { fault, fatal } in findings {
            if fatal {
                return Err(fault);
            }
            log::warn!("{fault}");
        }
        Ok(project)
    }

    /// As much of `panel.toml` in `dir` as makes sense, and all its faults. Logs nothing.
    pub fn check(dir: &Path) -> (Self, Vec<AssetError>) {
        let (project, findings): (Self, Vec<Finding>) = Self::load(dir);
        (project, findings.into_iter().map(|finding: Finding| -> AssetError { finding.fault }).collect())
    }

    fn load(dir: &Path) -> (Self, Vec<Finding>) {
        let mut project: Self = Self::default();
        let Some(path): Option<PathBuf> = locate(dir) else { return (project, Vec::new()) };
        let text: String = match text::read(&path) {
            Ok(text) => text,
            Err(fault) => return (project, vec![Finding { fault, fatal: true }]),
        };
        let mut document: Document<'_> = Document::new(&path, &text);
        let table: DeTable<'_> = document.parse().unwrap_or_default();
        let groups: [(Vec<&str>, Reader); 3] = [
            (module::keys().collect(), module::read),
            (tables::keys().collect(), tables::read),
            (widgets::keys().collect(), widgets::read),
        ];
        let mut known: Vec<&str> = Vec::new();
        for (keys, _) in &groups {
            known.extend(keys);
        }
        for (name, value) in document.entries(&table, &known) {
            for (keys, read) in &groups {
                if keys.contains(&name) {
                    read(name, value, &mut document, &mut project);
                }
            }
        }
        (project, document.findings)
    }
}

pub(crate) fn is_project_file(path: &Path) -> bool {
    path.file_name().unwrap_or_default().eq_ignore_ascii_case(FILE_NAME)
}

/// The file in any letter case. Lower case sorts last, and so wins.
pub(crate) fn locate(dir: &Path) -> Option<PathBuf> {
    // A folder that cannot be listed is reported when its assets are opened.
    index::list(dir).ok()?.into_iter().rfind(|path: &PathBuf| -> bool { is_project_file(path) })
}
