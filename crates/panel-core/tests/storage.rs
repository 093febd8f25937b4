//! What the host is told when flash works, and when it does not.

mod support;

use panel_core::dialect::CHUNFUNG;
use panel_core::{Config, Fault, Framebuffer, Instant, Key, NoStorage, Panel, StorageError};
use support::{Bench, Flash, Probe, frame};

#[test]
fn a_full_flash_acknowledges_nothing_and_drawing_goes_on() {
    let mut bench = Bench::new(&CHUNFUNG, Flash::default());
    assert_eq!(bench.send("90 55AA5AA5 01DE0000 11"), frame("90 4F4B"));
    bench.panel.storage_mut().full = true;
    for write in ["90 55AA5AA5 01DE0000 22", "E2 05", "E0 55AA5AA5 03 03 04", "00 A3"] {
        assert_eq!((bench.send(write), bench.faults()), (vec![], vec![Fault::NotStored(StorageError::Full)]));
    }
    assert_eq!(bench.send("F2 F22F5AA5 02"), b"Please Tx Text_Lib !");
    assert_eq!(bench.send("61 0001 0001"), []);
    bench.wait(1000);
    assert_eq!((bench.replies(), bench.faults()), (vec![], vec![Fault::NotStored(StorageError::Full)]));

    assert_eq!(bench.send("91 01DE0000 0001"), frame("91 01DE0000 0001 11"));
    bench.send("61 0002 0002");
    assert_eq!((bench.pixel(1, 1), bench.pixel(2, 2), bench.panel.baud()), (0xFFFF, 0x0000, 115_200));
}

#[test]
fn settings_are_answered_at_the_old_rate_and_written_only_when_they_change() {
    let mut bench = Bench::new(&CHUNFUNG, Flash::default());
    let reply = bench.send("E0 55AA5AA5 08 03 04");
    assert_eq!(bench.panel.board().rates, [(115_200, 0), (9600, reply.len())]);
    assert_eq!(bench.send("E0 55AA5AA5 08 03 04"), reply);
    assert_eq!(bench.panel.storage_mut().commits, 1);
}

#[test]
fn a_library_that_fills_its_slot_goes_on_in_the_next() {
    // 64×128 glyphs take 1 KB each, so code 80 is the first one past 128 KB.
    let flash = Flash::default().with(Key::Library(2), &[0; 128 << 10]).with(Key::Library(3), &[0xFF; 1024]);
    let mut bench = Bench::new(&CHUNFUNG, flash);
    bench.send("98 0000 0000 02 C0 14 F800 07E0 7F 80");
    assert_eq!((bench.pixel(63, 119), bench.pixel(64, 0), bench.pixel(127, 119)), (0x07E0, 0xF800, 0xF800));
}

#[test]
fn a_module_with_no_flash_takes_settings_but_no_data() {
    let config = Config::new(&CHUNFUNG);
    let now = Instant::default();
    let mut panel =
        Panel::new(config, Framebuffer::new(vec![0; config.pixels()]), NoStorage, Probe::default(), now);
    panel.receive_all(&[frame("E0 55AA5AA5 08 03 04"), frame("90 55AA5AA5 01DE0000 22")].concat(), now);
    assert_eq!((panel.baud(), &panel.board().sent), (9600, &frame("E0 08 03 04")));
    assert_eq!(panel.board().faults, [Fault::NotStored(StorageError::NoFlash)]);
}
