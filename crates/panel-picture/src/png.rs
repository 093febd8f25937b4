//! Reading and writing PNG files.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};

use panel_core::{Color, MAX_SIDE, Size};

use crate::{OutputFile, Picture, write_remedy};

/// Why a PNG file could not be used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PngError {
    /// It could not be written.
    #[error("cannot write {}: {cause}; {}", path.display(), write_remedy(cause))]
    Write {
        /// The file.
        path: PathBuf,
        /// What went wrong.
        cause: io::Error,
    },
    /// It could not be read, or is no picture of a screen.
    #[error("cannot read {}: {cause}; name a readable PNG file", path.display())]
    Read {
        /// The file.
        path: PathBuf,
        /// What went wrong.
        cause: io::Error,
    },
}

impl Picture {
    /// Writes it as 8-bit RGB, which [`load_png`](Self::load_png) reads back exactly.
    pub fn save_png(&self, path: &Path) -> Result<(), PngError> {
        self.to_png()
            .and_then(|file| OutputFile::save(path, &file))
            .map_err(|cause| PngError::Write { path: path.into(), cause })
    }

    /// Reads any PNG, narrowing its colours to RGB565 and ignoring transparency.
    pub fn load_png(path: &Path) -> Result<Self, PngError> {
        File::open(path).and_then(Self::decode).map_err(|cause| PngError::Read { path: path.into(), cause })
    }

    /// The bytes of the file that [`save_png`](Self::save_png) writes.
    pub fn to_png(&self) -> io::Result<Vec<u8>> {
        let samples: Vec<u8> = self.pixels.iter().flat_map(|&pixel| Color(pixel).to_rgb()).collect();
        let mut file = Vec::new();
        let mut writer = write_header(&mut file, self.size)?;
        writer.write_image_data(&samples)?;
        writer.finish()?;
        Ok(file)
    }

    fn decode(file: File) -> io::Result<Self> {
        let mut decoder = png::Decoder::new(BufReader::new(file));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info()?;
        let length = reader
            .output_buffer_size()
            .filter(|_| reader.info().width.max(reader.info().height) <= MAX_SIDE)
            .ok_or_else(|| io::Error::other(format!("it is over {MAX_SIDE} pixels wide or high")))?;
        let mut samples = vec![0; length];
        let frame = reader.next_frame(&mut samples)?;
        let pixels = samples[..frame.buffer_size()]
            .chunks_exact(frame.color_type.samples())
            .map(|pixel| match *pixel {
                [red, green, blue, ..] => Color::from_rgb([red, green, blue]).0,
                _ => Color::from_rgb([pixel[0]; 3]).0,
            })
            .collect();
        Ok(Self { size: Size::new(frame.width, frame.height), pixels })
    }
}

/// Writes a picture that is too large to hold. `next_rows` adds whole rows to an empty list, from the top down.
pub fn save_png_rows(path: &Path, size: Size, next_rows: impl FnMut(&mut Vec<u16>)) -> Result<(), PngError> {
    let save = || {
        let mut file = BufWriter::new(OutputFile::create(path)?);
        let written = write_rows(&mut file, size, next_rows);
        // The encoder hides the kind of a failed write, on which the remedy depends. A flush fails likewise.
        file.flush().and(written)?;
        file.into_inner()?.commit()
    };
    save().map_err(|cause| PngError::Write { path: path.into(), cause })
}

fn write_rows(file: impl Write, size: Size, mut next_rows: impl FnMut(&mut Vec<u16>)) -> io::Result<()> {
    let mut writer = write_header(file, size)?;
    let mut stream = writer.stream_writer()?;
    let (mut pixels, mut samples) = (Vec::new(), Vec::new());
    let mut rows = 0;
    while rows < size.height {
        pixels.clear();
        next_rows(&mut pixels);
        if pixels.is_empty() {
            return Err(io::Error::other("the picture ends before its last row"));
        }
        for row in pixels.chunks(size.width as usize) {
            samples.clear();
            samples.extend(row.iter().flat_map(|&pixel| Color(pixel).to_rgb()));
            stream.write_all(&samples)?;
            rows += 1;
        }
    }
    stream.finish()?;
    Ok(writer.finish()?)
}

fn write_header<W: Write>(file: W, size: Size) -> io::Result<png::Writer<W>> {
    let mut encoder = png::Encoder::new(file, size.width, size.height);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_depth(png::BitDepth::Eight);
    // Screens are mostly flat, so trying every filter on every row gains little.
    encoder.set_filter(png::Filter::Up);
    Ok(encoder.write_header()?)
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn every_colour_survives_a_file_of_8_bit_rgb() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("all.png");
        let picture = Picture::from_pixels(Size::new(512, 128), (0..=u16::MAX).collect()).unwrap();
        picture.save_png(&path).unwrap();
        assert_eq!(fs::read(&path).unwrap()[24..26], [8, 2], "the header's depth and colour type");
        assert!(Picture::load_png(&path).unwrap() == picture);
    }

    #[test]
    fn a_file_that_is_no_png_is_named() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let message = Picture::load_png(file.path()).unwrap_err().to_string();
        assert!(message.contains(file.path().to_str().unwrap()), "{message}");
    }
}
