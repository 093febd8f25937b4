//! What a module does with its board and its flash, which no reply or pixel shows.

mod support;

use panel_core::dialect::CHUNFUNG;
use panel_core::{Key, Point, Touch};
use support::{Bench, Flash};

/// When the buzzer went on and off, over so many milliseconds from now.
fn buzzer_edges(bench: &mut Bench, millis: u64, mut meddle: impl FnMut(&mut Bench, u64)) -> Vec<u64> {
    let mut edges = Vec::new();
    for now in 0..millis {
        meddle(bench, now);
        if bench.panel.board().buzzing != (edges.len() % 2 == 1) {
            edges.push(now);
        }
        bench.wait(1);
    }
    edges
}

fn tap(bench: &mut Bench) {
    bench.panel.touch(Touch::Press(Point::new(1, 1)), bench.now);
    bench.panel.touch(Touch::Release, bench.now);
}

#[test]
fn an_alarm_beeps_30_times_100_ms_apart_whatever_else_sounds() {
    let mut bench = Bench::new(&CHUNFUNG, Flash::default());
    bench.send("E7 55AA5AA5 24 01 03 11 59 59");
    bench.send("E8 01 FF 12 00 01");
    // Each of these lies within one of the alarm's beeps.
    let edges = buzzer_edges(&mut bench, 5000, |bench, now| match now {
        1210 => tap(bench),
        1510 => drop(bench.send("49 01")),
        _ => {}
    });
    assert_eq!(edges, Vec::from_iter((0..60).map(|edge| 1000 + 50 * edge)));
}

#[test]
fn a_click_does_not_cut_a_beep_short() {
    let mut bench = Bench::new(&CHUNFUNG, Flash::default());
    bench.send("49 32");
    let edges = buzzer_edges(&mut bench, 1000, |bench, now| {
        if now == 100 || now == 700 {
            tap(bench);
        }
    });
    assert_eq!(edges, [0, 500, 700, 730]);
}

/// 3.17.4: the frequency is 515,625 over the divisor, and a trailing `FF` keeps it from being stored.
#[test]
fn a_divisor_sets_the_backlights_frequency_and_not_its_level() {
    let mut bench = Bench::new(&CHUNFUNG, Flash::default());
    bench.send("6F 15");
    for (command, hertz, after_restart) in
        [("6F 02 03", 1001, 1001), ("6F 00 19 FF", 20_625, 1001), ("6F 50 FF", 24, 24)]
    {
        bench.send(command);
        assert_eq!((bench.panel.board().hertz, bench.panel.backlight()), (hertz, 333), "{command}");
        bench.panel.board_mut().hertz = 0;
        bench.panel.restart(bench.now);
        assert_eq!(bench.panel.board().hertz, after_restart, "{command}");
    }
    assert_eq!(bench.faults(), []);
}

#[test]
fn the_lcd_timing_is_stored_as_it_was_sent() {
    let mut bench = Bench::new(&CHUNFUNG, Flash::default());
    bench.send("5F 28 30 58 0D 03 20 01");
    assert_eq!(
        bench.panel.storage_mut().records[&Key::LcdTiming],
        [0x28, 0x30, 0x58, 0x0D, 0x03, 0x20, 0x01]
    );
}

/// However late the caller comes back from a round, the next one leaves it time to read the line.
#[test]
fn a_group_with_no_delays_pauses_after_a_slow_round() {
    let group = [&[0x00, 0x09, 0x6C, 0, 0, 0, 0, 0, 0, 0, 0][..], &[0; 117]].concat();
    let mut bench = Bench::new(&CHUNFUNG, Flash::default().with(Key::Library(0x1C), &group));
    bench.send("9A 00");
    assert_eq!(bench.pixel(0, 0), 0x0000);
    bench.now = bench.now.after(500);
    assert!(!bench.send("00").is_empty());
    assert_eq!((bench.pixel(0, 0), bench.panel.deadline()), (0x0000, Some(bench.now.after(7))));
    bench.wait(7);
    assert_eq!((bench.pixel(0, 0), bench.faults()), (0xFFFF, vec![]));
}
