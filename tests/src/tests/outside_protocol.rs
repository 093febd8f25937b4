//! A text protocol that no crate knows of is served by every tool.

#[path = "../../../crates/panel-core/examples/sign/protocol.rs"]
mod protocol;

use std::fs::{self, File};
use std::io::{Read, Write};
use std::thread;

use panel_core::dialect::Dialect;
use panel_core::{Config, NoStorage, Point, Size, Touch, Watchers};
use panel_inspect::{Listing, Ranking, Sample, Shared, Style};
use panel_replay::{Record, Recorder, Replay, Steps};
use panel_runtime::{Frame, Input, Link, Picture, Rotation, Runtime, Smoother, Viewport};

static SIGN: Dialect = protocol::SIGN.opened_by(|| Box::<protocol::Sign>::default());

const TRANSCRIPT: &str = r#"
"say 8 20 OPEN" 0A
"line 0 0 100 10" 0A
expect "ok" 0A
expect "ok" 0A
"dance" 0A
"beep" 0A
wait 1000
press 1 1
"#;

fn replay(transcript: &str, watchers: Watchers) -> (Record, Picture) {
    let mut replay = Replay::watched(Config::new(&SIGN), NoStorage, watchers);
    let mut record = Record::default();
    for step in Steps::detect(transcript.as_bytes()).unwrap() {
        replay.step(&step.unwrap(), &mut record).unwrap();
    }
    replay.finish(&mut record).unwrap();
    (record, replay.screenshot().into())
}

#[test]
fn it_is_replayed() {
    let (record, picture) = replay(TRANSCRIPT, vec![]);
    assert_eq!(record.replies.concat(), b"ok\nok\nok\ntap\n");
    assert_eq!((record.texts[0].at, record.texts[0].text.as_str()), (Point::new(8, 20), "OPEN"));
    assert_eq!((record.diagnostics.len(), record.diagnostics[0].offset), (1, 30));
    assert_eq!(record.beeps, [100, 100]);
    assert_eq!([0, 10 * 128, 10 * 128 + 100].map(|index| picture.pixels()[index]), [0xFFFF, 0, 0xFFFF]);
}

#[test]
fn it_is_decoded() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let listing = Shared::new(Listing::new(file.reopen().unwrap(), &SIGN.profile, Style::Plain, true));
    replay(TRANSCRIPT, vec![listing.watcher()]);
    listing.lock().finish().unwrap();
    let text = fs::read_to_string(file.path()).unwrap();
    for line in
        ["0  say  at=(8,20) string=\"OPEN\"", "14  line  from=(0,0) to=(100,10)", "30  !  no such command"]
    {
        assert!(text.contains(line), "{text}");
    }
}

#[test]
fn it_is_detected_and_takes_no_other_traffic() {
    let dialects = [panel_dialects::all(), &[&SIGN]].concat();
    let detect = |transcript: &str| {
        let sample = Sample::read(Steps::detect(transcript.as_bytes()).unwrap()).unwrap();
        Ranking::of(&sample, &dialects).report(&sample, None)
    };
    let report = detect(TRANSCRIPT);
    assert!(report.starts_with("sign fits: 3 of 4 frames"), "{report}");
    assert!(report.contains("x reaches 100 and y 20") && report.contains("fonts: 8x16"), "{report}");
    assert!(detect("AA 51 00 0A 00 0A CC 33 C3 3C").starts_with("dwin-hmi fits"));
}

#[test]
fn it_is_drawn_smooth() {
    let smoother = Smoother::default();
    let mut frame = Frame::default();
    frame.picture = replay(TRANSCRIPT, vec![Box::new(smoother.clone())]).1;
    let has_grey = |frame: &Frame| {
        let mut viewport = Viewport::new(Size::new(512, 256), Rotation::Deg0);
        viewport.update(frame);
        viewport.picture().pixels().iter().any(|pixel| ![0, 0xFFFF].contains(pixel))
    };
    assert!(!has_grey(&frame));
    smoother.prepare(&mut frame);
    assert!(has_grey(&frame));
}

#[test]
fn it_is_served_live_and_its_recording_replays() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let recorder = Shared::new(Recorder::create(file.path()).unwrap());
    let link = Link::pty(None).unwrap();
    let mut host = File::options().read(true).write(true).open(link.name()).unwrap();
    let runtime = Runtime::watched(Config::new(&SIGN), NoStorage, link, vec![recorder.watcher()]).unwrap();
    let (stop, input) = (runtime.stop_handle(), runtime.input());
    let serving = thread::spawn(|| runtime.run(None));

    let mut replies = [0; 10];
    host.write_all(b"say 8 20 OPEN\nline 0 0 100 10\n").unwrap();
    host.read_exact(&mut replies[..6]).unwrap();
    input.send(Input::Touch(Touch::Press(Point::new(1, 1))));
    host.read_exact(&mut replies[6..]).unwrap();
    assert_eq!(&replies, b"ok\nok\ntap\n");
    stop.stop();
    let live = serving.join().unwrap().unwrap();
    recorder.lock().finish().unwrap();

    let recording = fs::read_to_string(file.path()).unwrap();
    assert!(recording.contains("# say") && recording.contains("expect 74 61 70 0A"), "{recording}");
    assert!(replay(&recording, vec![]).1 == live && replay(TRANSCRIPT, vec![]).1 == live);
}
