//! `--smooth` and `--scale`, and writing the picture that they ask for.

use std::path::Path;

use anyhow::ensure;
use panel_core::{Storage, Watcher};
use panel_runtime::{Frame, Picture, Runtime, Smoother};

const MAX_SCALE: i64 = 16;
/// Few programs can open a larger picture.
const MAX_PIXELS: u64 = 1 << 27;

/// How the picture is enlarged.
#[derive(Clone, Debug, clap::Args)]
pub(crate) struct SmoothArgs {
    /// Draw shapes and text anti-aliased, at the resolution of the screen or of --png
    #[arg(long)]
    smooth: bool,

    /// Make the --png file N times as wide and high
    #[arg(long, value_name = "N", requires = "png", value_parser = clap::value_parser!(u32).range(1..=MAX_SCALE))]
    scale: Option<u32>,

    #[arg(skip)]
    smoother: Smoother,
}

impl SmoothArgs {
    /// What draws the watched panel smooth, if that is asked for.
    pub(crate) fn smoother(&self) -> Option<Smoother> {
        self.smooth.then(|| self.smoother.clone())
    }

    /// Whether `--png` has the panel's own pixels.
    pub(crate) fn is_exact(&self) -> bool {
        !self.smooth && self.scale.is_none()
    }

    /// What has to watch the panel.
    pub(crate) fn watcher(&self) -> Option<Box<dyn Watcher + Send>> {
        self.smooth.then(|| Box::new(self.smoother.clone()) as _)
    }

    /// Has the screen of a runtime with [`Self::watcher`] drawn as the flags ask.
    pub(crate) fn apply<T: Storage + Send>(&self, runtime: Runtime<T>) -> Runtime<T> {
        if self.smooth { runtime.with_smoother(self.smoother.clone()) } else { runtime }
    }

    /// Writes the watched panel's `last` picture.
    pub(crate) fn save_png(&self, last: Picture, path: &Path) -> anyhow::Result<()> {
        if self.is_exact() {
            return Ok(last.save_png(path)?);
        }
        let scale = self.scale.unwrap_or(1);
        let size = last.size() * scale;
        ensure!(
            u64::from(size.width) * u64::from(size.height) <= MAX_PIXELS,
            "cannot write {}: {}x{} is over {MAX_PIXELS} pixels; use a smaller --scale",
            path.display(),
            size.width,
            size.height
        );
        let mut frame = Frame::default();
        frame.picture = last;
        if self.smooth {
            self.smoother.prepare(&mut frame);
        }
        Ok(frame.save_enlarged(path, scale)?)
    }
}
