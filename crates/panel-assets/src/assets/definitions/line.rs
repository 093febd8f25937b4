//! One line of the file: `E2h #03: 64, 64, 20, 0xFF8000 // a comment`.

use super::field::{self, FieldKind, Numbering};
use super::layouts::{self, Layout, STOP_ALL, UNPUBLISHED};
use crate::error::Problem;

/// A command and a number.
pub(super) type Name = (u8, u8);

/// The words of a definition, each with what it stands for.
pub(super) type Words = Vec<(FieldKind, u16)>;

/// `line` without its comment, and in ASCII wherever a Chinese keyboard gives the same sign in full width.
pub(super) fn normalize(line: &str) -> String {
    let narrow = |character| match character {
        '！'..='～' => char::from_u32(u32::from(character) - u32::from('！') + u32::from('!')),
        '、' => Some(','),
        '【' => Some('['),
        '】' => Some(']'),
        '\u{200B}' | '\u{FEFF}' => None,
        _ if character.is_whitespace() => Some(' '),
        _ => Some(character),
    };
    let line: String = line.chars().filter_map(narrow).collect();
    let end = [line.find("//"), line.find(" ;")].into_iter().flatten().min().unwrap_or(line.len());
    let line = line[..end].trim_start().trim_end_matches([' ', ',', ';']);
    if line.starts_with([';', '#']) { String::new() } else { line.to_owned() }
}

/// The name in a `[heading]`.
pub(super) fn section(line: &str) -> Option<&str> {
    Some(line.strip_prefix('[')?.strip_suffix(']')?.trim())
}

/// What a line defines, and the text of its values.
pub(super) fn head(line: &str, numbering: Numbering) -> Result<(Name, &str), Problem> {
    let (command, rest) = word(line);
    let (digits, rest) = word(rest.strip_prefix('#').unwrap_or(rest).trim_start());
    // Without either sign, a line of values alone would pass for a definition.
    let marked = line.contains(['#', ':']);
    let Some(opcode) = field::opcode(command).filter(|_| marked) else {
        let line = field::quote(line);
        return Err(Problem::new(
            format!("{line} is no definition"),
            "write each on one line, as in 80h #00: 1, 0, 10, 20",
        ));
    };
    let number = numbering.read(digits).ok_or_else(|| {
        let remedy = match numbering {
            Numbering::Hex => "write #00 to #FF",
            _ if digits.contains(char::is_alphabetic) && Numbering::Hex.read(digits).is_some() => {
                "write it in decimal, or set definition-numbers=hex"
            }
            Numbering::Decimal => "write #00 to #255",
        };
        Problem::new(format!("the number of {opcode:02X}h cannot be {}", field::quote(digits)), remedy)
    })?;
    Ok(((opcode, number), rest.strip_prefix(':').unwrap_or(rest)))
}

/// The text up to the first space or sign of the head, and what follows it.
fn word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_at(text.find([' ', '#', ':']).unwrap_or(text.len()));
    (word, rest.trim_start())
}

/// Compiles the values of a definition.
pub(super) fn words(
    name @ (opcode, number): Name,
    text: &str,
    numbering: Numbering,
) -> Result<Words, Problem> {
    let title = numbering.title(name);
    let layout = Layout::of(opcode).ok_or_else(|| no_layout(opcode))?;
    if number >= STOP_ALL.0 && STOP_ALL.1.contains(&opcode) {
        let most = numbering.title((opcode, STOP_ALL.0 - 1));
        return Err(Problem::new(
            format!("{title} cannot be shown, since that number stops all"),
            format!("go no higher than {most}"),
        ));
    }
    let usage = || layout.usage().join("; or ");
    let values = values(text);
    let fields = layout.fields(values.len()).ok_or_else(|| {
        let plural = if values.len() == 1 { "" } else { "s" };
        Problem::new(format!("{title} has {} value{plural}", values.len()), format!("write {}", usage()))
    })?;
    let mut values = values.into_iter();
    let mut words = Vec::new();
    for field in fields {
        let text = if field.is_written() { values.next() } else { None };
        match field.read(text.unwrap_or_default(), numbering) {
            Ok(word) => words.push((field.kind, word)),
            Err(Problem { cause, remedy }) => {
                return Err(Problem::new(
                    format!("{title}: {cause}"),
                    format!("{remedy} (the fields are {})", usage()),
                ));
            }
        }
    }
    if opcode == SWIPE {
        words.resize(SWIPE_WORDS, (FieldKind::Implied(NO_COMMAND), NO_COMMAND));
    }
    Ok(words)
}

/// A swipe has a command for each of four directions, whether or not its line reaches them all.
const SWIPE: u8 = 0xC9;
const SWIPE_WORDS: usize = 8;
const NO_COMMAND: u16 = 0xFF;

/// Commas or spaces part the values. Nothing between two commas is a value too, so that no later one shifts.
fn values(text: &str) -> Vec<&str> {
    let mut values = Vec::new();
    for part in text.trim().split_terminator(',') {
        match part.trim() {
            "" => values.push(""),
            part => values.extend(part.split_whitespace()),
        }
    }
    values
}

fn no_layout(opcode: u8) -> Problem {
    match layouts::definer(opcode) {
        _ if UNPUBLISHED.contains(&opcode) => Problem::new(
            format!("the fields of {opcode:02X}h are not published, so it cannot be used"),
            "remove the line",
        ),
        other if other != opcode => {
            Problem::new(format!("{opcode:02X}h uses the definitions of {other:02X}h"), "define that")
        }
        _ => Problem::new(
            format!("{opcode:02X}h is no command that takes a definition"),
            "correct or remove the line",
        ),
    }
}
