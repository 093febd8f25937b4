//! The models refuse what the chips would, so a driver that passes has been checked.

use std::time::Duration;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal::spi::SpiDevice;
use panel_ili9341_model::{Fault, Ili9341, Kind, Lcd, Traffic, Xpt2046};

const START: &str = "low 10us high 5000us 01 120000us 36:48 3A:55 11 5000us 29 115000us";

/// Plays levels of RESET, delays, and commands with their data.
fn play(script: &str) -> Lcd {
    play_on(Kind::Ili9341, script)
}

/// Four digits are one 16-bit word.
fn play_on(kind: Kind, script: &str) -> Lcd {
    let lcd = Lcd::of(kind);
    for word in script.split_whitespace() {
        if let Some(micros) = word.strip_suffix("us") {
            lcd.delay().delay_us(micros.parse().unwrap());
        } else if word == "low" || word == "high" {
            lcd.reset().set_state((word == "high").into()).unwrap();
        } else {
            for (index, byte) in word.split(':').enumerate() {
                lcd.dc().set_state((index > 0).into()).unwrap();
                let bytes = u16::from_str_radix(byte, 16).unwrap().to_be_bytes();
                lcd.spi().write(&bytes[2 - byte.len() / 2..]).unwrap();
            }
        }
    }
    lcd
}

fn too_soon(command: u8, micros: u64) -> Fault {
    Fault::TooSoon { command, early_by: Duration::from_micros(micros) }
}

#[test]
fn the_least_delays_are_enough() {
    let lcd = play(&format!("{START} 2A:00:02:00:03 2B:00:01:00:02 2C:F8:00:07:E0:00:1F"));
    assert_eq!(lcd.fault(), None);
    let shown = lcd.shown();
    assert_eq!([shown[242], shown[243], shown[482]], [0xF800, 0x07E0, 0x001F]);
}

#[test]
fn each_short_delay_and_wrong_order_is_a_fault() {
    for (right, wrong, fault) in [
        ("10us", "9us", Fault::ShortReset),
        ("high", "", Fault::HeldInReset),
        ("high 5000us", "high 4999us", too_soon(0x01, 1)),
        ("120000us", "4999us", too_soon(0x36, 1)),
        ("120000us", "119999us", too_soon(0x11, 1)),
        ("11 5000us", "11 4999us", too_soon(0x29, 1)),
        ("115000us", "114999us 10", too_soon(0x10, 1)),
        ("115000us", "114999us 01", too_soon(0x01, 1)),
        ("115000us", "115000us 10 119999us 11", too_soon(0x11, 1)),
        ("low 10us high 5000us 01", "", Fault::NotReset(0x36)),
        ("11 5000us 29", "29 11", Fault::StillAsleep),
        ("3A:55", "2C 3A:55", Fault::WrongPixelFormat),
        ("3A:55", "3A:66 2C", Fault::WrongPixelFormat),
    ] {
        assert_eq!(play(&START.replace(right, wrong)).fault(), Some(fault), "{wrong} for {right}");
    }
}

#[test]
fn each_malformed_command_is_a_fault() {
    for (commands, fault) in [
        ("2A:00:00:00:F0 2C", Fault::BadWindow),
        ("36:28 2B:00:00:00:F0 2C", Fault::BadWindow),
        ("2B:00:05:00:04 2C", Fault::BadWindow),
        ("2A:00:00:00 2C", Fault::WrongLength(0x2A)),
        ("36:48:48", Fault::WrongLength(0x36)),
        ("2C:00 29", Fault::WrongLength(0x2C)),
        ("2A:00:00:00:00 2B:00:00:00:00 2C:00:00:00:00", Fault::WrongLength(0x2C)),
        ("77", Fault::Unknown(0x77)),
    ] {
        assert_eq!(play(&format!("{START} {commands}")).fault(), Some(fault), "{commands}");
    }
    let lcd = Ili9341::new();
    lcd.spi().write(&[0x01]).unwrap();
    assert_eq!(lcd.fault(), Some(Fault::FloatingDc));
}

#[test]
fn each_controller_takes_only_what_its_bus_carries() {
    let wide = "0001 120000us 0036:0048 003A:0055 0011 5000us 0029 115000us";
    for (kind, script, outcome) in [
        (Kind::St7789, format!("{START} 36:00 21 2C:F8:00"), Ok(0xF800)),
        (Kind::St7796, format!("{START} 2A:00:00:01:3F 2B:00:00:01:DF 2C:F8:00"), Ok(0xF800)),
        (Kind::St7789, format!("{START} 2A:00:00:01:3F 2C"), Err(Fault::BadWindow)),
        (Kind::Ili9488, format!("{START} 3A:66 2C:FC:80:00"), Ok(0xFC00)),
        (Kind::Ili9488, format!("{START} 2C:F8:00"), Err(Fault::WrongPixelFormat)),
        (Kind::Ili9486, format!("{wide} 002C:F800"), Ok(0xF800)),
        (Kind::Ili9486, START.to_owned(), Err(Fault::BadWord)),
        (Kind::Ili9486, format!("{wide} 002A:0000:013F"), Err(Fault::BadWord)),
    ] {
        let lcd = play_on(kind, &script);
        assert_eq!(lcd.fault().map_or(Ok(lcd.shown()[0]), Err), outcome, "{kind:?}: {script}");
    }
}

#[test]
fn nothing_shows_until_the_display_is_on_and_steady() {
    let blank = |script: &str| play(script).shown().iter().all(|&pixel| pixel == 0xFFFF);
    assert!(!blank(START));
    assert!(blank(&START.replace("115000us", "114999us")));
    assert!(blank(&START.replace("29", "")));
}

#[test]
fn the_bus_counts_and_has_spidevs_limit() {
    let pad = Xpt2046::new();
    assert!(pad.spi().write(&[0; 4097]).is_err());
    pad.spi().write(&[0; 4096]).unwrap();
    let traffic = pad.take_traffic();
    assert_eq!(traffic, Traffic { calls: 1, bytes: 4096 });
    assert_eq!(traffic.time(32_000_000, Duration::ZERO), Duration::from_micros(1024));
}

#[test]
fn the_converter_answers_after_one_busy_clock_and_guards_its_pin() {
    let pad = Xpt2046::new();
    pad.press(0xABC, 0x123);
    let mut bytes = [0xD1, 0, 0, 0xD0, 0, 0];
    pad.spi().transfer_in_place(&mut bytes).unwrap();
    assert_eq!(bytes[3..], [0x00, 0x55, 0xE0]);
    assert_eq!((pad.penirq().is_low(), pad.fault()), (Ok(true), None));

    pad.spi().write(&[0x91, 0, 0]).unwrap();
    pad.penirq().is_low().unwrap();
    assert_eq!(pad.fault(), Some(Fault::PenIrqOff));
}
