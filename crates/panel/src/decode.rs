//! `panel decode`: explains a file of traffic, one line a frame.

use std::io;
use std::process::ExitCode;

use panel_replay::{Action, Event, Observer, Replay};

use crate::input::InputArgs;
use crate::panel_args::PanelArgs;
use crate::trace::shared::Shared;
use crate::trace::{Listing, Style};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    source: InputArgs,

    #[command(flatten)]
    panel: PanelArgs,

    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
}

/// The frames are run, because what one means depends on those before it.
pub(crate) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let explain = |error| args.source.explain(error);
    let steps = args.source.open().map_err(explain)?;
    let config = args.panel.config()?;
    let store = args.panel.replay_store(&config)?;
    let style = if args.json { Style::Json } else { Style::Plain };
    let listing = Shared::new(Listing::new(&config.dialect.profile, style, args.panel.assets.is_some()));
    let mut replay = Replay::watched(config, store, vec![listing.watcher()]);

    for step in steps {
        let step = step.map_err(explain)?;
        if !matches!(step.action, Action::Expect(_) | Action::Snapshot(_)) {
            replay.step(&step, &mut Unheard)?;
        }
        if listing.lock().is_closed() {
            break;
        }
    }
    replay.finish(&mut Unheard)?;
    listing.lock().finish()?;
    Ok(ExitCode::SUCCESS)
}

/// The listing has all that it needs as a watcher.
struct Unheard;

impl Observer for Unheard {
    fn observe(&mut self, _event: Event) -> io::Result<()> {
        Ok(())
    }
}
