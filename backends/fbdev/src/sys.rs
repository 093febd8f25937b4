//! The kernel's structures and requests, from `linux/{fb,kd,vt,input}.h`. All of the crate's
//! `unsafe` is here, behind safe functions.

use std::ffi::{c_int, c_ulong, c_void};
use std::fs::File;
use std::io;
use std::os::fd::AsFd;
use std::ptr;

use rustix::ioctl::{IntegerSetter, Opcode, Updater, ioctl, opcode};
use rustix::mm::{MapFlags, ProtFlags, mmap, munmap};

const FBIOGET_VSCREENINFO: Opcode = 0x4600;
const FBIOGET_FSCREENINFO: Opcode = 0x4602;
const FBIOGET_CON2FBMAP: Opcode = 0x460F;
const FBIOBLANK: Opcode = 0x4611;
const KDSETMODE: Opcode = 0x4B3A;
const VT_GETMODE: Opcode = 0x5601;
const VT_ACTIVATE: Opcode = 0x5606;
const EVIOCGMTSLOTS: Opcode = opcode::read::<SlotValues>(b'E', 0x0A);

/// More contacts than any touch screen tracks.
pub(crate) const MAX_SLOTS: usize = 64;

/// `fb_bitfield`: where one channel lies in a pixel.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub(crate) struct Bitfield {
    pub(crate) offset: u32,
    pub(crate) length: u32,
    pub(crate) msb_right: u32,
}

/// `fb_var_screeninfo`.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub(crate) struct VarInfo {
    pub(crate) xres: u32,
    pub(crate) yres: u32,
    pub(crate) xres_virtual: u32,
    pub(crate) yres_virtual: u32,
    pub(crate) xoffset: u32,
    pub(crate) yoffset: u32,
    pub(crate) bits_per_pixel: u32,
    pub(crate) grayscale: u32,
    pub(crate) red: Bitfield,
    pub(crate) green: Bitfield,
    pub(crate) blue: Bitfield,
    pub(crate) transp: Bitfield,
    pub(crate) nonstd: u32,
    pub(crate) activate_to_sync: [u32; 12],
    pub(crate) vmode: u32,
    pub(crate) rotate_to_reserved: [u32; 6],
}

/// `fb_fix_screeninfo`. Its two `unsigned long`s make it differ between 32 and 64 bits.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub(crate) struct FixInfo {
    pub(crate) id: [u8; 16],
    pub(crate) smem_start: c_ulong,
    pub(crate) smem_len: u32,
    pub(crate) kind: u32,
    pub(crate) type_aux: u32,
    pub(crate) visual: u32,
    pub(crate) pan_steps: [u16; 3],
    pub(crate) line_length: u32,
    pub(crate) mmio_start: c_ulong,
    pub(crate) mmio_len: u32,
    pub(crate) accel: u32,
    pub(crate) capabilities: u16,
    pub(crate) reserved: [u16; 2],
}

// The sizes and offsets that a C compiler gives the kernel's headers, checked on every target.
const _: () = {
    let wide = size_of::<c_ulong>() == 8;
    assert!(size_of::<VarInfo>() == 160 && std::mem::offset_of!(VarInfo, vmode) == 132);
    assert!(size_of::<FixInfo>() == if wide { 80 } else { 68 });
    assert!(std::mem::offset_of!(FixInfo, smem_len) == if wide { 24 } else { 20 });
    assert!(std::mem::offset_of!(FixInfo, line_length) == if wide { 48 } else { 44 });
};

/// `input_mt_request_layout`: an axis, then its value in each slot.
type SlotValues = [i32; 1 + MAX_SLOTS];

/// Lets the kernel read and fill in `value`.
///
/// # Safety
///
/// `T` must have the layout that the request takes, and be valid with any bits.
unsafe fn query<const REQUEST: Opcode, T>(fd: impl AsFd, mut value: T) -> io::Result<T> {
    // SAFETY: the caller vouches for the pairing, and `value` outlives the call.
    unsafe { ioctl(fd, Updater::<REQUEST, T>::new(&mut value)) }?;
    Ok(value)
}

/// The mode of a framebuffer.
pub(crate) fn screen_info(framebuffer: &File) -> io::Result<(VarInfo, FixInfo)> {
    // SAFETY: the request takes `fb_var_screeninfo`, whose layout is asserted above.
    let var = unsafe { query::<FBIOGET_VSCREENINFO, _>(framebuffer, VarInfo::default()) }?;
    // SAFETY: the request takes `fb_fix_screeninfo`, whose layout is asserted above.
    let fix = unsafe { query::<FBIOGET_FSCREENINFO, _>(framebuffer, FixInfo::default()) }?;
    Ok((var, fix))
}

/// The number of the framebuffer that a virtual terminal draws on, if it draws on any.
pub(crate) fn framebuffer_of(any_framebuffer: &File, terminal: u32) -> Option<u32> {
    // SAFETY: the request takes `fb_con2fbmap`, which is two 32-bit numbers.
    let map = unsafe { query::<FBIOGET_CON2FBMAP, _>(any_framebuffer, [terminal, u32::MAX]) }.ok()?;
    Some(map[1]).filter(|number| *number != u32::MAX)
}

/// Wakes a screen that has been blanked.
pub(crate) fn unblank(framebuffer: &File) -> io::Result<()> {
    // SAFETY: the request takes an integer and touches no memory. FB_BLANK_UNBLANK is 0.
    Ok(unsafe { ioctl(framebuffer, IntegerSetter::<FBIOBLANK>::new_usize(0)) }?)
}

/// Stops or resumes the drawing of a virtual terminal's text.
pub(crate) fn set_graphics(terminal: &File, on: bool) -> io::Result<()> {
    // SAFETY: the request takes an integer and touches no memory. KD_TEXT is 0 and KD_GRAPHICS is 1.
    Ok(unsafe { ioctl(terminal, IntegerSetter::<KDSETMODE>::new_usize(on.into())) }?)
}

/// Asks for the virtual terminal `number` to be brought to the front, which happens a moment later.
pub(crate) fn activate(any_terminal: &File, number: u32) -> io::Result<()> {
    // SAFETY: the request takes an integer and touches no memory.
    Ok(unsafe { ioctl(any_terminal, IntegerSetter::<VT_ACTIVATE>::new_usize(number as usize)) }?)
}

/// Whether a program, such as a desktop, controls a virtual terminal. Fails on any other terminal.
pub(crate) fn is_controlled(terminal: &File) -> io::Result<bool> {
    const VT_PROCESS: u8 = 1;
    // SAFETY: the request fills in `vt_mode`, which is two chars and three shorts.
    let mode: [u16; 4] = unsafe { query::<VT_GETMODE, _>(terminal, [0; 4]) }?;
    Ok(mode[0].to_ne_bytes()[0] == VT_PROCESS)
}

/// The value of a multi-touch axis in each slot. Slots that the device lacks read -1.
pub(crate) fn slot_values(device: impl AsFd, axis: u16) -> io::Result<[c_int; MAX_SLOTS]> {
    let mut request = [-1; _];
    request[0] = axis.into();
    // SAFETY: the request's number holds the size of the array, and the kernel writes no more.
    let [_, values @ ..]: SlotValues = unsafe { query::<EVIOCGMTSLOTS, _>(device, request) }?;
    Ok(values)
}

/// A device's memory. The kernel and other programs write there too, so no reference to it is made.
#[derive(Debug)]
pub(crate) struct Mapping {
    start: *mut c_void,
    length: usize,
}

impl Mapping {
    pub(crate) fn new(file: &File, length: usize) -> io::Result<Self> {
        let access = ProtFlags::READ | ProtFlags::WRITE;
        // SAFETY: the kernel chooses the address, so the mapping overlaps nothing.
        let start = unsafe { mmap(ptr::null_mut(), length, access, MapFlags::SHARED, file, 0) }?;
        Ok(Self { start, length })
    }

    /// Panics if the bytes would reach past the end.
    pub(crate) fn write(&mut self, offset: usize, bytes: &[u8]) {
        assert!(offset <= self.length && bytes.len() <= self.length - offset);
        // SAFETY: the range was just checked to be mapped, and no slice, `bytes` included, points into it.
        unsafe { ptr::copy_nonoverlapping(bytes.as_ptr(), self.start.cast::<u8>().add(offset), bytes.len()) }
    }
}

// SAFETY: a mapping belongs to the process and not to a thread, and this is its only pointer.
unsafe impl Send for Mapping {}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: this is the range that `new` mapped, and it is never used again.
        let _ = unsafe { munmap(self.start, self.length) };
    }
}
