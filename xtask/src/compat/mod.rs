//! Checks that code written for an earlier release still compiles.
//!
//! The release is unpacked from git into the target folder. Its own programs are checked against today's
//! libraries, and its list of public items is compared with today's.

mod api;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use toml::{Table, Value, toml};

use self::api::Api;
use crate::crates;
use crate::workspace::{self, output, text};

/// The commit of each release whose public API must be kept.
const RELEASES: &[&str] = &["f8c7696"];

/// Programs with a workspace of their own, which join the release's for the check.
const OTHER_PROGRAMS: [&str; 2] = ["bench", "fuzz"];

const RUSTDOC_FLAGS: &str = "-Zunstable-options --output-format=json --cap-lints=allow";

/// The folder of each public library, by name.
type Libraries = BTreeMap<String, PathBuf>;

/// Checks every release.
pub(crate) fn check() -> Result<()> {
    RELEASES.iter().try_for_each(|commit| check_release(commit).with_context(|| format!("release {commit}")))
}

/// Whether this tree has the releases' commits. A source archive or a shallow clone has not.
pub(crate) fn has_history() -> bool {
    let git =
        |commit| output(Command::new("git").args(["cat-file", "-e", commit]).current_dir(workspace::root()));
    RELEASES.iter().all(|&commit| git(commit).is_ok())
}

fn check_release(commit: &str) -> Result<()> {
    let source = workspace::target_folder().join(format!("compat/{commit}/source"));
    unpack(commit, &source)?;
    let old = libraries(&source)?;
    let new = libraries(workspace::root())?;

    let old_api = document(&source, &old)?;
    use_new_libraries(&source, &old, &new)?;
    let broken = old_api.broken_by(&document(&source, &new)?);
    ensure!(broken.is_empty(), "these public items are gone or have changed:\n  {}", broken.join("\n  "));
    workspace::run(&mut cargo(&source, "check --quiet --workspace --all-targets --keep-going"))
        .context("its programs do not compile with today's libraries")?;
    println!("{commit}: the {} entries of its API are kept, and its programs compile", old_api.len());
    Ok(())
}

fn unpack(commit: &str, source: &Path) -> Result<()> {
    if source.exists() {
        fs::remove_dir_all(source)?;
    }
    fs::create_dir_all(source)?;
    let archive = source.with_extension("tar");
    output(Command::new("git").args(["archive", commit, "-o"]).arg(&archive).current_dir(workspace::root()))
        .context("cannot take it from git; use a clone with full history, or run `git fetch --unshallow`")?;
    output(Command::new("tar").arg("-xf").arg(&archive).current_dir(source))?;

    // Listing its API needs no glyphs, which are slow to draw: hide the font features from the build script.
    let script = source.join("crates/panel-fonts/build/main.rs");
    Ok(fs::write(&script, fs::read_to_string(&script)?.replace("CARGO_FEATURE_", "HIDDEN_FEATURE_"))?)
}

fn libraries(root: &Path) -> Result<Libraries> {
    let entry = |library| {
        (text(library, "name").to_owned(), Path::new(text(library, "manifest_path")).with_file_name(""))
    };
    let libraries = crates::public_libraries(root)?;
    Ok(libraries.iter().map(entry).collect())
}

/// Cargo in the unpacked release. Every run has the same environment, so that they share what they build.
fn cargo(source: &Path, arguments: &str) -> Command {
    let mut cargo = workspace::cargo(arguments);
    cargo
        .current_dir(source)
        .env("CARGO_TARGET_DIR", source.with_file_name("target"))
        // rustdoc's JSON is an unstable feature.
        .env("RUSTC_BOOTSTRAP", "1")
        .env("RUSTDOCFLAGS", RUSTDOC_FLAGS)
        // Keeps libfuzzer-sys from compiling its C++. A check links nothing.
        .env("CUSTOM_LIBFUZZER_PATH", "unused/libfuzzer.a");
    cargo
}

fn document(source: &Path, libraries: &Libraries) -> Result<Api> {
    // Old and new libraries write files of the same names, which Cargo must not take to be up to date.
    let folder = source.with_file_name("target/doc");
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    let packages = libraries.keys().map(|name| format!("--package={name}"));
    workspace::run(cargo(source, "doc --quiet --no-deps --lib").args(packages))?;
    Api::read(libraries.keys().map(|name| folder.join(name.replace('-', "_") + ".json")))
}

/// Rewrites the release's manifests, so that its programs, tests and examples use today's libraries.
fn use_new_libraries(source: &Path, old: &Libraries, new: &Libraries) -> Result<()> {
    // `edit_manifest` fills in the path.
    let dependency = || Value::from(toml! { path = "" });
    let mut all_libraries: Table = new.keys().map(|name| (name.clone(), dependency())).collect();

    // Each old library becomes an empty package that keeps its tests and examples, and depends on the new one.
    for (name, folder) in old {
        ensure!(new.contains_key(name), "the library {name} is gone");
        fs::write(folder.join("src/lib.rs"), "//! Empty.")?;
        edit_manifest(folder, new, |manifest| {
            let features: Vec<_> = table(manifest, "features").keys().cloned().collect();
            table(&mut all_libraries, name).insert("features".into(), features.into());
            table(manifest, "package").extend(toml! { name = (format!("old-{name}")) build = false });
            table(manifest, "dependencies").insert(name.clone(), dependency());
            manifest.remove("lib");
        })?;
    }
    for program in OTHER_PROGRAMS {
        edit_manifest(&source.join(program), new, |manifest| {
            manifest.retain(|key, _| key != "workspace" && key != "profile");
        })?;
    }
    // The root becomes a package that asks every library for all the features that it had.
    fs::write(source.join("empty.rs"), "")?;
    edit_manifest(source, new, |manifest| {
        let workspace = table(manifest, "workspace");
        workspace.remove("exclude");
        workspace["members"].as_array_mut().expect("it is a list").extend(OTHER_PROGRAMS.map(Value::from));
        manifest.extend(toml! {
            package = { name = "old-features", edition = "2024" }
            lib = { path = "empty.rs" }
            dependencies = all_libraries
        });
    })?;
    fs::copy(workspace::root().join("Cargo.lock"), source.join("Cargo.lock"))?;
    Ok(())
}

/// Applies `edit` to the manifest in `folder`, and points its paths to libraries at `new`.
fn edit_manifest(folder: &Path, new: &Libraries, edit: impl FnOnce(&mut Table)) -> Result<()> {
    let path = folder.join("Cargo.toml");
    let mut manifest = fs::read_to_string(&path)?.parse()?;
    edit(&mut manifest);
    redirect_paths(&mut manifest, new);
    Ok(fs::write(path, manifest.to_string())?)
}

fn redirect_paths(table: &mut Table, new: &Libraries) {
    for (key, value) in table {
        match (value, new.get(key)) {
            (Value::Table(dependency), Some(folder)) if dependency.contains_key("path") => {
                dependency["path"] = folder.display().to_string().into();
                dependency.remove("version");
            }
            (Value::Table(inner), _) => redirect_paths(inner, new),
            _ => {}
        }
    }
}

/// The table under `key`, which is added if it is missing.
fn table<'a>(parent: &'a mut Table, key: &str) -> &'a mut Table {
    parent.entry(key).or_insert(Table::new().into()).as_table_mut().expect("Cargo has read it as a table")
}
