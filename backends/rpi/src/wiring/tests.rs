use super::*;

fn refusal(text: &str) -> String {
    let Problem { cause, remedy } = Wiring::parse(text).unwrap_err();
    format!("{cause}; {remedy}")
}

fn numbers(wiring: &Wiring) -> Vec<u8> {
    let mut pins: Vec<u8> = wiring.pins().iter().map(|(pin, _)| pin.0).collect();
    pins.sort();
    pins
}

#[test]
fn an_empty_file_is_the_default() {
    assert_eq!(Wiring::parse("version = 1").unwrap(), Wiring::default());
    assert_eq!(numbers(&Wiring::parse("").unwrap()), [7, 8, 9, 10, 11, 17, 18, 22, 27]);
}

#[test]
fn no_display_frees_its_bus_touch_and_backlight() {
    let pins = "[gpio]\npins = [4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 16, 17, 18, 19, 22, 27]";
    assert_eq!(numbers(&Wiring::parse(&format!("display.enabled = false\n{pins}")).unwrap()).len(), 16);
    assert_eq!(numbers(&Wiring::parse("display.enabled = false\nbacklight.enabled = true").unwrap()), [18]);
}

#[test]
fn touch_from_evdev_frees_the_touch_controllers_pins() {
    assert_eq!(numbers(&Wiring::parse("touch.controller = 'evdev'").unwrap()), [8, 9, 10, 11, 18, 22, 27]);
}

#[test]
fn values_may_be_spelt_as_people_do() {
    let text = "[display]\ndc = 'GPIO 22'\nreset = '27'\nhertz = 32e6\nspi = 0.0\n\
                [touch]\nspi = 'spidev0.1'\n[backlight]\npin = 'BCM18'\nactive = 'HIGH'";
    assert_eq!(Wiring::parse(text).unwrap(), Wiring::default());
    assert_eq!(Wiring::parse("display.reset = 'none'").unwrap().display().unwrap().reset, None);
}

#[test]
fn a_misspelt_key_is_named_with_its_line() {
    assert_eq!(refusal("\n[display]\nrest = 4"), "line 3: there is no key \"rest\"; did you mean reset?");
    assert_eq!(refusal("[buzer]\npin = 4"), "line 1: there is no key \"buzer\"; did you mean buzzer?");
    assert_eq!(refusal("[busy]\nxyzzy = 4"), "line 2: there is no key \"xyzzy\"; write one of pin, active");
}

#[test]
fn a_pin_with_two_jobs_is_named_with_both() {
    for (text, message) in [
        ("buzzer.pin = 5\nbusy.pin = 5", "GPIO5 is both buzzer.pin and busy.pin; move one of them"),
        ("keys.columns = [5, 6, 5]", "GPIO5 is in keys.columns twice"),
        ("rs485.pin = 10", "GPIO10 is both display.spi and rs485.pin"),
        ("rs485.pin = 17", "or write enabled = false under [touch]"),
        ("display.dc = 18", "or write enabled = false under [backlight]"),
        ("display.dc = 17", "or write enabled = false under [touch]"),
        ("busy.pin = 22", "or write enabled = false under [display]"),
        ("touch.spi = '/dev/spidev1.0'", "GPIO18 is both touch.spi and backlight.pin"),
        ("touch.spi = '/dev/spidev0.0'", "/dev/spidev0.0 is both display.spi and touch.spi"),
    ] {
        assert!(refusal(text).contains(message), "{}", refusal(text));
    }
}

#[test]
fn a_bad_value_says_what_to_write() {
    for (text, message) in [
        ("\ndisplay.dc = 40", "line 2: 40 is no pin; write its GPIO number, from 0 to 27"),
        ("\n\ndisplay.reset = -1", "line 3: -1 is no pin"),
        (
            "[backlight]\npin = 'none'",
            "line 2: a backlight needs a pin; if it has none, write enabled = false",
        ),
        ("display.hertz = 32", "32 is out of range; write a whole number from 100000 to 125000000"),
        ("display.spi = 'ce0'", "ce0 is no SPI device"),
        ("busy = { pin = 4, active = 1 }", "1 is no level; write \"high\" or \"low\""),
        ("[buzzer]", "line 1: this section has no pin"),
        ("buzzer = 4", "expected the section [buzzer]"),
        ("keys.columns = []", "make 0 keys"),
        ("keys = { rows = [0,1,2,3,4,5,6,7,8], columns = [9,10,11,12,13,14,15,16] }", "make 72 keys"),
        ("gpio.pins = [0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16]", "gpio.pins has 17 pins"),
        ("touch.calibration = [[1, 1], [2, 2], [3, 3]]", "run `panel doctor --calibrate`"),
        ("touch.calibration = [300, 3800]", "not the readings at three corners"),
        (
            "display.controller = 'ssd1306'",
            "ssd1306 is no controller that panel drives; write one of ili9341,",
        ),
        ("\n[display]\nsize = '480x320'", "line 2: size and offset do not fit the ili9341"),
        ("display.size = '240x240'", "do not fit the ili9341"),
        ("display = { controller = 'st7789', offset = [0, 1] }", "do not fit the st7789"),
        ("display = { controller = 'st7789', size = [0, 9] }", "do not fit the st7789"),
        ("display = { controller = 'st7796', offset = [65535, 0] }", "do not fit the st7796"),
        ("display.size = 240", "240 is not two numbers"),
        ("display.init = ['C5 3E2']", "c5 3e2 is no command"),
        ("display.init = [0x21]", "33 is no command"),
        ("display.init = ['']", "is no command"),
        ("display.init = ['36 48']", "panel sends the command 36 itself"),
        ("touch.controller = 'gt911'", "\"evdev\" for one that the kernel drives"),
        ("version = 2\nnovelty = 1", "it has version 2"),
    ] {
        assert!(refusal(text).contains(message), "{}", refusal(text));
    }
}

#[test]
fn a_file_from_notepad_reads_and_a_bad_one_is_named() {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("wiring.toml");
    assert!(Wiring::read(&path).unwrap_err().to_string().contains(path.to_str().unwrap()));

    let bytes: Vec<u8> = "\u{FEFF}[busy]\r\npin = 4\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    std::fs::write(&path, bytes).unwrap();
    assert_eq!(Wiring::read(&path).unwrap().parts.busy.unwrap().pin, Gpio(4));

    std::fs::write(&path, "[busy]\npn = 4").unwrap();
    let message = Wiring::read(&path).unwrap_err().to_string();
    assert!(message.contains("wiring.toml: line 2: there is no key \"pn\"; "), "{message}");
}

#[test]
fn the_manuals_files_read() {
    let manual = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/raspberry-pi.md");
    let manual = std::fs::read_to_string(manual).unwrap();
    let files = manual.split("```toml\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let wirings: Vec<Wiring> = files.map(|text| Wiring::parse(text).unwrap()).collect();
    assert!(wirings.contains(&Wiring::default()), "the manual must spell out the default");
}
