//! From a touch sensor's readings to the screen's pixels.

use std::str::FromStr;

use panel_core::{Point, Size};
use panel_runtime::Error;

/// The readings at the two ends of an axis.
pub(crate) type Span = [i32; 2];

/// How a touch sensor lies on the unrotated screen. The default trusts the driver.
///
/// It is parsed from words joined by commas. `swap` exchanges the sensor's axes. The rest speak of the
/// screen's: `invert-x` and `invert-y` reverse one, and `x=LEFT:RIGHT` and `y=TOP:BOTTOM` give the
/// readings at its edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Calibration {
    swap: bool,
    invert: [bool; 2],
    spans: [Option<Span>; 2],
}

impl Calibration {
    /// `spans` are the driver's ranges for the sensor's X and Y.
    pub(crate) fn locate(&self, reading: [i32; 2], spans: [Span; 2], screen: Size) -> Point {
        let place = |axis: usize, pixels: u32| {
            let source = axis ^ usize::from(self.swap);
            let [from, to] = self.spans[axis].unwrap_or(spans[source]).map(i64::from);
            let travel = (i64::from(reading[source]) - from) * (to - from).signum();
            let pixels = i64::from(pixels);
            let steps = (to - from).abs() + 1;
            // Each reading stands for the middle of an equal share of the screen.
            let pixel = ((2 * travel + 1) * pixels / (2 * steps)).clamp(0, pixels - 1);
            (if self.invert[axis] { pixels - 1 - pixel } else { pixel }) as i32
        };
        Point::new(place(0, screen.width), place(1, screen.height))
    }

    fn apply(&mut self, word: &str) -> Option<()> {
        match word.split_once('=').unwrap_or((word, "")) {
            ("swap", "") => self.swap = true,
            ("invert-x", "") => self.invert[0] = true,
            ("invert-y", "") => self.invert[1] = true,
            (axis @ ("x" | "y"), span) => {
                let (from, to) = span.split_once(':')?;
                let span = [from.parse().ok()?, to.parse().ok()?];
                self.spans[usize::from(axis == "y")] = Some((span[0] != span[1]).then_some(span)?);
            }
            _ => return None,
        }
        Some(())
    }
}

impl FromStr for Calibration {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut calibration = Self::default();
        for word in text.to_lowercase().split([',', ' ']).filter(|word| !word.is_empty()) {
            calibration.apply(word).ok_or_else(|| {
                Error::new(
                    "calibrate the touch screen",
                    format!("`{word}` is not understood"),
                    "write swap, invert-x, invert-y, or the different readings at two edges, as in \
                     swap,x=200:3900,y=3800:300",
                )
            })?;
        }
        Ok(calibration)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn locate(text: &str, reading: [i32; 2], spans: [Span; 2]) -> (i32, i32) {
        text.parse::<Calibration>().unwrap().locate(reading, spans, Size::new(800, 480)).into()
    }

    #[test]
    fn a_sensor_that_counts_pixels_maps_exactly() {
        for x in 0..800 {
            assert_eq!(locate("", [x, x % 480], [[0, 799], [0, 479]]), (x, x % 480));
        }
        assert_eq!(locate("swap", [10, 700], [[0, 479], [0, 799]]), (700, 10));
        assert_eq!(locate("Swap, invert-x", [10, 700], [[0, 479], [0, 799]]), (99, 10));
        assert_eq!(locate("invert-y", [10, 20], [[0, 799], [0, 479]]), (10, 459));
    }

    #[test]
    fn raw_readings_are_scaled_and_kept_on_the_screen() {
        let raw = [[0, 4095]; 2];
        assert_eq!(locate("", [1024, 4095], raw), (200, 479));
        assert_eq!(locate("x=200:3900,y=3800:300", [200, 300], raw), (0, 479));
        assert_eq!(locate("x=200:3900,y=3800:300", [2050, 2925], raw), (400, 120));
        assert_eq!(locate("", [i32::MIN, i32::MAX], raw), (0, 479));
        assert_eq!(locate("", [5, i32::MAX], [[0, 0], [i32::MIN, i32::MAX]]), (400, 479));
    }

    #[test]
    fn a_wrong_word_is_named() {
        for word in ["flip", "x=1", "x=5:5", "y=a:b", "z=1:2", "swap=1"] {
            let message = format!("swap,{word}").parse::<Calibration>().unwrap_err().to_string();
            assert!(message.contains(&format!("`{word}`")), "{message}");
        }
    }
}
