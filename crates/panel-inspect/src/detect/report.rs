//! What `panel detect` prints.

use std::collections::{BTreeMap, BTreeSet};

use panel_core::{Album, Key, PictureId, Point, Size};

use super::judge::Evidence;
use super::ranking::Ranking;
use super::sample::Sample;
use super::trial::Trial;

/// The sizes that modules are sold in, lying down.
const SCREENS: [(u32, u32); 11] = [
    (320, 240),
    (480, 272),
    (480, 320),
    (640, 480),
    (800, 480),
    (800, 600),
    (1024, 600),
    (1024, 768),
    (1280, 800),
    (1366, 768),
    (1920, 1080),
];
/// How many commands are named for each flaw.
const MAX_LABELS: usize = 4;

impl Ranking {
    /// The verdict, what the host needs of a screen, and the evidence. `baud` is a live line's rate.
    pub fn report(&self, sample: &Sample, baud: Option<u32>) -> String {
        let mut lines = match self.leaders() {
            [] => vec![refusal(sample, baud.is_some())],
            [first, others @ ..] => findings(first, others, sample, baud),
        };
        if self.trials.iter().any(|trial| trial.evidence.frames > 0) {
            lines.push(String::new());
            lines.extend(self.trials.iter().map(row));
        }
        if sample.is_full() {
            lines.push(format!("\nOnly the first {} bytes were looked at.", sample.bytes));
        }
        lines.join("\n") + "\n"
    }
}

fn refusal(sample: &Sample, is_live: bool) -> String {
    let reason = match (sample.bytes, is_live) {
        (0, false) => "the capture holds no bytes from the host; check that it was saved",
        (0, true) => {
            "the line was silent; join the host's TX to RX and ground to ground, and restart the host"
        }
        (_, false) => "no dialect reads these bytes; check the rate, and that this is the line from the host",
        (_, true) => {
            "no dialect reads these bytes; check the signal's levels, or name another rate with --baud"
        }
    };
    format!("nothing fits: {reason}")
}

fn findings(first: &Trial, others: &[Trial], sample: &Sample, baud: Option<u32>) -> Vec<String> {
    let Evidence { frames, clean, reach, .. } = first.evidence;
    let rate = baud.map(|baud| format!(" at {baud} baud")).unwrap_or_default();
    let mut lines = vec![format!("{} fits{rate}: {clean} of {frames} frames are clean", name(first))];
    let screen = reach.map(smallest_screen);
    if !others.is_empty() {
        lines.push(tie(first, others, sample, screen.unwrap_or(first.config.dialect.profile.size)));
    }
    let mut flags = format!("--dialect {}", name(first));
    if let Some((Point { x, y }, Size { width, height })) = reach.zip(screen) {
        lines.push(format!("screen: {width}x{height} is the smallest that fits; x reaches {x} and y {y}"));
        flags += &format!(" --size {width}x{height}");
    } else {
        lines.push("screen: unknown, as the host sends no coordinates".into());
    }
    lines.extend(records(&first.missing));
    if !first.evidence.cells.is_empty() {
        let cell = |(width, height): &(u32, u32)| format!("{width}x{height}");
        lines.push(format!("fonts: {}", list(first.evidence.cells.iter().map(cell))));
    }
    flags.extend(first.setting.iter().map(|setting| format!(" --set {setting}")));
    flags.extend(baud.map(|baud| format!(" --baud {baud}")));
    lines.push(format!("flags: {flags}"));
    lines
}

fn tie(first: &Trial, others: &[Trial], sample: &Sample, size: Size) -> String {
    let screens = first.screens(sample, size);
    let compare = |other| {
        let is_same = pictures(other).eq(pictures(first)) && other.screens(sample, size) == screens;
        format!("{} (draws {})", name(other), if is_same { "the same" } else { "differently" })
    };
    format!("ties with: {}", list(others.iter().map(compare)))
}

fn pictures(trial: &Trial) -> impl Iterator<Item = &Key> {
    trial.missing.iter().filter(|key| matches!(key, Key::Picture(_)))
}

fn smallest_screen(reach: Point) -> Size {
    // Many hosts give the width and height as the far corner, which is one pixel past the edge.
    let (x, y) = (reach.x.max(0).unsigned_abs(), reach.y.max(0).unsigned_abs());
    SCREENS
        .into_iter()
        .flat_map(|(long, short)| [Size::new(long, short), Size::new(short, long)])
        .find(|size| x <= size.width && y <= size.height)
        .unwrap_or(Size::new(x + 1, y + 1))
}

/// A line for each kind of record that the host asks for.
fn records(keys: &BTreeSet<Key>) -> Vec<String> {
    let mut kinds: BTreeMap<String, Vec<u16>> = BTreeMap::new();
    for &key in keys {
        let (kind, number) = match key {
            Key::Picture(PictureId { album, number }) => match album {
                Album::Decoded => continue,
                Album::Main => ("pictures".into(), number),
                Album::Icons(library) => (format!("icons of library {library}"), number),
                other => (format!("pictures ({})", format!("{other:?}").to_lowercase()), number),
            },
            Key::Library(number) => ("libraries".into(), number.into()),
            Key::Definition { opcode, number } => (format!("definitions of {opcode:02X}h"), number.into()),
            Key::Sound(number) => ("sounds".into(), number.into()),
            _ => continue,
        };
        kinds.entry(kind).or_default().push(number);
    }
    let line = |(kind, numbers): (String, Vec<u16>)| format!("{kind}: {}", ranges(&numbers));
    kinds.into_iter().map(line).collect()
}

/// Rising numbers, as `1, 4-7`.
fn ranges(numbers: &[u16]) -> String {
    list(numbers.chunk_by(|a, b| b - a == 1).map(|run| match run {
        [first, _, .., last] => format!("{first}-{last}"),
        _ => list(run.iter().map(u16::to_string)),
    }))
}

fn row(trial: &Trial) -> String {
    let evidence = &trial.evidence;
    if evidence.frames == 0 {
        return format!("  {:<15}  0%  no frames", name(trial));
    }
    let mut parts = vec![format!("{} clean", evidence.clean)];
    for (flaw, labels) in &evidence.flaws {
        let distinct: BTreeSet<&str> = labels.iter().flatten().map(String::as_str).collect();
        let mut named: Vec<_> = distinct.iter().copied().take(MAX_LABELS).collect();
        named.extend((distinct.len() > MAX_LABELS).then_some("..."));
        let named = if named.is_empty() { String::new() } else { format!(" ({})", named.join(" ")) };
        parts.push(format!("{} {}{named}", labels.len(), flaw.name()));
    }
    if trial.stray_bytes > 0 {
        parts.push(format!("{} bytes outside frames", trial.stray_bytes));
    }
    if evidence.expects > 0 {
        parts.push(format!("{} of {} replies as expected", evidence.expects_met, evidence.expects));
    }
    parts.extend(trial.setting.iter().map(|setting| format!("with {setting}")));
    format!("  {:<15}{:>3}%  {}", name(trial), 100 * trial.marks() / trial.possible_marks(), parts.join(", "))
}

fn name(trial: &Trial) -> &'static str {
    trial.config.dialect.name
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<String>>().join(", ")
}
