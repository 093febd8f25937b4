//! A screen that is stuck delays nothing, and misses nothing.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use panel_core::{Config, NoStorage, Point, Size, dialect};
use panel_runtime::{Backend, Contact, Error, Frame, Link, Runtime};

const PATIENCE: Duration = Duration::from_secs(60);

/// Hands over each frame, and is stuck in the first until `release` is dropped.
struct Stuck {
    frames: Sender<Frame>,
    release: Receiver<()>,
}

impl Backend for Stuck {
    fn show(&mut self, frame: &Frame) -> Result<(), Error> {
        let _ = self.frames.send(frame.clone());
        let _ = self.release.recv();
        Ok(())
    }
}

#[test]
fn frames_merge_while_replies_go_on() {
    let link = Link::tcp(([127, 0, 0, 1], 0).into()).unwrap();
    let mut host = TcpStream::connect(link.name()).unwrap();
    host.set_read_timeout(Some(PATIENCE)).unwrap();
    let mut config = Config::new(&dialect::DWIN_HMI);
    config.size = Some(Size::new(320, 240));
    let runtime = Runtime::new(config, NoStorage, link).unwrap();
    let stop = runtime.stop_handle();
    let (frames, shown) = mpsc::channel();
    let (hold, release) = mpsc::channel();
    let served = std::thread::spawn(move || runtime.run(Some(&mut Stuck { frames, release })));
    assert_eq!(shown.recv_timeout(PATIENCE).unwrap().contact, Contact::Silent);

    host.write_all(b"\xAA\x40\xF8\x00\x07\xE0\xCC\x33\xC3\x3C").unwrap();
    for at in 0..200 {
        // A point, and then a handshake, whose reply has 17 bytes.
        host.write_all(&[0xAA, 0x51, 0, at, 0, at, 0xCC, 0x33, 0xC3, 0x3C, 0xAA, 0, 0xCC, 0x33, 0xC3, 0x3C])
            .unwrap();
        host.read_exact(&mut [0; 17]).unwrap();
    }
    drop(hold);

    let mut damage = Vec::new();
    let last = loop {
        let frame = shown.recv_timeout(PATIENCE).unwrap();
        damage.extend_from_slice(frame.damage.areas());
        if frame.picture.pixels()[199 * 321] == 0xF800 {
            break frame;
        }
    };
    for at in 0..200 {
        assert_eq!(last.picture.pixels()[at as usize * 321], 0xF800);
        assert!(damage.iter().any(|area| area.contains(Point::new(at, at))));
    }
    assert_eq!(last.contact, Contact::Understood);
    stop.stop();
    assert_eq!(served.join().unwrap().unwrap(), last.picture);
}
