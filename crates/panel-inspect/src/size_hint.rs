//! Noticing a handshake that names another screen. A host that believes it draws off the edge.

use panel_core::{Note, Size, Watcher};

/// A watcher that warns, once, when the panel type does not stand for the screen's size.
#[derive(Debug, Default)]
pub struct SizeHint {
    given: bool,
}

impl Watcher for SizeHint {
    fn note(&mut self, note: &Note<'_>) {
        if let Note::WrongSize { told, screen, code, .. } = *note
            && !std::mem::replace(&mut self.given, true)
        {
            let [told, screen] = [told, screen].map(|Size { width, height }| format!("{width}x{height}"));
            match code {
                Some(code) => log::warn!(
                    "the handshake tells the host {told}, but the screen is {screen}; add --set panel-type={code:02X}"
                ),
                None => log::warn!(
                    "{screen} has no panel-type code, so the handshake tells the host {told}; if the host \
                     draws for that, change --size or choose a code with --set panel-type"
                ),
            }
        }
    }
}
