//! Writes the pictures of a replay as a GIF, each as the rectangle that has changed.

use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use gif::{DisposalMethod, Encoder, Frame, Repeat};
use panel_core::{Area, Color, Point, Size};
use panel_picture::{OutputFile, Picture, write_remedy};

use super::pace::GifPace;
use crate::{Event, Observer, Screen, Span};

/// Browsers slow down a frame that is shorter.
const MIN_DELAY: Duration = Duration::from_millis(20);
/// A longer pause is cut to this.
const MAX_DELAY: Duration = Duration::from_secs(10);
/// How long the last picture stays, at least, before the animation starts again.
const LAST_DELAY: Duration = Duration::from_secs(2);
/// A GIF's unit of time.
const TICK_MS: u128 = 10;
/// For a rectangle of over 256 colours: from 1 (best) to 30 (fastest).
const QUANTISER_SPEED: i32 = 10;
/// Where a GIF has its width and height.
const SIZE_OFFSET: u64 = 6;

/// An [`Observer`] that writes a replay as a looping GIF. The file is complete after [`Self::finish`].
pub struct GifWriter {
    path: PathBuf,
    encoder: Encoder<BufWriter<OutputFile>>,
    pace: GifPace,
    /// What a viewer has after `pending`. It grows to the largest screen that the host has chosen.
    canvas: Picture,
    /// The newest frame, whose delay is not known yet.
    pending: Option<Frame<'static>>,
    /// How long that has been on show.
    pending_for: Duration,
    /// How long the screen has been ahead of it, if it is.
    stale_for: Option<Duration>,
}

impl GifWriter {
    /// Starts the file. An earlier one stays until [`Self::finish`].
    pub fn create(path: &Path) -> io::Result<Self> {
        let begin = || {
            // The size is filled in at the end.
            let mut encoder =
                Encoder::new(BufWriter::new(OutputFile::create(path)?), 1, 1, &[]).map_err(into_io)?;
            encoder.set_repeat(Repeat::Infinite).map_err(into_io)?;
            Ok(encoder)
        };
        Ok(Self {
            path: path.into(),
            encoder: begin().map_err(|cause| explain(path, cause))?,
            pace: GifPace::default(),
            canvas: Picture::default(),
            pending: None,
            pending_for: Duration::ZERO,
            stale_for: None,
        })
    }

    /// Adds the last picture, and closes the file.
    pub fn finish(mut self, screen: &mut dyn Screen) -> io::Result<()> {
        self.add_frame(&screen.screenshot())?;
        self.pending_for = self.pending_for.max(LAST_DELAY);
        self.write_pending()?;
        let Size { width, height } = self.canvas.size();
        let size = [(width as u16).to_le_bytes(), (height as u16).to_le_bytes()];
        let close = || {
            let mut file = self.encoder.into_inner().map_err(into_io)?.into_inner()?;
            file.seek(SeekFrom::Start(SIZE_OFFSET))?;
            file.write_all(size.as_flattened())?;
            file.commit()
        };
        close().map_err(|cause| explain(&self.path, cause))
    }

    /// Starts a frame, unless `picture` is what the last one shows.
    fn add_frame(&mut self, picture: &Picture) -> io::Result<()> {
        let next = padded(picture, self.canvas.size());
        let Some(area) = difference(&self.canvas, &next) else { return Ok(()) };
        self.write_pending()?;
        self.pending = Some(encode_area(&next, area));
        self.canvas = next;
        Ok(())
    }

    fn write_pending(&mut self) -> io::Result<()> {
        let Some(mut frame) = self.pending.take() else { return Ok(()) };
        let millis = self.pending_for.min(MAX_DELAY).as_millis();
        frame.delay = (millis / TICK_MS) as u16;
        self.pending_for = Duration::from_millis((millis % TICK_MS) as u64);
        self.encoder.write_frame(&frame).map_err(|cause| explain(&self.path, into_io(cause)))
    }
}

impl Observer for GifWriter {
    fn observe(&mut self, _event: Event) -> io::Result<()> {
        Ok(())
    }

    fn hold(&mut self, screen: &mut dyn Screen, span: Span) -> io::Result<()> {
        let changed = screen.take_change();
        let mut length = self.pace.length(span, changed);
        if changed || self.pending.is_none() {
            self.stale_for.get_or_insert_default();
        }
        if let Some(stale_for) = self.stale_for {
            length = length.saturating_add(stale_for);
            self.stale_for = (length < MIN_DELAY).then_some(length);
            if self.stale_for.is_some() {
                return Ok(());
            }
            self.add_frame(&screen.screenshot())?;
        }
        self.pending_for = self.pending_for.saturating_add(length);
        Ok(())
    }
}

/// `picture`, with black to its right and below it up to `least`.
fn padded(picture: &Picture, least: Size) -> Picture {
    let mut padded = Picture::black(picture.size().component_max(least));
    for ((_, to), from) in padded.rows_mut(Area::of(picture.size())).zip(rows(picture)) {
        to.copy_from_slice(from);
    }
    padded
}

/// The smallest rectangle around the pixels that differ.
fn difference(old: &Picture, new: &Picture) -> Option<Area> {
    if old.size() != new.size() {
        return Some(Area::of(new.size()));
    }
    let in_row = |(y, (old, new)): (i32, (&[u16], &[u16]))| {
        if old == new {
            return None;
        }
        let differs = |x: &usize| old[*x] != new[*x];
        let left = (0..new.len()).find(differs)?;
        let right = (0..new.len()).rfind(differs)?;
        Some(Area::between(Point::new(left as i32, y), Point::new(right as i32, y)))
    };
    (0..).zip(rows(old).zip(rows(new))).filter_map(in_row).reduce(Area::union)
}

fn encode_area(picture: &Picture, area: Area) -> Frame<'static> {
    let Size { width, height } = area.size();
    let mut samples = Vec::new();
    for row in rows(picture).skip(area.top as usize).take(height as usize) {
        for &pixel in &row[area.left as usize..=area.right as usize] {
            samples.extend(Color(pixel).to_rgb());
        }
    }
    Frame {
        left: area.left as u16,
        top: area.top as u16,
        dispose: DisposalMethod::Keep,
        ..Frame::from_rgb_speed(width as u16, height as u16, &samples, QUANTISER_SPEED)
    }
}

fn rows(picture: &Picture) -> impl Iterator<Item = &[u16]> {
    picture.pixels().chunks_exact(picture.size().width as usize)
}

fn explain(path: &Path, cause: io::Error) -> io::Error {
    io::Error::other(format!("cannot write {}: {cause}; {}", path.display(), write_remedy(&cause)))
}

/// Keeps the kind of a failed write, on which the remedy depends.
fn into_io(error: gif::EncodingError) -> io::Error {
    match error {
        gif::EncodingError::Io(cause) => cause,
        other => io::Error::other(other),
    }
}
