//! Packing RGB565 into the screen's pixels.

use std::array;

use crate::sys::{Bitfield, FixInfo, VarInfo};

const FB_TYPE_PACKED_PIXELS: u32 = 0;
pub(crate) const FB_VISUAL_TRUECOLOR: u32 = 2;

/// A pixel format, as the bits that each level of each channel sets.
#[derive(Debug)]
pub(crate) struct Format {
    bytes: usize,
    red: [u32; 32],
    green: [u32; 64],
    blue: [u32; 32],
    opaque: u32,
}

impl Format {
    /// The error says what is wrong with the format.
    pub(crate) fn new(var: &VarInfo, fix: &FixInfo) -> Result<Self, String> {
        let bits = var.bits_per_pixel;
        if !matches!(bits, 16 | 24 | 32) {
            return Err(format!("its depth is {bits} bits a pixel"));
        }
        let is_plain = fix.kind == FB_TYPE_PACKED_PIXELS && var.grayscale == 0 && var.nonstd == 0;
        if !is_plain || fix.visual != FB_VISUAL_TRUECOLOR {
            return Err("its pixels are not packed true colour".into());
        }
        let fits = |field: Bitfield| {
            field.length > 0 && field.msb_right == 0 && field.offset.saturating_add(field.length) <= bits
        };
        if ![var.red, var.green, var.blue].into_iter().all(fits) {
            return Err(format!("its colour channels do not fit its {bits}-bit pixels"));
        }
        Ok(Self {
            bytes: bits as usize / 8,
            red: levels(var.red),
            green: levels(var.green),
            blue: levels(var.blue),
            opaque: if fits(var.transp) { levels::<2>(var.transp)[1] } else { 0 },
        })
    }

    pub(crate) fn bytes_per_pixel(&self) -> usize {
        self.bytes
    }

    /// Replaces the contents of `packed`.
    pub(crate) fn pack(&self, pixels: &[u16], packed: &mut Vec<u8>) {
        packed.resize(pixels.len() * self.bytes, 0);
        match self.bytes {
            2 => self.pack_as::<2>(pixels, packed),
            3 => self.pack_as::<3>(pixels, packed),
            _ => self.pack_as::<4>(pixels, packed),
        }
    }

    fn pack_as<const BYTES: usize>(&self, pixels: &[u16], packed: &mut [u8]) {
        let low = if cfg!(target_endian = "big") { 4 - BYTES } else { 0 };
        for (pixel, bytes) in pixels.iter().zip(packed.as_chunks_mut::<BYTES>().0) {
            let pixel = usize::from(*pixel);
            let value =
                self.red[pixel >> 11] | self.green[(pixel >> 5) & 63] | self.blue[pixel & 31] | self.opaque;
            bytes.copy_from_slice(&value.to_ne_bytes()[low..low + BYTES]);
        }
    }
}

/// Each of `COUNT` levels in its place. A level widens by repeating its bits, so white stays white.
fn levels<const COUNT: usize>(field: Bitfield) -> [u32; COUNT] {
    let bits = COUNT.ilog2();
    array::from_fn(|level| {
        let top = (level as u32) << (32 - bits);
        let repeated = (0..32).step_by(bits as usize).fold(0, |all, shift: u32| all | top >> shift);
        repeated >> (32 - field.length) << field.offset
    })
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;

    /// Red, green, blue and alpha, each as its offset and length.
    pub(crate) fn mode(bits_per_pixel: u32, channels: [(u32, u32); 4]) -> (VarInfo, FixInfo) {
        let [red, green, blue, transp] =
            channels.map(|(offset, length)| Bitfield { offset, length, msb_right: 0 });
        (
            VarInfo { bits_per_pixel, red, green, blue, transp, ..VarInfo::default() },
            FixInfo { visual: FB_VISUAL_TRUECOLOR, ..FixInfo::default() },
        )
    }

    pub(crate) const RGB565: [(u32, u32); 4] = [(11, 5), (5, 6), (0, 5), (0, 0)];
    pub(crate) const RGB888: [(u32, u32); 4] = [(16, 8), (8, 8), (0, 8), (0, 0)];

    #[test]
    #[cfg(target_endian = "little")]
    fn every_depth_and_channel_order() {
        // Red, green, blue, and 10000 010000 00100, which is #844121.
        let pixels = [0xF800, 0x07E0, 0x001F, 0x8204];
        let bgr888 = [(0, 8), (8, 8), (16, 8), (0, 0)];
        let cases: [(u32, _, [u32; 4]); 12] = [
            (16, RGB565, [0xF800, 0x07E0, 0x001F, 0x8204]),
            (16, [(0, 5), (5, 6), (11, 5), (0, 0)], [0x001F, 0x07E0, 0xF800, 0x2210]),
            (16, [(10, 5), (5, 5), (0, 5), (15, 1)], [0xFC00, 0x83E0, 0x801F, 0xC104]),
            (16, [(8, 4), (4, 4), (0, 4), (0, 0)], [0xF00, 0x0F0, 0x00F, 0x842]),
            (24, RGB888, [0xFF0000, 0x00FF00, 0x0000FF, 0x844121]),
            (24, bgr888, [0x0000FF, 0x00FF00, 0xFF0000, 0x214184]),
            (32, RGB888, [0xFF0000, 0x00FF00, 0x0000FF, 0x844121]),
            (32, bgr888, [0x0000FF, 0x00FF00, 0xFF0000, 0x214184]),
            (32, [(16, 8), (8, 8), (0, 8), (24, 8)], [0xFFFF0000, 0xFF00FF00, 0xFF0000FF, 0xFF844121]),
            (32, [(24, 8), (16, 8), (8, 8), (0, 8)], [0xFF0000FF, 0x00FF00FF, 0x0000FFFF, 0x844121FF]),
            (32, [(8, 8), (16, 8), (24, 8), (0, 8)], [0x0000FFFF, 0x00FF00FF, 0xFF0000FF, 0x214184FF]),
            (32, [(20, 10), (10, 10), (0, 10), (0, 0)], [0x3FF00000, 0xFFC00, 0x3FF, 0x21041084]),
        ];
        for (bits, channels, values) in cases {
            let (var, fix) = mode(bits, channels);
            let mut packed = vec![7; 99];
            Format::new(&var, &fix).unwrap().pack(&pixels, &mut packed);
            let expected = values.map(|value| value.to_le_bytes()[..bits as usize / 8].to_vec()).concat();
            assert_eq!(packed, expected, "{bits} bits, {channels:?}");
        }
    }

    #[test]
    fn other_formats_are_refused() {
        type Spoil = fn(&mut VarInfo, &mut FixInfo);
        let cases: [(Spoil, &str); 8] = [
            (|var, _| var.bits_per_pixel = 8, "8 bits"),
            (|var, _| var.grayscale = 1, "true colour"),
            (|_, fix| fix.visual = 3, "true colour"),
            (|_, fix| fix.kind = 1, "true colour"),
            (|var, _| var.red.length = 0, "channels"),
            (|var, _| var.red.offset = 12, "channels"),
            (|var, _| var.blue.offset = u32::MAX, "channels"),
            (|var, _| var.green.msb_right = 1, "channels"),
        ];
        for (spoil, cause) in cases {
            let (mut var, mut fix) = mode(16, RGB565);
            spoil(&mut var, &mut fix);
            assert!(Format::new(&var, &fix).unwrap_err().contains(cause), "{var:?} {fix:?}");
        }
    }
}
