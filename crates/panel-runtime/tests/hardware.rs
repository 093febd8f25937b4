//! What a board's hardware is told, and what a screen is shown of it.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use panel_core::dialect::{self, Dialect};
use panel_core::{Config, NoStorage, Pin};
use panel_runtime::{Backend, Error, Frame, Hardware, Link, Picture, Runtime, StopHandle};

const PATIENCE: Duration = Duration::from_secs(60);

#[derive(Debug, PartialEq)]
enum Call {
    Backlight(u16),
    Buzzer(bool),
    Busy(bool),
    Pin(u8, Pin),
}

/// Only pin 2 is pulled high.
struct Probe(Sender<Call>);

impl Probe {
    fn note(&self, call: Call) {
        assert_eq!(thread::current().name(), Some("engine"));
        self.0.send(call).unwrap();
    }
}

impl Hardware for Probe {
    fn set_backlight(&mut self, level: u16) {
        self.note(Call::Backlight(level));
    }
    fn set_buzzer(&mut self, on: bool) {
        self.note(Call::Buzzer(on));
    }
    fn set_busy(&mut self, busy: bool) {
        self.note(Call::Busy(busy));
    }
    fn set_pin(&mut self, pin: u8, state: Pin) {
        self.note(Call::Pin(pin, state));
    }
    fn read_pin(&mut self, pin: u8) -> bool {
        pin == 2
    }
}

struct Beeps(Sender<bool>);

impl Backend for Beeps {
    fn show(&mut self, frame: &Frame) -> Result<(), Error> {
        let _ = self.0.send(frame.beeping);
        Ok(())
    }
}

struct Bench {
    host: TcpStream,
    calls: Receiver<Call>,
    beeps: Receiver<bool>,
    stop: StopHandle,
    served: JoinHandle<Result<Picture, Error>>,
}

impl Bench {
    fn new(dialect: &'static Dialect) -> Self {
        let link = Link::tcp(([127, 0, 0, 1], 0).into()).unwrap();
        let host = TcpStream::connect(link.name()).unwrap();
        host.set_read_timeout(Some(PATIENCE)).unwrap();
        let (probe, calls) = mpsc::channel();
        let (screen, beeps) = mpsc::channel();
        let runtime =
            Runtime::new(Config::new(dialect), NoStorage, link).unwrap().with_hardware(Probe(probe));
        let stop = runtime.stop_handle();
        let served = thread::spawn(move || runtime.run(Some(&mut Beeps(screen))));
        Self { host, calls, beeps, stop, served }
    }

    fn send(&mut self, bodies: &[&[u8]]) {
        let frames = bodies.iter().flat_map(|body| [b"\xAA", *body, b"\xCC\x33\xC3\x3C"].concat());
        self.host.write_all(&frames.collect::<Vec<u8>>()).unwrap();
    }

    fn wait_for(&self, call: Call) {
        while self.calls.recv_timeout(PATIENCE).unwrap_or_else(|_| panic!("no {call:?}")) != call {}
    }

    /// The calls not yet looked at.
    fn finish(self) -> Vec<Call> {
        self.stop.stop();
        self.served.join().unwrap().unwrap();
        self.calls.iter().collect()
    }
}

#[test]
fn the_backlight_and_the_pins_follow_the_host() {
    let mut bench = Bench::new(&dialect::BRILLIANT);
    bench.wait_for(Call::Backlight(500));
    bench.send(&[b"\x5E"]);
    bench.wait_for(Call::Backlight(0));
    bench.send(&[b"\x34\x01\x00\x02\x01", b"\x35\x01\x01", b"\x36"]);
    bench.wait_for(Call::Pin(1, Pin::High));
    let mut reply = [0; 22];
    bench.host.read_exact(&mut reply).unwrap();
    assert_eq!(reply[..6], [0xAA, 0x36, 0, 1, 1, 0]);
    bench.finish();
}

#[test]
fn a_backlog_raises_busy_until_it_is_cleared() {
    let mut bench = Bench::new(&dialect::DWIN_HMI);
    bench.wait_for(Call::Busy(false));
    bench.send(&[&b"\x40\xF8\x00\x07\xE0"[..]; 20]);
    // The last is for the end of serving.
    assert_eq!(bench.finish(), [Call::Busy(true), Call::Busy(false), Call::Busy(true)]);
}

#[test]
fn the_shortest_beep_sounds_and_shows() {
    let mut bench = Bench::new(&dialect::BRILLIANT);
    bench.send(&[b"\x79\x01"]);
    bench.wait_for(Call::Buzzer(true));
    bench.wait_for(Call::Buzzer(false));
    for beeping in [true, false] {
        while bench.beeps.recv_timeout(PATIENCE).unwrap() != beeping {}
    }
    bench.finish();
}

#[test]
fn stopping_silences_the_buzzer() {
    let mut bench = Bench::new(&dialect::BRILLIANT);
    bench.send(&[b"\x79\xC8"]);
    bench.wait_for(Call::Buzzer(true));
    assert!(bench.finish().contains(&Call::Buzzer(false)));
}
