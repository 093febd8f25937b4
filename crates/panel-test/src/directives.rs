//! The comments of a transcript that are instructions to the test.

use std::path::Path;

use panel_assets::settings;

use crate::Options;

const NAMES: [&str; 7] = ["panel", "diagnostic", "baud", "backlight", "beeps", "sounds", "frames"];
const ONLY_ONCE: &str = "this is checked at the end of the transcript; give it once";
const FLAGS: &str = "--dialect D, --size WxH, --assets DIR, --state DIR, --baud N or --set KEY=VALUE";

/// What must hold at one line of the transcript.
pub(crate) enum Assertion {
    /// The brightness, from 0 to 1000.
    Backlight(u16),
    /// The milliseconds of each beep since the last such line.
    Beeps(Vec<u32>),
    /// The sounds since the last such line, as in `1, 2 repeated, stop`.
    Sounds(String),
}

/// What a transcript's directives say.
#[derive(Default)]
pub(crate) struct Directives {
    pub(crate) options: Options,
    /// Part of the message of each diagnostic, in order.
    pub(crate) diagnostics: Vec<String>,
    /// The line rate at the end.
    pub(crate) baud: Option<u32>,
    /// How many frames the host sends.
    pub(crate) frames: Option<u64>,
    /// Each assertion with its line number, in order.
    pub(crate) assertions: Vec<(u64, Assertion)>,
}

impl Directives {
    /// Paths in `transcript` are relative to `folder`.
    pub(crate) fn parse(transcript: &str, folder: &Path, options: Options) -> Result<Self, String> {
        let mut directives = Self { options, ..Self::default() };
        let transcript = transcript.replace("\r\r\n", "\n").replace("\r\n", "\n");
        for (number, line) in (1..).zip(transcript.split(['\r', '\n'])) {
            let Some(comment) = line.trim().strip_prefix('#').map(str::trim) else { continue };
            directives
                .read_comment(number, comment, folder)
                .map_err(|message| format!("line {number}: {message}"))?;
        }
        Ok(directives)
    }

    fn read_comment(&mut self, number: u64, comment: &str, folder: &Path) -> Result<(), String> {
        match comment.split_once(':') {
            Some((name, value)) if NAMES.contains(&name) => self.read(number, name, value.trim(), folder),
            _ => match meant(comment) {
                Some(meant) => Err(format!("this is no directive; write `# {meant}`, or reword the comment")),
                None => Ok(()),
            },
        }
    }

    fn read(&mut self, number: u64, name: &str, value: &str, folder: &Path) -> Result<(), String> {
        match name {
            "panel" => self.read_flags(value, folder)?,
            "diagnostic" if value.is_empty() => return Err("give part of the diagnostic's message".into()),
            "diagnostic" => self.diagnostics.push(value.to_owned()),
            "baud" if self.baud.is_some() => return Err(ONLY_ONCE.into()),
            "frames" if self.frames.is_some() => return Err(ONLY_ONCE.into()),
            "baud" => self.baud = Some(value.parse().map_err(|_| "write # baud: NUMBER")?),
            "frames" => self.frames = Some(value.parse().map_err(|_| "write # frames: NUMBER")?),
            "backlight" => {
                let level = value.parse().map_err(|_| "write # backlight: 0 to 1000")?;
                self.assertions.push((number, Assertion::Backlight(level)));
            }
            "beeps" => {
                let lengths: Result<_, _> =
                    value.trim_start_matches("none").split_whitespace().map(str::parse).collect();
                let lengths = lengths.map_err(|_| "write # beeps: MILLISECONDS…, or # beeps: none")?;
                self.assertions.push((number, Assertion::Beeps(lengths)));
            }
            _ => self.assertions.push((number, Assertion::Sounds(value.to_owned()))),
        }
        Ok(())
    }

    fn read_flags(&mut self, flags: &str, folder: &Path) -> Result<(), String> {
        let options = &mut self.options;
        let mut words = words(flags);
        while let Some(word) = words.next() {
            let (flag, value) =
                word.split_once('=').unwrap_or_else(|| (word, words.next().unwrap_or_default()));
            match flag {
                _ if value.is_empty() => return Err(format!("`{flag}` has no value; write {FLAGS}")),
                "--dialect" => {
                    options.dialect = Some(panel_dialects::by_name(value).ok_or_else(|| {
                        let names: Vec<_> =
                            panel_dialects::all().iter().map(|dialect| dialect.name).collect();
                        format!("there is no dialect {value:?}; choose from {}", names.join(", "))
                    })?);
                }
                "--size" => {
                    options.size =
                        Some(settings::parse_size(value).map_err(|error| format!("--size: {error}"))?)
                }
                "--assets" => options.assets = Some(folder.join(value)),
                "--state" => options.state = Some(folder.join(value)),
                "--baud" => {
                    let baud = value
                        .parse()
                        .ok()
                        .filter(|&baud| baud > 0)
                        .ok_or("write --baud and a rate, such as 9600")?;
                    options.settings.set(panel_core::Setting::BAUD, baud);
                }
                "--set" => {
                    options.settings.merge(&settings::parse([value]).map_err(|error| error.to_string())?)
                }
                _ => return Err(format!("`{flag} {value}` is not {FLAGS}")),
            }
        }
        Ok(())
    }
}

/// Splits at blanks, except between quotes.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split('"').enumerate().flat_map(|(index, part)| {
        let is_quoted = index % 2 == 1;
        part.split(move |c: char| !is_quoted && c.is_whitespace()).filter(|word| !word.is_empty())
    })
}

/// The directive that a comment was meant to be. Prose passes: both its first word and what follows
/// must look like a directive's.
fn meant(comment: &str) -> Option<String> {
    let (word, rest) = comment.split_at(comment.find([':', '=', ' ', '\t'])?);
    let word = word.to_lowercase();
    let value = rest.trim_start().strip_prefix(':').map(str::trim);
    let is_near = |name: &str| strsim::damerau_levenshtein(&word, name) <= name.len() / 3;
    let Some(value) = value else {
        let number = rest.trim_start_matches(['=', ' ', '\t']);
        if NAMES.contains(&word.as_str()) && number.parse::<u64>().is_ok() {
            return Some(format!("{word}: {number}"));
        }
        return (is_near("panel") && rest.trim_start().starts_with("--")).then(|| format!("panel:{rest}"));
    };
    if ["--dialect", "--size", "--assets", "--state", "--set"].iter().any(|flag| value.starts_with(flag)) {
        return Some(format!("panel: {value}"));
    }
    if ["dialect", "size", "assets"].into_iter().any(is_near) && !value.is_empty() && !value.contains(' ') {
        let flag = ["dialect", "size", "assets"].into_iter().find(|name| is_near(name))?;
        return Some(format!("panel: --{flag} {value}"));
    }
    let is_listed = |word: &str| word.parse::<u32>().is_ok() || ["none", "repeated", "stop"].contains(&word);
    let is_list = !value.is_empty() && value.split([' ', ',']).filter(|word| !word.is_empty()).all(is_listed);
    let fits = |name: &str| match name {
        "panel" => value.starts_with('-'),
        "diagnostic" => true,
        _ => is_list,
    };
    NAMES.into_iter().find(|name| is_near(name) && fits(name)).map(|name| format!("{name}: {value}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_misspelt_directive_is_told_from_prose() {
        for (comment, directive) in [
            ("pannel: --size 4x2", "panel: --size 4x2"),
            ("panel --dialect levetop", "panel: --dialect levetop"),
            ("Panel : --size 4x2", "panel: --size 4x2"),
            ("options: --assets x", "panel: --assets x"),
            ("dialect: levetop", "panel: --dialect levetop"),
            ("diagnostics: too short", "diagnostic: too short"),
            ("backlite: 500", "backlight: 500"),
            ("frames 5", "frames: 5"),
            ("baud=9600", "baud: 9600"),
            ("buad: 9600", "baud: 9600"),
            ("beep: none", "beeps: none"),
            ("sound: 1, 2 repeated", "sounds: 1, 2 repeated"),
        ] {
            assert_eq!(meant(comment).as_deref(), Some(directive));
        }
        for prose in
            ["Note: 5", "bad: a frame", "Backlight: off and on", "step: 2", "panel replay a --dialect b", "x"]
        {
            assert_eq!(meant(prose), None, "{prose}");
        }
    }

    #[test]
    fn flags_take_quotes_and_equals_signs() {
        let line = r#"# panel: --dialect=LEVETOP --assets "my pages" --set baud=9600"#;
        let options = Directives::parse(line, Path::new("tests"), Options::default()).unwrap().options;
        assert_eq!(options.dialect.unwrap().name, "levetop");
        assert_eq!(options.assets.unwrap(), Path::new("tests").join("my pages"));
        assert_eq!(options.settings.get(panel_core::Setting::BAUD), Some(9600));
    }
}
