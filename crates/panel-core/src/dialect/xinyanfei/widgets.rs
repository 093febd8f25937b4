//! Command `80`: reading and writing widgets. The manual's examples omit bytes that its syntax has,
//! so both forms are taken.

use crate::dialect::{Action, Fields, Reply};
use crate::op::{Op, WidgetClass, WidgetId, WidgetOp, WidgetReading, WidgetValue};
use crate::{Fault, Widget};

/// Room for the values of as many widgets as there can be.
pub(super) const RAM: usize = Widget::MAX_COUNT * Widget::RAM;

/// By their code on the wire.
const CLASSES: [WidgetClass; 5] = [
    WidgetClass::Button,
    WidgetClass::Edit,
    WidgetClass::Progress,
    WidgetClass::Slider,
    WidgetClass::Checkbox,
];

pub(super) static WIDGET: Action =
    Action::new("read or write a widget", "PAGE type ID write [mode] [value]", |f, _| {
        let id = WidgetId {
            page: f.word("page")?,
            class: f.choice("widget type", &CLASSES)?,
            number: f.word("id")?,
        };
        access(f, id).map(Op::Widget)
    });

fn access<'a>(f: &mut Fields<'a>, id: WidgetId) -> Result<WidgetOp<'a>, Fault> {
    if id.class == WidgetClass::Progress && f.len() >= 4 {
        return last_number(f, id, 4, 2);
    }
    let write = f.choice("write flag", &[false, true])?;
    match (id.class, write) {
        (WidgetClass::Progress, false) if !f.is_empty() => {
            f.choice("read type", &[WidgetOp::Read(id), WidgetOp::ReadPercent(id)])
        }
        (_, false) => Ok(WidgetOp::Read(id)),
        (WidgetClass::Edit, true) => {
            let append = matches!(f.peek(), [0 | 1, ..]) && f.code("write type")? == 0;
            let text = f.rest("text");
            Ok(if append { WidgetOp::Append(id, text) } else { WidgetOp::Replace(id, text) })
        }
        (WidgetClass::Button, true) => last_number(f, id, 1, 0),
        (WidgetClass::Progress, true) => Err(Fault::TooShort),
        (WidgetClass::Slider | WidgetClass::Checkbox, true) => last_number(f, id, 2, 1),
    }
}

/// A write of `width` bytes, after up to `optional` bytes that change nothing.
fn last_number<'a>(
    f: &mut Fields<'a>,
    id: WidgetId,
    width: usize,
    optional: usize,
) -> Result<WidgetOp<'a>, Fault> {
    for _ in 0..f.len().saturating_sub(width).min(optional) {
        f.code("mode")?;
    }
    Ok(WidgetOp::Set(id, f.number("value", width)? as i32))
}

pub(super) fn encode(&WidgetReading { id, value }: &WidgetReading<'_>, reply: &mut Reply<'_>) {
    let class = CLASSES.iter().take_while(|&&class| class != id.class).count();
    reply.frame(0x80).bytes(&[class as u8]).word(id.page).word(id.number);
    match (value, id.class) {
        // A button is written with 1 for down, and reads 1 for up.
        (WidgetValue::Number(down), WidgetClass::Button) => reply.bytes(&[u8::from(down == 0)]),
        (WidgetValue::Number(number), WidgetClass::Progress) => reply.bytes(&number.to_be_bytes()),
        (WidgetValue::Number(number), _) => reply.word(number as u16),
        (WidgetValue::Percent(percent), _) => reply.bytes(&[percent]),
        (WidgetValue::Text(text), _) => reply.bytes(text),
        (WidgetValue::Decimal { whole, fraction }, _) => {
            reply.bytes(&whole.to_be_bytes()).bytes(&fraction.to_be_bytes())
        }
    };
}
