//! Zhongxian's serial colour modules, instruction set MIS-E V1.0.

use super::classic::{self, Mode, Style};
use super::{Action, Command, Context, Dialect, Profile, Reply};
use crate::op::{Font, Ink, Text};
use crate::{Color, Event, Fault, Point};

/// Zhongxian's serial colour modules.
pub static ZHONGXIAN: Dialect = Dialect::new("zhongxian", PROFILE, COMMANDS, encode);

const PROFILE: Profile = Profile { stop_bits: 2, max_data: 250, background: Color::BLACK, ..Profile::DEFAULT };

static COMMANDS: &[Command] = &[
    Command::new(0x00, &classic::HANDSHAKE, "4.1"),
    Command::new(0x40, &classic::PALETTE, "4.2"),
    Command::new(0x41, &classic::SPACING, "4.3"),
    Command::new(0x54, &classic::TEXT_16, "4.4.1"),
    Command::new(0x55, &classic::TEXT_32, "4.4.1"),
    Command::new(0x6E, &classic::TEXT_12, "4.4.1"),
    Command::new(0x6F, &classic::TEXT_24, "4.4.1"),
    Command::new(0x98, &ANY_TEXT, "4.4.2"),
    Command::new(0x50, &classic::ERASE_POINTS, "4.5.1"),
    Command::new(0x51, &classic::POINTS, "4.5.1"),
    Command::new(0x74, &classic::MOVING_CURVE, "4.5.2"),
    Command::new(0x56, &classic::LINES, "4.6.1"),
    Command::new(0x5D, &classic::ERASE_LINES, "4.6.1"),
    Command::new(0x75, &classic::SPECTRUM, "4.6.2"),
    Command::new(0x76, &classic::LINE_CHART, "4.6.3"),
    Command::new(0x57, &CIRCLES, "4.7"),
    Command::new(0x59, &classic::FRAMES, "4.8.1"),
    Command::new(0x69, &classic::ERASE_FRAMES, "4.8.1"),
    Command::new(0x5A, &classic::CLEAR_AREAS, "4.8.1"),
    Command::new(0x5B, &classic::FILL_AREAS, "4.8.1"),
    Command::new(0x52, &classic::CLEAR, "4.8.2"),
];

static ANY_TEXT: Action = Action::new("text in any font", "X Y library mode foreground background string", |f, _| {
    let at: Point = f.point("at")?;
    let font: Font = match f.code("library")? {
        0x00 => classic::FONT_8,
        0x20 => Font::of_height(16),
        0x21 => Font::of_height(32),
        0x22 => Font::of_height(12),
        0x23 => Font::of_height(24),
        other => return Err(Fault::OutOfRange("library", other.into())),
    };
    const GB2312: u8 = 1;
    let mode: Mode = Mode(f.code("mode")? & (Mode::GLYPHS | Mode::BACKGROUND) | GB2312);
    let text: Text<'_> = mode.text(f, at, font)?;
    Ok(f.text(text).into())
});

static CIRCLES: Action = Action::new("circles", "(type X Y radius)*", |f, _| {
    const STYLES: [Style; 2] = [(0, Ink::Background, false), (1, Ink::Foreground, false)];
    classic::figures(f, |f| classic::styled(f, &STYLES, classic::circle))
});

fn encode(event: &Event<'_>, _context: &Context<'_>, reply: &mut Reply<'_>) {
    if *event == Event::Identity {
        reply.bare().bytes(&[0xAA, 0x10]);
    }
}
