//! A module on QEMU's mps2-an386 board, with no allocator. `docs/firmware.md` says how to run it.
//!
//! The host is on the first UART, and pictures come from an image that `panel pack` has made.

#![no_std]
#![no_main]

mod board;
mod harness;
mod memory;
mod semihosting;

use core::mem::MaybeUninit;
use core::panic::PanicInfo;

use panel_core::dialect::{self, Dialect};
use panel_core::{Config, Framebuffer, Instant, Panel};
use panel_flash::{FlashStorage, MemoryFlash};

use board::Mps2;
use harness::Harness;
use memory::Memory;

/// The board has no flash, so RAM stands in. A port names its chip's `NorFlash` driver here.
type Storage = FlashStorage<MemoryFlash<'static>>;
type Module = Panel<Framebuffer<&'static mut [u16]>, Storage, Mps2>;

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut PANEL: MaybeUninit<Module> = MaybeUninit::uninit();

    // SAFETY: this is the only call.
    let memory = unsafe { Memory::take() };
    let harness = Harness::open();
    // The one dialect that Cargo's features have chosen.
    let mut config = Config::new(dialect::ALL[0]);
    config.size = harness.as_ref().map(Harness::size);
    let panel = assemble(PANEL, config.dialect, memory);
    panel.power_on(&config, Instant::from_millis(0));
    match harness {
        Some(harness) => harness.run(panel),
        None => serve(panel),
    }
}

/// Not inlined, so that the stack on which the parts are put together is given back.
#[inline(never)]
fn assemble<'a>(
    place: &'a mut MaybeUninit<Module>,
    dialect: &'static Dialect,
    memory: Memory,
) -> &'a mut Module {
    let storage = FlashStorage::mount(MemoryFlash::new(memory.flash));
    let board = Mps2::new(&mut memory.ram[..dialect.profile.ram]);
    place.write(Panel::unpowered(dialect, Framebuffer::new(memory.pixels), storage, board))
}

fn serve(panel: &mut Module) -> ! {
    loop {
        let now = panel.board_mut().now();
        match panel.board_mut().next_byte() {
            Some(byte) => panel.receive_all(&[byte], now),
            None => panel.tick(now),
        }
    }
}

#[panic_handler]
fn panic(info: &PanicInfo<'_>) -> ! {
    semihosting::log(info);
    semihosting::exit(Err(()))
}
