//! The demo's bytes, run through the real panel in each dialect.

use panel_core::dialect::{self, Dialect};
use panel_core::op::Code;
use panel_core::{Board, Config, Diagnostic, Framebuffer, Instant, NoStorage, Note, Panel, Point};
use panel_demo::Host;

/// Drawing does not depend on the panel's clock.
const NOW: Instant = Instant::from_millis(0);

/// Each module's limit on the data in a frame. Brilliant's manual gives none.
const LIMITS: [(&str, usize); 5] =
    [("chunfung", 248), ("brilliant", 248), ("zhongxian", 250), ("xinyanfei", 512), ("dwin-hmi", 248)];

#[derive(Default)]
struct Log {
    diagnostics: Vec<Diagnostic>,
    strings: Vec<String>,
    longest_data: usize,
}

impl Board for Log {
    fn send(&mut self, bytes: &[u8]) {
        panic!("drawing has no replies, but got {bytes:02X?}");
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    fn observe(&mut self, note: Note<'_>) {
        match note {
            Note::Frame { body, .. } => self.longest_data = self.longest_data.max(body.len() - 1),
            Note::Text { characters, .. } => self.strings.push(characters.map(decode).collect()),
            _ => {}
        }
    }
}

fn decode(code: Code) -> String {
    match code {
        Code::Unicode(character) => character.into(),
        Code::Gbk(pair) => encoding_rs::GBK.decode_without_bom_handling(&pair.to_be_bytes()).0.into_owned(),
    }
}

struct Bench {
    host: Host,
    panel: Panel<Framebuffer<Vec<u16>>, NoStorage, Log>,
}

impl Bench {
    fn start(name: &str) -> Self {
        let dialect: &'static Dialect = dialect::by_name(name).unwrap();
        let config = Config::new(dialect);
        let surface = Framebuffer::new(vec![0; config.pixels()]);
        let mut panel = Panel::new(config, surface, NoStorage, Log::default(), NOW);
        let mut host = Host::new(dialect).unwrap();
        panel.receive_all(&host.start(), NOW);
        Self { host, panel }
    }

    fn tick(&mut self, millis: u64) {
        self.panel.receive_all(&self.host.tick(millis), NOW);
    }

    fn pixels(&mut self) -> Vec<u16> {
        let size = self.panel.size();
        let mut pixels = vec![0; (size.width * size.height) as usize];
        for (row, y) in pixels.chunks_mut(size.width as usize).zip(0..) {
            self.panel.read_row(Point::new(0, y), row);
        }
        pixels
    }
}

#[test]
fn every_dialect_runs_a_whole_programme_within_its_limit_and_without_a_diagnostic() {
    for (name, limit) in LIMITS {
        let mut bench = Bench::start(name);
        (0..65_000).step_by(1_375).chain([u64::MAX]).for_each(|millis| bench.tick(millis));
        bench.panel.end_of_input();
        let log = bench.panel.board();
        assert!(log.diagnostics.is_empty(), "{name}: {:?}", log.diagnostics);
        assert!((1..=limit).contains(&log.longest_data), "{name}: {} data bytes", log.longest_data);
    }
}

#[test]
fn every_dialect_draws_the_labels_and_units() {
    for (name, _) in LIMITS {
        let bench = Bench::start(name);
        let strings = &bench.panel.board().strings;
        for label in ["环境试验箱", "CLIMATE CHAMBER", "温度", "HUMIDITY", "℃", "%RH", "报警", name]
        {
            assert!(strings.iter().any(|string| string == label), "{name}: no {label} in {strings:?}");
        }
        for symbol in ['°', '±', 'Ω'] {
            assert!(strings.iter().any(|string| string.contains(symbol)), "{name}: no {symbol}");
        }
    }
}

#[test]
fn the_screen_moves_and_leaves_nothing_behind() {
    for (name, _) in LIMITS {
        let (mut stepped, mut jumped) = (Bench::start(name), Bench::start(name));
        let first = stepped.pixels();
        (0..=30_000).step_by(1_250).for_each(|millis| stepped.tick(millis));
        jumped.tick(30_000);
        assert!(stepped.pixels() != first, "{name}: nothing moved");
        assert!(stepped.pixels() == jumped.pixels(), "{name}: the picture depends on earlier ticks");
    }
}

#[test]
fn no_pixel_changes_twice_in_a_tick() {
    let mut bench = Bench::start("dwin-hmi");
    let mut shown = bench.pixels();
    let mut changed = vec![false; shown.len()];
    let bytes = bench.host.tick(1_000);
    let mut rest = &bytes[..];
    while !rest.is_empty() {
        rest = &rest[bench.panel.receive(rest, NOW)..];
        let now = bench.pixels();
        for index in (0..now.len()).filter(|&index| now[index] != shown[index]) {
            assert!(!std::mem::replace(&mut changed[index], true), "pixel {index} flickers");
        }
        shown = now;
    }
    assert!(changed.contains(&true));
}

#[test]
fn a_palette_set_by_another_host_between_batches_changes_nothing() {
    let (mut shared, mut alone) = (Bench::start("dwin-hmi"), Bench::start("dwin-hmi"));
    for millis in (0..2_000).step_by(125) {
        shared.panel.receive_all(b"\xAA\x40\xF8\x00\x07\xE0\xCC\x33\xC3\x3C", NOW);
        shared.tick(millis);
        alone.tick(millis);
    }
    assert!(shared.pixels() == alone.pixels());
}

#[test]
fn a_tick_with_no_time_passed_sends_nothing() {
    let mut bench = Bench::start("dwin-hmi");
    assert_eq!(bench.host.tick(0), b"");
}
