//! The checks that a pointer from C goes through.

use core::mem::MaybeUninit;
use core::ptr::NonNull;

use crate::{Outcome, PanelStatus};

/// Refuses a null or misaligned pointer.
pub(crate) fn checked<T>(pointer: *const T) -> Outcome<NonNull<T>> {
    let pointer = NonNull::new(pointer.cast_mut()).ok_or(PanelStatus::Null)?;
    if pointer.is_aligned() { Ok(pointer) } else { Err(PanelStatus::Misaligned) }
}

/// Like [`checked`], where null means that there is none.
pub(crate) fn optional<T>(pointer: *const T) -> Outcome<Option<NonNull<T>>> {
    (!pointer.is_null()).then(|| checked(pointer)).transpose()
}

/// `length` items at `start`, which may be null if there are none.
pub(crate) fn buffer<T>(start: *const T, length: usize) -> Outcome<NonNull<[T]>> {
    let start = if length == 0 { NonNull::dangling() } else { checked(start)? };
    // No buffer is this long, but the -1 of a failed `read` is.
    if length > isize::MAX as usize / size_of::<T>() {
        return Err(PanelStatus::OutOfRange);
    }
    Ok(NonNull::slice_from_raw_parts(start, length))
}

/// A struct that later versions may lengthen.
///
/// # Safety
///
/// It begins with its size as a `usize`, ends with no padding, and is valid when all zero.
pub(crate) unsafe trait Growable: Sized {
    /// A struct with nothing set.
    fn empty() -> Self {
        // SAFETY: the trait's condition.
        unsafe { MaybeUninit::zeroed().assume_init() }
    }

    /// Copies the caller's version. Fields that it lacks are zero; fields that ours lacks must be.
    ///
    /// # Safety
    ///
    /// `source` leads to as many bytes as its size says.
    unsafe fn read(source: *const Self) -> Outcome<Self> {
        /// Far more than any struct will have: a larger size was never set.
        const MAX_SIZE: usize = 4096;

        let source = checked(source)?;
        // SAFETY: every version begins with its size.
        let size = unsafe { source.cast::<usize>().read() };
        if !(1..=MAX_SIZE).contains(&size) || !size.is_multiple_of(size_of::<usize>()) {
            return Err(PanelStatus::StructSize);
        }
        let bytes: NonNull<u8> = source.cast();
        // SAFETY: these are within `size`.
        if (size_of::<Self>()..size).any(|index| unsafe { bytes.add(index).read() != 0 }) {
            return Err(PanelStatus::StructSize);
        }
        let mut copy = Self::empty();
        // SAFETY: both are this long, and a whole number of words splits no field.
        unsafe { bytes.as_ptr().copy_to((&raw mut copy).cast(), size.min(size_of::<Self>())) };
        Ok(copy)
    }
}
