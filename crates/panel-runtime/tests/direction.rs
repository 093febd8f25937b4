//! RS-485 direction, with a pseudo-terminal for the port.

#![cfg(unix)]

use std::fs::File;
use std::io::{Read, Write};
use std::sync::mpsc::{self, Sender};
use std::time::{Duration, Instant};

use panel_core::{Config, NoStorage, Setting, dialect};
use panel_runtime::{Hardware, Link, Runtime};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::pty::{self, OpenptFlags};

const PATIENCE: Duration = Duration::from_secs(60);

/// Notes each turn, whether the host had anything to read at that moment, and when it was.
struct Transceiver(File, Sender<(bool, bool, Instant)>);

impl Hardware for Transceiver {
    fn set_transmitting(&mut self, on: bool) {
        let waiting = poll(&mut [PollFd::new(&self.0, PollFlags::IN)], Some(&Timespec::default())) == Ok(1);
        self.1.send((on, waiting, Instant::now())).unwrap();
    }
}

#[test]
fn the_driver_is_on_from_before_a_reply_until_its_last_bit() {
    let master = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    pty::grantpt(&master).and(pty::unlockpt(&master)).unwrap();
    let link = Link::serial(pty::ptsname(&master, Vec::new()).unwrap().to_str().unwrap().as_ref()).unwrap();
    let mut host = File::from(master);
    let (sender, turns) = mpsc::channel();
    let mut config = Config::new(&dialect::DWIN_HMI);
    config.overrides.set(Setting::BAUD, 1200);
    let transceiver = Transceiver(host.try_clone().unwrap(), sender);
    let runtime = Runtime::new(config, NoStorage, link).unwrap().with_hardware(transceiver);
    let stop = runtime.stop_handle();
    let served = std::thread::spawn(move || runtime.run(None));
    let next = || turns.recv_timeout(PATIENCE).unwrap();
    assert!(matches!(next(), (false, false, _)));

    for _ in 0..2 {
        // A command with no reply, and then a handshake.
        let asked = Instant::now();
        host.write_all(b"\xAA\x52\xCC\x33\xC3\x3C\xAA\x00\xCC\x33\xC3\x3C").unwrap();
        assert!(matches!(next(), (true, false, _)));
        let (false, true, ended) = next() else { panic!("the reply was not sent in between") };
        // 17 bytes of 10 bits at 1200 baud. A slow machine can only make this longer.
        assert!(ended - asked >= Duration::from_secs(170) / 1200);
        host.read_exact(&mut [0; 17]).unwrap();
    }

    host.write_all(b"\xAA\x00\xCC\x33\xC3\x3C").unwrap();
    assert!(next().0);
    stop.stop();
    served.join().unwrap().unwrap();
    assert_eq!(Vec::from_iter(turns.iter().map(|turn| turn.0)), [false]);
}
