//! A frame's fields, as its protocol has named them.

use std::fmt;

use panel_core::dialect::Value;
use panel_core::{Area, Color, Point};
use panel_replay::{Hex, Text};
use serde_json::json;

/// How many bytes of a field a line shows.
const MAX_BYTES_SHOWN: usize = 24;

pub(super) struct Field {
    name: &'static str,
    value: Shown,
}

/// A [`Value`] that outlives its frame.
enum Shown {
    Number(i64),
    Code(u8),
    Address(u16),
    Point(Point),
    Area(Area),
    Color(Color),
    Text(String),
    Bytes(Vec<u8>),
}

impl Field {
    pub(super) fn new(name: &'static str, value: Value<'_>) -> Self {
        let value = match value {
            Value::Number(number) => Shown::Number(number),
            Value::Code(code) => Shown::Code(code),
            Value::Address(address) => Shown::Address(address),
            Value::Point(point) => Shown::Point(point),
            Value::Area(area) => Shown::Area(area),
            Value::Color(color) => Shown::Color(color),
            Value::Text(characters) => Shown::Text(Text::spell(characters)),
            Value::Bytes(bytes) => Shown::Bytes(bytes.to_vec()),
            other => Shown::Text(format!("{other:?}")),
        };
        Self { name, value }
    }

    pub(super) fn json_with_kind(&self) -> serde_json::Value {
        let mut object = self.json();
        match self.value {
            Shown::Color(_) => object["kind"] = json!("color"),
            Shown::Code(_) | Shown::Address(_) => object["kind"] = json!("hex"),
            _ => {}
        }
        object
    }

    pub(super) fn json(&self) -> serde_json::Value {
        let value = match &self.value {
            Shown::Number(number) => json!(number),
            Shown::Code(code) => json!(code),
            Shown::Address(address) => json!(address),
            Shown::Point(point) => json!([point.x, point.y]),
            Shown::Area(area) => json!([area.left, area.top, area.right, area.bottom]),
            Shown::Color(color) => json!(color.0),
            Shown::Text(text) => json!(text),
            Shown::Bytes(bytes) => json!(Hex(bytes).to_string()),
        };
        json!({ "name": self.name, "value": value })
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}=", self.name.replace(' ', "-"))?;
        match &self.value {
            Shown::Number(number) => write!(f, "{number}"),
            Shown::Code(code) => write!(f, "0x{code:02X}"),
            Shown::Address(address) => write!(f, "0x{address:04X}"),
            Shown::Point(point) => write!(f, "({},{})", point.x, point.y),
            Shown::Area(area) => write!(f, "({},{})-({},{})", area.left, area.top, area.right, area.bottom),
            Shown::Color(color) => write!(f, "0x{:04X}", color.0),
            // `Debug` escapes all that does not print: controls, and the marks that reorder text.
            Shown::Text(text) => write!(f, "{text:?}"),
            Shown::Bytes(bytes) if bytes.len() > MAX_BYTES_SHOWN => {
                write!(f, "[{} … {} bytes]", Hex(&bytes[..MAX_BYTES_SHOWN]), bytes.len())
            }
            Shown::Bytes(bytes) => write!(f, "[{}]", Hex(bytes)),
        }
    }
}
