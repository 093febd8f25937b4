//! How to recognise a dialect's frames in a file, without running them.

use super::Framing;
use crate::wire::Format;

/// The marks by which a file's reader tells raw traffic from text, and the host from the panel.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Signature {
    /// The bytes that begin each frame, if a length follows them. Empty where frames have a tail.
    pub head: &'static [u8],
    /// The bytes that end each frame. No text file may hold them. Empty where frames have a length.
    pub tail: &'static [u8],
    /// Whether only a panel sends a frame that has these bytes, from its start up to any tail.
    pub is_reply: fn(&[u8]) -> bool,
}

impl Signature {
    /// For frames that end in `tail`.
    pub const fn new(tail: &'static [u8], is_reply: fn(&[u8]) -> bool) -> Self {
        Self { head: &[], tail, is_reply }
    }

    /// For frames of `head`, a byte, and as many more bytes as that one says.
    pub const fn counted(head: &'static [u8], is_reply: fn(&[u8]) -> bool) -> Self {
        Self { head, tail: &[], is_reply }
    }

    pub(super) fn of(framing: Framing) -> Option<Self> {
        (framing != Framing::Bare).then(|| Self::new(Format::new(framing).tail(), is_table_reply))
    }
}

/// An OK, a touch or a key.
fn is_table_reply(frame: &[u8]) -> bool {
    matches!(
        frame,
        [_, _, b'O', b'K'] | [_, 0x00, b'O', b'K', ..] | [_, 0x72 | 0x73, _, _, _, _] | [_, 0x71, _]
    )
}
