//! `panel replay --gif` and `--backend window`: a replay as a moving picture.

use std::io;
use std::path::PathBuf;

use panel_replay::{Event, GifWriter, Observer, Screen, Span};
use panel_runtime::Smoother;

use super::window::WindowPlayer;

#[derive(Debug, clap::Args)]
pub(crate) struct PlaybackArgs {
    /// Write an animation of the screen to this GIF file, in exact pixels even with --smooth
    #[arg(long, value_name = "OUT")]
    pub(super) gif: Option<PathBuf>,

    /// Where to show the replay
    #[arg(long, value_enum, default_value_t = BackendArg::None)]
    backend: BackendArg,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum BackendArg {
    /// In a window, in real time; it stays open at the end
    Window,
    /// Nowhere, and as fast as it goes
    None,
}

/// Shows or animates a replay, and passes its events on.
pub(crate) struct Playback<'a, O> {
    observer: &'a mut O,
    gif: Option<GifWriter>,
    player: Option<WindowPlayer>,
}

impl PlaybackArgs {
    pub(crate) fn start<'a, O>(
        &self,
        title: &str,
        smoother: Option<Smoother>,
        screen: &mut dyn Screen,
        observer: &'a mut O,
    ) -> anyhow::Result<Playback<'a, O>> {
        if let (Some(path), Some(_)) = (&self.gif, &smoother) {
            log::info!("{} keeps the exact pixels; --smooth applies to --png and the window", path.display());
        }
        let player = match self.backend {
            BackendArg::Window => Some(WindowPlayer::open(title, screen.screenshot().size(), smoother)?),
            BackendArg::None => None,
        };
        Ok(Playback { observer, gif: self.gif.as_deref().map(GifWriter::create).transpose()?, player })
    }
}

impl<O> Playback<'_, O> {
    /// Ends the animation, and shows the last picture until the window is closed.
    pub(crate) fn finish(self, screen: &mut dyn Screen) -> io::Result<()> {
        if let Some(gif) = self.gif {
            gif.finish(screen)?;
        }
        if let Some(player) = self.player {
            player.finish(screen)?;
        }
        Ok(())
    }
}

impl<O: Observer> Observer for Playback<'_, O> {
    fn observe(&mut self, event: Event) -> io::Result<()> {
        self.observer.observe(event)
    }

    fn hold(&mut self, screen: &mut dyn Screen, span: Span) -> io::Result<()> {
        if let Some(gif) = &mut self.gif {
            gif.hold(screen, span)?;
        }
        if let Some(player) = &mut self.player {
            player.hold(screen, span)?;
        }
        Ok(())
    }
}
