//! The picture that comes out of a panel.

use panel_core::{Area, Point};

use crate::pointer::{buffer, checked};
use crate::{Module, Outcome, Panel, PanelArea, PanelStatus, Screen, enter};

/// How many areas `panel_take_damage` can keep apart.
pub const PANEL_MAX_DAMAGE: usize = 8;

fn require_framebuffer(module: &mut Module) -> Outcome {
    if module.surface_mut().framebuffer.is_some() { Ok(()) } else { Err(PanelStatus::NoFramebuffer) }
}

/// Tells the screen's size, which the host can change.
///
/// # Safety
///
/// Each pointer is valid or null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn panel_size(panel: *mut Panel, width: *mut u16, height: *mut u16) -> PanelStatus {
    // SAFETY: this function's condition.
    unsafe {
        enter(panel, |module| {
            let (width, height) = (checked(width)?, checked(height)?);
            let size = module.size();
            width.write(size.width as u16);
            height.write(size.height as u16);
            Ok(())
        })
    }
}

/// Writes what has changed in the framebuffer to the display. What the display refuses is written by the
/// next call. With no framebuffer, there is nothing to do.
///
/// # Safety
///
/// Each pointer is valid or null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn panel_present(panel: *mut Panel) -> PanelStatus {
    // SAFETY: this function's condition.
    unsafe {
        enter(panel, |module| {
            let size = module.size();
            let screen = module.surface_mut();
            screen.display.write.ok_or(PanelStatus::Null)?;
            if screen.framebuffer.is_none() {
                return Ok(());
            }
            let mut display = Screen { display: screen.display, size, framebuffer: None };
            module.present(&mut display)
        })
    }
}

/// Lists what has changed since the last call, or the last `panel_present`, for a driver that fetches
/// pixels itself. Areas beyond `capacity`, which is at least 1, are merged into the last.
///
/// # Safety
///
/// Each pointer is valid or null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn panel_take_damage(
    panel: *mut Panel,
    areas: *mut PanelArea,
    capacity: usize,
    count: *mut usize,
) -> PanelStatus {
    // SAFETY: this function's condition.
    unsafe {
        enter(panel, |module| {
            let areas = buffer(areas, capacity)?.cast();
            let count = checked(count)?;
            let last = capacity.checked_sub(1).ok_or(PanelStatus::Short)?;
            require_framebuffer(module)?;
            let damage = module.take_damage();
            let (apart, rest) = damage.areas().split_at(last.min(damage.areas().len()));
            let merged = rest.iter().copied().reduce(Area::union);
            for (index, &area) in apart.iter().chain(&merged).enumerate() {
                areas.add(index).write(PanelArea::new(area));
            }
            count.write(damage.areas().len().min(capacity));
            Ok(())
        })
    }
}

/// Reads `count` pixels of the picture that a person sees, from (`x`, `y`) to the right. Unlike the
/// framebuffer, it has layers, overlays and flips applied. Pixels beyond the screen are left as they are.
///
/// # Safety
///
/// Each pointer is valid or null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn panel_read_row(
    panel: *mut Panel,
    x: u16,
    y: u16,
    pixels: *mut u16,
    count: usize,
) -> PanelStatus {
    // SAFETY: this function's condition.
    unsafe {
        enter(panel, |module| {
            let pixels = buffer(pixels, count)?.as_mut();
            require_framebuffer(module)?;
            module.read_row(Point::new(x.into(), y.into()), pixels);
            Ok(())
        })
    }
}
