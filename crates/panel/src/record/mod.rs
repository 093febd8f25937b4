//! `panel run --trace` and `--record`: the tools that look on while a host is served.

mod header;

use std::io::{self, Stdout};
use std::path::{Path, PathBuf};

use anyhow::anyhow;
use panel_core::{Config, Watchers};
use panel_inspect::{Listing, Shared, Style};
use panel_picture::write_remedy;
use panel_replay::Recorder;

use crate::panel_args::PanelArgs;
use crate::{output, stdout};

#[derive(Debug, clap::Args)]
pub(crate) struct TrafficArgs {
    /// Explain each frame on standard output, as panel decode does
    #[arg(long)]
    trace: bool,

    /// Write a transcript of bytes, timing, touches, keys and replies, for panel replay
    #[arg(long, value_name = "FILE")]
    pub(crate) record: Option<PathBuf>,
}

/// What the flags have started.
pub(crate) struct Traffic {
    listing: Option<Shared<Listing<Stdout>>>,
    recorder: Option<Shared<Recorder>>,
}

impl TrafficArgs {
    /// Call it with the state folder locked, and before the panel is powered up.
    pub(crate) fn start(&self, panel: &PanelArgs, config: &Config) -> anyhow::Result<Traffic> {
        let record = |path| -> anyhow::Result<Shared<Recorder>> {
            if !header::stands_alone(path) {
                output::keep_earlier(path)?;
            }
            let mut recorder = Recorder::create(path).map_err(|cause| explain(path, &cause))?;
            recorder.begin(&header::make(path, panel, config)?).map_err(|cause| explain(path, &cause))?;
            Ok(Shared::new(recorder))
        };
        Ok(Traffic {
            listing: self.trace.then(|| {
                Shared::new(Listing::new(
                    io::stdout(),
                    &config.dialect.profile,
                    Style::Timed,
                    panel.assets.is_some(),
                ))
            }),
            recorder: self.record.as_deref().map(record).transpose()?,
        })
    }
}

impl Traffic {
    pub(crate) fn watchers(&self) -> Watchers {
        self.listing.iter().map(Shared::watcher).chain(self.recorder.iter().map(Shared::watcher)).collect()
    }

    pub(crate) fn finish(self) -> anyhow::Result<()> {
        if let Some(recorder) = self.recorder {
            let mut recorder = recorder.lock();
            recorder.finish().map_err(|cause| explain(recorder.path(), &cause))?;
        }
        if let Some(listing) = self.listing {
            listing.lock().finish().or_else(stdout::write_error)?;
        }
        Ok(())
    }
}

fn explain(path: &Path, cause: &io::Error) -> anyhow::Error {
    anyhow!("cannot record to {}: {cause}; {}", path.display(), write_remedy(cause))
}
