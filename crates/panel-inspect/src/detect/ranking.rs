//! Tries every dialect, and puts them in order.

use std::cmp::Reverse;

use panel_core::dialect::Dialect;
use panel_core::{Config, Setting};

use super::judge::FULL_MARK;
use super::sample::Sample;
use super::trial::Trial;

/// Less than half a frame's marks tells no dialects apart.
const TIE_MARGIN: u32 = FULL_MARK / 2 - 1;

/// Each dialect's best trial, the likeliest first.
#[derive(Debug)]
pub struct Ranking {
    pub(super) trials: Vec<Trial>,
    leaders: usize,
}

impl Ranking {
    /// Plays `sample` in each of `dialects`.
    pub fn of(sample: &Sample, dialects: &[&'static Dialect]) -> Self {
        let mut trials: Vec<_> = dialects.iter().map(|dialect| best_trial(dialect, sample)).collect();
        let best = trials.iter().filter(|trial| trial.fits()).map(Trial::marks).max();
        let is_close = |trial: &Trial| trial.fits() && Some(trial.marks() + TIE_MARGIN) >= best;
        let fewest_strays =
            trials.iter().filter_map(|trial| is_close(trial).then_some(trial.stray_bytes)).min();
        let leads = |trial: &Trial| is_close(trial) && Some(trial.stray_bytes) == fewest_strays;
        trials.sort_by_key(|trial| {
            Reverse((
                if leads(trial) { u32::MAX } else { trial.marks() },
                trial.config.dialect.profile.popularity,
            ))
        });
        let leaders = trials.partition_point(leads);
        Self { trials, leaders }
    }

    /// The module that explains the traffic best, unless nothing fits.
    pub fn best(&self) -> Option<Config> {
        self.leaders().first().map(|trial| trial.config)
    }

    /// The likeliest dialect and those that tie with it; none if nothing fits.
    pub(super) fn leaders(&self) -> &[Trial] {
        &self.trials[..self.leaders]
    }
}

/// The module as it leaves the factory, unless one setting explains the traffic better.
fn best_trial(dialect: &'static Dialect, sample: &Sample) -> Trial {
    let mut best = Trial::run(Config::new(dialect), None, sample);
    for (setting, value, flag) in guesses(dialect, &best.evidence.hints) {
        if best.stray_bytes == 0 && best.evidence.clean == best.evidence.frames {
            break;
        }
        let trial = Trial::run(Config::new(dialect).with_setting(setting, value), Some(flag), sample);
        if trial.marks() > best.marks() {
            best = trial;
        }
    }
    best
}

/// The settings that change how frames are read, each with its `--set`.
fn guesses(dialect: &Dialect, hints: &[(Setting, u32)]) -> Vec<(Setting, u32, String)> {
    let mut guesses = Vec::new();
    for &(setting, _) in dialect.profile.settings {
        match setting {
            Setting::CRC => guesses.push((setting, 1, "crc=on".into())),
            Setting::STONE_FONTS => guesses.push((setting, 1, "fonts=stone".into())),
            Setting::ADDRESS => {
                if let Some(address) = commonest(setting, hints) {
                    guesses.push((setting, address, format!("address={address:02X}")));
                }
            }
            _ => {}
        }
    }
    guesses.push((Setting::UTF8, 1, "encoding=utf-8".into()));
    guesses
}

/// The value of `setting` that would have let the most skipped frames run.
fn commonest(setting: Setting, hints: &[(Setting, u32)]) -> Option<u32> {
    let mut values: Vec<_> = hints.iter().filter(|hint| hint.0 == setting).map(|hint| hint.1).collect();
    values.sort_unstable();
    values.chunk_by(u32::eq).max_by_key(|run| run.len()).map(|run| run[0])
}
