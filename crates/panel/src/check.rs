//! `panel check`: what an asset folder holds, and each fault in it.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use anyhow::Context;
use panel_assets::{Assets, Item, Project};

use crate::panel_args::PanelArgs;
use crate::stdout::Stdout;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    panel: PanelArgs,
}

pub(crate) fn run(Args { mut panel }: Args) -> anyhow::Result<ExitCode> {
    // Taken out of the flags, so that a fault in panel.toml or T5UIC1.CFG is listed with the rest and stops nothing.
    let dir = panel.assets.take().context("there is nothing to check; name a folder with --assets")?;
    let (project, mut faults) = Project::check_as(&dir, panel.named_dialect()?);
    if let (None, Some(dialect)) = (&panel.dialect, project.dialect) {
        panel.dialect = Some(dialect.name.to_owned());
    }
    let config = panel.config()?;
    let inventory = Assets::check_with(&dir, config.dialect, &config.overrides)?;
    faults.extend(inventory.faults);

    let assets = count(inventory.items.len(), "asset");
    let total = format!("{assets} for {}, {}", config.dialect.name, count(faults.len(), "fault"));
    list(&dir, &inventory.items, &total)?;
    for file in &inventory.ignored {
        log::warn!("ignoring {file}");
    }
    for warning in &inventory.warnings {
        log::warn!("{warning}");
    }
    for fault in &faults {
        log::error!("{fault}");
    }
    Ok(if faults.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// File names come last, since Chinese ones would upset any column after them.
fn list(dir: &Path, items: &[Item], total: &str) -> io::Result<()> {
    let mut stdout = Stdout::new();
    for Item { title, path, summary, .. } in items {
        let name = path.strip_prefix(dir).unwrap_or(path).display().to_string();
        let summary = summary.as_deref().unwrap_or("unusable");
        writeln!(stdout, "{title:<19} {summary:<31} {}", name.escape_debug())?;
    }
    writeln!(stdout, "{total}")
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
