//! Tries every dialect, and puts them in order.

use std::cmp::Reverse;

use panel_core::dialect::{self, Dialect};
use panel_core::{Config, Setting};

use super::judge::FULL_MARK;
use super::sample::Sample;
use super::trial::Trial;

/// The order within a tie. The rest follow, as [`dialect::ALL`] has them.
const MOST_WIDESPREAD: [&Dialect; 2] = [&dialect::DWIN_HMI, &dialect::DWIN_T5UIC1];
/// Less than half a frame's marks tells no dialects apart.
const TIE_MARGIN: u32 = FULL_MARK / 2 - 1;
const TAIL: [u8; 4] = [0xCC, 0x33, 0xC3, 0x3C];

/// Each dialect's best trial, the likeliest first.
#[derive(Debug)]
pub(super) struct Ranking {
    pub(super) trials: Vec<Trial>,
    leaders: usize,
}

impl Ranking {
    pub(super) fn of(sample: &Sample) -> Self {
        let mut trials = Vec::new();
        for dialect in dialect::ALL {
            trials.push(best_trial(dialect, sample));
        }
        let best = trials.iter().filter(|trial| trial.fits()).map(Trial::marks).max();
        let is_close = |trial: &Trial| trial.fits() && Some(trial.marks() + TIE_MARGIN) >= best;
        let fewest_strays =
            trials.iter().filter_map(|trial| is_close(trial).then_some(trial.stray_bytes)).min();
        let leads = |trial: &Trial| is_close(trial) && Some(trial.stray_bytes) == fewest_strays;
        trials.sort_by_key(|trial| {
            (Reverse(if leads(trial) { u32::MAX } else { trial.marks() }), rarity(trial.config.dialect))
        });
        let leaders: usize = trials.partition_point(leads);
        Self { trials, leaders }
    }

    /// The likeliest dialect and those that tie with it; none if nothing fits.
    pub(super) fn leaders(&self) -> &[Trial] {
        &self.trials[..self.leaders]
    }
}

fn rarity(dialect: &Dialect) -> usize {
    let is_it = |other: &&Dialect| other.name == dialect.name;
    MOST_WIDESPREAD.iter().position(is_it).unwrap_or(usize::MAX)
}

/// The module as it leaves the factory, unless one setting explains the traffic better.
fn best_trial(dialect: &'static Dialect, sample: &Sample) -> Trial {
    let mut best = Trial::run(Config::new(dialect), None, sample);
    for (setting, value, flag) in guesses(dialect, sample) {
        if best.stray_bytes == 0 && best.evidence.clean == best.evidence.frames {
            break;
        }
        let mut config = Config::new(dialect);
        config.factory.set(setting, value);
        let trial = Trial::run(config, Some(flag), sample);
        if trial.marks() > best.marks() {
            best = trial;
        }
    }
    best
}

/// The settings that change how frames are read, each with its `--set`.
fn guesses(dialect: &Dialect, sample: &Sample) -> Vec<(Setting, u32, String)> {
    let mut guesses = Vec::new();
    for &(setting, _) in dialect.profile.settings {
        match setting {
            Setting::CRC => guesses.push((setting, 1, "crc=on".into())),
            Setting::STONE_FONTS => guesses.push((setting, 1, "fonts=stone".into())),
            Setting::ADDRESS => {
                if let Some(address) = busiest_address(&sample.sent()) {
                    guesses.push((setting, address.into(), format!("address={address:02X}")));
                }
            }
            _ => {}
        }
    }
    guesses.push((Setting::UTF8, 1, "encoding=utf-8".into()));
    guesses
}

/// The commonest header on a shared bus, other than the factory's `AA`.
fn busiest_address(sent: &[u8]) -> Option<u8> {
    let mut headers: Vec<u8> = sent.first().copied().into_iter().collect();
    for window in sent.windows(TAIL.len() + 1) {
        headers.extend(window.strip_prefix(&TAIL).unwrap_or_default());
    }
    headers.retain(|header| matches!(header, 0xA0..=0xAF) && *header != 0xAA);
    headers.sort_unstable();
    headers.chunk_by(u8::eq).max_by_key(|run| run.len()).map(|run| run[0])
}
