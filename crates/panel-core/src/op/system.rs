//! Operations on the link and the module's settings.

use crate::Setting;

/// New values for up to four settings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Changes([Option<(Setting, u32)>; 4]);

impl Changes {
    /// A change to one setting.
    pub fn of(setting: Setting, value: impl Into<u32>) -> Self {
        Self::default().and(setting, value)
    }

    /// The same with one more, if there is room.
    pub fn and(mut self, setting: Setting, value: impl Into<u32>) -> Self {
        if let Some(free) = self.0.iter_mut().find(|change| change.is_none()) {
            *free = Some((setting, value.into()));
        }
        self
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Setting, u32)> {
        self.0.iter().flatten().copied()
    }
}

/// An operation on the link or the module's settings.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum System<'a> {
    /// Answers with [`Event::Identity`](crate::Event::Identity).
    Identify,
    /// Repeats the request, then turns the CRC on or off.
    SetCrc {
        /// Whether frames carry a CRC from now on.
        on: bool,
        /// The request's data bytes.
        echo: &'a [u8],
    },
    /// Starts again as after a power cut, once the command has been answered.
    Restart,
    /// Stores settings, answers with [`Event::Configured`](crate::Event::Configured), and then
    /// changes the line rate.
    Configure(Changes),
}
