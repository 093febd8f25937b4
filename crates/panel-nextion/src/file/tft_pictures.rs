//! The pictures of a `.tft` file, without the rest of its project.

use alloc::vec::Vec;

use panel_core::Size;

use super::FileError;
use super::picture::Picture;
use super::source::{Fields, Source};

/// Where the header says where the table of resources is.
const RESOURCES: usize = 0x34;
/// Where that table is in the Ender-3 V3 SE's file.
const USUAL_RESOURCES: u64 = 0x1_0000;
/// Where the pictures' row is in that table.
const PICTURES_ROW: u64 = 7 * 12;

/// The pictures of a `.tft` file. It also reads files whose project cannot be run, such as a printer's `tjc.tft`.
#[derive(Clone, Debug)]
pub struct TftPictures(Vec<Picture>);

impl TftPictures {
    /// Lists the pictures of `file`, and decodes none.
    pub fn list(mut file: &[u8]) -> Result<Self, FileError> {
        let named = file.offset(RESOURCES);
        Self::at(&mut file, named).or_else(|error| Self::at(&mut file, USUAL_RESOURCES).or(Err(error)))
    }

    fn at(file: &mut dyn Source, resources: u64) -> Result<Self, FileError> {
        let row = file.bytes(resources + PICTURES_ROW, 8)?;
        let start = resources + row.offset(0);
        // The first picture's data follow the table.
        let length = file.bytes(start, Picture::HEADER as u64)?.offset(8);
        if row.offset(0) == 0 || length == 0 || length > row.offset(4) || length % Picture::HEADER as u64 != 0
        {
            return Err(FileError::Corrupt("table of pictures"));
        }
        let table = file.bytes(start, length)?;
        Ok(Self(table.chunks_exact(Picture::HEADER).map(|header| Picture::new(header, start)).collect()))
    }

    /// The size of each picture, from number 0 on.
    pub fn sizes(&self) -> impl ExactSizeIterator<Item = Size> {
        self.0.iter().map(|picture| picture.size)
    }

    /// A picture's size and its RGB565 pixels, in rows from the top; or `None` if there is no such number.
    pub fn decode(&self, mut file: &[u8], number: usize) -> Result<Option<(Size, Vec<u16>)>, FileError> {
        self.0.get(number).map(|picture| Ok((picture.size, picture.decode(&mut file)?))).transpose()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(words: &[u32]) -> Vec<u8> {
        words.iter().flat_map(|word| word.to_le_bytes()).collect()
    }

    /// A file with one picture of 5×2.
    fn file(prefix: [u32; 2], body: &[u8]) -> Vec<u8> {
        let mut file = vec![0; 0x100];
        file[0x34] = 0x40;
        file[0x40 + 84..][..8].copy_from_slice(&words(&[0xC0, 1000]));
        file.extend(words(&[0x0301_640A, 0, 24, 0x0002_0005, 20 + body.len() as u32, 0]));
        file.extend(words(&[prefix[0], prefix[1], 0, 0, 0]));
        [&file, body].concat()
    }

    fn block(lengths: u32) -> Vec<u8> {
        words(&[lengths, 0x0002_0001, 0x0004_0003, 0x0006_0005, 0x0008_0007])
    }

    fn decode(file: &[u8]) -> Result<Vec<u16>, FileError> {
        Ok(TftPictures::list(file)?.decode(file, 0)?.unwrap().1)
    }

    #[test]
    fn runs_go_on_across_rows() {
        let file = file([4, 60], &[block(0x1111_111F), block(0x0000_0F00)].concat());
        assert_eq!(decode(&file).unwrap(), [1, 2, 3, 4, 5, 6, 7, 8, 3, 3]);
        assert_eq!(TftPictures::list(&file).unwrap().sizes().collect::<Vec<_>>(), [Size::new(5, 2)]);
    }

    #[test]
    fn a_table_says_where_each_row_starts() {
        let body = [block(0x0000_0302), block(0x1111_111F), words(&[40, 0, 20, 0])].concat();
        assert_eq!(decode(&file([1, 60], &body)).unwrap(), [1, 2, 3, 4, 5, 1, 1, 3, 3, 3]);
    }

    #[test]
    fn too_few_runs_and_unknown_codings_are_refused() {
        assert_eq!(decode(&file([4, 40], &block(0x0000_0009))), Err(FileError::Corrupt("pictures")));
        assert_eq!(decode(&file([2, 0], &[0; 20])), Err(FileError::PictureCoding(2)));
    }
}
