use std::sync::{Arc, mpsc};

use super::*;
use crate::fake::{FakePins, FakeRoot};
use crate::pins::Drive::{High, Low, Pulses, Released};
use crate::wiring::Gpio;

fn open(tree: &FakeRoot, board: &FakePins, text: &str) -> Lines {
    let machine = tree.machine();
    Lines::on(&machine, &machine.model().unwrap(), board, &Wiring::parse(text).unwrap(), |_| ()).unwrap()
}

/// The period, duty and enable of a hardware channel.
fn channel(tree: &FakeRoot, name: &str) -> [String; 3] {
    ["period", "duty_cycle", "enable"]
        .map(|file| tree.machine().text(&format!("/sys/class/pwm/{name}/{file}")))
}

#[test]
fn the_backlight_finds_the_headers_chip_whatever_its_number() {
    for (tree, chips, function, used) in [
        (FakeRoot::pi_zero_w(), &[(0, "2020c000.pwm")][..], 5, "pwmchip0/pwm0"),
        (FakeRoot::pi_4(), &[(0, "fe20c800.pwm"), (2, "fe20c000.pwm")], 5, "pwmchip2/pwm0"),
        (
            FakeRoot::pi_5(),
            &[(0, "107d517a80.pwm"), (2, "1f00098000.pwm"), (6, "1f0009c000.pwm")],
            3,
            "pwmchip2/pwm2",
        ),
        (FakeRoot::pi_5(), &[(0, "1f0009c000.pwm"), (1, "1f00098000.pwm")], 3, "pwmchip1/pwm2"),
    ] {
        chips.iter().for_each(|(number, device)| tree.pwm_chip(*number, device));
        let board = FakePins::default();
        board.route(18, function);
        let mut lines = open(&tree, &board, "");
        assert_eq!(channel(&tree, used), ["1000000", "0", "1"]);
        lines.set_backlight(250);
        lines.set_backlight_frequency(20_000);
        assert_eq!(channel(&tree, used), ["50000", "12500", "1"]);
        drop(lines);
        assert_eq!(channel(&tree, used)[1], "0");
        assert_eq!(board.history(18), []);
    }
}

#[test]
fn software_steps_in_without_a_chip_a_route_or_a_usable_channel() {
    for (device, function, broken) in
        [("1f0009c000.pwm", 3, false), ("1f00098000.pwm", 0, false), ("1f00098000.pwm", 3, true)]
    {
        let tree = FakeRoot::pi_5();
        let board = FakePins::default();
        tree.pwm_chip(0, device);
        if broken {
            tree.remove("/sys/class/pwm/pwmchip0/pwm2/period");
            tree.file("/sys/class/pwm/pwmchip0/pwm2/period/unwritable", "");
        }
        board.route(18, function);
        let mut lines = open(&tree, &board, "");
        lines.set_backlight(250);
        lines.set_backlight(1000);
        drop(lines);
        assert_eq!(board.history(18), [Low, Pulses { hertz: 200, duty: 0.25 }, High, Low]);
    }
}

#[test]
fn a_routed_pin_waits_for_its_chip_and_is_taken_back_from_software() {
    let tree = Arc::new(FakeRoot::pi_4());
    tree.file("/boot/firmware/config.txt", "dtoverlay=pwm,pin=18,func=2");
    let board = FakePins::default();
    board.route(18, 5);
    open(&tree, &board, "").set_backlight(250);
    assert_eq!(board.function(Gpio(18)), None);

    let mut machine = tree.machine();
    let booting = tree.clone();
    machine.sleep = Arc::new(move |_| booting.pwm_chip(0, "fe20c000.pwm"));
    let mut lines =
        Lines::on(&machine, &machine.model().unwrap(), &board, &Wiring::default(), |_| ()).unwrap();
    lines.set_backlight(250);
    assert_eq!(channel(&tree, "pwmchip0/pwm0"), ["1000000", "250000", "1"]);
    assert_eq!(board.function(Gpio(18)), Some(5));
}

#[test]
fn a_second_panel_drives_no_pin_unless_all_of_its_own_are_free() {
    let tree = FakeRoot::pi_4();
    let first = open(&tree, &FakePins::default(), "");
    let board = FakePins::default();
    let machine = tree.machine();
    let wiring = Wiring::parse("busy.pin = 4").unwrap();
    let refusal = Lines::on(&machine, &machine.model().unwrap(), &board, &wiring, |_| ()).unwrap_err();
    assert!(refusal.to_string().starts_with("cannot use GPIO18: another panel has it"), "{refusal}");
    assert_eq!([4, 18].map(|pin| board.history(pin)), [[], []]);

    open(&tree, &board, "display.enabled = false\nbusy.pin = 4");
    drop(first);
    open(&tree, &board, "busy.pin = 4");
}

#[test]
fn the_file_sets_the_backlights_polarity_and_frequency() {
    let tree = FakeRoot::pi_4();
    let board = FakePins::default();
    tree.pwm_chip(0, "fe20c000.pwm");
    board.route(13, 0);
    let mut lines = open(&tree, &board, "backlight = { pin = 13, active = 'low', hertz = 500 }");
    lines.set_backlight_frequency(0);
    lines.set_backlight(100);
    assert_eq!(channel(&tree, "pwmchip0/pwm1"), ["2000000", "1800000", "1"]);
}

#[test]
fn two_pins_do_not_share_a_channel() {
    let tree = FakeRoot::pi_4();
    let board = FakePins::default();
    tree.pwm_chip(0, "fe20c000.pwm");
    board.route(18, 5);
    board.route(12, 0);
    let mut lines = open(&tree, &board, "buzzer = { pin = 12, hertz = 2700 }");
    lines.set_buzzer(true);
    assert_eq!(board.state(12), Pulses { hertz: 1000, duty: 0.5 });
    assert_eq!(channel(&tree, "pwmchip0/pwm0"), ["1000000", "0", "1"]);
}

#[test]
fn each_signal_starts_safe_and_follows_its_polarity() {
    for (active, busy, others) in [
        ("", [Low, High, Low], [Low, High, Low]),
        (", active = 'high'", [High, Low, High], [Low, High, Low]),
        (", active = 'low'", [Low, High, Low], [High, Low, High]),
    ] {
        let board = FakePins::default();
        let text =
            format!("busy = {{pin = 4{active}}}\nrs485 = {{pin = 5{active}}}\nbuzzer = {{pin = 6{active}}}");
        let mut lines = open(&FakeRoot::pi_4(), &board, &text);
        lines.set_busy(false);
        lines.set_busy(true);
        lines.set_transmitting(true);
        lines.set_buzzer(true);
        drop(lines);
        assert_eq!([4, 5, 6].map(|pin| board.history(pin)), [busy, others, others]);
    }
}

#[test]
fn the_hosts_pins_are_numbered_by_their_place_in_the_list() {
    let board = FakePins::default();
    let text = "display.enabled = false\ngpio.pins = [4,5,6,7,8,9,10,11,12,13,16,17,18,19,20,21]";
    let mut lines = open(&FakeRoot::pi_4(), &board, text);
    lines.set_pin(15, Pin::High);
    lines.set_pin(0, Pin::Low);
    lines.set_pin(16, Pin::High);
    board.ground(5, true);
    assert_eq!([1, 2, 16].map(|pin| lines.read_pin(pin)), [false, true, false]);
    drop(lines);
    assert_eq!(
        [21, 4].map(|pin| board.history(pin)),
        [[Released, High, Released], [Released, Low, Released]]
    );
}

#[test]
fn an_interrupt_starts_the_scan() {
    let tree = FakeRoot::pi_4();
    let board = FakePins::default();
    let wiring = Wiring::parse("keys = { rows = [5, 6], columns = [20, 21] }").unwrap();
    let (sender, keys) = mpsc::channel();
    let machine = tree.machine();
    let report = move |key| sender.send(key).unwrap();
    let lines = Lines::on(&machine, &machine.model().unwrap(), &board, &wiring, report).unwrap();
    for down in [true, false, true, false] {
        board.join(6, 21, down);
        assert_eq!(keys.recv().unwrap(), Input::Key { number: 3, down });
    }
    drop(lines);
    assert_eq!(board.state(5), Released);
}
