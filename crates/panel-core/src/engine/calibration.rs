//! The calibration screen.

use heapless::Vec;

use super::correction::{Correction, bounded};
use super::flash::if_there_is_flash;
use super::modal::{Modal, cross};
use super::{Engine, Outcome};
use crate::dialect::Calibration;
use crate::raster::{Canvas, Paint};
use crate::{Area, Color, Event, Fault, Instant, Key, Point};

/// The pause that ends the taps on one cross, or in the box.
const PAUSE_MILLIS: u32 = 1000;
const GREEN: Color = Color(0x07E0);

pub(super) struct Calibrating {
    plan: &'static Calibration,
    /// Each finished cross: where it was touched, and where it is seen.
    pairs: Vec<(Point, Point), 5>,
    sum: Point,
    taps: i32,
    /// The result, while the green box checks it.
    trial: Option<Correction>,
    pub(super) due: Option<Instant>,
}

impl Calibrating {
    const fn new(plan: &'static Calibration) -> Self {
        Self { plan, pairs: Vec::new(), sum: Point::zero(), taps: 0, trial: None, due: None }
    }

    fn target(&self, screen: Area) -> Option<Point> {
        let &(x, y) = self.plan.targets.get(self.pairs.len()).filter(|_| !self.pairs.is_full())?;
        Some(Point::new((screen.right + 1) * i32::from(x) / 100, (screen.bottom + 1) * i32::from(y) / 100))
    }

    pub(super) fn overlay(&self, canvas: &mut Canvas<'_>, screen: Area) {
        canvas.fill(screen, Paint::solid(Color::WHITE));
        match self.target(screen) {
            Some(target) => cross(canvas, target, self.plan.color),
            None => {
                (0..3).for_each(|inset| canvas.frame(green_box(screen).grown(-inset), Paint::solid(GREEN)))
            }
        }
    }

    pub(super) fn tap(&mut self, raw: Point) {
        self.due = None;
        if self.taps < 1000 {
            (self.sum, self.taps) = (self.sum + bounded(raw), self.taps + 1);
        }
    }
}

/// The middle quarter of the screen's width and height.
fn green_box(screen: Area) -> Area {
    Area::new(
        screen.right * 3 / 8,
        screen.bottom * 3 / 8,
        screen.right - screen.right * 3 / 8,
        screen.bottom - screen.bottom * 3 / 8,
    )
}

impl Engine<'_> {
    pub(super) fn start_calibration(&mut self) -> Outcome {
        if !self.state.finger.enabled {
            return Err(Fault::Unsupported("the touch screen is off; turn it on before calibrating"));
        }
        self.open(Modal::Calibration(Calibrating::new(&self.profile().calibration)))
    }

    pub(super) fn calibration_release(&mut self) -> Outcome {
        let due = self.after(PAUSE_MILLIS);
        match &mut self.state.modal {
            Modal::Calibration(progress) if progress.plan.thorough => progress.due = due,
            _ => return self.advance_calibration(),
        }
        Ok(())
    }

    pub(super) fn advance_calibration(&mut self) -> Outcome {
        let screen = self.state.screen;
        let Modal::Calibration(progress) = &mut self.state.modal else { return Ok(()) };
        let taps = core::mem::take(&mut progress.taps);
        progress.due = None;
        if taps == 0 {
            return Ok(());
        }
        let touched = core::mem::take(&mut progress.sum) / taps;
        let Some(target) = progress.target(screen) else {
            return match progress.trial.filter(|trial| green_box(screen).contains(trial.apply(touched))) {
                Some(correction) => self.finish_calibration(correction),
                None => self.start_calibration(),
            };
        };
        let _ = progress.pairs.push((touched, self.state.view.mirror(Area::pixel(target), screen).corner()));
        if progress.target(screen).is_none() {
            let near = |correction: &Correction| {
                let tolerance = screen.right.max(screen.bottom) / 10;
                progress
                    .pairs
                    .iter()
                    .all(|&(raw, seen)| Area::pixel(seen).grown(tolerance).contains(correction.apply(raw)))
            };
            match Correction::fit(&progress.pairs).filter(near) {
                None => return self.start_calibration(),
                Some(correction) if !progress.plan.thorough => return self.finish_calibration(correction),
                trial => progress.trial = trial,
            }
        }
        self.refresh_overlay(screen)
    }

    #[inline(never)]
    fn finish_calibration(&mut self, correction: Correction) -> Outcome {
        self.module.correction = correction;
        self.open(Modal::Closed)?;
        if_there_is_flash(self.keep(Key::Calibration, &correction.to_record()))?;
        self.emit(Event::Calibrated);
        if self.profile().calibration.starts_over { self.run_startup() } else { Ok(()) }
    }
}
