//! Which file holds what, from names alone: no file is opened.

use std::collections::BTreeMap;
use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use panel_core::Key;
use panel_core::dialect::{DWIN_T5UIC1, Dialect};

use super::compiled::Compiled;
use super::name::{self, FileRole, Kind};
use crate::error::{AssetError, Problem};
use crate::file::{self, Stamp, list};
use crate::format::hzk;
use crate::project;

/// The file of one asset.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct AssetFile {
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

/// The contents of an asset folder.
#[derive(Debug, Default)]
pub(super) struct Index {
    pub(super) files: BTreeMap<Key, AssetFile>,
    pub(super) faults: Vec<AssetError>,
    /// Files that are passed over, though they look as if they were meant to be used.
    pub(super) ignored: Vec<AssetError>,
    pub(super) definition_file: Option<(PathBuf, Stamp)>,
    /// A notice for each flash image. They do no harm beside the files that they were made from.
    pub(super) flash_images: Vec<AssetError>,
    /// That of a font which is cut short. It is also among `faults`.
    pub(super) font_fault: Option<AssetError>,
    /// The files that lost their number to one in `files`.
    duplicates: BTreeMap<Key, Vec<PathBuf>>,
}

impl Index {
    /// Lists the top of `dir` and then its folders, each in name order. The first file with a number has it,
    /// unless that number is among the `compiled` records.
    pub(super) fn scan(dir: &Path, dialect: &Dialect, compiled: &Compiled) -> Result<Self, AssetError> {
        let mut top = list(dir).map_err(|cause| {
            AssetError::new(
                dir,
                Problem::new(format!("cannot read the asset folder: {cause}"), "name a readable folder"),
            )
        })?;
        top.retain(|path| !project::is_project_file(path));
        let mut index = Self::default();
        for (&key, record) in &compiled.records {
            let content = Content::Compiled(Arc::clone(record));
            index.add(key, AssetFile { path: compiled.path.clone(), kind: Kind::Library, content });
        }
        for folder in index.add_files(top, dialect) {
            match list(&folder) {
                Ok(paths) => {
                    for deeper in index.add_files(paths, dialect) {
                        let problem =
                            Problem::new("only one level of folders is searched", "move its assets up");
                        index.ignored.push(AssetError::new(&deeper, problem));
                    }
                }
                Err(cause) => index.faults.push(AssetError::new(&folder, file::unreadable(cause))),
            }
        }
        for (&key, duplicates) in &index.duplicates {
            index.faults.push(duplicate_fault(key, &index.files[&key].path, duplicates));
        }
        if dialect.name == DWIN_T5UIC1.name {
            index.check_font_length();
        }
        Ok(index)
    }

    fn check_font_length(&mut self) {
        let Some(font) = self.files.get(&Key::Library(0)) else { return };
        // An empty file is reported when it is read, as any other is.
        let length = font.library_length().filter(|&length| length > 0);
        self.font_fault =
            length.and_then(hzk::truncation).map(|problem| AssetError::new(&font.path, problem));
        self.faults.extend(self.font_fault.clone());
    }

    /// A folder that could not be listed.
    pub(super) fn from_fault(fault: AssetError) -> Self {
        Self { faults: vec![fault], ..Self::default() }
    }

    /// What a running panel says of the folder.
    pub(super) fn warnings(&self) -> impl Iterator<Item = &AssetError> {
        self.faults.iter().chain(&self.flash_images)
    }

    /// Takes the files among `paths`, and returns the folders.
    fn add_files(&mut self, paths: Vec<PathBuf>, dialect: &Dialect) -> Vec<PathBuf> {
        let mut folders = Vec::new();
        for path in paths {
            let role = name::role(&path.file_name().unwrap_or_default().to_string_lossy(), dialect);
            match (fs::metadata(&path), role) {
                (Ok(metadata), _) if metadata.is_dir() => folders.push(path),
                (Ok(metadata), FileRole::Asset(key, kind)) => {
                    self.add(key, AssetFile::new(path, kind, &metadata))
                }
                (Ok(metadata), FileRole::Definitions) => match &self.definition_file {
                    Some((used, _)) => {
                        let problem =
                            Problem::new(format!("{} is used in its place", used.display()), "remove one");
                        self.faults.push(AssetError::new(&path, problem));
                    }
                    None => self.definition_file = Some((path, Stamp::of(&metadata))),
                },
                (_, FileRole::FlashImage) => {
                    let problem = Problem::new(
                        "a flash image cannot be loaded, since its layout is not published",
                        "use the UartTFT.ini, pictures, fonts and sounds that it was made from",
                    );
                    self.flash_images.push(AssetError::new(&path, problem));
                }
                (Err(cause), FileRole::Asset(..) | FileRole::Definitions) => {
                    self.faults.push(AssetError::new(&path, file::unreadable(cause)))
                }
                (_, FileRole::Fault(problem)) => self.faults.push(AssetError::new(&path, problem)),
                (_, FileRole::Ignored(problem)) => self.ignored.push(AssetError::new(&path, problem)),
                (_, FileRole::Unrelated) => {}
            }
        }
        folders
    }

    fn add(&mut self, key: Key, asset: AssetFile) {
        match self.files.get(&key) {
            Some(_) => self.duplicates.entry(key).or_default().push(asset.path),
            None => drop(self.files.insert(key, asset)),
        }
    }
}

impl AssetFile {
    fn new(path: PathBuf, kind: Kind, file: &Metadata) -> Self {
        Self { path, kind, content: Content::File(Stamp::of(file)) }
    }

    pub(super) fn definition(path: &Path, record: Vec<u8>) -> Self {
        Self { path: path.to_owned(), kind: Kind::Definition, content: Content::Compiled(record.into()) }
    }

    /// The length of the file, if it is a library.
    pub(super) fn library_length(&self) -> Option<u64> {
        self.length().filter(|_| self.kind == Kind::Library)
    }

    /// The length of the file, unless the asset is only compiled from it.
    pub(super) fn length(&self) -> Option<u64> {
        match &self.content {
            Content::File(stamp) => Some(stamp.length),
            Content::Compiled(_) => None,
        }
    }

    pub(super) fn read(&self) -> Result<Vec<u8>, Problem> {
        match &self.content {
            Content::File(_) => file::read(&self.path),
            Content::Compiled(record) => Ok(record.to_vec()),
        }
    }
}

fn duplicate_fault(key: Key, used: &Path, duplicates: &[PathBuf]) -> AssetError {
    let others: String = duplicates.iter().map(|path| format!(" and {}", path.display())).collect();
    let cause = format!("{}{others} are each {}, and the first is used", used.display(), name::title(key));
    AssetError::among(used, Problem::new(cause, "renumber or remove all but one"))
}
