//! `panel test-card`: a picture that shows what is wrong with a screen's set-up, with no host.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Context;
use panel_assets::settings;
use panel_core::Size;
use panel_runtime::{Frame, Hardware, TestCard};

use crate::screen::{Devices, ScreenArgs};

/// The flags of `panel test-card`.
#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    screen: ScreenArgs,

    /// The card's size, which is scaled as a host's picture is [default: 800x480; for spi, the screen's]
    #[arg(long, value_name = "WxH", value_parser = settings::parse_size)]
    size: Option<Size>,

    /// Write the card to this file, and open no screen
    #[arg(long, value_name = "OUT")]
    png: Option<PathBuf>,
}

/// Shows the card until a signal or the closing of the window.
pub(crate) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let size = args.size.or(args.screen.native_size()?).unwrap_or(Size::new(800, 480));
    if let Some(path) = &args.png {
        TestCard::picture(size).save_png(path)?;
        return Ok(ExitCode::SUCCESS);
    }

    let card = TestCard::new(size)?;
    card.stop_on_signals().context("cannot show the card; check the limits on threads and open files")?;
    let Devices { screen, mut hardware } = args.screen.open("panel test-card", size, &card.input())?;
    let mut screen =
        screen.context("cannot show the card with --backend none; choose a screen, or use --png")?;
    if let Some(hardware) = &mut hardware {
        hardware.set_backlight(Frame::FULL_BACKLIGHT);
    }
    card.run(&mut *screen)?;
    Ok(ExitCode::SUCCESS)
}
