//! Reads timestamps, as seconds from an origin that does not matter.

pub(super) const DAY: f64 = 86_400.0;

/// Splits off the numbers that `text` opens with, with one of `separators` between each.
fn numbers<'a>(text: &'a str, separators: &[char]) -> (Vec<&'a str>, &'a str) {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit() || separators.contains(&c));
    let run = text[..text.len() - rest.len()].trim_end_matches(separators);
    (run.split(separators).collect(), &text[run.len()..])
}

/// A time of day, with or without a date, and the text after it.
pub(super) fn clock(text: &str) -> Option<(f64, &str)> {
    let (days, text) = date(text).unwrap_or((0.0, text));
    let (parts, rest) = numbers(text, &[':', '.']);
    let (hour, minute, second, fraction) = match parts[..] {
        [hour, minute, second] => (hour, minute, second, "0"),
        [hour, minute, second, fraction] => (hour, minute, second, fraction),
        _ => return None,
    };
    // Bytes joined by colons can open with digits too.
    let continues = rest.starts_with(|c: char| c.is_ascii_hexdigit())
        || rest.strip_prefix(':').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_hexdigit()));
    if continues
        || !text[hour.len()..].starts_with(':')
        || !text[hour.len() + 1 + minute.len()..].starts_with(':')
    {
        return None;
    }
    // Python's logging puts a comma before the milliseconds.
    let (fraction, rest) = match rest.strip_prefix(',').map(|rest| numbers(rest, &[])) {
        Some((digits, rest)) if parts.len() == 3 && digits[0].len() == 3 => (digits[0], rest),
        _ => (fraction, rest),
    };
    let hour: f64 = hour.parse().ok()?;
    let (hour, rest) = match rest.trim_start().split_at_checked(2) {
        Some(("AM" | "am", rest)) => (hour % 12.0, rest),
        Some(("PM" | "pm", rest)) => (hour % 12.0 + 12.0, rest),
        _ => (hour, skip_zone(rest)),
    };
    let seconds: f64 = format!("{second}.{fraction}").parse().ok()?;
    Some((days * DAY + hour * 3600.0 + minute.parse::<f64>().ok()? * 60.0 + seconds, rest))
}

/// The text after `Z` or `+01:00`. Every line has the same zone, so it changes no wait.
fn skip_zone(text: &str) -> &str {
    match text.as_bytes() {
        [b'Z', ..] => &text[1..],
        [b'+' | b'-', b'0' | b'1', b'0'..=b'9', b':', b'0'..=b'4', b'0' | b'5', rest @ ..]
            if !rest.starts_with(b":") =>
        {
            &text[6..]
        }
        _ => text,
    }
}

/// The time of a whole number that is Unix time from 2001 to 2096, in seconds, milliseconds or less.
pub(super) fn unix(number: &str) -> Option<f64> {
    let is_recent = matches!(number.len(), 10 | 13 | 16 | 19) && number.starts_with(['1', '2', '3']);
    let whole = number.parse::<u64>().ok().filter(|_| is_recent)?;
    Some(whole as f64 / 10_f64.powi(number.len() as i32 - 10))
}

/// A date as a count of days, and the text after it. Unless the year comes first, the order of
/// day and month is unknown, and it counts as zero.
fn date(text: &str) -> Option<(f64, &str)> {
    let (parts, rest) = numbers(text, &['-', '/', '.']);
    let [year, month, day]: [&str; 3] = parts.try_into().ok()?;
    let rest = rest.strip_prefix([' ', 'T', '_'])?.trim_start();
    if year.len() != 4 {
        return Some((0.0, rest));
    }
    // Years that start in March have their leap day last.
    let months = year.parse::<i64>().ok()? * 12 + i64::from(month.parse::<u8>().ok()?) - 3;
    let year = months / 12;
    let month = months % 12;
    let days = year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5;
    Some(((days + i64::from(day.parse::<u8>().ok()?)) as f64, rest))
}

/// A count such as `1.250`, `1.25 s` or `1250ms`, and the text after it. A bare whole number is not one.
pub(super) fn count(text: &str) -> Option<(f64, &str)> {
    let (parts, rest) = numbers(text, &['.']);
    let number: f64 = text[..text.len() - rest.len()].parse().ok()?;
    let unit = rest.trim_start();
    let after = unit.trim_start_matches(char::is_alphabetic);
    match &unit[..unit.len() - after.len()] {
        "s" => Some((number, after)),
        "ms" => Some((number / 1e3, after)),
        "us" | "µs" => Some((number / 1e6, after)),
        // 52.33 may as well be two bytes.
        _ if parts.len() == 2 && (parts[1].len() > 2 || parts[0].len() == 1 || rest.starts_with(']')) => {
            Some((number, rest))
        }
        _ => None,
    }
}
