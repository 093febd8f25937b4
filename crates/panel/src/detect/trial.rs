//! Plays a sample into one module.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem;

use panel_assets::Screenshot;
use panel_core::dialect::Framing;
use panel_core::{Config, Framebuffer, Instant, Key, Panel, Size};
use panel_replay::Action;

use super::judge::{Evidence, FULL_MARK, Judge};
use super::sample::Sample;
use super::wants::Wants;

/// How many timed events a trial plays. After that, each wait is one jump.
const TIMER_BUDGET: u32 = 2_000;
/// Long enough to end a frame that only silence ends.
const FINAL_SILENCE_MS: u64 = 20;
/// How many times the screen is looked at, to compare two dialects.
const GLANCES: usize = 32;
/// What an `expect` that holds earns. A reply is hard to get right by chance.
const EXPECT_MARK: u32 = FULL_MARK;
/// Noise does not make this many clean frames, however little of the traffic they are.
const BEYOND_CHANCE: u32 = 6;

/// What came of playing a sample.
#[derive(Debug)]
pub(super) struct Trial {
    pub(super) config: Config,
    /// The `--set` that `config` stands for, if it is not the factory's.
    pub(super) setting: Option<String>,
    pub(super) evidence: Evidence,
    pub(super) missing: BTreeSet<Key>,
    /// How many of the host's bytes were in no frame.
    pub(super) stray_bytes: usize,
    bytes: usize,
}

impl Trial {
    pub(super) fn run(config: Config, setting: Option<String>, sample: &Sample) -> Self {
        let mut player = Player::new(config);
        player.play(sample, |_| {});
        let evidence = mem::take(&mut player.panel.board_mut().evidence);
        let envelope = match config.dialect.profile.framing {
            Framing::Bare => 2,
            Framing::Wrapped => 7,
            _ => 5,
        };
        let framed = evidence.body_bytes + envelope * evidence.frames as usize;
        let missing = mem::take(&mut player.panel.storage_mut().missing);
        let unexplained = sample.bytes.saturating_sub(framed + player.panel.storage_mut().uploaded);
        // Where the deframer has met no fault, up to two more bytes a frame are its optional CRC.
        let is_crc = !evidence.has_lost_bytes && unexplained <= 2 * evidence.frames as usize;
        let stray_bytes = if is_crc { 0 } else { unexplained };
        Self { config, setting, evidence, missing, stray_bytes, bytes: sample.bytes }
    }

    /// What dialects are ranked by. Stray bytes cost up to half, as one framing can find its frames inside another's.
    pub(super) fn marks(&self) -> u32 {
        let earned: u64 = (self.evidence.marks + EXPECT_MARK * self.evidence.expects_met).into();
        (earned - earned * self.stray_bytes as u64 / (2 * self.bytes.max(1) as u64)) as u32
    }

    /// The marks that there were to earn. An `expect` that fails may only lack an asset, so it is left out.
    pub(super) fn possible_marks(&self) -> u32 {
        FULL_MARK * self.evidence.frames + EXPECT_MARK * self.evidence.expects_met
    }

    /// Whether the traffic can be this dialect at all.
    pub(super) fn fits(&self) -> bool {
        let Evidence { frames, clean, marks, .. } = self.evidence;
        let is_framed = 2 * self.stray_bytes <= self.bytes || clean >= BEYOND_CHANCE;
        frames > 0 && is_framed && 3 * marks >= FULL_MARK * frames
    }

    /// A hash of what a screen of this size shows, at even steps through the sample and at its end.
    pub(super) fn screens(&self, sample: &Sample, size: Size) -> u64 {
        let mut config = self.config;
        config.size = Some(size);
        let mut hasher = DefaultHasher::new();
        let mut glance =
            |player: &mut Player| Screenshot::capture(&mut player.panel).pixels().hash(&mut hasher);
        let mut player = Player::new(config);
        player.play(sample, &mut glance);
        glance(&mut player);
        hasher.finish()
    }
}

struct Player {
    panel: Panel<Framebuffer<Vec<u16>>, Wants, Judge>,
    now: Instant,
    timers_left: u32,
}

impl Player {
    fn new(config: Config) -> Self {
        let now = Instant::from_millis(0);
        let surface = Framebuffer::new(vec![0; config.pixels()]);
        let judge = Judge::new(config.dialect.profile.ram);
        Self { panel: Panel::new(config, surface, Wants::new(), judge, now), now, timers_left: TIMER_BUDGET }
    }

    /// Calls `glance` after the same bytes, whatever the dialect.
    fn play(&mut self, sample: &Sample, mut glance: impl FnMut(&mut Self)) {
        let stride = sample.bytes.div_ceil(GLANCES).max(1);
        let mut unseen = 0;
        for action in &sample.actions {
            self.panel.storage_mut().host_is_asking = matches!(action, Action::Send(_) | Action::Wait(_));
            match action {
                Action::Send(bytes) => {
                    for piece in bytes.chunks(stride) {
                        self.panel.receive_all(piece, self.now);
                        unseen += piece.len();
                        if unseen >= stride {
                            unseen -= stride;
                            glance(self);
                        }
                    }
                }
                Action::Wait(milliseconds) => self.wait(*milliseconds),
                Action::Touch(touch) => self.panel.touch(*touch, self.now),
                Action::Key { number, down } => self.panel.key(*number, *down, self.now),
                Action::Restart => self.panel.restart(self.now),
                Action::Expect(wanted) => self.panel.board_mut().expect(wanted),
                _ => {}
            }
            // What a later touch or timer gets wrong is not this frame's flaw.
            self.panel.board_mut().close_frame();
        }
        self.panel.storage_mut().host_is_asking = true;
        self.wait(FINAL_SILENCE_MS);
        self.panel.end_of_input();
        self.panel.board_mut().close_frame();
    }

    fn wait(&mut self, milliseconds: u64) {
        let end = self.now.after(milliseconds);
        while self.timers_left > 0
            && let Some(deadline) = self.panel.deadline()
            && deadline <= end
        {
            self.timers_left -= 1;
            self.panel.tick(deadline);
        }
        self.now = end;
        self.panel.tick(end);
    }
}
