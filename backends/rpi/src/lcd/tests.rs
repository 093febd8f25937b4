//! Each controller's driver, on a model of that controller.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiDevice;
use panel_core::Area;
use panel_ili9341_model::{Kind, Lcd as Module};
use panel_runtime::{Frame, Picture, Rotation, Viewport};
use rustix::io::Errno;

use super::*;
use crate::Wiring;
use crate::fake::FakeRoot;

const KINDS: [(Kind, &str); 5] = [
    (Kind::Ili9341, ""),
    (Kind::St7789, "controller = 'st7789'"),
    (Kind::St7796, "controller = 'st7796'"),
    (Kind::Ili9486, "controller = 'ili9486'"),
    (Kind::Ili9488, "controller = 'ili9488'"),
];

thread_local! {
    /// A model cannot be sent to another thread, as wires can.
    static MODULE: RefCell<Rc<Module>> = RefCell::default();
    /// The fastest clock so far, for commands and for data.
    static FASTEST: Cell<[u32; 2]> = const { Cell::new([0; 2]) };
    static IS_BROKEN: Cell<bool> = const { Cell::new(false) };
}

struct ModelWires {
    has_reset: bool,
}

impl Wires for ModelWires {
    fn write(&mut self, is_data: bool, bytes: &[u8], hertz: u32) -> io::Result<()> {
        let mut fastest = FASTEST.get();
        fastest[usize::from(is_data)] = hertz.max(fastest[usize::from(is_data)]);
        FASTEST.set(fastest);
        MODULE.with_borrow(|module| {
            module.dc().set_state(is_data.into()).unwrap();
            if IS_BROKEN.get() {
                module.spi().fail_after(0);
            }
            module.spi().write(bytes).map_err(|_| Errno::TIMEDOUT.into())
        })
    }

    fn set_reset(&mut self, high: bool) {
        if self.has_reset {
            MODULE.with_borrow(|module| module.reset().set_state(high.into()).unwrap());
        }
    }

    fn pause(&mut self, time: Duration) {
        MODULE.with_borrow(|module| module.delay().delay_ns(time.as_nanos() as u32));
    }
}

fn start_in(tree: &FakeRoot, kind: Kind, keys: &str) -> (Rc<Module>, Lcd) {
    let module = Rc::new(Module::of(kind));
    MODULE.set(module.clone());
    FASTEST.take();
    IS_BROKEN.take();
    let wiring = Wiring::parse(&format!("[display]\n{keys}")).unwrap();
    let display = wiring.display().unwrap();
    let wires = Box::new(ModelWires { has_reset: display.reset.is_some() });
    let lcd = Lcd::start(&tree.machine(), display, wires).unwrap();
    module.take_traffic();
    (module, lcd)
}

fn start(kind: Kind, keys: &str) -> (Rc<Module>, Lcd) {
    start_in(&FakeRoot::pi_4(), kind, keys)
}

/// Has every level of every colour, and no symmetry.
fn pattern(size: Size) -> Vec<u16> {
    (0..size.width * size.height).map(|index| (index % 65_521 * 251) as u16).collect()
}

/// What a person sees on `glass`, a part of the memory in portrait, with the module lying on its side.
fn seen_on(module: &Module, kind: Kind, glass: Area) -> Vec<u16> {
    let shown = &module.shown();
    let row = |x| (glass.top..=glass.bottom).map(move |y| shown[y as usize * kind.size().0 + x as usize]);
    (glass.left..=glass.right).rev().flat_map(row).collect()
}

fn seen(module: &Module, kind: Kind) -> Vec<u16> {
    let (columns, rows) = kind.size();
    seen_on(module, kind, Area::of(Size::new(columns as u32, rows as u32)))
}

#[test]
fn each_controller_starts_and_ends_black_with_or_without_a_reset_pin() {
    for (kind, keys) in KINDS {
        for reset in ["27", "'none'"] {
            let (module, mut lcd) = start(kind, &format!("{keys}\nreset = {reset}"));
            let size = lcd.wiring.size();
            assert!(module.shown() == black(size), "{kind:?}");
            lcd.show(&pattern(size)).unwrap();
            drop(lcd);
            assert!(module.shown() == black(size), "{kind:?}");
            assert_eq!(module.fault(), None, "{kind:?}");
        }
    }
}

#[test]
fn each_controller_shows_every_pixel_in_all_four_rotations() {
    for (kind, keys) in KINDS {
        for rotation in Rotation::ALL {
            let (module, mut lcd) = start(kind, keys);
            let screen = lcd.wiring.size();
            let size = rotation.turn_size(screen);
            let mut frame = Frame::default();
            frame.picture = Picture::from_pixels(size, pattern(size)).unwrap();
            let mut viewport = Viewport::new(screen, rotation);
            viewport.update(&frame);
            lcd.show(viewport.picture().pixels()).unwrap();

            let seen = seen(&module, kind);
            for (index, pixel) in (0..).zip(frame.picture.pixels()) {
                let (x, y) = (index % size.width, index / size.width);
                let (x, y) = match rotation {
                    Rotation::Deg0 => (x, y),
                    Rotation::Deg90 => (size.height - 1 - y, x),
                    Rotation::Deg180 => (size.width - 1 - x, size.height - 1 - y),
                    Rotation::Deg270 => (y, size.width - 1 - x),
                };
                assert_eq!(seen[(y * screen.width + x) as usize], *pixel, "{kind:?} at {rotation}: {x},{y}");
            }
            assert_eq!(module.fault(), None, "{kind:?}");
        }
    }
}

#[test]
fn one_changed_pixel_costs_one_window() {
    // Three commands and eight parameters, which are words on the ILI9486. The ILI9488's pixel is longer.
    for ((kind, keys), bytes) in KINDS.into_iter().zip([13, 13, 13, 24, 14]) {
        let (module, mut lcd) = start(kind, keys);
        let mut picture = pattern(lcd.wiring.size());
        lcd.show(&picture).unwrap();
        module.take_traffic();
        *picture.last_mut().unwrap() ^= 1;
        lcd.show(&picture).unwrap();
        lcd.show(&picture).unwrap();
        assert_eq!(module.take_traffic().bytes, bytes, "{kind:?}");
        assert!(seen(&module, kind) == picture, "{kind:?}");
    }
}

#[test]
fn small_glass_is_found_in_the_memory_however_its_size_is_written() {
    for (keys, glass) in [
        ("size = '135x240'\noffset = [52, 40]", Area::new(52, 40, 186, 279)),
        ("size = [240, 135]\noffset = [40, 52]", Area::new(52, 40, 186, 279)),
        ("size = '240x240'", Area::new(0, 0, 239, 239)),
        ("size = '280 X 240'\noffset = [20, 0]", Area::new(0, 20, 239, 299)),
    ] {
        let (module, mut lcd) = start(Kind::St7789, &format!("controller = 'ST7789V'\n{keys}"));
        let picture = pattern(lcd.wiring.size());
        lcd.show(&picture).unwrap();
        (0..BANDS).for_each(|_| lcd.refresh(&picture).unwrap());
        assert!(seen_on(&module, Kind::St7789, glass) == picture, "{keys}");
        assert_eq!(module.fault(), None);
    }
}

#[test]
fn the_file_corrects_a_module_with_another_chip_than_it_says() {
    for (kind, keys) in [
        (Kind::St7789, "mirror = true\ninvert = true\nswap_red_blue = true"),
        (Kind::Ili9341, "controller = 'st7789'\nmirror = true\ninvert = false\nswap_red_blue = true"),
    ] {
        let (module, mut lcd) = start(kind, keys);
        let picture = pattern(lcd.wiring.size());
        lcd.show(&picture).unwrap();
        assert!(seen(&module, kind) == picture, "{kind:?}");
        lcd.refresh(&picture).unwrap();
        assert!(seen(&module, kind) == picture, "{kind:?}, refreshed");
    }
}

#[test]
fn a_refresh_never_shows_and_mends_a_display_that_lost_its_power() {
    for (kind, keys) in KINDS {
        let (module, mut lcd) = start(kind, keys);
        let picture = pattern(lcd.wiring.size());
        lcd.show(&picture).unwrap();
        lcd.refresh(&picture).unwrap();
        assert!(seen(&module, kind) == picture, "{kind:?}");

        module.lose_power();
        assert!(seen(&module, kind) != picture);
        for _ in 0..BANDS {
            module.delay().delay_ms(2000);
            lcd.refresh(&picture).unwrap();
        }
        assert!(seen(&module, kind) == picture, "{kind:?}");
        assert_eq!(module.fault(), None, "{kind:?}");
    }
}

#[test]
fn the_refresh_is_slow_and_can_be_turned_off() {
    let before = Instant::now();
    assert!(start(Kind::Ili9341, "").1.refresh_due().unwrap() >= before + Duration::from_secs(2));
    assert_eq!(start(Kind::Ili9341, "refresh_seconds = 0").1.refresh_due(), None);
}

#[test]
fn the_init_list_is_sent_at_the_start_and_after_a_reset() {
    let (module, mut lcd) = start(Kind::Ili9341, "init = ['C5 3e 0x28']");
    assert_eq!(module.register(0xC5), Some(vec![0x3E, 0x28]));
    module.lose_power();
    module.delay().delay_ms(2000);
    assert_eq!(module.register(0xC5), None);
    lcd.refresh(&black(lcd.wiring.size())).unwrap();
    assert_eq!((module.register(0xC5), module.fault()), (Some(vec![0x3E, 0x28]), None));
}

#[test]
fn commands_go_at_10_mhz_or_less() {
    for (kind, keys) in KINDS {
        for (hertz, fastest) in [(40_000_000, [10_000_000, 40_000_000]), (500_000, [500_000; 2])] {
            let _started = start(kind, &format!("{keys}\nhertz = {hertz}"));
            assert_eq!(FASTEST.get(), fastest, "{kind:?}");
        }
    }
}

#[test]
fn a_frame_goes_in_blocks_of_bufsiz() {
    // Five calls open the window, and 153,600 bytes follow.
    for (kind, keys) in &KINDS[..2] {
        for (bufsiz, calls) in [("4096", 5 + 38), ("1024", 5 + 150)] {
            let tree = FakeRoot::pi_4();
            tree.file("/sys/module/spidev/parameters/bufsiz", bufsiz);
            let (module, mut lcd) = start_in(&tree, *kind, keys);
            lcd.show(&vec![0xF800; 320 * 240]).unwrap();
            assert_eq!((module.take_traffic().calls, module.fault()), (calls, None));
        }
    }
}

#[test]
fn one_failed_transfer_costs_nothing_of_the_picture() {
    for (kind, keys) in KINDS {
        let (module, mut lcd) = start(kind, keys);
        let picture = pattern(lcd.wiring.size());
        module.spi().fail_after(7);
        lcd.show(&picture).unwrap();
        assert!(seen(&module, kind) == picture, "{kind:?}");
    }
}

#[test]
fn a_broken_bus_names_the_device_and_the_kernels_error() {
    for (kind, keys) in KINDS {
        let (_module, mut lcd) = start(kind, keys);
        IS_BROKEN.set(true);
        let message = lcd.show(&pattern(lcd.wiring.size())).unwrap_err().to_string();
        assert!(message.starts_with("cannot use /dev/spidev0.0: Connection timed out"), "{message}");
    }
}
