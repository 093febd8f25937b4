//! A print that runs over and over, as a function of time.

use std::f32::consts::{PI, TAU};

use crate::Host;

/// Two hours of printing pass in two minutes.
const TICKS: u64 = 960;
const SECONDS: u64 = 7_200;
/// The first frame shows a print that is well under way.
const HEAD_START_TICKS: u64 = 615;
const TICKS_PER_TURN: u64 = 24;
pub(super) const LAYERS: u64 = 600;
const LAYER_MM: f32 = 0.2;
pub(super) const HEIGHT_MM: f32 = LAYERS as f32 * LAYER_MM;
const BED_CENTRE_MM: f32 = 110.0;

/// One moment of the print.
#[derive(Clone, Copy)]
pub(super) struct Job {
    tick: u64,
}

impl Job {
    pub(super) fn at(millis: u64) -> Self {
        Self { tick: (millis / Host::TICK_MILLIS + HEAD_START_TICKS) % TICKS }
    }

    /// From 0 to 1.
    pub(super) fn done(self) -> f32 {
        self.tick as f32 / TICKS as f32
    }

    pub(super) fn layer(self) -> u64 {
        self.tick * LAYERS / TICKS + 1
    }

    /// The seconds that have passed, and those that are left.
    pub(super) fn seconds(self) -> [u64; 2] {
        let passed = self.tick * SECONDS / TICKS;
        [passed, SECONDS - passed]
    }

    /// The nozzle's place from the middle of the bed, in millimetres.
    pub(super) fn offset(self) -> [f32; 3] {
        let z = self.layer() as f32 * LAYER_MM;
        let (sine, cosine) = (TAU * self.tick as f32 / TICKS_PER_TURN as f32).sin_cos();
        [radius(z) * sine, -radius(z) * cosine, z]
    }

    /// The same in the printer's coordinates.
    pub(super) fn position(self) -> [f32; 3] {
        let [x, y, z] = self.offset();
        [BED_CENTRE_MM + x, BED_CENTRE_MM + y, z]
    }

    /// A heater's distance from its target `age` ticks ago, from -1 to 1. It repeats with the print.
    pub(super) fn ripple(self, age: u16, cycles: f32) -> f32 {
        let phase = TAU * cycles * (self.tick as f32 - f32::from(age)) / TICKS as f32;
        0.65 * phase.sin() + 0.35 * (2.0 * phase + 1.0).sin()
    }
}

/// The vase's radius at a height, both in millimetres.
pub(super) fn radius(z: f32) -> f32 {
    31.0 + 13.0 * (1.9 * PI * z / HEIGHT_MM - 0.25).sin()
}
