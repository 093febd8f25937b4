//! The layout of the widgets' record.

use crate::op::{WidgetClass, WidgetId};
use crate::{Area, Color, Point, Size};

/// What a widget is and does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WidgetKind {
    /// A button that shows its target picture as the page.
    Switch = 0,
    /// A button that stays down until it is pressed again.
    Latch = 1,
    /// A button that shows a part of its target picture, with the widgets in that part.
    Popup = 2,
    /// A button that types its code into an edit box.
    Character = 3,
    /// An edit box with no keyboard.
    Plain = 4,
    /// An edit box with no keyboard, which shows stars.
    Password = 5,
    /// An edit box with the number keyboard.
    Number = 6,
    /// An edit box with the letter keyboard.
    Letters = 7,
    /// An edit box with the letter keyboard, which shows stars.
    LettersPassword = 8,
    /// A progress bar.
    Progress = 9,
    /// A slider.
    Slider = 10,
    /// A checkbox.
    Checkbox = 11,
}

impl WidgetKind {
    #[rustfmt::skip]
    const BY_CODE: [Self; 12] = [
        Self::Switch, Self::Latch, Self::Popup, Self::Character,
        Self::Plain, Self::Password, Self::Number, Self::Letters, Self::LettersPassword,
        Self::Progress, Self::Slider, Self::Checkbox,
    ];

    const fn class(self) -> WidgetClass {
        match self {
            Self::Switch | Self::Latch | Self::Popup | Self::Character => WidgetClass::Button,
            Self::Plain | Self::Password | Self::Number | Self::Letters | Self::LettersPassword => {
                WidgetClass::Edit
            }
            Self::Progress => WidgetClass::Progress,
            Self::Slider => WidgetClass::Slider,
            Self::Checkbox => WidgetClass::Checkbox,
        }
    }

    pub(crate) const fn is_secret(self) -> bool {
        matches!(self, Self::Password | Self::LettersPassword)
    }
}

/// An entry of the record [`Key::Widgets`](crate::Key::Widgets).
///
/// The record is [`Widget::HEADER`] and then its entries, sorted by page. An entry is the fields
/// below in their order, as two-byte words with the low byte first, and then zeros. An area is X, Y,
/// width and height; a 32-bit number has its low word first; what is absent is `FFFF`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Widget {
    /// The picture that it is on.
    pub page: u16,
    /// Its number within that page and its class.
    pub number: u16,
    /// What it is.
    pub kind: WidgetKind,
    /// Where it is on its page.
    pub area: Area,
    /// The colour of its text, bar or tick.
    pub foreground: Color,
    /// The colour of the rest.
    pub background: Color,
    /// What a button reports, and a character button types.
    pub code: u16,
    /// The picture that has the look of a button that is down.
    pub pressed_picture: Option<u16>,
    /// The picture that a button leads to.
    pub target_picture: Option<u16>,
    /// The number of a character button's edit box.
    pub edit: u16,
    /// The part of its target that a popup button shows.
    pub source: Area,
    /// Where a popup or a keyboard appears.
    pub at: Option<Point>,
    /// The cell of an edit box's characters.
    pub cell: Size,
    /// The places after the point, if an edit box answers with a number.
    pub decimals: Option<u16>,
    /// Its lowest number.
    pub min: i32,
    /// Its highest number, which is above `min`.
    pub max: i32,
    /// Its number at power-up.
    pub value: i32,
    /// An edit box's text at power-up, filled up with zeros.
    pub text: [u8; Self::MAX_TEXT],
}

const ABSENT: u16 = 0xFFFF;
const WORDS: usize = Widget::LENGTH / 2;
const TEXT_OFFSET: usize = 56;

impl Widget {
    /// The start of the record: `WDG` and the layout's version.
    pub const HEADER: [u8; 4] = *b"WDG\x01";
    /// How many bytes an entry takes.
    pub const LENGTH: usize = 72;
    /// The most entries in the record.
    pub const MAX_COUNT: usize = 4096;
    /// The most characters in an edit box.
    pub const MAX_TEXT: usize = 12;
    /// The most places after the point; more would not fit in 32 bits.
    pub const MAX_DECIMALS: u16 = 9;
    /// How many bytes of the board's RAM hold its value: whose it is, and a text or a number.
    pub(crate) const RAM: usize = 5 + Self::MAX_TEXT;

    /// A widget with no area yet, and the usual colours, font and range of its kind.
    pub const fn new(kind: WidgetKind) -> Self {
        let (foreground, background, max) = match kind.class() {
            WidgetClass::Progress | WidgetClass::Slider => {
                (Color::from_rgb([0x20, 0x80, 0xF0]), Color::from_rgb([0xD8, 0xDC, 0xE0]), 100)
            }
            _ => (Color::BLACK, Color::WHITE, 1),
        };
        Self {
            page: 0,
            number: 0,
            kind,
            area: Area::EMPTY,
            foreground,
            background,
            code: 0,
            pressed_picture: None,
            target_picture: None,
            edit: 0,
            source: Area::EMPTY,
            at: None,
            cell: Size::new(8, 16),
            decimals: None,
            min: 0,
            max,
            value: 0,
            text: [0; Self::MAX_TEXT],
        }
    }

    /// How a host names it.
    pub const fn id(&self) -> WidgetId {
        WidgetId { page: self.page, class: self.kind.class(), number: self.number }
    }

    /// Its entry.
    pub fn to_bytes(&self) -> [u8; Self::LENGTH] {
        let area =
            |area: Area| [area.left as u16, area.top as u16, area.width() as u16, area.height() as u16];
        let long = |number| [number as u16, (number >> 16) as u16];
        let fields: [&[u16]; 10] = [
            &[self.page, self.number, self.kind as u16],
            &area(self.area),
            &[self.foreground.0, self.background.0, self.code],
            &[self.pressed_picture.unwrap_or(ABSENT), self.target_picture.unwrap_or(ABSENT), self.edit],
            &area(self.source),
            &self.at.map_or([ABSENT; 2], |at| [at.x as u16, at.y as u16]),
            &[self.cell.width as u16, self.cell.height as u16, self.decimals.unwrap_or(ABSENT)],
            &long(self.min),
            &long(self.max),
            &long(self.value),
        ];
        let mut bytes = [0; Self::LENGTH];
        for (pair, word) in bytes.as_chunks_mut().0.iter_mut().zip(fields.into_iter().flatten()) {
            *pair = word.to_le_bytes();
        }
        bytes[TEXT_OFFSET..][..Self::MAX_TEXT].copy_from_slice(&self.text);
        bytes
    }

    /// The widget in an entry, unless its kind is unknown or its fields make no sense.
    pub fn from_bytes(bytes: &[u8; Self::LENGTH]) -> Option<Self> {
        let words: [u16; WORDS] =
            core::array::from_fn(|at| u16::from_le_bytes([bytes[2 * at], bytes[2 * at + 1]]));
        let optional = |at| (words[at] != ABSENT).then_some(words[at]);
        let point = |at: usize| Point::new(words[at].into(), words[at + 1].into());
        let size = |at: usize| Size::new(words[at].into(), words[at + 1].into());
        let long = |at| i32::from(words[at]) | i32::from(words[at + 1]) << 16;
        let widget = Self {
            page: words[0],
            number: words[1],
            kind: *WidgetKind::BY_CODE.get(usize::from(words[2]))?,
            area: Area::at(point(3), size(5)),
            foreground: Color(words[7]),
            background: Color(words[8]),
            code: words[9],
            pressed_picture: optional(10),
            target_picture: optional(11),
            edit: words[12],
            source: Area::at(point(13), size(15)),
            at: (words[17] != ABSENT).then_some(point(17)),
            cell: size(19),
            decimals: optional(21),
            min: long(22),
            max: long(24),
            value: long(26),
            text: *bytes[TEXT_OFFSET..].first_chunk()?,
        };
        let has_cell = (1..=255).contains(&words[19]) && (1..=255).contains(&words[20]);
        (has_cell && widget.min < widget.max && widget.decimals <= Some(Self::MAX_DECIMALS)).then_some(widget)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_field_survives_its_entry() {
        for kind in WidgetKind::BY_CODE {
            let full = Widget {
                page: 1,
                number: 2,
                area: Area::new(3, 4, 50, 60),
                code: 7,
                pressed_picture: Some(8),
                target_picture: Some(0),
                edit: 9,
                source: Area::new(10, 11, 120, 130),
                at: Some(Point::new(14, 15)),
                decimals: Some(3),
                min: -70_000,
                max: 80_000,
                value: -1,
                text: *b"twelve chars",
                ..Widget::new(kind)
            };
            for widget in [full, Widget::new(kind)] {
                assert_eq!(Widget::from_bytes(&widget.to_bytes()), Some(widget));
            }
        }
    }

    #[test]
    fn senseless_entries_are_refused() {
        assert_eq!(Widget::from_bytes(&[0; Widget::LENGTH]), None);
        assert_eq!(Widget::from_bytes(&[0xFF; Widget::LENGTH]), None);
        let no_range = Widget { max: 0, ..Widget::new(WidgetKind::Progress) };
        assert_eq!(Widget::from_bytes(&no_range.to_bytes()), None);
    }
}
