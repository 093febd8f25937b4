//! A remote's jobs come after the bytes that were sent before them.

use std::io::Write;
use std::net::{Ipv4Addr, TcpStream};
use std::sync::mpsc;
use std::thread;

use panel_core::{Config, NoStorage, Size, dialect};
use panel_runtime::{Link, Runtime};

#[test]
fn a_job_sees_every_byte_of_a_burst() {
    let link = Link::tcp((Ipv4Addr::LOCALHOST, 0).into()).unwrap();
    let mut host = TcpStream::connect(link.name()).unwrap();
    host.set_nodelay(true).unwrap();
    let mut config = Config::new(&dialect::DWIN_HMI);
    config.size = Some(Size::new(320, 240));
    let runtime = Runtime::new(config, NoStorage, link).unwrap();
    let (remote, stop) = (runtime.remote(), runtime.stop_handle());
    let serving = thread::spawn(|| runtime.run(None));

    for color in 1..=10u8 {
        // Many clears, and then one in a new colour.
        let mut burst = b"\xAA\x52\xCC\x33\xC3\x3C".repeat(2000);
        burst.extend([0xAA, 0x40, 0, 0, 0, color]);
        burst.extend(b"\xCC\x33\xC3\x3C\xAA\x52\xCC\x33\xC3\x3C");
        host.write_all(&burst).unwrap();
        let (answer, answered) = mpsc::channel();
        remote.after_bytes(move |panel| answer.send(panel.picture().pixels()[0]).unwrap());
        assert_eq!(answered.recv().unwrap(), color.into());
    }
    stop.stop();
    serving.join().unwrap().unwrap();
}
