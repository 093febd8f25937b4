//! Walks the Huffman codes of a sequential JPEG, to see that each scan has just the blocks that it
//! should (ITU-T T.81, annexes B and F). `None` means that the data is corrupt.

use super::Trailing;

/// What the segments so far say about the scans to come.
#[derive(Default)]
pub(super) struct Coding<'a> {
    /// Only if the frame is sequential.
    frame: Option<Frame<'a>>,
    /// Four for DC, and four for AC.
    tables: [Option<Table<'a>>; 8],
    /// The units between restart markers, or 0.
    interval: usize,
    has_scans: bool,
}

struct Frame<'a> {
    width: usize,
    height: usize,
    /// Identifier, sampling factors and quantisation table.
    components: &'a [[u8; 3]],
}

#[derive(Clone, Copy)]
struct Table<'a> {
    /// How many codes there are of each length.
    counts: &'a [u8; 16],
    symbols: &'a [u8],
}

/// The length of the coded data that `bytes` begins with, if a marker ends it.
pub(super) fn length(bytes: &[u8]) -> Option<usize> {
    let is_marker = |pair: &[u8]| pair[0] == 0xFF && !matches!(pair[1], 0 | 0xD0..=0xD7 | 0xFF);
    bytes.windows(2).position(is_marker)
}

impl<'a> Coding<'a> {
    pub(super) fn has_scans(&self) -> bool {
        self.has_scans
    }

    /// Takes a segment's body, and the coded `data` that follows a scan's.
    pub(super) fn take(
        &mut self,
        marker: u8,
        mut body: &'a [u8],
        data: &[u8],
        trailing: Trailing,
    ) -> Option<()> {
        let word = |at| Some(u16::from_be_bytes(*body.get(at..)?.first_chunk()?).into());
        match marker {
            0xC0 | 0xC1 => {
                let components = body.get(6..)?.as_chunks().0;
                self.frame = Some(Frame { height: word(1)?, width: word(3)?, components });
            }
            0xC4 => {
                while let Some((&name, rest)) = body.split_first() {
                    let (counts, rest) = rest.split_first_chunk()?;
                    let symbols;
                    (symbols, body) = rest.split_at_checked(counts.iter().copied().map(usize::from).sum())?;
                    *self.tables.get_mut(usize::from(4 * (name >> 4) + (name & 3)))? =
                        Some(Table { counts, symbols });
                }
            }
            0xDD => self.interval = word(0)?,
            0xDA => {
                self.has_scans = true;
                // A frame of motion JPEG has no tables, and leaves the decoder to supply them.
                if let Some(frame) = &self.frame
                    && self.tables.iter().any(Option::is_some)
                {
                    self.walk(frame, body, data, trailing)?;
                }
            }
            _ => {}
        }
        Some(())
    }

    fn walk(&self, frame: &Frame<'_>, header: &[u8], data: &[u8], trailing: Trailing) -> Option<()> {
        let factors = |&[_, both, _]: &[u8; 3]| ((both >> 4).into(), (both & 15).into());
        let mut widest = 1;
        let mut tallest = 1;
        for (across, down) in frame.components.iter().map(factors) {
            widest = widest.max(across);
            tallest = tallest.max(down);
        }
        let members = header.get(1..=2 * usize::from(*header.first()?))?.as_chunks().0;
        // The DC and AC tables of each block of a unit.
        let mut blocks = Vec::new();
        let mut scale = (1, 1);
        for &[identifier, names] in members {
            let is_named = |component: &&[u8; 3]| component[0] == identifier;
            let (across, down) = factors(frame.components.iter().find(is_named)?);
            let tables =
                [self.tables[usize::from(names >> 4 & 3)]?, self.tables[usize::from(4 + (names & 3))]?];
            // A component that has a scan to itself comes one block at a time.
            let count = if members.len() == 1 { 1 } else { across * down };
            scale = if members.len() == 1 { (across, down) } else { scale };
            blocks.extend(std::iter::repeat_n(tables, count));
        }
        let units =
            (frame.width * scale.0).div_ceil(8 * widest) * (frame.height * scale.1).div_ceil(8 * tallest);
        blocks.first()?;

        let mut bits = Bits { data, byte: 0, left: 0 };
        for unit in 0..units {
            if self.interval > 0 && unit > 0 && unit % self.interval == 0 {
                bits.restart(unit / self.interval - 1)?;
            }
            for &[dc, ac] in &blocks {
                bits.block(dc, ac)?;
            }
        }
        // Fill bytes, and a last restart marker, are not data.
        let is_consumed = matches!(bits.after_fill_bytes(), [] | [0xD0..=0xD7]);
        (is_consumed || trailing == Trailing::Padding).then_some(())
    }
}

struct Bits<'a> {
    data: &'a [u8],
    byte: u8,
    /// How many bits of `byte` are unread.
    left: u8,
}

impl<'a> Bits<'a> {
    fn skip(&mut self, mut count: u8) -> Option<()> {
        while count > self.left {
            count -= self.left;
            (self.byte, self.data) = match self.data {
                [0xFF, 0x00, rest @ ..] => (0xFF, rest),
                [byte @ ..=0xFE, rest @ ..] => (*byte, rest),
                _ => return None,
            };
            self.left = 8;
        }
        self.left -= count;
        Some(())
    }

    fn symbol(&mut self, table: Table<'_>) -> Option<u8> {
        // The code so far, less the first code of its length; and the symbols of shorter codes.
        let mut rank = 0;
        let mut shorter = 0;
        for count in table.counts.iter().copied().map(usize::from) {
            self.skip(1)?;
            rank = 2 * rank + usize::from(self.byte >> self.left & 1);
            if rank < count {
                return Some(table.symbols[shorter + rank]);
            }
            rank -= count;
            shorter += count;
        }
        None
    }

    fn block(&mut self, dc: Table<'_>, ac: Table<'_>) -> Option<()> {
        let size = self.symbol(dc)?;
        self.skip(size)?;
        let mut coefficients: u8 = 1;
        while coefficients < 64 {
            let symbol = self.symbol(ac)?;
            if symbol & 15 == 0 && symbol != 0xF0 {
                break;
            }
            self.skip(symbol & 15)?;
            coefficients += (symbol >> 4) + 1;
        }
        (coefficients <= 64).then_some(())
    }

    /// The unread bytes, without the `FF`s that they start with.
    fn after_fill_bytes(&self) -> &'a [u8] {
        &self.data[self.data.iter().take_while(|&&byte| byte == 0xFF).count()..]
    }

    fn restart(&mut self, number: usize) -> Option<()> {
        self.data = self.after_fill_bytes().strip_prefix(&[0xD0 + (number % 8) as u8])?;
        self.left = 0;
        Some(())
    }
}
