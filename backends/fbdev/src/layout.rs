//! Where each visible pixel lies in the framebuffer's memory.

use panel_core::{Area, Size};

use crate::format::Format;
use crate::sys::{FixInfo, VarInfo};

const FB_VMODE_YWRAP: u32 = 256;
/// Twice the width of an 8K screen.
const MAX_SIDE: u32 = 16_384;

/// A mode that has been checked against the size of the memory.
#[derive(Debug)]
pub(crate) struct Layout {
    format: Format,
    size: Size,
    /// The offset of each visible row's first visible pixel.
    rows: Vec<usize>,
    length: usize,
}

impl Layout {
    /// The error says what is wrong with the mode.
    pub(crate) fn new(var: &VarInfo, fix: &FixInfo, page_size: usize) -> Result<Self, String> {
        let format = Format::new(var, fix)?;
        let size = Size::new(var.xres, var.yres);
        if !(1..=MAX_SIDE).contains(&size.width) || !(1..=MAX_SIDE).contains(&size.height) {
            return Err(format!("its size is {}x{}", size.width, size.height));
        }
        // No product of the driver's 32-bit numbers overflows these.
        let bytes = format.bytes_per_pixel() as u128;
        let stride = match fix.line_length {
            0 => u128::from(var.xres_virtual.max(var.xres)) * bytes,
            length => length.into(),
        };
        let left = u128::from(var.xoffset) * bytes;
        let right = left + u128::from(size.width) * bytes;
        let wraps = var.vmode & FB_VMODE_YWRAP != 0;
        let period = if wraps { var.yres_virtual.max(var.yres).into() } else { u128::MAX };
        // A mapping starts on a page, and the memory need not.
        let lead = fix.smem_start as usize % page_size;
        let row = |y| {
            let start = (u128::from(y) + u128::from(var.yoffset)) % period * stride;
            let fits = right <= stride && start + right <= fix.smem_len.into();
            fits.then(|| lead.saturating_add((start + left) as usize))
        };
        let rows = (0..size.height).map(row).collect::<Option<_>>().ok_or_else(|| {
            format!("its {}x{} pixels do not fit its {} bytes of memory", var.xres, var.yres, fix.smem_len)
        })?;
        Ok(Self { format, size, rows, length: lead.saturating_add(fix.smem_len as usize) })
    }

    pub(crate) fn size(&self) -> Size {
        self.size
    }

    /// How many bytes to map.
    pub(crate) fn length(&self) -> usize {
        self.length
    }

    /// Gives `write` the offset and bytes of each row of `area`. `pixels` covers the whole screen.
    pub(crate) fn draw(&self, pixels: &[u16], area: Area, mut write: impl FnMut(usize, &[u8])) {
        let area = area.intersection(Area::of(self.size));
        let left = area.left as usize;
        let width = area.size().width as usize;
        let mut packed = Vec::new();
        let rows = pixels.chunks_exact(self.size.width as usize);
        for (row, offset) in rows.zip(&self.rows).skip(area.top as usize).take(area.size().height as usize) {
            let Some(span) = row.get(left..left + width) else { return };
            self.format.pack(span, &mut packed);
            write(offset + left * self.format.bytes_per_pixel(), &packed);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::tests::{RGB565, RGB888, mode};

    /// A 3x2 screen.
    fn small(bits: u32, line_length: u32, smem_len: u32) -> (VarInfo, FixInfo) {
        let (var, fix) = mode(bits, if bits == 16 { RGB565 } else { RGB888 });
        (VarInfo { xres: 3, yres: 2, ..var }, FixInfo { line_length, smem_len, ..fix })
    }

    fn writes(var: VarInfo, fix: FixInfo, area: Area) -> Vec<(usize, usize)> {
        let mut writes = Vec::new();
        Layout::new(&var, &fix, 4096)
            .unwrap()
            .draw(&[0; 6], area, |at, bytes| writes.push((at, bytes.len())));
        writes
    }

    fn all() -> Area {
        Area::of(Size::new(99, 99))
    }

    #[test]
    fn padding_and_panning_at_every_depth() {
        for (bits, stride, (xoffset, yoffset), expected) in [
            (16, 6, (0, 0), [(0, 6), (6, 6)]),
            (16, 16, (0, 0), [(0, 6), (16, 6)]),
            (16, 16, (2, 3), [(52, 6), (68, 6)]),
            (24, 9, (0, 0), [(0, 9), (9, 9)]),
            (24, 16, (0, 0), [(0, 9), (16, 9)]),
            (24, 16, (2, 3), [(54, 9), (70, 9)]),
            (32, 0, (0, 0), [(0, 12), (12, 12)]),
            (32, 20, (0, 0), [(0, 12), (20, 12)]),
            (32, 20, (2, 3), [(68, 12), (88, 12)]),
        ] {
            let (var, fix) = small(bits, stride, 100);
            assert_eq!(writes(VarInfo { xoffset, yoffset, ..var }, fix, all()), expected, "{bits} {stride}");
        }
    }

    #[test]
    fn rows_wrap_and_memory_may_start_inside_a_page() {
        let (var, fix) = small(16, 8, 32);
        let var = VarInfo { yoffset: 3, yres_virtual: 4, vmode: FB_VMODE_YWRAP, ..var };
        assert_eq!(writes(var, fix, all()), [(24, 6), (0, 6)]);
        let fix = FixInfo { smem_start: 0x8000_0100, ..fix };
        assert_eq!(writes(var, fix, all()), [(280, 6), (256, 6)]);
        assert_eq!(Layout::new(&var, &fix, 4096).unwrap().length(), 288);
    }

    #[test]
    fn only_the_area_is_written() {
        let (var, fix) = small(16, 8, 16);
        let mut memory = [9; 16];
        let pixels = [0x0101, 0x0202, 0x0303, 0x0404, 0x0505, 0x0606];
        Layout::new(&var, &fix, 4096).unwrap().draw(
            &pixels,
            Area { left: 1, top: 1, ..all() },
            |at, bytes| {
                memory[at..][..bytes.len()].copy_from_slice(bytes);
            },
        );
        assert_eq!(memory, [9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 5, 5, 6, 6, 9, 9]);
        assert_eq!(writes(var, fix, Area { left: 50, ..all() }), []);
    }

    #[test]
    fn a_mode_that_overruns_its_memory_is_refused() {
        let (var, fix) = small(16, 8, 14);
        assert!(Layout::new(&var, &fix, 4096).is_ok());
        for (var, fix) in [
            (var, FixInfo { smem_len: 13, ..fix }),
            (var, FixInfo { line_length: 5, ..fix }),
            (VarInfo { yoffset: 1, ..var }, fix),
            (
                VarInfo { xoffset: u32::MAX, yoffset: u32::MAX, ..var },
                FixInfo { line_length: u32::MAX, ..fix },
            ),
            (VarInfo { xres: 0, ..var }, fix),
            (VarInfo { yres: u32::MAX, ..var }, fix),
        ] {
            assert!(Layout::new(&var, &fix, 4096).is_err(), "{var:?} {fix:?}");
        }
    }
}
