//! Settings written as `KEY=VALUE`.

use std::fmt;

use panel_core::{Setting, Settings};

struct Key {
    name: &'static str,
    setting: Setting,
    values: Values,
}

enum Values {
    /// A decimal number from the first to the second.
    Number(u32, u32),
    /// One of these words.
    Words(&'static [(&'static str, u32)]),
}

const SWITCH: Values = Values::Words(&[("on", 1), ("off", 0)]);

const KEYS: &[Key] = &[
    Key { name: "baud", setting: Setting::BAUD, values: Values::Number(1, 100_000_000) },
    Key { name: "fonts", setting: Setting::STONE_FONTS, values: Values::Words(&[("dwin", 0), ("stone", 1)]) },
    Key { name: "restore-background", setting: Setting::RESTORE_BACKGROUND, values: SWITCH },
    Key {
        name: "text-mode-byte",
        setting: Setting::TEXT_MODE_BYTE,
        values: Values::Words(&[("guess", 0), ("always", 1), ("never", 2)]),
    },
];

/// The least Jaro similarity at which one key passes for a misspelling of another.
const ALIKE: f64 = 0.7;

/// A setting that makes no sense. Its message says what to write.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct SettingError(String);

/// Reads `KEY=VALUE` assignments, of which the last for each key wins.
pub fn parse(assignments: impl IntoIterator<Item: AsRef<str>>) -> Result<Settings, SettingError> {
    let mut settings: Settings = Settings::new();
    for assignment in assignments {
        let assignment: &str = assignment.as_ref();
        let (name, value): (&str, &str) = assignment.split_once('=').unwrap_or((assignment, ""));
        let key: &Key = find(name.trim())?;
        settings.set(key.setting, key.read(value.trim())?);
    }
    Ok(settings)
}

/// Every key with the values it takes, such as `fonts=dwin|stone`.
pub fn usage() -> impl Iterator<Item = String> {
    KEYS.iter().map(Key::to_string)
}

fn find(name: &str) -> Result<&'static Key, SettingError> {
    let plain: String = name.to_ascii_lowercase().replace('_', "-");
    KEYS.iter().find(|key| key.name == plain).ok_or_else(|| {
        let likeliest: Option<(f64, &Key)> =
            KEYS.iter().map(|key| (strsim::jaro(&plain, key.name), key)).max_by(|a, b| a.0.total_cmp(&b.0));
        let remedy: String = match likeliest {
            Some((likeness, key)) if likeness >= ALIKE => format!("did you mean {key}?"),
            _ => format!("the settings are {}", usage().collect::<Vec<String>>().join(", ")),
        };
        SettingError(format!("there is no setting {name:?}; {remedy}"))
    })
}

impl Key {
    fn read(&self, value: &str) -> Result<u32, SettingError> {
        let number: Option<u32> = match self.values {
            Values::Number(least, most) => {
                value.parse().ok().filter(|number| (least..=most).contains(number))
            }
            Values::Words(words) => {
                words.iter().find(|(word, _)| word.eq_ignore_ascii_case(value)).map(|&(_, number)| number)
            }
        };
        number.ok_or_else(|| match value {
            "" => SettingError(format!("{} has no value; write {self}", self.name)),
            _ => SettingError(format!("{} cannot be {value:?}; write {self}", self.name)),
        })
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.values {
            Values::Number(least, most) => write!(f, "{}={least}..{most}", self.name),
            Values::Words(words) => {
                let words: Vec<&str> = words.iter().map(|&(word, _)| word).collect();
                write!(f, "{}={}", self.name, words.join("|"))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_value_of_each_key_wins() {
        let settings = parse(["baud=9600", "Fonts = STONE", "text_mode_byte=never", "baud=115200"]).unwrap();
        let expected = [(Setting::BAUD, 115_200), (Setting::STONE_FONTS, 1), (Setting::TEXT_MODE_BYTE, 2)];
        assert_eq!(settings.iter().collect::<Vec<_>>(), expected);
    }

    #[test]
    fn each_mistake_says_what_to_write() {
        for (assignment, remedy) in [
            ("font=stone", "did you mean fonts=dwin|stone?"),
            ("baudrate=9600", "did you mean baud="),
            ("zzz=1", "the settings are baud="),
            ("baud=0", "write baud=1.."),
            ("restore-background", "has no value; write restore-background=on|off"),
        ] {
            let message = parse([assignment]).unwrap_err().to_string();
            assert!(message.contains(remedy), "{message}");
        }
    }
}
