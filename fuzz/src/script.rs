//! Structured input: steps with a separator between them, so that a mutation can change a step's
//! length and leave the other steps as they were.

const SEPARATOR: [u8; 2] = [0xF6, 0x6F];

/// The steps of `input`. The first byte of each says what kind it is.
pub(crate) fn steps(input: &[u8]) -> impl Iterator<Item = Fields<'_>> {
    let mut rest = Some(input);
    std::iter::from_fn(move || {
        let bytes = rest?;
        let end = position(bytes);
        rest = end.map(|end| &bytes[end + SEPARATOR.len()..]);
        Some(Fields(&bytes[..end.unwrap_or(bytes.len())]))
    })
}

fn position(bytes: &[u8]) -> Option<usize> {
    bytes.windows(2).position(|pair| pair[0] == SEPARATOR[0] && pair[1] == SEPARATOR[1])
}

/// Adds a step to a seed.
pub(crate) fn push(seed: &mut Vec<u8>, kind: u8, fields: &[&[u8]]) {
    seed.push(kind);
    seed.extend(fields.concat());
    seed.extend(SEPARATOR);
}

/// What is left of a step. Bytes beyond its end are zero.
#[derive(Clone, Copy)]
pub(crate) struct Fields<'a>(pub(crate) &'a [u8]);

impl Fields<'_> {
    pub(crate) fn array<const N: usize>(&mut self) -> [u8; N] {
        let (taken, rest) = self.0.split_at(N.min(self.0.len()));
        let mut bytes = [0; N];
        bytes[..taken.len()].copy_from_slice(taken);
        self.0 = rest;
        bytes
    }

    pub(crate) fn byte(&mut self) -> u8 {
        self.array::<1>()[0]
    }

    pub(crate) fn word(&mut self) -> u16 {
        u16::from_le_bytes(self.array())
    }

    pub(crate) fn long(&mut self) -> u32 {
        u32::from_le_bytes(self.array())
    }
}
