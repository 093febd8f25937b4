//! What the engine has to tell the host. A dialect turns these into bytes.

use crate::op::Bank;

/// Something that may call for a reply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The host asked who is there.
    Identity,
    /// The host's request is to be repeated: these are its data bytes.
    Echo(&'a [u8]),
    /// The host's settings are stored and in force, except for the line rate, which changes next.
    Configured,
    /// What the host sent is safe in flash.
    Stored,
    /// The host asked which page is on show.
    Page,
    /// The host asked for data. The engine adds the bytes to the reply that the dialect starts.
    #[non_exhaustive]
    Data {
        /// Where they are from.
        bank: Bank,
        /// The first one's address.
        address: u32,
        /// How many follow: fewer than were asked for, if the memory ends first.
        count: u16,
    },
    /// The module is ready for a library's bytes.
    UploadReady,
    /// The library is safe in flash.
    UploadStored,
}
