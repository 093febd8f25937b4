//! The comments of a transcript that speak to the harness.

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use panel_assets::settings;
use panel_core::dialect::Dialect;
use panel_core::{Config, Size};

/// What the `# panel:`, `# diagnostic:` and `# baud:` lines say.
pub(crate) struct Directives {
    pub(crate) config: Config,
    /// The asset folder, relative to the transcript.
    pub(crate) assets: Option<PathBuf>,
    /// Part of the message of each diagnostic, in order.
    pub(crate) diagnostics: Vec<String>,
    /// The line rate at the end.
    pub(crate) baud: Option<u32>,
}

impl Directives {
    pub(crate) fn parse(dialect: &'static Dialect, transcript: &str) -> Result<Self> {
        let mut directives: Self =
            Self { config: Config::new(dialect), assets: None, diagnostics: Vec::new(), baud: None };
        for (number, line) in (1_u32..).zip(transcript.lines()) {
            directives.read_line(line).with_context(|| format!("line {number}"))?;
        }
        Ok(directives)
    }

    fn read_line(&mut self, line: &str) -> Result<()> {
        match line.trim().strip_prefix('#').and_then(|comment| comment.trim().split_once(':')) {
            Some(("panel", options)) => self.read_options(options)?,
            Some(("diagnostic", text)) => {
                ensure!(!text.is_empty(), "give part of the diagnostic's message");
                self.diagnostics.push(text.trim().to_owned());
            }
            Some(("baud", rate)) => self.baud = Some(rate.trim().parse().context("write # baud: NUMBER")?),
            _ => {}
        }
        Ok(())
    }

    fn read_options(&mut self, options: &str) -> Result<()> {
        let words: Vec<&str> = options.split_whitespace().collect();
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
    let (width, height): (&str, &str) = text.split_once('x')?;
    Some(Size::new(width.parse().ok()?, height.parse().ok()?))
}
