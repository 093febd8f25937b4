//! Comparing a screen with its golden picture.

use std::fs;
use std::path::Path;

use panel_core::Size;
use panel_picture::Screenshot;

use crate::Failure;

/// Marks a wrong pixel in a difference picture: magenta.
const MISMATCH_COLOR: u16 = 0xF81F;

/// Fails unless `actual` is the picture in the file `golden`, and then saves both pictures and their
/// difference in `out`.
pub(crate) fn compare(golden: &Path, actual: &Screenshot, out: &Path) -> Result<(), Failure> {
    let name = golden.file_stem().unwrap_or_default().display().to_string();
    let results = ["actual", "expected", "diff"].map(|kind| out.join(format!("{name}.{kind}.png")));
    // Those of an earlier run would mislead.
    results.iter().for_each(|path| _ = fs::remove_file(path));
    let [actual_path, expected_path, diff_path] = &results;
    if !golden.exists() {
        save(actual, actual_path)?;
        let seen = actual_path.display();
        return Err(Failure::Mismatch(format!(
            "{name}.png is missing; look at {seen}, and if it is right, run with --bless"
        )));
    }
    let expected = Screenshot::load_png(golden).map_err(Failure::unusable)?;
    let Some(mismatch) = describe_mismatch(&expected, actual) else { return Ok(()) };
    save(actual, actual_path)?;
    save(&expected, expected_path)?;
    save(&difference(&expected, actual), diff_path)?;
    Err(Failure::Mismatch(format!("{name}.png: {mismatch}; see {}", diff_path.display())))
}

/// Writes a picture, and makes its folder if need be.
pub(crate) fn save(picture: &Screenshot, path: &Path) -> Result<(), Failure> {
    let folder = path.parent().unwrap_or(Path::new(""));
    fs::create_dir_all(folder).map_err(|cause| {
        Failure::Unusable(format!("cannot create {}: {cause}; choose a writable folder", folder.display()))
    })?;
    picture.save_png(path).map_err(Failure::unusable)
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
