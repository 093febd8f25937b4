//! A host's frames, and the picture that they must give.

use std::fs;

use anyhow::{Result, ensure};
use panel_assets::Screenshot;

use super::{frame, words};
use crate::system::TestEnv;
use crate::workspace::output;

/// xinyanfei frames for a picture with no symmetry, and what `panel replay --png` makes of them at `size`.
pub(crate) fn sample_screen(env: &TestEnv, size: &str) -> Result<(Vec<u8>, Screenshot)> {
    let frames = [
        frame(0x40, &words(&[0xFA04, 0x0339])),
        frame(0x52, &[]),
        frame(0x5B, &words(&[13, 10, 200, 99])),
        frame(0x40, &words(&[0x87F1, 0x0339])),
        frame(0x56, &words(&[0, 0, 319, 200, 40, 239])),
    ]
    .concat();
    fs::write(env.path("screen.bin"), &frames)?;
    output(
        &mut env
            .panel(&format!("replay screen.bin --strict --dialect xinyanfei --size {size} --png screen.png")),
    )?;
    let picture = Screenshot::load_png(&env.path("screen.png"))?;
    ensure!(
        [0xFA04, 0x0339, 0x87F1].iter().all(|color| picture.pixels().contains(color)),
        "a colour is missing"
    );
    Ok((frames, picture))
}

/// Fails unless `shown` is `expected`, enlarged by a whole number.
pub(crate) fn compare(shown: &Screenshot, expected: &Screenshot) -> Result<()> {
    let width = shown.size().width;
    let scale = width / expected.size().width;
    ensure!(shown.size() == expected.size() * scale, "the screen is {}", shown.size());
    for (index, pixel) in (0..).zip(shown.pixels()) {
        let (x, y) = (index % width, index / width);
        let wanted = expected.pixels()[(y / scale * expected.size().width + x / scale) as usize];
        ensure!(*pixel == wanted, "pixel {x},{y} is {pixel:04X}, not {wanted:04X}");
    }
    Ok(())
}
