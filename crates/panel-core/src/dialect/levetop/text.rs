//! Strings, picture digits and QR codes.

use super::{flag, small, tag};
use crate::dialect::{Action, Context, Decoded, Fields};
use crate::op::{Call, Caption, Digits, Draw, Expander, Font, Index, Ink, Tag, Text, TextOp};
use crate::{Color, PictureId, Point, Setting, Size};

/// Every number of the eight text commands and of the digits has a place to remember its last string in.
pub(super) const SLOTS: usize = 9 * 256;

fn slot(Tag { opcode, number }: Tag) -> u16 {
    let series = if opcode < 0xC0 { 8 } else { (opcode >> 2 & 4) | (opcode & 3) };
    u16::from_be_bytes([series, number])
}

const LAYOUT: &str = "nn string";

fn with_string<'a>(f: &mut Fields<'a>, context: &Context<'_>, expand: Expander) -> Decoded<'a> {
    let call = Call::new(tag(f, context)?, expand);
    Ok(Call { string: f.text(Text::new(Point::zero(), Font::of_height(0))).bytes, ..call }.into())
}

fn caption<'a>(
    call: &Call<'a>,
    text: Text<'_>,
    colors: [Color; 2],
    transparent: bool,
    width: u16,
) -> Decoded<'a> {
    let [foreground, background] = colors.map(|color| Some(Ink::Color(color)));
    let text =
        Text { foreground, background: background.filter(|_| !transparent), ..text.saying(call.string) };
    Ok(TextOp::Caption(Caption { width, ..Caption::new(slot(call.tag), text) }).into())
}

fn font(height: u32, library: u8) -> Font {
    Font::of_height(height.clamp(2, 254)).from_library(library, Index::Gb2312)
}

pub(super) static TEXT: Action = Action::new("text", LAYOUT, |f, context| {
    const SIZES: [Setting; 4] =
        [Setting::FONT_1_SIZE, Setting::FONT_2_SIZE, Setting::FONT_3_SIZE, Setting::FONT_4_SIZE];
    with_string(f, context, |f, call, context| {
        let library = small(f, "font")?;
        let at = f.point("at")?;
        let width = f.word("width")?;
        let colors = [f.color("foreground")?, f.color("background")?];
        let scale = Size::new(f.word("wide")?.clamp(1, 4).into(), f.word("high")?.clamp(1, 4).into());
        let transparent = flag(f, "transparent")?;
        let aligned = flag(f, "alignment")?;
        let known = f.word("height")?.into();
        let chosen =
            SIZES.get(usize::from(library.wrapping_sub(1))).and_then(|&size| context.settings.get(size));
        let height =
            chosen.or((known > 0).then_some(known)).unwrap_or(context.settings.value(Setting::FONT_SIZE));
        let mut font = font(height, library);
        (font.narrow, font.wide) = (font.narrow.component_mul(scale), font.wide.component_mul(scale));
        caption(call, Text { aligned, ..Text::new(at, font) }, colors, transparent, width)
    })
});

pub(super) static LARGE_TEXT: Action = Action::new("large text", LAYOUT, |f, context| {
    with_string(f, context, |f, call, context| {
        let at = f.point("at")?;
        let colors = [f.color("foreground")?, f.color("background")?];
        let font = font(context.settings.value(Setting::LARGE_FONT_SIZE), call.tag.opcode);
        let bold = flag(f, "bold")?;
        let transparent = flag(f, "transparent")?;
        let aligned = flag(f, "alignment")?;
        caption(call, Text { bold, aligned, ..Text::new(at, font) }, colors, transparent, 0)
    })
});

pub(super) static DIGITS: Action = Action::new("picture digits", "nn digits", |f, context| {
    with_string(f, context, |f, call, _| {
        let strip = PictureId::main(f.word("picture")?);
        let at = f.point("at")?;
        let from_right = flag(f, "direction")?;
        let ink = f.color("foreground")?;
        let paper = f.color("background")?;
        let colors = (ink, (!flag(f, "transparent")?).then_some(paper));
        Ok(TextOp::Digits(Digits {
            slot: slot(call.tag),
            strip,
            at,
            from_right,
            string: call.string,
            colors,
        })
        .into())
    })
});

pub(super) static QR: Action = Action::new("QR code", LAYOUT, |f, context| {
    with_string(f, context, |f, call, _| {
        Ok(Draw::Qr {
            at: f.point("at")?,
            scale: small(f, "size")?,
            version: 1,
            data: call.string,
            quiet_zone: true,
        }
        .into())
    })
});
