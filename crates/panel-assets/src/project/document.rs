//! Walking a TOML file, and collecting its faults with their line numbers.

use std::path::Path;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::error::{AssetError, Problem};
use crate::settings;

/// A value, and where it stands in the text.
pub(super) type Value<'a> = Spanned<DeValue<'a>>;

/// A fault of the file.
pub(super) struct Finding {
    pub(super) fault: AssetError,
    /// Whether the panel cannot start with it.
    pub(super) fatal: bool,
}

/// A file that is being read. Reading goes on after a fault, so that all are found.
pub(super) struct Document<'a> {
    path: &'a Path,
    text: &'a str,
    /// Where each line starts.
    lines: Vec<usize>,
    pub(super) findings: Vec<Finding>,
}

impl<'a> Document<'a> {
    pub(super) fn new(path: &'a Path, text: &'a str) -> Self {
        let breaks = text.match_indices('\n').map(|(at, _)| at + 1).collect();
        Self { path, text, lines: [vec![0], breaks].concat(), findings: Vec::new() }
    }

    /// The top table, unless the syntax is wrong.
    pub(super) fn parse(&mut self) -> Option<DeTable<'a>> {
        let error = match DeTable::parse(self.text) {
            Ok(table) => return Some(table.into_inner()),
            Err(error) => error,
        };
        let problem = Problem::new(error.message(), "write TOML, such as size = \"800x480\"");
        self.add_finding(error.span().unwrap_or_default().start, problem, true);
        None
    }

    /// The entries of any table whose keys are among `known`, in file order. The others are noted.
    pub(super) fn entries<'t, 'v>(
        &mut self,
        table: &'t DeTable<'v>,
        known: &[&'static str],
    ) -> Vec<(&'static str, &'t Value<'v>)> {
        let mut written: Vec<_> = table.iter().collect();
        written.sort_by_key(|(key, _)| key.span().start);
        let mut entries = Vec::new();
        for (key, value) in written {
            let name = key.get_ref();
            match known.iter().find(|known| settings::normalize(known) == settings::normalize(name)) {
                Some(&known) => entries.push((known, value)),
                None => {
                    let problem = Problem::new(format!("there is no key {name:?}"), suggestion(name, known));
                    self.add_finding(key.span().start, problem, false);
                }
            }
        }
        entries
    }

    /// Notes that `value` cannot be used.
    pub(super) fn reject(&mut self, value: &Value<'_>, problem: Problem) {
        self.add_finding(value.span().start, problem, true);
    }

    /// `value` as it was written, up to the end of its line.
    pub(super) fn quote(&self, value: &Value<'_>) -> &'a str {
        self.text.get(value.span()).unwrap_or_default().lines().next().unwrap_or_default()
    }

    fn add_finding(&mut self, offset: usize, problem: Problem, fatal: bool) {
        let line = self.lines.partition_point(|&start| start <= offset);
        self.findings.push(Finding { fault: AssetError::at_line(self.path, line, problem), fatal });
    }
}

/// The value of an integer in any base.
pub(super) fn integer(value: &Value<'_>) -> Option<i64> {
    let DeValue::Integer(integer) = value.get_ref() else { return None };
    i64::from_str_radix(integer.as_str(), integer.radix()).ok()
}

/// The remedy for a word that is none of `known`.
pub(super) fn suggestion(wrong: &str, known: &[&str]) -> String {
    match settings::closest_match(wrong, known) {
        Some(likely) => format!("did you mean {likely}?"),
        None => format!("write one of {}", known.join(", ")),
    }
}
