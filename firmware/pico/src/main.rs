//! A chunfung module made of a Raspberry Pi Pico and an ILI9341 display with XPT2046 touch.
//!
//! `docs/firmware.md` has the wiring. CI builds this; it has never run on a board.

#![no_std]
#![no_main]

mod board;

use embedded_hal::digital::{OutputPin, PinState};
use embedded_hal::spi::{MODE_0, SpiBus};
use embedded_hal_bus::spi::ExclusiveDevice;
use panel_core::{Config, Framebuffer, Instant, NoStorage, Panel, Touch, dialect};
use panel_ili9341::{Calibration, Display, Edges, Options, PIXELS, Touchscreen};
use panic_halt as _;
use rp2040_hal::clocks::init_clocks_and_plls;
use rp2040_hal::fugit::RateExtU32;
use rp2040_hal::gpio::Pins;
use rp2040_hal::pac::Peripherals;
use rp2040_hal::uart::UartPeripheral;
use rp2040_hal::{Clock, Sio, Spi, Timer, Watchdog};

use board::Pico;

#[unsafe(no_mangle)]
#[unsafe(link_section = ".boot2")]
static BOOT2: [u8; 256] = rp2040_boot2::BOOT_LOADER_W25Q080;

const CRYSTAL_HERTZ: u32 = 12_000_000;
/// How often the screen is brought up to date and the touch screen is read.
const FRAME_MILLIS: u64 = 20;
/// The touch screen's counts at its edges, in portrait. Modules differ, so put yours here.
const TOUCH_EDGES: Edges = Edges { left: 300, right: 3800, top: 300, bottom: 3800, swap_axes: false };

#[rp2040_hal::entry]
fn main() -> ! {
    static mut FRAME: [u16; PIXELS] = [0; PIXELS];

    let mut chip = Peripherals::take().unwrap();
    let clocks = init_clocks_and_plls(
        CRYSTAL_HERTZ,
        chip.XOSC,
        chip.CLOCKS,
        chip.PLL_SYS,
        chip.PLL_USB,
        &mut chip.RESETS,
        &mut Watchdog::new(chip.WATCHDOG),
    )
    .unwrap();
    let rate = clocks.peripheral_clock.freq();
    let mut timer = Timer::new(chip.TIMER, &mut chip.RESETS, &clocks);
    let pins = Pins::new(chip.IO_BANK0, chip.PADS_BANK0, Sio::new(chip.SIO).gpio_bank0, &mut chip.RESETS);

    let options = Options::default();
    let bus: Spi<_, _, _, 8> = Spi::new(
        chip.SPI0,
        (pins.gpio19.into_function(), pins.gpio18.into_function()),
    )
    .init(&mut chip.RESETS, rate, 32.MHz(), MODE_0);
    let mut display = Display::new(
        device(bus, pins.gpio17.into_push_pull_output_in_state(PinState::High), timer),
        pins.gpio20.into_push_pull_output(),
        Some(pins.gpio21.into_push_pull_output()),
        [0; 512],
        &mut timer,
        options,
    )
    .unwrap();

    let bus: Spi<_, _, _, 8> = Spi::new(
        chip.SPI1,
        (pins.gpio11.into_function(), pins.gpio12.into_function(), pins.gpio10.into_function()),
    )
    .init(&mut chip.RESETS, rate, 1.MHz(), MODE_0);
    let mut touchscreen = Touchscreen::new(
        device(bus, pins.gpio13.into_push_pull_output_in_state(PinState::High), timer),
        Some(pins.gpio14.into_pull_up_input()),
    )
    .unwrap();

    let board = Pico::new(
        UartPeripheral::new(
            chip.UART0,
            (pins.gpio0.reconfigure(), pins.gpio1.reconfigure()),
            &mut chip.RESETS,
        ),
        rate,
        pins.gpio22.into_push_pull_output(),
    );
    let now = || Instant::from_millis(timer.get_counter().ticks() / 1000);
    let mut config = Config::new(&dialect::CHUNFUNG);
    config.size = Some(options.orientation.size());
    let mut panel: Panel<Framebuffer<&mut [u16]>, NoStorage, Pico> =
        Panel::new(config, Framebuffer::new(FRAME), NoStorage, board, now());

    let calibration = Calibration::from_edges(TOUCH_EDGES).unwrap();
    let mut next_frame = now();
    let mut finger = None;
    loop {
        match board::next_byte() {
            Some(byte) => panel.receive_all(&[byte], now()),
            None => panel.tick(now()),
        }
        if now() < next_frame {
            continue;
        }
        let at =
            touchscreen.read().ok().flatten().map(|reading| calibration.locate(reading, options.orientation));
        match (core::mem::replace(&mut finger, at), at) {
            (None, Some(at)) => panel.touch(Touch::Press(at), now()),
            (Some(before), Some(at)) if before != at => panel.touch(Touch::Move(at), now()),
            (Some(_), None) => panel.touch(Touch::Release, now()),
            _ => {}
        }
        // What a failed call did not draw, the next one draws.
        panel.present(&mut display).ok();
        next_frame = now().after(FRAME_MILLIS);
    }
}

fn device<B: SpiBus, P: OutputPin>(bus: B, select: P, timer: Timer) -> ExclusiveDevice<B, P, Timer> {
    ExclusiveDevice::new(bus, select, timer).unwrap()
}
