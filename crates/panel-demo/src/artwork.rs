//! The gallery's stored pictures, computed so that the program needs no files.

use std::f32::consts::TAU;

use panel_core::PictureHeader;

use crate::geometry::Rect;
use crate::layout::{Layout, PADDING};
use crate::theme::{AMBER, BACKDROP, BRIGHT, CYAN, Color, GREEN, RED, VIOLET};
use crate::widgets::Name;

/// An ordered dither, without which 16-bit colour turns a gradient into bands.
const BAYER: [[u8; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];
const NAVY: Color = Color::hex(0x141E52);

pub(crate) struct Artwork {
    /// Its place in the module's flash. Picture 0 would show at power-up.
    pub(crate) number: u16,
    pub(crate) name: Name,
    /// The colour at a point measured from the centre, in heights, given the size of a pixel.
    shade: fn(f32, f32, f32) -> Color,
}

pub(crate) static ARTWORKS: [Artwork; 3] = [
    Artwork { number: 1, name: ("远山", "Ridges at dusk"), shade: ridges },
    Artwork { number: 2, name: ("霜花", "Frost, a Julia set"), shade: frost },
    Artwork { number: 3, name: ("热场", "Isotherms"), shade: isotherms },
];

/// Where the two sizes of an artwork lie in its stored picture, for the host to cut out.
#[derive(Clone, Copy)]
pub(crate) struct Atlas {
    pub(crate) full: Rect,
    pub(crate) thumbnail: Rect,
}

impl Atlas {
    pub(crate) fn new(layout: &Layout) -> Self {
        let full = Rect::new(0, 0, layout.viewer.width - 2 * PADDING, layout.viewer.height - 78);
        let thumbnail =
            Rect::new(0, full.height, layout.thumbnails.width - 2 * PADDING, (full.height - 2) / 3);
        Self { full, thumbnail }
    }

    pub(crate) fn record(self, artwork: &Artwork) -> Vec<u8> {
        let mut record: Vec<u8> =
            PictureHeader::new(self.full.width, self.thumbnail.bottom()).to_bytes().into();
        for area in [self.full, self.thumbnail] {
            let pixel = f32::from(area.height).recip();
            let centred = |place, length| (f32::from(place) - f32::from(length) / 2.0) * pixel;
            for y in 0..area.height {
                for x in 0..self.full.width {
                    let color = if x < area.width {
                        (artwork.shade)(centred(x, area.width), centred(y, area.height), pixel)
                    } else {
                        BACKDROP
                    };
                    let threshold = BAYER[usize::from(y % 4)][usize::from(x % 4)];
                    record.extend(color.dithered(threshold).rgb565().to_le_bytes());
                }
            }
        }
        record
    }
}

fn ridges(x: f32, y: f32, pixel: f32) -> Color {
    const HAZE: Color = Color::hex(0xE8788C);
    let from_sun = (x - 0.24).hypot(y + 0.07);
    let mut color = Color::ramp(&[NAVY, Color::hex(0x5A3C96), HAZE, AMBER], (y + 0.5) / 0.6)
        .mix(Color::hex(0xFFDC96), 0.8 * (-5.0 * from_sun).exp())
        .under(Color::hex(0xFFF4D6), (from_sun - 0.085) / pixel);
    for layer in 0..5_u8 {
        let near = f32::from(layer) / 4.0;
        let octave = |pitch: f32| (pitch * (x * (1.3 - 0.5 * near) + 7.3 * near + 2.0)).sin() / pitch;
        let crest = 0.03 + 0.34 * near + 0.17 * [4.0, 9.1, 19.7, 43.0].map(octave).iter().sum::<f32>();
        let rock = Color::ramp(&[Color::hex(0xA05A96), Color::hex(0x423478), BACKDROP], near);
        let mist = ((y - crest) * 2.2).clamp(0.0, 0.5) * (1.0 - near);
        color = color.under(rock.mix(HAZE, mist), (crest - y) / pixel);
    }
    color
}

fn frost(x: f32, y: f32, _pixel: f32) -> Color {
    const STEPS: u8 = 160;
    let mut real = x * 1.9;
    let mut imaginary = y * 1.9;
    for step in 0..STEPS {
        let norm = real * real + imaginary * imaginary;
        if norm > 256.0 {
            let escape = (f32::from(step) + 1.0 - norm.log2().log2()).max(0.0) / f32::from(STEPS);
            return Color::ramp(&[BACKDROP, NAVY, Color::hex(0x2870D0), CYAN, BRIGHT], escape.sqrt());
        }
        (real, imaginary) = (real * real - imaginary * imaginary - 0.8, 2.0 * real * imaginary + 0.156);
    }
    BRIGHT
}

fn isotherms(x: f32, y: f32, pixel: f32) -> Color {
    const LINES: f32 = 16.0;
    let heat = |x: f32, y: f32| {
        let source = |across: f32, down: f32, spread: f32| {
            (1.0 + ((x - across).powi(2) + (y - down).powi(2)) / spread).recip()
        };
        0.24 + 0.8 * source(-0.36, 0.1, 0.07) + 0.5 * source(0.42, -0.22, 0.04)
            - 0.42 * source(0.3, 0.3, 0.08)
            + 0.03 * (TAU * (x + 0.8 * y)).sin()
    };
    let here = heat(x, y);
    let slope = (heat(x + pixel, y) - here).hypot(heat(x, y + pixel) - here).max(f32::EPSILON);
    let from_line = (here - (here * LINES).round() / LINES).abs() / slope;
    Color::ramp(&[NAVY, Color::hex(0x2870D0), GREEN, AMBER, RED, VIOLET], here)
        .mix(BACKDROP, 0.45 * (1.0 - from_line).max(0.0))
}
