//! `panel demo` on a machine with no display.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use panel_assets::Screenshot;
use panel_core::Size;

/// Runs the demo in `folder`, and returns its exit status and its messages.
fn demo(folder: &Path, args: &[&str]) -> (Option<i32>, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_panel"))
        .arg("demo")
        .args(args)
        .current_dir(folder)
        .env_remove("DISPLAY")
        .env_remove("WAYLAND_DISPLAY")
        .output()
        .unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
#[cfg(target_os = "linux")]
fn with_no_display_it_writes_the_same_picture_as_png_does_and_says_where() {
    let folder = tempfile::tempdir().unwrap();
    let (status, messages) = demo(folder.path(), &[]);
    assert_eq!(status, Some(0), "{messages}");
    assert!(messages.contains("no display") && messages.contains("panel-demo.png"), "{messages}");

    demo(folder.path(), &["--png", "asked.png"]);
    let load = |name| Screenshot::load_png(&folder.path().join(name)).unwrap();
    assert!(load("panel-demo.png") == load("asked.png"));
}

#[test]
fn every_dialect_draws_a_full_picture_without_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    for (name, width, height) in [
        ("chunfung", 800, 480),
        ("brilliant", 800, 600),
        ("zhongxian", 800, 480),
        ("xinyanfei", 800, 480),
        ("dwin-hmi", 800, 480),
        ("dwin-dgus", 480, 272),
        ("levetop", 800, 480),
        ("levetop-framed", 800, 480),
        ("dwin-t5uic1", 272, 480),
        ("nextion", 480, 320),
    ] {
        let (status, messages) = demo(folder.path(), &["--dialect", name, "--png", "out.png"]);
        assert_eq!((status, messages), (Some(0), format!("panel: wrote the {name} demo to out.png\n")));
        let picture = Screenshot::load_png(&folder.path().join("out.png")).unwrap();
        assert_eq!(picture.size(), Size::new(width, height));
        assert!(picture.pixels().iter().collect::<BTreeSet<_>>().len() > 50, "{name} is nearly blank");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn it_takes_the_screen_flags_of_run() {
    let folder = tempfile::tempdir().unwrap();
    let (status, messages) =
        demo(folder.path(), &["--backend", "fbdev", "--fb", "./absent", "--rotate", "90"]);
    assert_eq!((status, messages.lines().count()), (Some(2), 1), "{messages}");
    assert!(messages.contains("framebuffer ./absent"), "{messages}");
}

#[test]
fn a_file_that_cannot_be_written_gets_one_message() {
    let folder = tempfile::tempdir().unwrap();
    let (status, messages) = demo(folder.path(), &["--png", "missing/out.png"]);
    assert_eq!((status, messages.lines().count()), (Some(2), 1), "{messages}");
    assert!(messages.contains("missing/out.png"), "{messages}");
}

#[test]
fn an_unknown_dialect_is_answered_with_the_known_ones() {
    let folder = tempfile::tempdir().unwrap();
    let (status, messages) = demo(folder.path(), &["--dialect", "stone"]);
    assert_eq!(status, Some(2));
    assert!(messages.contains("stone") && messages.contains("xinyanfei"), "{messages}");
}
