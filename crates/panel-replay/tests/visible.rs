//! What the screen says, and the step `see`.

use panel_assets::{Assets, State, Store};
use panel_core::Config;
use panel_replay::{Record, Replay, ReplayError, Steps};

/// Plays a transcript in which `;` ends a frame.
fn play(dialect: &str, transcript: &str) -> Result<Vec<(i32, i32, String)>, ReplayError> {
    let config = Config::new(panel_dialects::by_name(dialect).unwrap());
    let mut replay = Replay::new(config, Store::new(State::in_memory(), Assets::empty()));
    let mut record = Record::default();
    let transcript = transcript.replace(';', " CC33C33C\n");
    for step in Steps::detect(transcript.as_bytes()).unwrap() {
        replay.step(&step.unwrap(), &mut record)?;
    }
    assert_eq!(record.diagnostics, []);
    Ok(replay.visible().into_iter().map(|text| (text.at.x, text.at.y, text.text)).collect())
}

#[track_caller]
fn assert_says(dialect: &str, transcript: &str, expected: &[(i32, i32, &str)]) {
    let expected: Vec<_> = expected.iter().map(|&(x, y, text)| (x, y, text.to_owned())).collect();
    assert_eq!(play(dialect, transcript).unwrap(), expected, "after {transcript}");
}

/// Four equal glyphs in cells of 8×16, from (16, 32) to (47, 47).
const FOUR: &str = r#"AA 54 0010 0020 "HHHH";"#;
const SHOWN: &[(i32, i32, &str)] = &[(16, 32, "HHHH")];

#[test]
fn a_string_counts_until_half_of_its_ink_is_painted_over() {
    assert_says("dwin-hmi", FOUR, SHOWN);
    assert_says("dwin-hmi", &format!("{FOUR} AA 5A 0000 0000 0017 0040;"), SHOWN);
    assert_says("dwin-hmi", &format!("{FOUR} AA 5A 0000 0000 001F 0040;"), &[]);
    assert_says("dwin-hmi", &format!("{FOUR} AA 5B 0000 0000 0100 0040;"), &[]);
    assert_says("dwin-hmi", &format!("{FOUR} AA 52;"), &[]);
    assert_says("dwin-hmi", &format!("{FOUR} restart"), &[]);
}

#[test]
fn a_frame_a_line_and_an_inversion_leave_it_readable() {
    for over in ["AA 59 0008 0018 0040 0038;", "AA 56 0000 0000 0060 0060;", "AA 5C 0000 0000 0100 0040;"] {
        assert_says("dwin-hmi", &format!("{FOUR} {over}"), SHOWN);
    }
}

#[test]
fn a_new_reading_replaces_the_old_one() {
    assert_says("dwin-hmi", r#"AA 54 0010 0020 "25.0"; AA 54 0010 0020 "26.5 度";"#, &[(16, 32, "26.5 度")]);
    assert_says("dwin-hmi", &FOUR.repeat(3), SHOWN);
    assert_says("dwin-hmi", &format!(r#"{FOUR} AA 54 0010 0020 "    ";"#), &[]);
}

#[test]
fn text_in_the_colour_around_it_cannot_be_read() {
    assert_says("dwin-hmi", &format!("{FOUR} AA 40 001F 001F; {FOUR}"), &[]);
}

#[test]
fn ink_off_the_screen_is_lost() {
    let width = panel_dialects::by_name("dwin-t5uic1").unwrap().profile.size.width as i32;
    let at = |x: i32| format!(r#"AA 11 41 FFFF 0000 {x:04X} 0000 "HHHH";"#);
    assert_says("dwin-t5uic1", &at(width - 24), &[(width - 24, 0, "HHHH")]);
    assert_says("dwin-t5uic1", &at(width - 16), &[]);
    assert_says("dwin-hmi", r#"AA 54 2000 2000 "OFF";"#, &[]);
    assert_says("dwin-hmi", r#"AA 54 0010 01DC "LOW";"#, &[]);
    assert_says("dwin-hmi", r#"AA 54 0010 01D3 "LOW";"#, &[(16, 467, "LOW")]);
}

#[test]
fn a_string_moves_with_a_scroll() {
    let text = r#"AA 11 41 FFFF 0000 0010 0040 "Menu"; AA 11 41 FFFF 0000 0010 0100 "Foot";"#;
    let after =
        |mode: &str, distance: u16| format!("{text} AA 09 {mode} {distance:04X} 0000 0000 0020 00FF 007F;");
    let foot = (16, 256, "Foot");
    assert_says("dwin-t5uic1", &after("82", 16), &[(16, 48, "Menu"), foot]);
    assert_says("dwin-t5uic1", &after("81", 5), &[(21, 64, "Menu"), foot]);
    assert_says("dwin-t5uic1", &after("82", 48), &[foot]);
    // What leaves the top of these 96 rows enters at their bottom.
    assert_says("dwin-t5uic1", &after("02", 48), &[(16, 112, "Menu"), foot]);
}

#[test]
fn a_saved_screen_brings_its_text_back() {
    let saved = format!("{FOUR} AA E2 05; AA 52;");
    assert_says("dwin-hmi", &saved, &[]);
    assert_says("dwin-hmi", &format!("{saved} AA 70 05;"), SHOWN);
    assert_says(
        "dwin-hmi",
        &format!("{saved} AA 71 05 0010 0020 002F 002F 0100 0080;"),
        &[(256, 128, "HHHH")],
    );
}

#[test]
fn old_strings_are_forgotten_and_lasting_ones_are_not() {
    let readings: String = (0..70_000).map(|count| format!(r#"AA 54 0100 0100 "{count:05}";"#)).collect();
    assert_says("dwin-hmi", &format!("{FOUR} {readings}"), &[SHOWN[0], (256, 256, "69999")]);
}

#[test]
fn see_checks_the_screen_at_its_line() {
    play("dwin-hmi", &format!("{FOUR} see \"HH\"\nsee not \"X\"\nAA 52; SEE NOT \"H\"")).unwrap();
    let failure = |step| play("dwin-hmi", &format!("{FOUR} {step}")).unwrap_err().to_string();
    assert_eq!(failure(r#"see "25""#), "line 2: see \"25\" failed; the screen says\n  \"HHHH\" at 16, 32");
    assert!(failure(r#"see not "H""#).starts_with("line 2: see not \"H\" failed"));
}

#[test]
fn see_needs_one_quoted_string() {
    for line in ["see", "see not", "see 25", r#"see """#, r#"see "a" "b""#, r#"see no "a""#] {
        let error = Steps::detect(line.as_bytes()).unwrap().next().unwrap().unwrap_err();
        assert!(error.to_string().contains("cannot read this see"), "{line}: {error}");
    }
}

#[test]
fn the_clock_is_read_as_it_runs() {
    let clock = "AA E7 55AA5AA5 10 05 12 11 06 35; AA 9B FF 00 04 FFE0 000A 0050; wait 1000\n";
    assert_says("dwin-hmi", clock, &[(10, 80, "11:06:36")]);
    assert_says("dwin-hmi", &format!("{clock} AA 9B 00;"), &[]);
}

#[test]
fn a_flip_or_a_turn_moves_a_string_to_where_it_is_seen() {
    // This screen is 800×480.
    assert_says("xinyanfei", &format!("{FOUR} AA 65 01 00;"), &[(16, 432, "HHHH")]);
    assert_says("xinyanfei", &format!("{FOUR} AA 65 01 01;"), &[(752, 432, "HHHH")]);
    let size = panel_dialects::by_name("dwin-t5uic1").unwrap().profile.size;
    let turned = (size.width as i32 - 48, size.height as i32 - 48, "HHHH");
    assert_says("dwin-t5uic1", r#"AA 11 41 FFFF 0000 0010 0020 "HHHH"; AA 34 5AA5 02;"#, &[turned]);
}
