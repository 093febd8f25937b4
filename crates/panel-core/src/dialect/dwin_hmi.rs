//! DWIN's classic HMI instruction set, also sold by STONE.
//!
//! The original manual is not public. Sections name the source instead: "TA" is DWIN's T5L_TA
//! guide, "hosts" is public firmware, and a dialect's name is that clone's manual.

use super::classic::{self, Mode, rate_code, setting_byte};
use super::{Action, Command, Context, Decoded, Dialect, Fields, Profile, Reply};
use crate::op::{Draw, Encoding, Flow, Font, Text};
use crate::{Color, Event, Fault, Point, Setting, Size};

/// DWIN's classic HMI modules, and STONE's.
pub static DWIN_HMI: Dialect = Dialect::new("dwin-hmi", PROFILE, COMMANDS, encode);

const PROFILE: Profile = Profile {
    settings: &[
        (Setting::PANEL_TYPE, None),
        (Setting::PARA1, None),
        (Setting::STONE_FONTS, None),
        (Setting::RESTORE_BACKGROUND, None),
    ],
    ..Profile::DEFAULT
};

static COMMANDS: &[Command] = &[
    Command::new(0x00, &classic::HANDSHAKE, "TA"),
    Command::new(0x40, &PALETTE, "TA"),
    Command::new(0x41, &classic::SPACING, "TA"),
    Command::new(0x42, &classic::PICK_BACKGROUND, "TA"),
    Command::new(0x43, &classic::PICK_FOREGROUND, "TA"),
    Command::new(0x45, &classic::TEXT_BOX, "hosts"),
    Command::new(0x53, &TEXT_8, "hosts"),
    Command::new(0x6E, &TEXT_12, "TA"),
    Command::new(0x54, &TEXT_16, "TA"),
    Command::new(0x6F, &TEXT_24, "TA"),
    Command::new(0x55, &TEXT_32, "TA"),
    Command::new(0x98, &ANY_TEXT, "TA"),
    Command::new(0x52, &classic::CLEAR, "TA"),
    Command::new(0x50, &classic::ERASE_POINTS, "TA"),
    Command::new(0x51, &classic::POINTS, "TA"),
    Command::new(0x56, &classic::LINES, "TA"),
    Command::new(0x5D, &classic::ERASE_LINES, "TA"),
    Command::new(0x59, &classic::FRAMES, "TA"),
    Command::new(0x69, &classic::ERASE_FRAMES, "TA"),
    Command::new(0x5A, &classic::CLEAR_AREAS, "TA"),
    Command::new(0x5B, &classic::FILL_AREAS, "TA"),
    Command::new(0x5C, &classic::INVERT_AREAS, "TA"),
    Command::new(0x57, &CIRCLES, "hosts"),
    Command::new(0x64, &classic::FLOOD_FILL, "hosts"),
    Command::new(0x74, &classic::MOVING_CURVE, "hosts"),
    Command::new(0x75, &classic::CLEARING_SPECTRUM, "hosts"),
    Command::new(0x76, &classic::LINE_CHART, "hosts"),
    Command::new(0x78, &classic::OFFSET_LINES, "hosts"),
    Command::new(0x60, &classic::ROTATE_LEFT, "hosts"),
    Command::new(0x61, &classic::ROTATE_RIGHT, "hosts"),
    Command::new(0x62, &classic::SHIFT_LEFT, "hosts"),
    Command::new(0x63, &classic::SHIFT_RIGHT, "hosts"),
    Command::new(0x72, &classic::VIDEO_MEMORY, "chunfung"),
    Command::new(0x96, &QR, "TA"),
];

/// Screen sizes by panel type, from STONE's newer table.
const SIZES: [Size; 14] = [
    Size::new(320, 240),
    Size::new(480, 272),
    Size::new(640, 480),
    Size::new(800, 480),
    Size::new(800, 600),
    Size::new(240, 320),
    Size::new(272, 480),
    Size::new(480, 640),
    Size::new(480, 800),
    Size::new(600, 800),
    Size::new(1024, 768),
    Size::new(768, 1024),
    Size::new(1024, 600),
    Size::new(600, 1024),
];

static PALETTE: Action = Action::new("set palette", "foreground background (RGB565, or 3 bytes each)", |f, context| {
    if f.len() != 6 {
        return (classic::PALETTE.decode)(f, context);
    }
    let mut color = |name: &'static str| -> Result<Color, Fault> {
        let [_, rgb @ ..] = f.number(name, 3)?.to_be_bytes();
        Ok(Color::from_rgb(rgb))
    };
    Ok(Draw::Palette(color("foreground")?, color("background")?).into())
});

static TEXT_8: Action = Action::new("text 8", classic::TEXT_LAYOUT, |f, _| plain(f, classic::FONT_8));
static TEXT_12: Action = Action::new("text 12", classic::TEXT_LAYOUT, |f, _| plain(f, Font::of_height(12)));
static TEXT_16: Action = Action::new("text 16", classic::TEXT_LAYOUT, |f, _| plain(f, Font::of_height(16)));
static TEXT_24: Action = Action::new("text 24", classic::TEXT_LAYOUT, |f, _| plain(f, Font::of_height(24)));
static TEXT_32: Action = Action::new("text 32", classic::TEXT_LAYOUT, |f, _| plain(f, Font::of_height(32)));

fn plain<'a>(f: &mut Fields<'a>, font: Font) -> Decoded<'a> {
    classic::plain(f, font, Flow::Teletype)
}

static ANY_TEXT: Action = Action::new("text in any font", classic::ANY_TEXT_LAYOUT, |f, context| {
    /// The heights that STONE's libraries `20` to `27` stand for.
    const STONE_HEIGHTS: [u32; 8] = [12, 16, 24, 32, 48, 64, 96, 128];
    let (at, library): (Point, u8) = (f.point("at")?, f.code("library")?);
    let (mode, size): (Mode, u8) = (Mode(f.code("mode")? | Mode::GLYPHS), f.code("size")?);
    let stone: Option<&u32> =
        STONE_HEIGHTS.get(usize::from(library.wrapping_sub(0x20))).filter(|_| context.settings.is_on(Setting::STONE_FONTS));
    let font: Font = stone.map_or_else(|| mode.font(size), |&height| Ok(Font::of_height(height)))?;
    let mut text: Text<'_> = Text { flow: Flow::Teletype, ..mode.text(f, at, font)? };
    if stone.is_some() {
        text.encoding = Encoding::Latin1;
    }
    text.restore |= text.background.is_none() && context.settings.is_on(Setting::RESTORE_BACKGROUND);
    Ok(f.text(text).into())
});

static CIRCLES: Action = Action::new("circles and arcs", classic::ARCS_LAYOUT, |f, _| {
    classic::figures(f, |f| classic::circle_or_arc(f, crate::MAX_SIDE as u16, 1))
});

static QR: Action = Action::new("QR code", classic::QR_LAYOUT, |f, _| {
    // 45 modules while the text fits in them, and then 73.
    classic::qr(f, |length| if length <= 154 { 7 } else { 14 })
});

fn panel_type(context: &Context<'_>) -> u8 {
    let by_size = || -> u8 { SIZES.iter().position(|&size| size == context.screen).unwrap_or(3) as u8 };
    context.settings.get(Setting::PANEL_TYPE).map_or_else(by_size, |code| code as u8)
}

fn encode(event: &Event<'_>, context: &Context<'_>, reply: &mut Reply<'_>) {
    if *event == Event::Identity {
        let settings: [u8; 3] = [panel_type(context), rate_code(context, &classic::RATES), setting_byte(context, Setting::PARA1)];
        let page: [u8; 2] = context.page.to_be_bytes();
        reply.frame(0x00).bytes(b"OK_V2.5").bytes(&settings).bytes(&page[usize::from(context.page <= 0xFF)..]);
    }
}
