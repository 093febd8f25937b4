//! Arithmetic on RGB565 colours: mixing and dimming.

use std::sync::LazyLock;

use crate::Frame;

/// A backlight scales light, and a screen's light is its pixel value to about this power.
const SCREEN_GAMMA: f32 = 2.2;
/// Colours are mixed at this power. At a screen's own, thin dark text on white fades; at 1, light text on black does.
const MIXING_GAMMA: f32 = 1.5;
/// The mixing scale runs from 0 to this, which keeps the darkest levels of green apart.
const FULL: usize = 4095;

/// Each channel's lowest bit and highest level.
const CHANNELS: [(u16, u16); 3] = [(11, 31), (5, 63), (0, 31)];

/// The tables that take levels to the mixing scale and back.
pub(crate) struct Mixer {
    to_scale: [[u32; 64]; 3],
    to_level: [[u8; FULL + 1]; 3],
}

pub(crate) static MIXER: LazyLock<Mixer> = LazyLock::new(|| Mixer {
    to_scale: CHANNELS.map(|(_, top)| {
        std::array::from_fn(|level| {
            ((level as f32 / f32::from(top)).powf(MIXING_GAMMA) * FULL as f32).round() as u32
        })
    }),
    to_level: CHANNELS.map(|(_, top)| {
        std::array::from_fn(|amount| {
            ((amount as f32 / FULL as f32).powf(MIXING_GAMMA.recip()) * f32::from(top)).round() as u8
        })
    }),
});

impl Mixer {
    /// The weights of one mixture add up to two to this power.
    pub(crate) const WEIGHT_BITS: u32 = 20;

    /// Adds `weight` parts of a colour to a mixture.
    pub(crate) fn add(&self, mixture: &mut [u32; 3], color: u16, weight: u32) {
        for (channel, (shift, top)) in CHANNELS.into_iter().enumerate() {
            mixture[channel] += self.to_scale[channel][usize::from(color >> shift & top)] * weight;
        }
    }

    pub(crate) fn color(&self, mixture: [u32; 3]) -> u16 {
        let mut color = 0;
        for (channel, (shift, _)) in CHANNELS.into_iter().enumerate() {
            let amount = (mixture[channel] >> Self::WEIGHT_BITS) as usize;
            color |= u16::from(self.to_level[channel][amount]) << shift;
        }
        color
    }
}

/// Makes colours give the share of their light that a backlight would.
pub(crate) struct Dimmer([u16; 64]);

impl Dimmer {
    /// There is none at full backlight.
    pub(crate) fn new(backlight: u16) -> Option<Self> {
        (backlight < Frame::FULL_BACKLIGHT).then(|| {
            let gain = (f32::from(backlight) / f32::from(Frame::FULL_BACKLIGHT)).powf(SCREEN_GAMMA.recip());
            Self(std::array::from_fn(|level| (level as f32 * gain).round() as u16))
        })
    }

    pub(crate) fn dim(&self, pixels: &mut [u16]) {
        for pixel in pixels {
            let color = std::mem::take(pixel);
            for (shift, top) in CHANNELS {
                *pixel |= self.0[usize::from(color >> shift & top)] << shift;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_colour_mixed_with_itself_is_unchanged() {
        for color in 0..=u16::MAX {
            let mut mixture = [0; 3];
            MIXER.add(&mut mixture, color, 12_345);
            MIXER.add(&mut mixture, color, (1 << Mixer::WEIGHT_BITS) - 12_345);
            assert_eq!(MIXER.color(mixture), color);
        }
    }
}
