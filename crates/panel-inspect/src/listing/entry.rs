//! One line of the listing, for people or as JSON.

use std::fmt;

use panel_core::{Diagnostic, Point};
use panel_replay::Hex;
use serde_json::{Value, json};

use super::fields::Field;
use crate::printable;

/// How many fields a line shows. A list of points can have hundreds.
const MAX_FIELDS_SHOWN: usize = 16;

pub(super) enum Entry {
    Frame {
        offset: u64,
        opcode: Option<u8>,
        name: Option<&'static str>,
        data: Vec<u8>,
        fields: Vec<Field>,
    },
    /// What was drawn, where no field says so: a number, or a string from a table.
    Text(Point, String),
    Diagnostic(Diagnostic),
    Reply(Vec<u8>),
    /// A touch, a key or a restart, in a transcript's words.
    Input(String),
}

impl Entry {
    pub(super) fn json(&self, millis: u64, field: fn(&Field) -> Value) -> String {
        let mut object = match self {
            Self::Frame { offset, opcode, name, data, fields } => json!({
                "type": "frame",
                "offset": offset,
                "opcode": opcode,
                "name": name,
                "fields": fields.iter().map(field).collect::<Vec<Value>>(),
                "data": Hex(data).to_string(),
            }),
            Self::Text(at, text) => json!({ "type": "text", "x": at.x, "y": at.y, "text": text }),
            Self::Diagnostic(diagnostic) => {
                json!({ "type": "diagnostic", "offset": diagnostic.offset, "message": diagnostic.to_string() })
            }
            Self::Reply(reply) => json!({ "type": "reply", "bytes": Hex(reply).to_string() }),
            Self::Input(input) => json!({ "type": "input", "input": input }),
        };
        object["ms"] = json!(millis);
        printable::json(&object.to_string())
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Frame { offset, opcode, name, fields, .. } => {
                let opcode = opcode.map(|opcode| format!("{opcode:02X} ")).unwrap_or_default();
                write!(f, "{offset:8}  {opcode}{}", name.unwrap_or("unknown"))?;
                for (index, field) in fields.iter().take(MAX_FIELDS_SHOWN).enumerate() {
                    write!(f, "{}{field}", if index == 0 { "  " } else { " " })?;
                }
                match fields.len().saturating_sub(MAX_FIELDS_SHOWN) {
                    0 => Ok(()),
                    more => write!(f, " … {more} more"),
                }
            }
            Self::Text(at, text) => write!(f, "{:8}  =  {text:?} at ({},{})", "", at.x, at.y),
            Self::Diagnostic(diagnostic) => write!(f, "{:8}  !  {diagnostic}", diagnostic.offset),
            Self::Reply(reply) => write!(f, "{:8}  <  {}", "", Hex(reply)),
            Self::Input(input) => write!(f, "{:8}  *  {input}", ""),
        }
    }
}
