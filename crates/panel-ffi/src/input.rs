//! What goes into a panel: bytes, time, touches and keys.

use panel_core::{Instant, Point, Touch};

use crate::pointer::{buffer, checked, optional};
use crate::{Panel, PanelStatus, enter};

/// Takes bytes from the host. With `taken` null, it takes them all and runs each frame that they complete.
/// Otherwise it stops after one frame, which bounds its work, and tells how many it took.
///
/// # Safety
///
/// Each pointer is valid or null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn panel_receive(
    panel: *mut Panel,
    bytes: *const u8,
    length: usize,
    now: u64,
    taken: *mut usize,
) -> PanelStatus {
    // SAFETY: this function's condition.
    unsafe {
        enter(panel, |module| {
            let bytes = buffer(bytes, length)?.as_ref();
            match optional(taken)? {
                Some(taken) => taken.write(module.receive(bytes, Instant::from_millis(now))),
                None => module.receive_all(bytes, Instant::from_millis(now)),
            }
            Ok(())
        })
    }
}

/// Takes bytes from the second UART, which the dialect may pass on to the host.
///
/// # Safety
///
/// Each pointer is valid or null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn panel_receive_second(
    panel: *mut Panel,
    bytes: *const u8,
    length: usize,
    now: u64,
) -> PanelStatus {
    // SAFETY: this function's condition.
    unsafe {
        enter(panel, |module| {
            module.receive_second(buffer(bytes, length)?.as_ref(), Instant::from_millis(now));
            Ok(())
        })
    }
}

/// Does what has fallen due. Call it at the deadline; more often is harmless.
///
/// # Safety
///
/// Each pointer is valid or null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn panel_tick(panel: *mut Panel, now: u64) -> PanelStatus {
    // SAFETY: this function's condition.
    unsafe {
        enter(panel, |module| {
            module.tick(Instant::from_millis(now));
            Ok(())
        })
    }
}

/// Tells when `panel_tick` next has work to do. `UINT64_MAX` means not before more input comes.
///
/// # Safety
///
/// Each pointer is valid or null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn panel_deadline(panel: *mut Panel, deadline: *mut u64) -> PanelStatus {
    // SAFETY: this function's condition.
    unsafe {
        enter(panel, |module| {
            let deadline = checked(deadline)?;
            deadline.write(module.deadline().map_or(u64::MAX, Instant::as_millis));
            Ok(())
        })
    }
}

/// A finger comes down, in the pixels of the picture that a person sees.
///
/// # Safety
///
/// Each pointer is valid or null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn panel_touch_press(panel: *mut Panel, x: i32, y: i32, now: u64) -> PanelStatus {
    // SAFETY: this function's condition.
    unsafe {
        enter(panel, |module| {
            module.touch(Touch::Press(Point::new(x, y)), Instant::from_millis(now));
            Ok(())
        })
    }
}

/// The finger has moved.
///
/// # Safety
///
/// Each pointer is valid or null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn panel_touch_move(panel: *mut Panel, x: i32, y: i32, now: u64) -> PanelStatus {
    // SAFETY: this function's condition.
    unsafe {
        enter(panel, |module| {
            module.touch(Touch::Move(Point::new(x, y)), Instant::from_millis(now));
            Ok(())
        })
    }
}

/// The finger lifts.
///
/// # Safety
///
/// Each pointer is valid or null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn panel_touch_release(panel: *mut Panel, now: u64) -> PanelStatus {
    // SAFETY: this function's condition.
    unsafe {
        enter(panel, |module| {
            module.touch(Touch::Release, Instant::from_millis(now));
            Ok(())
        })
    }
}

/// A key of the keypad goes down or up. Keys are numbered from 0.
///
/// # Safety
///
/// Each pointer is valid or null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn panel_key(panel: *mut Panel, number: u8, down: bool, now: u64) -> PanelStatus {
    // SAFETY: this function's condition.
    unsafe {
        enter(panel, |module| {
            module.key(number, down, Instant::from_millis(now));
            Ok(())
        })
    }
}

/// Cuts the power and restores it. Storage and the calendar go on.
///
/// # Safety
///
/// Each pointer is valid or null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn panel_restart(panel: *mut Panel, now: u64) -> PanelStatus {
    // SAFETY: this function's condition.
    unsafe {
        enter(panel, |module| {
            module.restart(Instant::from_millis(now));
            Ok(())
        })
    }
}
