//! A module's defaults and limits.

use super::Framing;
use crate::{Color, Setting, Size};

/// What the engine has to know about a module, as plain data.
///
/// Start from [`Profile::DEFAULT`] and change the fields that differ.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Profile {
    /// How frames are marked.
    pub framing: Framing,
    /// The factory screen size.
    pub size: Size,
    /// The factory line rate.
    pub baud: u32,
    /// 1 or 2.
    pub stop_bits: u8,
    /// The most data bytes that the real module takes in a frame.
    pub max_data: u16,
    /// The foreground colour at power-up.
    pub foreground: Color,
    /// The background colour at power-up, which fills the screen.
    pub background: Color,
    /// The settings that the module has besides the line rate, each with its factory value if it has one.
    pub settings: &'static [(Setting, Option<u32>)],
}

impl Profile {
    /// 800×480, white on blue, 115200 baud 8N1, classic frames.
    pub const DEFAULT: Self = Self {
        framing: Framing::Classic,
        size: Size::new(800, 480),
        baud: 115_200,
        stop_bits: 1,
        max_data: 248,
        foreground: Color::WHITE,
        background: Color::BLUE,
        settings: &[],
    };
}
