//! Comparing a screen with its golden picture.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};
use panel_assets::Screenshot;
use panel_core::Size;

/// Marks a wrong pixel in a difference picture: magenta.
pub(crate) const MISMATCH_COLOR: u16 = 0xF81F;

/// Fails unless `actual` is the picture in the file `golden`, and then saves both pictures and their
/// difference in `mismatch_folder`.
pub(crate) fn compare(golden: &Path, actual: &Screenshot, mismatch_folder: &Path) -> Result<()> {
    let name = golden.file_stem().unwrap_or_default().display().to_string();
    let save = |kind, picture: &Screenshot| -> Result<()> {
        fs::create_dir_all(mismatch_folder)
            .with_context(|| format!("cannot create {}", mismatch_folder.display()))?;
        Ok(picture.save_png(&mismatch_folder.join(format!("{name}.{kind}.png")))?)
    };
    let saved = mismatch_folder.join(format!("{name}.*.png"));
    if !golden.exists() {
        save("actual", actual)?;
        bail!("{name}.png is missing: see {}, then run `cargo xtask golden --bless`", saved.display());
    }
    let expected = Screenshot::load_png(golden)?;
    let Some(mismatch) = describe_mismatch(&expected, actual) else { return Ok(()) };
    save("expected", &expected)?;
    save("actual", actual)?;
    save("difference", &difference(&expected, actual))?;
    bail!("{name}.png: {mismatch}; see {}", saved.display())
}

fn describe_mismatch(expected: &Screenshot, actual: &Screenshot) -> Option<String> {
    let wanted = expected.size();
    let got = actual.size();
    if wanted != got {
        return Some(format!(
            "the screen is {}x{}, not {}x{}",
            got.width, got.height, wanted.width, wanted.height
        ));
    }
    let mut wrong = (0..).zip(expected.pixels().iter().zip(actual.pixels())).filter(|(_, (a, b))| a != b);
    let (index, (wanted_color, color)) = wrong.next()?;
    let (x, y) = (index % got.width, index / got.width);
    Some(format!("pixel {x},{y} is {color:04X}, not {wanted_color:04X}, and {} more differ", wrong.count()))
}

/// The screen dimmed, with each wrong pixel marked. It is large enough for both pictures.
fn difference(expected: &Screenshot, actual: &Screenshot) -> Screenshot {
    let width = expected.size().width.max(actual.size().width);
    let height = expected.size().height.max(actual.size().height);
    let pixels = (0..height)
        .flat_map(|y| (0..width).map(move |x| (pixel(expected, x, y), pixel(actual, x, y))))
        .map(|pair| match pair {
            (Some(wanted), Some(got)) if wanted == got => quarter_brightness(got),
            _ => MISMATCH_COLOR,
        })
        .collect();
    Screenshot::from_pixels(Size::new(width, height), pixels)
}

fn pixel(picture: &Screenshot, x: u32, y: u32) -> Option<u16> {
    let size = picture.size();
    (x < size.width && y < size.height).then(|| picture.pixels()[(y * size.width + x) as usize])
}

fn quarter_brightness(color: u16) -> u16 {
    (color >> 2) & 0x39E7
}
