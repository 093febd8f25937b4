//! `panel export`: writes the state's pictures and libraries as an asset folder.

use std::fs::{self, ReadDir};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::ensure;
use panel_assets::State;

use crate::panel_args::PanelArgs;

/// The flags of `panel export`.
#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// A new or empty folder
    #[arg(value_name = "DIR")]
    folder: PathBuf,

    #[command(flatten)]
    panel: PanelArgs,
}

/// Exports every record that it can, even after one has failed.
pub(crate) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let source = args.panel.state_dir(&args.panel.config()?)?;
    ensure!(source.exists(), "there is no state folder {}; check --dialect and --state", source.display());
    let target = args.folder.display();
    let is_empty = |mut entries: ReadDir| entries.next().is_none();
    ensure!(
        !args.folder.exists() || fs::read_dir(&args.folder).is_ok_and(is_empty),
        "cannot export to {target}: it is not an empty folder; name a new one"
    );

    let mut state = State::open(&source)?;
    let mut written = 0;
    let mut failed = false;
    for key in state.keys() {
        match state.export(key, &args.folder) {
            Ok(None) => {}
            Ok(Some(path)) => {
                log::info!("wrote {key} to {}", path.display());
                written += 1;
            }
            Err(error) => {
                log::error!("{error}");
                failed = true;
            }
        }
    }
    if written == 0 && !failed {
        log::info!("{} holds no picture or library; nothing was written", source.display());
    }
    Ok(if failed { ExitCode::from(crate::UNUSABLE) } else { ExitCode::SUCCESS })
}
