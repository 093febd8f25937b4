//! Timers in virtual time, on a chunfung module.

use panel_assets::{Assets, State, Store};
use panel_core::{Config, Size, dialect};
use panel_replay::{Record, Replay, Steps};

const DAY: u64 = 86_400_000;
const READ_CALENDAR: &str = "AA 9B 5A CC33C33C";
const SHOW_CLOCK: &str = "AA 9B FF 00 02 F800 000A 000A CC33C33C";
const BLINK_CURSOR: &str = "AA 54 01 000A 000A 0F 03 CC33C33C";
/// Alarm 2, daily at 06:30.
const SET_ALARM: &str = "AA E8 02 FF 06 30 00 CC33C33C";
const ALARM: &[u8] = b"\xAA\xE8\x02\xFF\x06\x30\x00\x01\xCC\x33\xC3\x3C";

struct Module(Replay<Store>);

impl Module {
    fn new() -> Self {
        let mut config = Config::new(&dialect::CHUNFUNG);
        config.size = Some(Size::new(160, 120));
        Self(Replay::new(config, Store::new(State::in_memory(), Assets::empty())))
    }

    /// The replies to a transcript.
    fn play(&mut self, transcript: &str) -> Vec<Vec<u8>> {
        let mut record = Record::default();
        for step in Steps::detect(transcript.as_bytes()).unwrap() {
            self.0.step(&step.unwrap(), &mut record).unwrap();
        }
        assert_eq!(record.diagnostics, []);
        record.replies
    }

    fn wait(&mut self, milliseconds: u64) -> Vec<Vec<u8>> {
        self.play(&format!("wait {milliseconds}"))
    }
}

#[test]
fn repeats_fall_on_their_millisecond_however_the_wait_is_cut() {
    let mut module = Module::new();
    assert_eq!(module.play("wait 7\npress 1 2").len(), 1);
    assert_eq!([99, 1, 99, 1, 1050, 49, 1].map(|wait| module.wait(wait).len()), [0, 1, 0, 1, 10, 0, 1]);
}

#[test]
fn an_alarm_falls_on_its_millisecond() {
    let mut module = Module::new();
    module.play(SET_ALARM);
    assert!(module.wait(390 * 60_000 - 1).is_empty());
    assert_eq!(module.wait(1), [ALARM]);
}

#[test]
fn no_alarm_is_lost_in_a_wait_of_days() {
    for days in [1, 7, 30] {
        let mut module = Module::new();
        module.play(SET_ALARM);
        assert_eq!(module.wait(days * DAY), vec![ALARM; days as usize]);
    }
}

#[test]
fn years_with_a_timer_running_leave_the_calendar_right() {
    for timer in [SHOW_CLOCK, BLINK_CURSOR, SET_ALARM, "press 1 2", "key 3 down"] {
        let mut module = Module::new();
        module.play(timer);
        // Fifty years from 2024 hold 13 leap days, and end on a Monday.
        let replies = module.wait((50 * 365 + 13) * DAY + 3_723_000);
        assert!(replies.len() < 110_000, "{timer}");
        assert_eq!(module.play(READ_CALENDAR), [b"\xAA\x9B\x5A\x74\x01\x01\x01\x01\x02\x03\xCC\x33\xC3\x3C"]);
    }
}

#[test]
fn the_end_of_time_is_reached_and_the_host_is_still_answered() {
    let mut module = Module::new();
    module.play(&format!("{SHOW_CLOCK} {BLINK_CURSOR} {SET_ALARM}"));
    module.wait(u64::MAX);
    module.wait(u64::MAX);
    assert!(module.play(READ_CALENDAR).iter().any(|reply| reply.starts_with(b"\xAA\x9B\x5A")));
}

#[test]
fn a_wait_ends_its_timed_events_after_a_billion_pixels() {
    let folder = tempfile::tempdir().unwrap();
    // Every 8 ms: clear a million pixels, and shake hands.
    let group = "[[group]]\nid = 0\nsteps = [{ bytes = '52', delay = 0 }, { bytes = '00', delay = 8 }]";
    std::fs::write(folder.path().join("panel.toml"), group).unwrap();
    let mut config = Config::new(&dialect::DWIN_HMI);
    config.size = Some(Size::new(1000, 1000));
    let assets = Assets::open(folder.path(), config.dialect).unwrap();
    let mut module = Module(Replay::new(config, Store::new(State::in_memory(), assets)));
    module.play("AA 9A 00 CC33C33C");
    for _ in 0..2 {
        let laps = module.wait(3650 * DAY).len();
        assert!((998..=1002).contains(&laps), "{laps}");
    }
}
