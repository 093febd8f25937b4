//! Sending only what changed.

use core::ops::Range;

use embedded_graphics_core::geometry::{OriginDimensions, Size};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiDevice;

use crate::windows::{Window, WindowSet};
use crate::{Display, Error, PIXELS};

/// Changes are gathered in tiles before they are merged. Row by row, two upright lines would look cheap
/// to join at every step, and all between them would be sent. Both numbers divide both sides.
const TILE_WIDTH: u16 = 16;
const TILE_HEIGHT: u16 = 8;

/// Five system calls of 30 µs each, in pixels at 32 MHz. It is an estimate.
const DEFAULT_WINDOW_COST: u16 = 320;

/// A [`Display`] with a shadow of its memory, so that only what changed is sent.
///
/// Changed pixels are covered with at most 32 rectangles. Two are merged when the unchanged pixels that
/// this adds cost less than a window does. An update never costs more than one window round all its changes.
pub struct Shadowed<Spi, Dc, Reset, Block, Shadow> {
    display: Display<Spi, Dc, Reset, Block>,
    shadow: Shadow,
    /// Whether the shadow is known to equal the display's memory.
    in_sync: bool,
    window_cost: u16,
}

impl<Spi: SpiDevice, Dc: OutputPin, Reset: OutputPin, Block: AsMut<[u8]>, Shadow: AsMut<[u16]>>
    Shadowed<Spi, Dc, Reset, Block, Shadow>
{
    /// Takes a display, and a `shadow` of [`PIXELS`] whose content does not matter.
    ///
    /// # Errors
    ///
    /// If the shadow has another length.
    pub fn new(display: Display<Spi, Dc, Reset, Block>, mut shadow: Shadow) -> Result<Self, Error> {
        check_length(shadow.as_mut())?;
        Ok(Self { display, shadow, in_sync: false, window_cost: DEFAULT_WINDOW_COST })
    }

    /// Says how many pixels could be sent in the time that it takes to open a window. The default, 320,
    /// is meant for Linux, where every write is a system call. About 8 suits a microcontroller.
    pub fn set_window_cost(&mut self, pixels: u16) {
        self.window_cost = pixels;
    }

    /// Makes the display show `picture`: RGB565, row by row, at [`size`](OriginDimensions::size).
    /// The first update sends all of it, as does the one after a failed transfer.
    ///
    /// # Errors
    ///
    /// If the picture's length is not [`PIXELS`], or the bus or a pin fails.
    pub fn update(&mut self, picture: &[u16]) -> Result<(), Error> {
        check_length(picture)?;
        let size = self.display.size();
        let stride = size.width as usize;
        let shadow = self.shadow.as_mut();
        let mut plan = WindowSet::new(self.window_cost);
        if self.in_sync {
            add_changes(&mut plan, shadow, picture, size);
        } else {
            plan.add(Window::whole(size));
        }

        self.in_sync = false;
        for &window in plan.finish() {
            let rows = window.rows(stride).map(|row| &picture[row]);
            self.display.write(window, rows.flatten().copied())?;
            for row in window.rows(stride) {
                shadow[row.clone()].copy_from_slice(&picture[row]);
            }
        }
        self.in_sync = true;
        Ok(())
    }

    /// Does [`Display::sleep`]. Updates still reach the display's memory.
    ///
    /// # Errors
    ///
    /// If the bus or a pin fails.
    pub fn sleep(&mut self, delay: &mut impl DelayNs) -> Result<(), Error> {
        self.display.sleep(delay)
    }

    /// Does [`Display::wake`].
    ///
    /// # Errors
    ///
    /// If the bus or a pin fails.
    pub fn wake(&mut self, delay: &mut impl DelayNs) -> Result<(), Error> {
        self.display.wake(delay)
    }
}

impl<Spi, Dc, Reset, Block, Shadow> OriginDimensions for Shadowed<Spi, Dc, Reset, Block, Shadow> {
    fn size(&self) -> Size {
        self.display.size()
    }
}

fn check_length(pixels: &[u16]) -> Result<(), Error> {
    if pixels.len() == PIXELS { Ok(()) } else { Err(Error::WrongLength(pixels.len())) }
}

fn add_changes(plan: &mut WindowSet, old: &[u16], new: &[u16], size: Size) {
    let stride = size.width as usize;
    for top in (0..size.height as u16).step_by(TILE_HEIGHT.into()) {
        let band = usize::from(top) * stride..usize::from(top + TILE_HEIGHT) * stride;
        if old[band.clone()] == new[band] {
            continue;
        }
        for left in (0..size.width as u16).step_by(TILE_WIDTH.into()) {
            let tile = Window { left, top, right: left + TILE_WIDTH - 1, bottom: top + TILE_HEIGHT - 1 };
            if let Some(changed) = changes_in(tile, old, new, stride) {
                plan.add(changed);
            }
        }
    }
}

/// The least window that holds every change in `tile`.
fn changes_in(tile: Window, old: &[u16], new: &[u16], stride: usize) -> Option<Window> {
    let differ = |(old, new)| old != new;
    let changes_in_row = |(row, y): (Range<usize>, u16)| {
        let (old, new) = (&old[row.clone()], &new[row]);
        if old == new {
            return None;
        }
        let left = tile.left + old.iter().zip(new).position(differ)? as u16;
        let right = tile.left + old.iter().zip(new).rposition(differ)? as u16;
        Some(Window { left, top: y, right, bottom: y })
    };
    tile.rows(stride).zip(tile.top..).filter_map(changes_in_row).reduce(Window::union)
}
