//! What a table's module may send, for a tool that has to tell that from what its host sends.

use super::{Context, Dialect, Reply};
use crate::wire::Format;
use crate::{Board, Event, Point, Settings};

impl Dialect {
    /// Sends `board` an example of each common reply and report. A dialect with no table sends none.
    pub fn send_example_replies(&self, board: &mut dyn Board) {
        let at = Point::new(1, 1);
        let events = [
            Event::Identity,
            Event::Stored,
            Event::Page,
            Event::Touch { at, pressed: true },
            Event::Touch { at, pressed: false },
            Event::Area { code: 1, pressed: true },
            Event::Area { code: 1, pressed: false },
            Event::Key(1),
            Event::Started,
        ];
        let settings = Settings::new();
        for event in &events {
            let mut reply = Reply::new(board, Format::new(self.profile.framing));
            (self.encode)(event, &Context::new(&settings, self.profile.size), &mut reply);
            reply.finish();
        }
    }
}
