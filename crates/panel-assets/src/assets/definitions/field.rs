//! One value of a definition: the ways to write it, and the word that it becomes.

use panel_core::Color;

use crate::error::Problem;

/// How many characters of a wrong value a message repeats.
const MAX_QUOTE: usize = 24;

#[derive(Clone, Copy, Debug)]
pub(super) struct Field {
    pub(super) name: &'static str,
    pub(super) kind: FieldKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FieldKind {
    /// A number from the first to the second.
    Range(u16, u16),
    Picture,
    /// How a picture is transparent.
    Png,
    Gif,
    /// Whether a gauge runs its command.
    Mark,
    Font,
    /// `0xRRGGBB`.
    Color,
    /// The same, or one byte of RGB332.
    ShortColor,
    /// A command to run.
    Opcode,
    /// The number that goes with the word before, which is a command.
    Number,
    /// Not written: this revision has no such field.
    Implied(u16),
    /// Not written: the pixel size of the font's library, once the folder has told it.
    FontHeight,
}

/// How the digits after `#` are read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Numbering {
    #[default]
    Decimal,
    Hex,
}

impl Numbering {
    pub(super) fn read(self, digits: &str) -> Option<u8> {
        let radix = if self == Self::Hex { 16 } else { 10 };
        number(digits, radix)?.try_into().ok()
    }

    /// A command and its number as the file would have them.
    pub(super) fn title(self, (opcode, number): (u8, u8)) -> String {
        match self {
            Self::Decimal => format!("{opcode:02X}h #{number:02}"),
            Self::Hex => format!("{opcode:02X}h #{number:02X}"),
        }
    }
}

impl Field {
    pub(super) const fn new(name: &'static str, kind: FieldKind) -> Self {
        Self { name, kind }
    }

    pub(super) fn is_written(self) -> bool {
        !matches!(self.kind, FieldKind::Implied(_) | FieldKind::FontHeight)
    }

    /// The word for `text`, which a field that is not written ignores.
    pub(super) fn read(self, text: &str, numbering: Numbering) -> Result<u16, Problem> {
        let word = match self.kind {
            FieldKind::Implied(word) => Some(word),
            FieldKind::FontHeight => Some(0),
            FieldKind::Png => named(text, &["PNG"]).filter(|&flag| flag <= 0xFF),
            FieldKind::Range(least, most) => named(text, &[]).filter(|word| (least..=most).contains(word)),
            FieldKind::Mark => Numbering::Decimal.read(text).map(u16::from),
            FieldKind::Picture => named(text, &["PT", "P"]),
            FieldKind::Gif => named(text, &["GIF"]),
            FieldKind::Font => named(text, &["Font", "F"]).filter(|&font| font <= 0xFF),
            FieldKind::Color => color(text),
            FieldKind::ShortColor => short_color(text).or(color(text)),
            FieldKind::Opcode => opcode(text).map(u16::from),
            FieldKind::Number => match text.strip_prefix('#') {
                Some(digits) => numbering.read(digits),
                None => Numbering::Decimal.read(text),
            }
            .map(u16::from),
        };
        word.ok_or_else(|| {
            Problem::new(
                format!("{} cannot be {}", self.name, quote(text)),
                format!("write {}", self.kind.remedy()),
            )
        })
    }
}

impl FieldKind {
    fn remedy(self) -> String {
        match self {
            Self::Range(least, most) => format!("{least} to {most}"),
            Self::Picture => "a picture's number, 0 to 65535".into(),
            Self::Gif => "GIF0 to GIF65535".into(),
            Self::Color | Self::ShortColor => "a colour as 0xRRGGBB".into(),
            Self::Opcode => "a command, such as 80h or 0x80".into(),
            _ => "0 to 255".into(),
        }
    }
}

/// Two bare digits are hex, since no command is below 100.
pub(super) fn opcode(text: &str) -> Option<u8> {
    number(text, if text.len() == 2 { 16 } else { 10 })?.try_into().ok()
}

pub(super) fn quote(text: &str) -> String {
    match text.char_indices().nth(MAX_QUOTE) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// The digits of `0x1F` or `1Fh`.
fn hex_digits(text: &str) -> Option<&str> {
    without_prefix(text, "0x").or(text.strip_suffix(['h', 'H']))
}

/// A number that is marked as hex, or else in `radix`.
fn number(text: &str, radix: u32) -> Option<u32> {
    match hex_digits(text) {
        Some(digits) => u32::from_str_radix(digits, 16).ok(),
        None => u32::from_str_radix(text, radix).ok(),
    }
}

/// A number, which may follow one of these names, as in `GIF0`.
fn named(text: &str, names: &[&str]) -> Option<u16> {
    let after = |name: &&str| without_prefix(text, name)?.parse().ok();
    number(text, 10).or_else(|| names.iter().find_map(after))?.try_into().ok()
}

fn without_prefix<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

fn color(text: &str) -> Option<u16> {
    let value = match text.strip_prefix('#') {
        Some(digits) if digits.len() == 6 => number(digits, 16)?,
        _ => number(text, 10)?,
    };
    let [0, rgb @ ..] = value.to_be_bytes() else { return None };
    Some(Color::from_rgb(rgb).0)
}

/// RGB332, if the text is one byte. `0x0000FF` is three.
fn short_color(text: &str) -> Option<u16> {
    if hex_digits(text).is_some_and(|digits| digits.len() > 3) {
        return None;
    }
    let byte: u8 = number(text, 10)?.try_into().ok()?;
    let widen = |bits| bits << 5 | bits << 2 | bits >> 1;
    Some(Color::from_rgb([widen(byte >> 5), widen(byte >> 2 & 7), (byte & 3) * 0x55]).0)
}
