//! Compiles C programs against the header and the static library, and runs them.

#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// Cargo has built the static library beside this test. Other configurations may have left theirs,
/// but the newest is never of older source.
fn library() -> PathBuf {
    let test = env::current_exe().unwrap();
    let files = fs::read_dir(test.parent().unwrap()).unwrap().map(|entry| entry.unwrap().path());
    files
        .filter(|path| {
            let name = path.file_name().unwrap().to_string_lossy();
            name.starts_with("libpanel_ffi") && name.ends_with(".a")
        })
        .max_by_key(|path| path.metadata().unwrap().modified().unwrap())
        .expect("there is no libpanel_ffi*.a beside the test")
}

fn succeed(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?} ended with {}\n{errors}", output.status);
    String::from_utf8(output.stdout).unwrap()
}

fn compile_and_run(source: &str) -> String {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let program = folder.path().join("program");
    succeed(
        Command::new(env::var_os("CC").unwrap_or("cc".into()))
            .args(["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-I"])
            .args([root.join("include"), root.join(source), library()])
            .args(["-lpthread", "-ldl", "-lm", "-o"])
            .arg(&program),
    );
    succeed(&mut Command::new(program))
}

#[test]
fn the_example_answers_draws_and_reports() {
    let expected = "\
reply: AA 73 00 05 00 02 CC 33 C3 3C
byte 20: 01: this dialect has no such opcode
........
.####...
.####...
........
";
    assert_eq!(compile_and_run("examples/module.c"), expected);
}

#[test]
fn replies_pixels_and_storage_reach_c() {
    compile_and_run("tests/c/behavior.c");
}

#[test]
fn each_misuse_has_its_error_code() {
    compile_and_run("tests/c/errors.c");
}
