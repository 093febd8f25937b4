//! Keeps the files that a command writes from destroying others.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{anyhow, bail, ensure};
use panel_picture::write_remedy;
use same_file::Handle;

/// A flag, and the file that it names if it was given.
pub(crate) type Output<'a> = (&'static str, Option<&'a Path>);

/// Finds a mistyped output before any work is done, rather than at the end when its content would be lost.
/// `input` is the file that the command reads, and `-` is standard input.
pub(crate) fn check(outputs: &[Output<'_>], input: Option<&Path>) -> anyhow::Result<()> {
    let input = input.and_then(|path| if path == "-" { Handle::stdin().ok() } else { plain_file(path) });
    let mut earlier: Vec<(&str, PathBuf)> = Vec::new();
    for (flag, path) in outputs.iter().filter_map(|&(flag, path)| Some((flag, path?))) {
        let name = path.display();
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        ensure!(folder.is_dir(), "cannot write {name}: its folder does not exist; create it first");
        ensure!(!path.is_dir(), "cannot write {name}: it is a folder; give {flag} a file name");
        if path.exists() && !path.is_file() {
            continue;
        }
        if input.is_some() && plain_file(path) == input {
            bail!("cannot write {name}: it is the file that is being read; give {flag} another name");
        }
        let place = fs::canonicalize(path)
            .or_else(|_| {
                fs::canonicalize(folder).map(|folder| folder.join(path.file_name().unwrap_or_default()))
            })
            .unwrap_or(path.into());
        if let Some((other, _)) = earlier.iter().find(|(_, taken)| *taken == place) {
            bail!("cannot write {name}: both {other} and {flag} name it; give each a file of its own");
        }
        earlier.push((flag, place));
    }
    Ok(())
}

/// Opening a pipe could block, or take its bytes.
fn plain_file(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}

/// Renames a file that a recording is about to replace: `fault.txt` to `fault.1.txt`, or the next free number.
pub(crate) fn keep_earlier(path: &Path) -> anyhow::Result<()> {
    let is_device = path.is_symlink() && (path.starts_with("/dev") || path.starts_with("/proc"));
    if is_device || !fs::metadata(path).is_ok_and(|file| file.is_file() && file.len() > 0) {
        return Ok(());
    }
    let keep = || -> io::Result<PathBuf> {
        let earlier = if path.is_symlink() { fs::canonicalize(path)? } else { path.into() };
        let numbered = |number: u32| {
            earlier
                .with_extension(number.to_string())
                .with_added_extension(earlier.extension().unwrap_or_default())
        };
        let free = (1..u32::MAX).map(numbered).find(|name| name.symlink_metadata().is_err());
        let kept = free.ok_or(io::ErrorKind::AlreadyExists)?;
        fs::rename(&earlier, &kept).map(|()| kept)
    };
    let kept = keep().map_err(|cause| {
        anyhow!("cannot keep the earlier {}: {cause}; move it away, or name another file", path.display())
    })?;
    log::info!("the earlier {} is now {}", path.display(), kept.display());
    Ok(())
}

/// The message for a file that could not be written.
pub(crate) fn explain(path: &Path, cause: &io::Error) -> anyhow::Error {
    anyhow!("cannot write {}: {cause}; {}", path.display(), write_remedy(cause))
}
