//! `panel run --trace` and `--record`: the tools that look on while a host is served.

mod header;
mod recorder;
pub(crate) mod syntax;

use std::path::PathBuf;

use panel_core::{Config, Watcher};

use self::recorder::Recorder;
use crate::panel_args::PanelArgs;
use crate::trace::shared::Shared;
use crate::trace::{Listing, Style};

#[derive(Debug, clap::Args)]
pub(crate) struct TrafficArgs {
    /// Explain each frame on standard output, as panel decode does
    #[arg(long)]
    trace: bool,

    /// Write a transcript of bytes, timing, touches, keys and replies, for panel replay
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
}

/// What the flags have started.
pub(crate) struct Traffic {
    listing: Option<Shared<Listing>>,
    recorder: Option<Shared<Recorder>>,
}

impl TrafficArgs {
    /// Call it with the state folder locked, and before the panel is powered up.
    pub(crate) fn start(&self, panel: &PanelArgs, config: &Config) -> anyhow::Result<Traffic> {
        let record = |path| -> anyhow::Result<Shared<Recorder>> {
            let mut recorder = Recorder::create(path)?;
            recorder.begin(&header::make(path, panel, config)?)?;
            Ok(Shared::new(recorder))
        };
        Ok(Traffic {
            listing: self.trace.then(|| {
                Shared::new(Listing::new(&config.dialect.profile, Style::Timed, panel.assets.is_some()))
            }),
            recorder: self.record.as_deref().map(record).transpose()?,
        })
    }
}

impl Traffic {
    pub(crate) fn watchers(&self) -> Vec<Box<dyn Watcher + Send>> {
        self.listing.iter().map(Shared::watcher).chain(self.recorder.iter().map(Shared::watcher)).collect()
    }

    pub(crate) fn finish(self) -> anyhow::Result<()> {
        if let Some(recorder) = self.recorder {
            recorder.lock().finish()?;
        }
        if let Some(listing) = self.listing {
            listing.lock().finish()?;
        }
        Ok(())
    }
}
