//! pixman, loaded at run time so that building needs no system package.

#![allow(unsafe_code)]

use std::ffi::c_int;

use libloading::Library;

use crate::module::{HEIGHT, WIDTH};

/// `pixman_fill`: bits, stride in words, bits per pixel, x, y, width, height and colour.
type Fill = unsafe extern "C" fn(*mut u32, c_int, c_int, c_int, c_int, c_int, c_int, u32) -> c_int;

/// An RGB565 screen.
pub(crate) struct Pixman {
    fill: Fill,
    words: Vec<u32>,
    _library: Library,
}

impl Pixman {
    /// `None` where it is not installed.
    pub(crate) fn load() -> Option<Self> {
        // SAFETY: pixman's initialiser only picks its routines for this processor.
        let library = unsafe { Library::new("libpixman-1.so.0") }.ok()?;
        // SAFETY: `Fill` is the signature in pixman.h, and the library is kept for as long as the pointer.
        let fill = *unsafe { library.get::<Fill>(b"pixman_fill\0") }.ok()?;
        Some(Self { fill, words: vec![0; WIDTH * HEIGHT / 2], _library: library })
    }

    pub(crate) fn fill(&mut self, area: [usize; 4], color: u16) {
        assert!(area[0] + area[2] <= WIDTH && area[1] + area[3] <= HEIGHT);
        let [x, y, width, height] = area.map(|value| value as c_int);
        // SAFETY: the area lies within `words`, whose rows have this stride.
        let done = unsafe {
            (self.fill)(self.words.as_mut_ptr(), WIDTH as c_int / 2, 16, x, y, width, height, color.into())
        };
        assert_ne!(done, 0, "pixman cannot fill 16-bit pixels");
    }
}
