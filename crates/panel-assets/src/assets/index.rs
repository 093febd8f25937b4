//! Which file holds what, from names alone: no file is opened.

use std::collections::BTreeMap;
use std::fs::{self, DirEntry, Metadata};
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use panel_core::{Album, Key};

use super::compiled::Compiled;
use super::name::{self, Kind, Meaning};
use super::{AssetError, Problem, file};
use crate::project;

/// The file of one asset.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Source {
    pub(super) path: PathBuf,
    pub(super) kind: Kind,
    content: Content,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Content {
    /// The file's own bytes.
    File(Stamp),
    /// A record compiled from the file.
    Compiled(Arc<[u8]>),
}

/// Differs once a file has been written, replaced or made readable, even by `cp -p`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stamp(u64, u64, [i64; 4]);

impl Stamp {
    pub(super) fn of(file: &Metadata) -> Self {
        Self(file.ino(), file.len(), [file.mtime(), file.mtime_nsec(), file.ctime(), file.ctime_nsec()])
    }
}

/// The contents of an asset folder.
#[derive(Debug, Default)]
pub(super) struct Index {
    pub(super) sources: BTreeMap<Key, Source>,
    pub(super) faults: Vec<AssetError>,
    /// Files that are passed over, though they look as if they were meant to be used.
    pub(super) ignored: Vec<AssetError>,
    /// The files that lost their number to one in `sources`.
    rivals: BTreeMap<Key, Vec<PathBuf>>,
}

impl Index {
    /// Lists the top of `dir` and then its folders, each in name order. The first file with a number has it,
    /// unless that number is among the `compiled` records.
    pub(super) fn scan(dir: &Path, albums: &[Album], compiled: &Compiled) -> Result<Self, AssetError> {
        let mut top: Vec<PathBuf> = list(dir).map_err(|cause: io::Error| -> AssetError {
            AssetError::new(dir, format!("cannot read the asset folder: {cause}; name a readable folder"))
        })?;
        top.retain(|path: &PathBuf| -> bool { !project::is_project_file(path) });
        let mut index: Self = Self::default();
        for (&key, record) in &compiled.records {
            let content: Content = Content::Compiled(Arc::clone(record));
            index.add(key, Source { path: compiled.path.clone(), kind: Kind::Library, content });
        }
        for folder in index.add_files(top, albums) {
            match list(&folder) {
                Ok(paths) => {
                    for deeper in index.add_files(paths, albums) {
                        let problem: &str = "only one level of folders is searched; move its assets up";
                        index.ignored.push(AssetError::new(&deeper, problem));
                    }
                }
                Err(cause) => index.faults.push(AssetError::new(&folder, file::unreadable(cause))),
            }
        }
        for (&key, rivals) in &index.rivals {
            index.faults.push(clash(key, &index.sources[&key].path, rivals));
        }
        Ok(index)
    }

    /// A folder that could not be listed.
    pub(super) fn of_fault(fault: AssetError) -> Self {
        Self { faults: vec![fault], ..Self::default() }
    }

    /// Takes the files among `paths`, and returns the folders.
    fn add_files(&mut self, paths: Vec<PathBuf>, albums: &[Album]) -> Vec<PathBuf> {
        let mut folders: Vec<PathBuf> = Vec::new();
        for path in paths {
            let meaning: Meaning =
                name::meaning(&path.file_name().unwrap_or_default().to_string_lossy(), albums);
            match (fs::metadata(&path), meaning) {
                (Ok(metadata), _) if metadata.is_dir() => folders.push(path),
                (Ok(metadata), Meaning::Asset(key, kind)) => {
                    self.add(key, Source::new(path, kind, &metadata))
                }
                (Err(cause), Meaning::Asset(..)) => {
                    self.faults.push(AssetError::new(&path, file::unreadable(cause)))
                }
                (_, Meaning::Fault(problem)) => self.faults.push(AssetError::new(&path, problem)),
                (_, Meaning::Doubtful(problem)) => self.ignored.push(AssetError::new(&path, problem)),
                (_, Meaning::Unrelated) => {}
            }
        }
        folders
    }

    fn add(&mut self, key: Key, source: Source) {
        match self.sources.get(&key) {
            Some(_) => self.rivals.entry(key).or_default().push(source.path),
            None => drop(self.sources.insert(key, source)),
        }
    }
}

impl Source {
    fn new(path: PathBuf, kind: Kind, file: &Metadata) -> Self {
        Self { path, kind, content: Content::File(Stamp::of(file)) }
    }

    pub(super) fn read(&self) -> Result<Vec<u8>, Problem> {
        match &self.content {
            Content::File(_) => file::read(&self.path),
            Content::Compiled(record) => Ok(record.to_vec()),
        }
    }
}

/// What `dir` holds, without litter, in name order.
pub(crate) fn list(dir: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths: Vec<PathBuf> = Vec::new();
    for entry in fs::read_dir(dir)? {
        let entry: DirEntry = entry?;
        if !name::is_litter(&entry.file_name().to_string_lossy()) {
            paths.push(entry.path());
        }
    }
    paths.sort();
    Ok(paths)
}

fn clash(key: Key, used: &Path, rivals: &[PathBuf]) -> AssetError {
    let others: String =
        rivals.iter().map(|path: &PathBuf| -> String { format!(" and {}", path.display()) }).collect();
    let (used, title): (String, String) = (used.display().to_string(), name::title(key));
    AssetError(format!(
        "{used}{others} are each {title}, and the first is used; renumber or remove all but one"
    ))
}
