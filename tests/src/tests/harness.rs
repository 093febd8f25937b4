//! The harness fails when it should.

use std::fs;

use panel_assets::Screenshot;
use panel_core::{Size, dialect};
use tempfile::TempDir;

use crate::Case;

const HANDSHAKE: &str = "AA 00 CC 33 C3 3C\n";
const UNKNOWN_OPCODE: &str = "AA 2F CC 33 C3 3C\n";
const WHITE_POINT: &str = "AA 51 00 02 00 01 CC 33 C3 3C\n";

/// A zhongxian case whose golden picture is a black screen.
fn black_case(transcript: &str) -> (TempDir, Case) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("case.txt");
    fs::write(&path, format!("# panel: --size 4x2\n{transcript}")).unwrap();
    Screenshot::from_pixels(Size::new(4, 2), vec![0; 8]).save_png(&path.with_extension("png")).unwrap();
    (folder, Case::new(&dialect::ZHONGXIAN, path))
}

#[track_caller]
fn fails(transcript: &str, reason: &str) -> TempDir {
    let (folder, case) = black_case(transcript);
    let message = format!("{:#}", case.compare(folder.path()).unwrap_err());
    assert!(message.contains(reason), "{message}");
    folder
}

#[test]
fn a_right_case_passes() {
    let (folder, case) =
        black_case(&format!("{HANDSHAKE}expect AA 10\n# diagnostic: opcode\n{UNKNOWN_OPCODE}"));
    case.compare(folder.path()).unwrap();
}

#[test]
fn a_wrong_backlight_or_beep_fails_at_its_line() {
    fails("AA 5E CC 33 C3 3C\n# backlight: 1000\nAA 5F CC 33 C3 3C", "line 3: the backlight is 0, not 1000");
    fails("AA 79 01 CC 33 C3 3C\nwait 20\n# beeps: none", "line 4: the beeps are [10], not []");
}

#[test]
fn one_wrong_pixel_fails_and_leaves_three_pictures() {
    let folder = fails(WHITE_POINT, "pixel 2,1 is FFFF, not 0000, and 0 more");
    for (kind, color) in [("expected", 0), ("actual", 0xFFFF), ("diff", 0xF81F)] {
        let picture =
            Screenshot::load_png(&folder.path().join(format!("zhongxian/case.{kind}.png"))).unwrap();
        assert_eq!(picture.pixels(), [0, 0, 0, 0, 0, 0, color, 0], "{kind}");
    }
}

#[test]
fn a_wrong_size_or_a_missing_picture_fails() {
    fails("# panel: --size 2x4", "the screen is 2x4, not 4x2");
    fails("snapshot other.png", "other.png is missing");
}

#[test]
fn a_wrong_missing_or_unexpected_reply_fails() {
    fails(&format!("{HANDSHAKE}expect AA 11"), "wanted AA 11");
    fails("expect AA 10", "no reply");
    fails(HANDSHAKE, "no expect line takes the reply AA 10");
}

#[test]
fn a_wrong_missing_or_unexpected_diagnostic_fails() {
    fails(&format!("# diagnostic: too short\n{UNKNOWN_OPCODE}"), "lacks `too short`");
    fails("# diagnostic: too short", "no diagnostic came");
    fails(UNKNOWN_OPCODE, "unexpected diagnostic");
}

#[test]
fn a_bad_directive_fails() {
    fails("# panel: --colour red", "line 2: `--colour red`");
    fails("# diagnostic:", "line 2");
}

#[test]
fn blessing_writes_what_has_changed_and_never_hides_a_reply() {
    let (folder, case) = black_case(WHITE_POINT);
    assert_eq!(case.bless().unwrap(), [folder.path().join("case.png")]);
    assert!(case.bless().unwrap().is_empty());
    case.compare(folder.path()).unwrap();

    let (_folder, case) = black_case(HANDSHAKE);
    assert!(case.bless().is_err());
}

#[test]
fn only_a_frame_that_runs_covers_its_opcode() {
    let (_folder, case) = black_case(&format!("{WHITE_POINT}# diagnostic: too short\nAA 40 00 CC 33 C3 3C"));
    let untested = super::untested_opcodes(case.dialect(), [case.replay().unwrap()]);
    assert!(!untested.contains(&0x51));
    assert!(untested.contains(&0x40) && untested.contains(&0x52));
}

#[test]
fn a_wrong_line_rate_or_a_missing_asset_folder_fails() {
    fails("# baud: 9600\n", "115200 baud, not 9600");
    fails("# panel: --assets absent\n", "absent");
}
