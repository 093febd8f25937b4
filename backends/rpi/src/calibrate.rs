//! Measuring a touch screen: three crosses, and what is read at each.

use std::thread;

use panel_core::{Area, Point, Size};
use panel_ili9341::{Calibration, Reading};
use panel_runtime::{Error, Frame, Hardware, Picture};

use crate::header::Header;
use crate::lcd::{Lcd, ORIENTATION};
use crate::machine::Machine;
use crate::sampler::{PERIOD, Waker};
use crate::touch::TouchSensor;
use crate::{Lines, Wiring};

const ACTION: &str = "calibrate the touch screen";

/// Where the crosses are on 320 × 240 pixels. Wiring files hold the readings there, so they can never move.
const CROSSES: [Point; 3] = [Point::new(20, 20), Point::new(300, 20), Point::new(20, 220)];
const ARM: i32 = 12;
/// A contact of fewer samples is a bounce, and so is a gap.
const STEADY_SAMPLES: usize = 10;
/// A minute's worth of samples for each cross.
const MAX_SAMPLES: usize = 12_000;
/// The crosses are 200 pixels apart or more, which is over 2,000 counts on any module.
const MIN_DISTANCE: u16 = 500;

/// Shows three crosses on the SPI display, and waits up to a minute for a touch on each. Returns the line
/// to put under `[touch]` in the wiring file.
pub fn calibrate(wiring: &Wiring) -> Result<String, Error> {
    let machine = Machine::this();
    let model = machine.require_pi(ACTION, "for a framebuffer's touch screen, see --touch")?;
    let (Some(display), Some(touch)) = (wiring.display(), wiring.touch()) else {
        let remedy = "enable [display] and [touch] there; for touch from evdev, see --touch";
        return Err(Error::new(ACTION, "the wiring file has no XPT2046", remedy));
    };
    let header = Header::open(&machine, &model)?;
    let mut lcd = Lcd::open(&machine, &header, display)?;
    let mut touch_sensor = TouchSensor::open(&machine, &header, touch, Waker::disconnected())?;
    let mut lines = Lines::on(&machine, &model, &header, wiring, |_| {})?;
    lines.set_backlight(Frame::FULL_BACKLIGHT);
    measure(
        display.size(),
        |pixels| lcd.show(pixels),
        || {
            thread::sleep(PERIOD);
            touch_sensor.read()
        },
    )
}

/// The calibration that these readings at the crosses give, unless they lie on one line.
pub(crate) fn fit([a, b, c]: [Reading; 3]) -> Option<Calibration> {
    Calibration::from_touches([(CROSSES[0], a), (CROSSES[1], b), (CROSSES[2], c)], ORIENTATION)
}

fn measure(
    screen: Size,
    mut show: impl FnMut(&[u16]) -> Result<(), Error>,
    mut read: impl FnMut() -> Result<Option<Reading>, Error>,
) -> Result<String, Error> {
    let mut tap = |at| {
        show(cross(at, screen).pixels())?;
        next_tap(&mut read)
    };
    let [a, b, c] = [tap(CROSSES[0])?, tap(CROSSES[1])?, tap(CROSSES[2])?];
    let apart = |p: Reading, q: Reading| p.x.abs_diff(q.x).max(p.y.abs_diff(q.y)) >= MIN_DISTANCE;
    if !(apart(a, b) && apart(a, c) && apart(b, c)) || fit([a, b, c]).is_none() {
        return Err(Error::new(ACTION, "the touches were not at three corners", "try again, with a stylus"));
    }
    Ok(format!("calibration = [[{}, {}], [{}, {}], [{}, {}]]", a.x, a.y, b.x, b.y, c.x, c.y))
}

/// Waits for a press and its end. Gives the median, since a stylus skids as it lands and lifts.
fn next_tap(read: &mut impl FnMut() -> Result<Option<Reading>, Error>) -> Result<Reading, Error> {
    let mut xs = Vec::new();
    let mut ys = Vec::new();
    let mut gap = 0;
    for _ in 0..MAX_SAMPLES {
        gap += 1;
        if let Some(Reading { x, y }) = read()? {
            xs.push(x);
            ys.push(y);
            gap = 0;
        } else if gap >= STEADY_SAMPLES && xs.len() >= STEADY_SAMPLES {
            return Ok(Reading { x: median(xs), y: median(ys) });
        } else if gap >= STEADY_SAMPLES {
            xs.clear();
            ys.clear();
        }
    }
    let remedy = "hold the cross for a moment and let go, and check the wires to T_IRQ, T_CS and T_DO";
    Err(Error::new(ACTION, "no touch came in a minute", remedy))
}

fn median(mut values: Vec<u16>) -> u16 {
    values.sort_unstable();
    values[values.len() / 2]
}

/// A cross at the same place on the glass, whatever the screen's size.
fn cross(at: Point, screen: Size) -> Picture {
    let scale = |at: i32, from: u32, to: u32| (2 * at + 1) * to as i32 / (2 * from as i32);
    let grid = ORIENTATION.size();
    let at = Point::new(scale(at.x, grid.width, screen.width), scale(at.y, grid.height, screen.height));
    let mut picture = Picture::black(screen);
    for arm in [Point::new(ARM, 0), Point::new(0, ARM)] {
        picture.fill(Area::between(at - arm, at + arm), u16::MAX);
    }
    picture
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;
    use std::collections::VecDeque;

    use super::*;

    /// Someone touches the middle of each cross, after brushing the glass and with a skid on landing.
    fn session(screen: Size, sensor: fn(u16, u16) -> Option<Reading>) -> Result<String, Error> {
        let samples = RefCell::new(VecDeque::new());
        let show = |pixels: &[u16]| {
            let lit: Vec<usize> = (0..pixels.len()).filter(|&at| pixels[at] != 0).collect();
            let middle = lit[lit.len() / 2];
            let stray = Some(Reading { x: 9, y: 9 });
            let touch = sensor((middle as u32 % screen.width) as u16, (middle as u32 / screen.width) as u16);
            samples.replace([&[stray; 3][..], &[None; 20], &[stray; 2], &[touch; 30]].concat().into());
            Ok(())
        };
        measure(screen, show, || Ok(samples.borrow_mut().pop_front().flatten()))
    }

    #[test]
    fn the_printed_line_calibrates_swapped_and_mirrored_plates() {
        let sensor = |x, y| Some(Reading { x: 3900 - 15 * y, y: 300 + 11 * x });
        let line = session(ORIENTATION.size(), sensor).unwrap();
        assert_eq!(line, "calibration = [[3600, 520], [3600, 3600], [600, 520]]");
        let calibration = Wiring::parse(&format!("[touch]\n{line}")).unwrap().touch().unwrap().calibration.0;
        for (x, y) in [(0, 0), (319, 239), (77, 201)] {
            assert_eq!(
                calibration.locate(sensor(x, y).unwrap(), ORIENTATION),
                Point::new(x.into(), y.into())
            );
        }
    }

    #[test]
    fn a_larger_screen_is_calibrated_to_within_a_pixel() {
        let screen = Size::new(480, 320);
        let sensor = |x, y| Some(Reading { x: 3900 - 11 * y, y: 300 + 7 * x });
        let line = session(screen, sensor).unwrap();
        let calibration = Wiring::parse(&format!("[touch]\n{line}")).unwrap().touch().unwrap().calibration.0;
        for (x, y) in [(0, 0), (479, 319), (77, 201), (240, 160), (241, 161)] {
            let found = calibration.locate_on(sensor(x, y).unwrap(), ORIENTATION, screen);
            assert!(found.x.abs_diff(x.into()) <= 1 && found.y.abs_diff(y.into()) <= 1, "{found:?}");
        }
    }

    #[test]
    fn one_spot_or_no_touch_is_refused() {
        let one_spot =
            session(ORIENTATION.size(), |x, y| Some(Reading { x: 2000 + x / 10, y: 2000 + y / 10 }));
        assert!(one_spot.unwrap_err().to_string().contains("not at three corners"));
        assert!(session(ORIENTATION.size(), |_, _| None).unwrap_err().to_string().contains("T_IRQ"));
    }
}
