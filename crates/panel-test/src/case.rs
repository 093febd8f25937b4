//! A transcript, and the pictures beside it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use panel_picture::Screenshot;

use crate::{Failure, Options, picture};

/// A transcript, and the pictures beside it.
#[derive(Clone, Debug)]
pub struct Case {
    pub(crate) path: PathBuf,
    pub(crate) options: Options,
    /// Keeps its results apart from those of a case with the same name in another folder.
    subfolder: PathBuf,
}

impl Case {
    /// The transcript at `path`. Nothing is read yet.
    pub fn new(path: impl Into<PathBuf>, options: Options) -> Self {
        Self { path: path.into(), options, subfolder: PathBuf::new() }
    }

    /// Each path that is a file, and the `.txt` files of each that is a folder. Fails if there is none.
    pub fn find<P: AsRef<Path>>(
        paths: impl IntoIterator<Item = P>,
        options: &Options,
    ) -> Result<Vec<Self>, Failure> {
        let mut cases: Vec<Self> = Vec::new();
        for path in paths {
            let path = path.as_ref();
            let found = transcripts(path).map_err(|cause| {
                Failure::Unusable(format!(
                    "cannot read {}: {cause}; name a transcript or a folder of them",
                    path.display()
                ))
            })?;
            if found.is_empty() {
                return Err(Failure::Unusable(format!(
                    "{} holds no transcript; name a folder with NAME.txt files at its top",
                    path.display()
                )));
            }
            for path in found {
                if cases.iter().all(|case| case.path != path) {
                    let namesakes =
                        cases.iter().filter(|case| case.path.file_stem() == path.file_stem()).count();
                    let subfolder = if namesakes == 0 { String::new() } else { (namesakes + 1).to_string() };
                    cases.push(Self { path, options: options.clone(), subfolder: subfolder.into() });
                }
            }
        }
        if cases.is_empty() {
            return Err(Failure::unusable("there is no transcript; name one, or a folder of them"));
        }
        Ok(cases)
    }

    /// The transcript.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Fails unless the steps, the diagnostics and the pixels are as expected. For each wrong picture,
    /// `NAME.actual.png`, `NAME.expected.png` and `NAME.diff.png` are left in `out`.
    pub fn compare(&self, out: &Path) -> Result<(), Failure> {
        let out = out.join(&self.subfolder);
        let (outcome, failure) = self.play(|| usize::MAX, |_, _| Ok::<_, Failure>(()))?;
        let mut mismatches = Vec::from_iter(failure);
        for (name, actual) in &outcome.record.snapshots {
            match self.compare_picture(name, actual, &out) {
                Err(Failure::Mismatch(message)) => mismatches.push(message),
                other => other?,
            }
        }
        if mismatches.is_empty() { Ok(()) } else { Err(Failure::Mismatch(mismatches.join("\n"))) }
    }

    /// Compares `actual` with the picture of this name beside the transcript, as [`compare`](Self::compare) does.
    pub fn compare_picture(&self, name: &Path, actual: &Screenshot, out: &Path) -> Result<(), Failure> {
        picture::compare(&self.sibling_path(name), actual, out)
    }

    /// Writes the pictures that are missing or differ, and returns their paths. All else must be as
    /// expected, or nothing is written.
    pub fn bless(&self) -> Result<Vec<PathBuf>, Failure> {
        let mut written = Vec::new();
        let snapshots = self.replay()?.record.snapshots;
        let mut screens = BTreeMap::new();
        for (name, actual) in &snapshots {
            if screens.insert(name, actual).is_some_and(|earlier| earlier != actual) {
                let name = name.display();
                return Err(Failure::Unusable(format!("two screens are named {name}; rename a snapshot")));
            }
        }
        for (name, actual) in &snapshots {
            let path = self.sibling_path(name);
            if !Screenshot::load_png(&path).is_ok_and(|golden| golden == *actual) {
                picture::save(actual, &path)?;
                written.push(path);
            }
        }
        Ok(written)
    }

    /// A path relative to the transcript's folder.
    pub fn sibling_path(&self, name: &Path) -> PathBuf {
        self.path.with_file_name(name)
    }
}

fn transcripts(path: &Path) -> io::Result<Vec<PathBuf>> {
    if !fs::metadata(path)?.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut paths: Vec<_> = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?;
    paths.retain(|path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        // Editors and macOS leave hidden files, and CMake's is no transcript.
        name.ends_with(".txt") && !name.starts_with('.') && name != "cmakelists.txt" && !path.is_dir()
    });
    paths.sort();
    Ok(paths)
}
