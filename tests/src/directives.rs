//! The comments of a transcript that are instructions to the harness.

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use panel_assets::settings;
use panel_core::dialect::Dialect;
use panel_core::{Config, Size};

/// What must hold at one line of the transcript.
pub(crate) enum Assertion {
    /// The brightness, from 0 to 1000.
    Backlight(u16),
    /// The milliseconds of each beep since the last such line.
    Beeps(Vec<u32>),
    /// The sounds since the last such line, as in `1, 2 repeated, stop`.
    Sounds(String),
}

/// What the `# panel:`, `# diagnostic:`, `# baud:`, `# backlight:`, `# beeps:` and `# sounds:` lines say.
pub(crate) struct Directives {
    pub(crate) config: Config,
    /// The asset folder, relative to the transcript.
    pub(crate) assets: Option<PathBuf>,
    /// Part of the message of each diagnostic, in order.
    pub(crate) diagnostics: Vec<String>,
    /// The line rate at the end.
    pub(crate) baud: Option<u32>,
    /// Each assertion with its line number, in order.
    pub(crate) assertions: Vec<(u64, Assertion)>,
}

impl Directives {
    pub(crate) fn parse(dialect: &'static Dialect, transcript: &str) -> Result<Self> {
        let mut directives = Self {
            config: Config::new(dialect),
            assets: None,
            diagnostics: Vec::new(),
            baud: None,
            assertions: Vec::new(),
        };
        for (number, line) in (1..).zip(transcript.lines()) {
            directives.read_line(number, line).with_context(|| format!("line {number}"))?;
        }
        Ok(directives)
    }

    fn read_line(&mut self, number: u64, line: &str) -> Result<()> {
        match line.trim().strip_prefix('#').and_then(|comment| comment.trim().split_once(':')) {
            Some(("panel", options)) => self.read_options(options)?,
            Some(("diagnostic", text)) => {
                ensure!(!text.is_empty(), "give part of the diagnostic's message");
                self.diagnostics.push(text.trim().to_owned());
            }
            Some(("baud", rate)) => self.baud = Some(rate.trim().parse().context("write # baud: NUMBER")?),
            Some(("backlight", level)) => {
                let level = level.trim().parse().context("write # backlight: 0 to 1000")?;
                self.assertions.push((number, Assertion::Backlight(level)));
            }
            Some(("beeps", lengths)) => {
                let lengths: Result<_, _> =
                    lengths.trim().trim_start_matches("none").split_whitespace().map(str::parse).collect();
                self.assertions
                    .push((number, Assertion::Beeps(lengths.context("write # beeps: MILLISECONDS…")?)));
            }
            Some(("sounds", list)) => {
                self.assertions.push((number, Assertion::Sounds(list.trim().to_owned())))
            }
            _ => {}
        }
        Ok(())
    }

    fn read_options(&mut self, options: &str) -> Result<()> {
        let words: Vec<_> = options.split_whitespace().collect();
        for option in words.chunks(2) {
            match *option {
                ["--size", size] => self.config.size = Some(parse_size(size).context("write --size WxH")?),
                ["--assets", folder] => self.assets = Some(folder.into()),
                ["--set", assignment] => self.config.overrides.merge(&settings::parse([assignment])?),
                _ => bail!("`{}` is not --size WxH, --assets DIR or --set KEY=VALUE", option.join(" ")),
            }
        }
        Ok(())
    }
}

fn parse_size(text: &str) -> Option<Size> {
    let (width, height) = text.split_once('x')?;
    Some(Size::new(width.parse().ok()?, height.parse().ok()?))
}
