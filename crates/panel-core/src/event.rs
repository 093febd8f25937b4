//! What the engine has to tell the host. A dialect turns these into bytes.

/// Something that may call for a reply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The host asked who is there.
    Identity,
    /// The host's request is to be repeated: these are its data bytes.
    Echo(&'a [u8]),
}
