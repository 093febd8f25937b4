//! Chun Fung's TFT driver modules, instruction set V1.6: DWIN's layouts under other opcodes.

use super::classic::{self, Mode, rate_code, setting_byte};
use super::{Action, Command, Context, Dialect, Framing, Profile, Reply};
use crate::op::{Encoding, Flow, Font, System, Text};
use crate::{Color, Event, Fault, Point, Setting};

/// Chun Fung's TFT driver modules.
pub static CHUNFUNG: Dialect = Dialect::new("chunfung", PROFILE, COMMANDS, encode);

const PROFILE: Profile = Profile {
    framing: Framing::Addressed,
    foreground: Color::BLACK,
    background: Color::WHITE,
    settings: &[(Setting::PANEL_TYPE, Some(0x08)), (Setting::PARA1, Some(0x04)), (Setting::PARA2, None)],
    ..Profile::DEFAULT
};

static COMMANDS: &[Command] = &[
    Command::new(0x7C, &SET_CRC, "3.0"),
    Command::new(0x00, &HANDSHAKE, "3.1.1"),
    Command::new(0x50, &classic::PALETTE, "3.2.1"),
    Command::new(0x51, &classic::SPACING, "3.2.2"),
    Command::new(0x52, &classic::PICK_BACKGROUND, "3.2.3"),
    Command::new(0x53, &classic::PICK_FOREGROUND, "3.2.4"),
    Command::new(0x63, &TEXT_8, "3.3.1"),
    Command::new(0x64, &classic::TEXT_16, "3.3.2"),
    Command::new(0x65, &classic::TEXT_32, "3.3.3"),
    Command::new(0x7E, &classic::TEXT_12, "3.3.4"),
    Command::new(0x7F, &classic::TEXT_24, "3.3.5"),
    Command::new(0x98, &ANY_TEXT, "3.3.6"),
    Command::new(0x60, &classic::ERASE_POINTS, "3.4.1"),
    Command::new(0x61, &classic::POINTS, "3.4.2"),
    Command::new(0x44, &classic::MOVING_CURVE, "3.4.3"),
    Command::new(0x42, &classic::VIDEO_MEMORY, "3.4.4"),
    Command::new(0x66, &classic::LINES, "3.5.1"),
    Command::new(0x6D, &classic::ERASE_LINES, "3.5.2"),
    Command::new(0x45, &classic::CLEARING_SPECTRUM, "3.5.3"),
    Command::new(0x46, &classic::LINE_CHART, "3.5.4"),
    Command::new(0x67, &CIRCLES, "3.6"),
    Command::new(0x69, &classic::FRAMES, "3.7.1"),
    Command::new(0x79, &classic::ERASE_FRAMES, "3.7.2"),
    Command::new(0x74, &classic::FLOOD_FILL, "3.8.1"),
    Command::new(0x62, &classic::CLEAR, "3.8.2"),
    Command::new(0x6A, &classic::CLEAR_AREAS, "3.8.3"),
    Command::new(0x6B, &classic::FILL_AREAS, "3.8.4"),
    Command::new(0x6C, &classic::INVERT_AREAS, "3.8.5"),
    Command::new(0x70, &classic::ROTATE_LEFT, "3.8.6"),
    Command::new(0x71, &classic::ROTATE_RIGHT, "3.8.7"),
    Command::new(0x72, &classic::SHIFT_LEFT, "3.8.8"),
    Command::new(0x73, &classic::SHIFT_RIGHT, "3.8.9"),
    Command::new(0x68, &QR, "3.18"),
];

const RATES: [u32; 16] = {
    let mut rates: [u32; 16] = classic::RATES;
    (rates[0x0E], rates[0x0F]) = (460_800, 921_600);
    rates
};

static SET_CRC: Action = Action::new("set CRC mode", "on 00", |f, _| {
    let echo: &[u8] = f.peek();
    let on: bool = f.choice("on", &[false, true])?;
    f.code("reserved")?;
    // A host that cannot know the mode sends the CRC in any case.
    f.skip(&[0x18, 0xB0]);
    Ok(System::SetCrc { on, echo }.into())
});

static HANDSHAKE: Action = Action::new("handshake", "[00]", |f, _| {
    f.skip(&[0]);
    Ok(System::Identify.into())
});

static TEXT_8: Action = Action::new("text 8", classic::TEXT_LAYOUT, |f, _| classic::plain(f, classic::FONT_8, Flow::Wrap));

static ANY_TEXT: Action = Action::new("text in any font", classic::ANY_TEXT_LAYOUT, |f, _| {
    let (at, _library): (Point, u8) = (f.point("at")?, f.code("library")?);
    let mode: Mode = Mode(f.code("mode")? & !(Mode::VERTICAL | Mode::RESTORE));
    let font: Font = mode.font(f.code("size")?)?;
    let text: Text<'_> = mode.text(f, at, font)?;
    if text.encoding == Encoding::DoubleByte {
        return Err(Fault::OutOfRange("encoding", mode.charset().into()));
    }
    Ok(f.text(text).into())
});

static CIRCLES: Action = Action::new("circles and arcs", classic::ARCS_LAYOUT, |f, _| {
    // 3.6.2: a larger radius is refused, and half degrees are dropped.
    classic::figures(f, |f| classic::circle_or_arc(f, 0xB5, 2))
});

static QR: Action = Action::new("QR code", classic::QR_LAYOUT, |f, _| classic::qr(f, |_| 1));

fn encode(event: &Event<'_>, context: &Context<'_>, reply: &mut Reply<'_>) {
    let byte = |setting: Setting| -> u8 { setting_byte(context, setting) };
    match *event {
        Event::Identity => {
            let settings: [u8; 4] =
                [byte(Setting::PANEL_TYPE), rate_code(context, &RATES), byte(Setting::PARA1), byte(Setting::PARA2)];
            reply.frame(0x00).bytes(b"LCDV1.6").bytes(&settings).bytes(&[context.page as u8]);
        }
        Event::Echo(data) => _ = reply.frame(context.opcode).bytes(data),
    }
}
