//! Messages for the person at the terminal, on standard error.

use std::io::{self, Write};

use log::{Level, LevelFilter, Log, Metadata, Record};

struct Logger;

/// Sends the `log` macros to standard error.
pub(crate) fn install() {
    if log::set_logger(&Logger).is_ok() {
        log::set_max_level(LevelFilter::Info);
    }
}

impl Log for Logger {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.level() <= log::max_level()
    }

    fn log(&self, record: &Record<'_>) {
        let label: &str = match record.level() {
            Level::Error => "error: ",
            Level::Warn => "warning: ",
            Level::Info | Level::Debug | Level::Trace => "",
        };
        let line: String = format!("panel: {label}{}\n", printable(&record.args().to_string()));
        // If standard error is closed there is nobody left to tell.
        let _: io::Result<()> = io::stderr().write_all(line.as_bytes());
    }

    fn flush(&self) {}
}

/// Messages quote files and hosts, which must not be able to steer the terminal.
fn printable(message: &str) -> String {
    let mut text: String = String::with_capacity(message.len());
    for character in message.chars() {
        if character.is_control() && character != '\n' {
            text.extend(character.escape_default());
        } else {
            text.push(character);
        }
    }
    text
}

#[cfg(test)]
mod tests {
    #[test]
    fn escape_sequences_stay_text() {
        assert_eq!(super::printable("温\x1b[2J\u{9b}\r\n"), "温\\u{1b}[2J\\u{9b}\\r\n");
    }
}
