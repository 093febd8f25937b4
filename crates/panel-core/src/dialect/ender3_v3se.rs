//! The TJC3224T132 of the Ender-3 V3 SE. It has no manual: this follows its hosts, and photographs of it.

use super::{Action, Command, Context, Dialect, Fields, Profile, Reply, classic, t5};
use crate::op::{Draw, Font, Level, Number, Op, Paste, Peripheral, PictureOp, Plot, TextOp, Transparency};
use crate::{Color, Direction, Event, Fault, PictureId, Size};

/// The screen of Creality's Ender-3 V3 SE.
pub static ENDER3_V3SE: Dialect = Dialect::new("ender3-v3se", PROFILE, COMMANDS, encode);

const PLOTS: u8 = 4;

const PROFILE: Profile = Profile {
    size: Size::new(240, 320),
    background: Color::BLACK,
    pages: true,
    ram: PLOTS as usize * Plot::RAM_EACH,
    touch: false,
    ..Profile::DEFAULT
};

static COMMANDS: &[Command] = &[
    Command::new(0x00, &classic::HANDSHAKE, "hosts"),
    Command::new(0x01, &IGNORED, "tests on a panel"),
    Command::new(0x02, &IGNORED, "tests on a panel"),
    Command::new(0x09, &MOVE, "hosts"),
    Command::new(0x14, &NUMBER_AFTER_BLANK, "hosts"),
    Command::new(0x15, &NUMBER, "hosts"),
    Command::new(0x21, &IGNORED, "tests on a panel"),
    Command::new(0x22, &IGNORED, "tests on a panel"),
    Command::new(0x3D, &UPDATE, "hosts"),
    Command::new(0x40, &PALETTE, "hosts"),
    Command::new(0x51, &classic::LINES, "hosts"),
    Command::new(0x52, &classic::CLEAR, "hosts"),
    Command::new(0x56, &classic::LINES, "hosts"),
    Command::new(0x59, &classic::FRAMES, "hosts"),
    Command::new(0x5A, &classic::CLEAR_AREAS, "drivers only"),
    Command::new(0x5B, &classic::FILL_AREAS, "hosts"),
    Command::new(0x5C, &classic::INVERT_AREAS, "drivers only"),
    Command::new(0x5F, &LIGHT, "hosts"),
    Command::new(0x69, &classic::ERASE_FRAMES, "drivers only"),
    Command::new(0x70, &PAGE, "drivers only"),
    Command::new(0x71, &IGNORED, "hosts"),
    Command::new(0x84, &CURVE, "hosts"),
    Command::new(0x97, &ICON, "hosts"),
    Command::new(0x98, &TEXT, "hosts"),
    Command::new(0xC0, &IGNORED, "tests on a panel"),
    Command::new(0xC1, &IGNORED, "tests on a panel"),
    Command::new(0xC2, &IGNORED, "tests on a panel"),
];

// Creality's firmware sends these in normal use, so they are no fault.
static IGNORED: Action = Action::new("no effect", "bytes", |f, _| {
    f.rest("data");
    Ok(Op::Nothing)
});

static UPDATE: Action = Action::new("end of a screen", "", |_, _| Ok(Op::Nothing));

static MOVE: Action = Action::new("move an area up or down", t5::SHIFT_LAYOUT, |f, _| {
    let shift = t5::shift(f)?;
    let is_vertical = matches!(shift.direction, Direction::Up | Direction::Down);
    Ok(if is_vertical { Draw::Shift(shift).into() } else { Op::Nothing })
});

fn rgb888(f: &mut Fields<'_>, name: &'static str) -> Result<Color, Fault> {
    let [_, rgb @ ..] = f.number(name, 3)?.to_be_bytes();
    Ok(Color::from_rgb(rgb))
}

static PALETTE: Action = Action::new("set palette", "foreground background (2 or 3 bytes each)", |f, _| {
    let color = if f.len() == 6 { rgb888 } else { |f: &mut Fields<'_>, name| f.color(name) };
    Ok(Draw::Palette(color(f, "foreground")?, color(f, "background")?).into())
});

/// Sizes 0 and 1 are measured. A host centres 4 as 14×32, and the rest are the T5UIC1's.
fn font(code: u8) -> Result<Font, Fault> {
    let height = *t5::HEIGHTS.get(usize::from(code)).ok_or(Fault::OutOfRange("size", code.into()))?;
    Ok(if code == 4 { Font::with_narrow(Size::new(14, 32)) } else { Font::of_height(height.max(16)) })
}

static TEXT: Action = Action::new("text", "X Y font mode size foreground background string", |f, _| {
    let at = f.point("at")?;
    f.code("font")?;
    let opaque = f.code("mode")? & 0x40 != 0;
    let font = font(f.code("size")?)?;
    let colors = [f.color("foreground")?, f.color("background")?];
    Ok(f.text(t5::style(at, font, colors, opaque)).into())
});

static NUMBER: Action =
    Action::new("number", t5::NUMBER_LAYOUT, |f, _| Ok(TextOp::Number(t5::number(f, font, 0)?).into()));

static NUMBER_AFTER_BLANK: Action = Action::new("number after a blank", t5::NUMBER_LAYOUT, |f, _| {
    const ALIGN_RIGHT: u8 = 0x20;
    Ok(TextOp::Number(Number { sign_cell: true, ..t5::number(f, font, ALIGN_RIGHT)? }).into())
});

static LIGHT: Action = Action::new("backlight", "level", |f, _| {
    // One host counts from 00 to 40 and another from A4 to E6, which fits a percentage kept in one byte.
    let percent = (u16::from(f.byte("level")?) * 100 / 64) as u8;
    Ok(Peripheral::Light(Level::of(percent, 100)).into())
});

static PAGE: Action = Action::new("show page", "PIC", |f, _| {
    Ok(PictureOp::Page(f.number("picture", f.len().clamp(1, 2))? as u16).into())
});

const CURVE_LAYOUT: &str = "channel FF RECT colour:3 width step zero:2 ratio:2, or channel 00 (value:2)*";
static CURVE: Action = Action::new("curve", CURVE_LAYOUT, |f, _| {
    let channel = f.between("channel", 1, 0..=u32::from(PLOTS - 1))? as u8;
    match f.code("mode")? {
        0x00 => Ok(Draw::Plot(channel, f.optional_list(|f| f.word("value"))).into()),
        0xFF => {
            let area = f.area("area")?;
            let color = rgb888(f, "colour")?;
            let (width, step) = (f.byte("width")?, f.byte("step")?);
            let plot = Plot { area, color, width, step, zero: f.word("zero")?, ratio: f.word("ratio")? };
            Ok(Draw::SetPlot(channel, plot).into())
        }
        mode => Err(Fault::OutOfRange("mode", mode.into())),
    }
});

/// The module has one run of pictures: symbols, then 200 labels for each of 11 languages, then charts.
fn first_picture(library: u8) -> Result<u16, Fault> {
    const LABELS_AND_CHARTS: [u8; 12] = [2, 4, 6, 9, 12, 15, 17, 19, 21, 23, 25, 27];
    match LABELS_AND_CHARTS.iter().position(|&known| known == library) {
        Some(index) => Ok(182 + 200 * index as u16),
        None if library == 0 => Ok(1),
        None => Err(Fault::OutOfRange("library", library.into())),
    }
}

static ICON: Action = Action::new("draw an icon", "X Y library mode icon:2", |f, _| {
    let at = f.point("at")?;
    let library = f.byte("library")?;
    let transparency = if f.code("mode")? == 0 { Transparency::Corner } else { Transparency::None };
    let icon = f.word("icon")?;
    let number = first_picture(library)?.checked_add(icon).ok_or(Fault::OutOfRange("icon", icon.into()))?;
    Ok(PictureOp::Paste(Paste { transparency, ..Paste::new(PictureId::main(number), at) }).into())
});

fn encode(event: &Event<'_>, _: &Context<'_>, reply: &mut Reply<'_>) {
    if let Event::Identity = event {
        reply.frame(0x00).bytes(b"OK_V1.5\x00\x00\x50\x00\x01");
    }
}
