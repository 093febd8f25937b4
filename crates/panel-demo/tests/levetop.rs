//! The motor test bench's host, wired to a real panel that has the example project.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use panel_assets::{Assets, Screenshot};
use panel_core::op::Code;
use panel_core::{
    Board, Color, Config, Diagnostic, Framebuffer, Instant, Note, Panel, Point, Touch, dialect,
};
use panel_demo::Host;

const DIALECTS: [&str; 2] = ["levetop", "levetop-framed"];
// Where UartTFT.ini puts them.
const SPEED: (i32, i32) = (236, 333);
const BRAKE: (i32, i32) = (748, 293);
// The colours of the word in the corner.
const STOPPED: [u8; 3] = [0x9C, 0xAE, 0xC6];
const RUNNING: [u8; 3] = [0x42, 0xE3, 0x9C];
const OVERLOAD: [u8; 3] = [0xFF, 0x5D, 0x6B];

#[derive(Default)]
struct Log {
    unread: Vec<u8>,
    ram: Vec<u8>,
    strings: BTreeMap<(i32, i32), String>,
    opcodes: BTreeSet<u8>,
}

impl Board for Log {
    fn send(&mut self, bytes: &[u8]) {
        self.unread.extend(bytes);
    }

    fn ram(&mut self) -> &mut [u8] {
        &mut self.ram
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        panic!("byte {}: {diagnostic}", diagnostic.offset);
    }

    fn observe(&mut self, note: Note<'_>) {
        match note {
            Note::Frame { body, .. } => drop(self.opcodes.insert(body[0])),
            Note::Text { at, characters, .. } => {
                let letters = characters.map(|code| if let Code::Unicode(c) = code { c } else { '?' });
                self.strings.insert((at.x, at.y), letters.collect());
            }
            _ => {}
        }
    }
}

struct Rig {
    host: Host,
    panel: Panel<Framebuffer<Vec<u16>>, Assets, Log>,
    millis: u64,
}

impl Rig {
    fn start(name: &str) -> Self {
        let dialect = dialect::by_name(name).unwrap();
        let config = Config::new(dialect);
        let now = Instant::from_millis(0);
        let assets = Assets::open(&Path::new(env!("CARGO_MANIFEST_DIR")).join("levetop"), dialect).unwrap();
        let log = Log { ram: vec![0; dialect.profile.ram], ..Log::default() };
        let mut panel = Panel::new(config, Framebuffer::new(vec![0; config.pixels()]), assets, log, now);
        let mut host = Host::new(dialect).unwrap();
        panel.receive_all(&host.start(), now);
        Self { host, panel, millis: 0 }
    }

    /// The host reads the panel's bytes one at a time.
    fn run(&mut self, seconds: u64) {
        for _ in 0..seconds * 1000 / Host::TICK_MILLIS {
            self.millis += Host::TICK_MILLIS;
            let now = Instant::from_millis(self.millis);
            self.panel.tick(now);
            for byte in std::mem::take(&mut self.panel.board_mut().unread) {
                self.panel.receive_all(&self.host.receive(&[byte], self.millis), now);
            }
            self.panel.receive_all(&self.host.tick(self.millis), now);
        }
    }

    fn tap(&mut self, x: i32, y: i32) {
        for touch in [Touch::Press(Point::new(x, y)), Touch::Release] {
            self.panel.touch(touch, Instant::from_millis(self.millis));
        }
    }

    fn state_has(&mut self, color: [u8; 3]) -> bool {
        let mut row = [0; 108];
        self.panel.read_row(Point::new(662, 30), &mut row);
        row.contains(&Color::from_rgb(color).0)
    }

    fn text(&self, at: (i32, i32)) -> &str {
        self.panel.board().strings[&at].trim()
    }
}

#[test]
fn each_button_brings_the_motor_to_the_speed_on_its_face() {
    for name in DIALECTS {
        let mut rig = Rig::start(name);
        for (x, rpm, state) in
            [(690, 5400.0, RUNNING), (100, 0.0, STOPPED), (300, 1200.0, RUNNING), (500, 3600.0, RUNNING)]
        {
            rig.tap(x, 430);
            rig.run(12);
            let shown: f64 = rig.text(SPEED).parse().unwrap();
            assert!((shown - rpm).abs() <= 0.03 * rpm, "{name}: {shown} for {rpm}");
            assert!(rig.state_has(state), "{name}");
        }
        assert_eq!(Vec::from_iter(rig.panel.board().opcodes.clone()), [0x80, 0x90, 0x9A, 0xB0, 0xB1, 0xDC]);
    }
}

#[test]
fn the_host_hears_every_position_of_the_slider() {
    for name in DIALECTS {
        let mut rig = Rig::start(name);
        rig.tap(690, 430);
        for percent in 0..=100 {
            rig.tap(392 + (371 * percent + 50) / 100, 346);
            rig.run(1);
            assert_eq!(rig.text(BRAKE), percent.to_string(), "{name}");
        }
        assert!(rig.state_has(OVERLOAD) && !rig.state_has(RUNNING), "{name}");
    }
}

#[test]
fn old_readings_leave_nothing_behind() {
    let stopped = |name, detour| {
        let mut rig = Rig::start(name);
        rig.tap(detour, 430);
        rig.run(10);
        rig.tap(100, 430);
        rig.run(90);
        Screenshot::capture(&mut rig.panel)
    };
    assert!(stopped("levetop", 690) == stopped("levetop-framed", 300));
}
