//! The host and a real panel, wired to each other.

use panel_assets::{Screenshot, State};
use panel_core::op::Code;
use panel_core::{Board, Config, Diagnostic, Framebuffer, Instant, Note, Panel, dialect};
use panel_demo::Host;

#[derive(Default)]
pub(crate) struct Log {
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) strings: Vec<String>,
    pub(crate) longest_data: usize,
    pub(crate) beeps: Vec<u32>,
    unread: Vec<u8>,
}

impl Board for Log {
    fn send(&mut self, bytes: &[u8]) {
        self.unread.extend(bytes);
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    fn observe(&mut self, note: Note<'_>) {
        match note {
            Note::Frame { body, .. } => self.longest_data = self.longest_data.max(body.len() - 1),
            Note::Text { characters, .. } => self.strings.push(characters.map(decode).collect()),
            Note::Beep(millis) => self.beeps.push(millis),
            _ => {}
        }
    }
}

fn decode(code: Code) -> String {
    match code {
        Code::Unicode(character) => character.into(),
        Code::Gbk(pair) => encoding_rs::GBK.decode_without_bom_handling(&pair.to_be_bytes()).0.into_owned(),
    }
}

pub(crate) struct Rig {
    pub(crate) host: Host,
    pub(crate) panel: Panel<Framebuffer<Vec<u16>>, State, Log>,
    pub(crate) now: Instant,
}

impl Rig {
    /// With nothing in flash.
    pub(crate) fn start(name: &str) -> Self {
        let dialect = dialect::by_name(name).unwrap();
        let config = Config::new(dialect);
        let now = Instant::from_millis(0);
        let surface = Framebuffer::new(vec![0; config.pixels()]);
        let mut panel = Panel::new(config, surface, State::in_memory(), Log::default(), now);
        let mut host = Host::new(dialect).unwrap();
        panel.receive_all(&host.start(), now);
        Self { host, panel, now }
    }

    /// Moves both ends to `millis`. The host reads the panel's bytes one at a time.
    pub(crate) fn tick(&mut self, millis: u64) {
        self.now = Instant::from_millis(millis);
        self.panel.tick(self.now);
        for byte in std::mem::take(&mut self.panel.board_mut().unread) {
            self.panel.receive_all(&self.host.receive(&[byte], millis), self.now);
        }
        self.panel.receive_all(&self.host.tick(millis), self.now);
    }

    pub(crate) fn pixels(&mut self) -> Vec<u16> {
        Screenshot::capture(&mut self.panel).pixels().to_vec()
    }
}
