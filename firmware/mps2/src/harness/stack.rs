//! Measures the stack by painting what is free, and looking later for the deepest word that has changed.

const PAINT: u32 = 0xC5AC_CE55;
/// Room for the frame of [`paint`] itself, in words.
const MARGIN: usize = 16;

// From cortex-m-rt's linker script. The stack grows down to its end.
unsafe extern "C" {
    static mut _stack_end: u32;
}

/// Returns where the caller's own frames end.
#[inline(never)]
pub(super) fn paint() -> usize {
    let local: u32 = 0;
    let limit = (&raw const local).addr() - MARGIN * size_of::<u32>();
    for address in ((&raw const _stack_end).expose_provenance()..limit).step_by(size_of::<u32>()) {
        // SAFETY: this RAM is above the statics and below every live frame, and no interrupt is on.
        unsafe { (address as *mut u32).write_volatile(PAINT) };
    }
    (&raw const local).addr()
}

/// The most bytes that have been in use since [`paint`], counted from the `start` that it returned.
pub(super) fn high_water_mark(start: usize) -> u32 {
    let mut address = (&raw const _stack_end).expose_provenance();
    // SAFETY: the search begins in painted RAM, and ends at the first word that a frame has used.
    while unsafe { (address as *const u32).read_volatile() } == PAINT {
        address += size_of::<u32>();
    }
    (start - address) as u32
}
