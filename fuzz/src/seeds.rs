//! Finding seeds among the project's tests, and putting them in a corpus.

use std::path::{Path, PathBuf};
use std::{env, fs};

/// Writes the seeds into the folder that `PANEL_FUZZ_CORPUS` names, if it names one.
pub fn write_corpus(seeds: impl FnOnce() -> Vec<Vec<u8>>) {
    let Some(corpus) = env::var_os("PANEL_FUZZ_CORPUS").map(PathBuf::from) else { return };
    let seeds = seeds();
    assert!(!seeds.is_empty(), "this target has no seeds");
    for (number, seed) in seeds.iter().enumerate() {
        fs::write(corpus.join(format!("seed-{number}")), seed).expect("the corpus takes a file");
    }
}

/// The test assets whose names end in `ending`, in any letter case.
pub fn assets(ending: &str) -> Vec<Vec<u8>> {
    [files(&root().join("tests/assets"), ending), files(&root().join("examples"), ending)].concat()
}

pub(crate) fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

/// The files below `folder` whose names end in `ending`, in any letter case.
pub(crate) fn files(folder: &Path, ending: &str) -> Vec<Vec<u8>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).expect("the tests are there").flatten() {
        let path = entry.path();
        if path.is_dir() {
            found.extend(files(&path, ending));
        } else if path.to_string_lossy().to_lowercase().ends_with(ending) {
            found.push(fs::read(&path).expect("a test's file can be read"));
        }
    }
    found.sort();
    found
}
