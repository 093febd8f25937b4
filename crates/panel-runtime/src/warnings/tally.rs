//! Counting the diagnostics that repeat.

use panel_core::{Album, Diagnostic, Fault, Key, PictureId};

/// The first diagnostic of each kind, and how many of that kind there have been.
#[derive(Debug, Default)]
pub struct Tally(Vec<(Diagnostic, u64)>);

impl Tally {
    /// The wrong dialect gives another kind for almost every frame.
    const MAX_KINDS: usize = 100;

    /// Counts `diagnostic` if one like it has been [inserted](Self::insert), and returns whether that is so.
    pub fn count(&mut self, diagnostic: &Diagnostic) -> bool {
        let wanted = kind(diagnostic);
        let found = self.0.iter_mut().find(|(first, _)| kind(first) == wanted);
        found.map(|(_, count)| *count += 1).is_some()
    }

    /// Starts a kind. Returns `false` if there are 100 already.
    pub fn insert(&mut self, diagnostic: Diagnostic) -> bool {
        let has_room = self.0.len() < Self::MAX_KINDS;
        self.0.extend(has_room.then_some((diagnostic, 1)));
        has_room
    }

    /// Yields the kinds in the order of their coming, and forgets them.
    pub fn drain(&mut self) -> impl Iterator<Item = (Diagnostic, u64)> {
        self.0.drain(..)
    }
}

/// The icons that one library or table lacks have one cause.
fn kind(diagnostic: &Diagnostic) -> (Option<u8>, Option<&'static str>, Fault) {
    let fault = match diagnostic.fault {
        Fault::Unreadable(Key::Picture(PictureId { album: album @ Album::Icons(_), .. }), error) => {
            Fault::Unreadable(Key::Picture(PictureId { album, number: 0 }), error)
        }
        Fault::NoEntry { table, .. } => Fault::NoEntry { table, index: 0 },
        other => other,
    };
    (diagnostic.opcode, diagnostic.command, fault)
}
