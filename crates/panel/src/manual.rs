//! `panel completions` and `panel man`: help files, generated from the command line's definition.

use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::anyhow;
use clap::Command;
use clap_complete::Shell;
use panel_picture::write_remedy;

#[derive(Debug, clap::Args)]
pub(crate) struct CompletionsArgs {
    /// The shell that will read the script
    #[arg(ignore_case = true)]
    shell: Shell,
}

#[derive(Debug, clap::Args)]
pub(crate) struct ManArgs {
    /// Where to write panel.1 and a page for each command, such as ~/.local/share/man/man1
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

pub(crate) fn completions(args: CompletionsArgs, mut command: Command) -> anyhow::Result<ExitCode> {
    // The generator panics when a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "panel", &mut script);
    crate::stdout::print(script)?;
    Ok(ExitCode::SUCCESS)
}

pub(crate) fn man(args: ManArgs, command: Command) -> anyhow::Result<ExitCode> {
    match fs::create_dir_all(&args.folder).and(clap_mangen::generate_to(command, &args.folder)) {
        Ok(()) => Ok(ExitCode::SUCCESS),
        Err(cause) => {
            Err(anyhow!("cannot write to {}: {cause}; {}", args.folder.display(), write_remedy(&cause)))
        }
    }
}
