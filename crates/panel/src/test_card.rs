//! `panel test-card`: a picture that shows what is wrong with a screen's set-up, with no host.

mod card;
mod sheet;

use std::io::{self, Read, Write};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use anyhow::Context;
use panel_assets::settings;
use panel_core::Size;
use panel_runtime::{Flow, Frame, Hardware, Input, InputSender};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::run::screen::{Devices, ScreenArgs};
use card::Card;

/// The flags of `panel test-card`.
#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    screen: ScreenArgs,

    /// The card's size, which is scaled as a host's picture is [default: 800x480; for ili9341, the screen's]
    #[arg(long, value_name = "WxH", value_parser = settings::parse_size)]
    size: Option<Size>,

    /// Write the card to this file, and open no screen
    #[arg(long, value_name = "OUT")]
    png: Option<PathBuf>,
}

/// Shows the card until SIGINT, SIGTERM or the closing of the window.
pub(crate) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let size = args.size.or(args.screen.native_size()).unwrap_or(Size::new(800, 480));
    let mut card = Card::new(size);
    if let Some(path) = &args.png {
        card.frame().picture.save_png(path)?;
        return Ok(ExitCode::SUCCESS);
    }

    let (sender, inputs) = InputSender::channel()?;
    let news =
        News::new(inputs).context("cannot show the card; check the limits on threads and open files")?;
    let Devices { screen, mut hardware } = args.screen.open("panel test-card", size, &sender)?;
    let mut screen =
        screen.context("cannot show the card with --backend none; choose a screen, or use --png")?;
    if let Some(hardware) = &mut hardware {
        hardware.set_backlight(Frame::FULL_BACKLIGHT);
    }
    screen.show(&card.frame())?;
    log::info!("showing the test card; touch each corner's target, and stop with Ctrl-C");
    while screen.wait(news.wake.as_fd())? == Flow::Continue {
        let inputs = news.take();
        if news.stop.load(Ordering::SeqCst) {
            break;
        }
        if !inputs.is_empty() {
            inputs.into_iter().for_each(|input| card.take(input));
            screen.show(&card.frame())?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

/// Touches, keys and signals, behind the one descriptor that a screen sleeps on.
struct News {
    wake: UnixStream,
    inputs: Receiver<Input>,
    stop: Arc<AtomicBool>,
}

impl News {
    fn new(source: Receiver<Input>) -> io::Result<Self> {
        let (mut bell, wake) = UnixStream::pair()?;
        wake.set_nonblocking(true)?;
        let stop: Arc<AtomicBool> = Arc::default();
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register(signal, stop.clone())?;
            signal_hook::low_level::pipe::register(signal, bell.try_clone()?)?;
        }
        let (sender, inputs) = mpsc::channel();
        thread::Builder::new().name("input".into()).spawn(move || {
            while source.recv().is_ok_and(|input| sender.send(input).is_ok()) {
                // A full socket is readable already.
                let _ = bell.write(&[1]);
            }
        })?;
        Ok(Self { wake, inputs, stop })
    }

    /// The input since the last call. `wake` is emptied first, so that none is missed.
    fn take(&self) -> Vec<Input> {
        while matches!((&self.wake).read(&mut [0; 256]), Ok(256)) {}
        self.inputs.try_iter().collect()
    }
}
