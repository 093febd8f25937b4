//! Whether a host has a pseudo-terminal open, and whether it is still the same one.
//!
//! The master's hang-up says that none is there, but cannot be slept on, and is missed when the next host
//! comes at once. The device's file events fill both gaps.

/// Something that a program has done to the terminal's device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
pub(super) enum Access {
    Opened,
    Wrote,
    Closed,
}

#[derive(Debug, Default)]
pub(super) struct Presence {
    /// A host may be there, or may have left bytes behind.
    attended: bool,
    /// An estimate, since the system merges equal events. A hang-up corrects it.
    open_files: u32,
    /// By that estimate, the last file has been closed.
    closed: bool,
    /// Bytes have been written since the master was last found empty.
    unread: bool,
    left: bool,
}

impl Presence {
    pub(super) fn is_attended(&self) -> bool {
        self.attended
    }

    pub(super) fn has_open_file(&self) -> bool {
        self.open_files > 0
    }

    /// Whether to read again without sleeping. A write's event may come after its bytes have been read.
    pub(super) fn needs_read(&self) -> bool {
        self.unread || self.left
    }

    /// Whether a host has left since the last call, with all its bytes read.
    pub(super) fn take_left(&mut self) -> bool {
        std::mem::take(&mut self.left)
    }

    /// The master has no bytes, and a host is there.
    pub(super) fn found_empty(&mut self) {
        self.attended = true;
        self.unread = false;
    }

    /// The master has no bytes, and no host is there.
    pub(super) fn hung_up(&mut self) {
        *self = Self { left: self.left || self.attended, ..Self::default() };
    }

    pub(super) fn saw(&mut self, access: Access) {
        match access {
            Access::Opened => {
                // With bytes of the last host still waiting, nothing tells where the next one's begin.
                self.left |= std::mem::take(&mut self.closed) && !self.unread;
                self.open_files += 1;
                self.attended = true;
            }
            Access::Wrote => {
                self.closed = false;
                self.open_files = self.open_files.max(1);
                self.attended = true;
                self.unread = true;
            }
            Access::Closed => {
                self.open_files = self.open_files.saturating_sub(1);
                self.closed = self.open_files == 0 && self.attended;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Access::{Closed, Opened, Wrote};
    use super::*;

    /// Whether a host leaves in `accesses`, which follow one that has written and been read.
    fn leaves(accesses: &[Access]) -> bool {
        let mut presence = Presence::default();
        [Opened, Wrote].into_iter().for_each(|access| presence.saw(access));
        presence.found_empty();
        accesses.iter().for_each(|&access| presence.saw(access));
        presence.take_left()
    }

    #[test]
    fn a_port_that_is_reopened_at_once_has_a_new_host() {
        assert!(leaves(&[Closed, Opened, Wrote]));
    }

    #[test]
    fn writers_may_come_and_go_beside_a_reader() {
        assert!(!leaves(&[Opened, Closed, Opened, Wrote, Closed]));
    }

    #[test]
    fn bytes_that_may_be_of_either_host_are_not_cut() {
        assert!(!leaves(&[Wrote, Closed, Opened, Wrote]));
    }

    #[test]
    fn a_hang_up_before_any_host_is_no_departure() {
        let mut presence = Presence::default();
        presence.hung_up();
        presence.saw(Opened);
        assert!(!presence.take_left());
        presence.hung_up();
        assert!(presence.take_left() && !presence.is_attended());
    }
}
