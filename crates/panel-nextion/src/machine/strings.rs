//! The instructions that convert, cut and measure text.

use alloc::vec::Vec;

use super::Machine;
use super::expressions::Value;
use crate::failure::{Failure, Result};
use crate::number;
use crate::script::{Expression, Instruction};

impl Machine<'_, '_> {
    /// Each has a source, a destination, and perhaps more arguments.
    pub(super) fn convert(&mut self, instruction: Instruction, arguments: &[Expression]) -> Result<()> {
        let (source, destination) = (self.evaluate(&arguments[0])?, self.destination(&arguments[1])?);
        let (more, encoding) = (&arguments[2..], self.project.encoding);
        let result = match (instruction, source) {
            (Instruction::Cov | Instruction::Covx, source) => match (source, self.numbers(more)?) {
                (Value::Number(value), [digits, format @ 0..=2]) => {
                    Value::Text(number::write(value, digits, format))
                }
                (Value::Text(mut text), [_, format @ 0..=2]) => {
                    text.retain(|&byte| format != 1 || byte != b',');
                    Value::Number(number::read(&text, if format == 2 { 16 } else { 10 }))
                }
                _ => return Err(Failure::Range),
            },
            (_, Value::Number(_)) => return Err(Failure::Types),
            (Instruction::Strlen, Value::Text(text)) => {
                Value::Number(encoding.characters(&text).count() as i32)
            }
            (Instruction::Btlen, Value::Text(text)) => Value::Number(text.len() as i32),
            (Instruction::Substr, Value::Text(text)) => {
                let [from, count] = self.numbers(more)?.map(|number| number.max(0) as usize);
                Value::Text(encoding.characters(&text).skip(from).take(count).flatten().copied().collect())
            }
            (_, Value::Text(text)) => {
                let separator = self.text(&more[0])?;
                self.charge(text.len() * (separator.len() / 64));
                Value::Text(field(&text, &separator, self.number(&more[1])?))
            }
        };
        self.write(destination, result)
    }
}

/// It is empty if there are too few.
fn field(mut text: &[u8], separator: &[u8], index: i32) -> Vec<u8> {
    let find = |text: &[u8]| text.windows(separator.len().max(1)).position(|window| window == separator);
    for _ in 0..index.cast_unsigned() {
        let Some(at) = find(text) else { return Vec::new() };
        text = &text[at + separator.len()..];
    }
    text[..find(text).unwrap_or(text.len())].into()
}
