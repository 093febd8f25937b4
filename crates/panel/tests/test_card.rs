//! `panel test-card`, with no screen.

use std::path::Path;
use std::process::{Command, Output};

use panel_assets::Screenshot;

fn test_card(folder: &Path, flags: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_panel"));
    command
        .arg("test-card")
        .args(flags.split(' '))
        .current_dir(folder)
        .env_remove("DISPLAY")
        .output()
        .unwrap()
}

#[test]
fn the_card_is_the_one_in_the_manual() {
    let folder = tempfile::tempdir().unwrap();
    assert!(test_card(folder.path(), "--size 320x240 --png card.png").status.success());
    let card = Screenshot::load_png(&folder.path().join("card.png")).unwrap();
    let manual = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/images/test-card.png");
    assert!(card.pixels() == Screenshot::load_png(&manual).unwrap().pixels());
    assert_eq!([64, 128, 192, 256].map(|x| card.pixels()[84 * 320 + x]), [0xF800, 0x07E0, 0x001F, 0xFFFF]);
}

#[test]
fn what_cannot_be_done_is_refused_with_the_remedy() {
    let folder = tempfile::tempdir().unwrap();
    for (flags, words) in [
        ("--backend none", "--png"),
        ("--rotate 45", "0, 90, 180 or 270"),
        ("--png absent/a.png", "absent/a.png"),
    ] {
        let output = test_card(folder.path(), flags);
        assert_eq!(output.status.code(), Some(2), "{flags}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(words), "{flags}");
    }
}
