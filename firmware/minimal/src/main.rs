//! The least firmware that uses all of one dialect. It is measured, and never run.
//!
//! Every input comes from a volatile register and every output goes to one, so the optimiser can
//! drop nothing that a real port would keep.

#![no_std]
#![no_main]

#[cfg_attr(any(feature = "dwin-dgus", feature = "dwin-dgus1"), path = "dgus.rs")]
mod module;
mod opaque;

use core::hint::black_box;
use core::mem::MaybeUninit;

use panel_core::{Config, Framebuffer, Instant, Point, Touch};
use panic_halt as _;

use module::Module;
use opaque::{input, output};

#[cortex_m_rt::entry]
fn main() -> ! {
    // A static, so that the linker counts it.
    static mut PANEL: MaybeUninit<Module> = MaybeUninit::uninit();

    let config = Config::new(module::dialect());
    // SAFETY: this is the only call.
    let surface = Framebuffer::new(unsafe { opaque::pixels() });
    let panel = PANEL.write(module::unpowered(surface));
    panel.power_on(&config, now());
    loop {
        match input() {
            0 => panel.receive_all(&[input() as u8], now()),
            1 => panel.touch(Touch::Press(point()), now()),
            2 => panel.touch(Touch::Move(point()), now()),
            3 => panel.touch(Touch::Release, now()),
            4 => panel.key(input() as u8, input() != 0, now()),
            5 => panel.tick(now()),
            6 => output(panel.deadline().map_or(0, Instant::as_millis) as u32),
            _ => {
                output(panel.take_damage().areas().len() as u32);
                panel.read_row(point(), black_box(&mut [0; 16]));
            }
        }
    }
}

fn now() -> Instant {
    Instant::from_millis(u64::from(input()) << 32 | u64::from(input()))
}

fn point() -> Point {
    Point::new(input() as i32, input() as i32)
}
