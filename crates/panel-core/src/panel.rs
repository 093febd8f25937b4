//! The one type that callers hold.

use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::pixelcolor::Rgb565;

use crate::dialect::Dialect;
use crate::engine::{Engine, Module, Scratch, State};
use crate::wire::Deframer;
use crate::{Board, Color, Config, Damage, Event, Instant, Key, Point, Setting, Size, Storage, Surface};

/// What a finger does, in the pixels of the picture that a person sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Touch {
    /// It comes down here.
    Press(Point),
    /// It has moved to here.
    Move(Point),
    /// It lifts.
    Release,
}

/// A serial LCD module. Each call does a bounded amount of work, and none panics on any input.
pub struct Panel<S, T, B> {
    surface: S,
    storage: T,
    board: B,
    wire: Deframer,
    module: Module,
    state: State,
    scratch: Scratch,
}

impl<S: Surface, T: Storage, B: Board> Panel<S, T, B> {
    /// Powers a module up.
    pub fn new(config: Config, surface: S, storage: T, board: B, now: Instant) -> Self {
        let mut panel = Self::unpowered(config.dialect, surface, storage, board);
        panel.power_on(&config, now);
        panel
    }

    /// The first half of [`new`](Self::new), for firmware with a small stack: this can be built in
    /// place in a static, where `new` is moved there. Until [`power_on`](Self::power_on) the screen has no pixels.
    #[inline(always)]
    pub const fn unpowered(dialect: &'static Dialect, surface: S, storage: T, board: B) -> Self {
        Self {
            surface,
            storage,
            board,
            wire: Deframer::new(dialect.profile.framing),
            module: Module::new(dialect),
            state: State::new(&dialect.profile),
            scratch: Scratch::new(),
        }
    }

    /// The second half of [`new`](Self::new). The panel becomes the module that `config` describes,
    /// and keeps nothing of what it was but its storage.
    pub fn power_on(&mut self, config: &Config, now: Instant) {
        self.wire.reset(config.dialect.profile.framing);
        self.module = Module::new(config.dialect);
        self.split(now).1.install(config);
    }

    /// Takes bytes from the host up to the end of the first frame, runs it, and returns how many it took.
    pub fn receive(&mut self, bytes: &[u8], now: Instant) -> usize {
        let (wire, mut engine) = self.split(now);
        let mut rest = bytes;
        engine.tick(wire);
        engine.receive(wire, &mut rest);
        engine.run_timers();
        bytes.len() - rest.len()
    }

    /// Takes all of `bytes`, running each frame that they complete.
    pub fn receive_all(&mut self, mut bytes: &[u8], now: Instant) {
        while !bytes.is_empty() {
            bytes = &bytes[self.receive(bytes, now)..];
        }
    }

    /// Takes bytes from the second UART, which the dialect may pass on to the host.
    pub fn receive_second(&mut self, bytes: &[u8], now: Instant) {
        bytes.chunks(240).for_each(|piece| self.split(now).1.emit(Event::SecondUart(piece)));
    }

    /// Reports the bytes that have not made a frame, and forgets them: a file has ended, or a host has gone.
    pub fn end_of_input(&mut self) {
        let (wire, mut engine) = self.split(self.module.now);
        engine.flush(wire);
    }

    /// Does what has fallen due. Call it at [`deadline`](Self::deadline); more often is harmless.
    pub fn tick(&mut self, now: Instant) {
        let (wire, mut engine) = self.split(now);
        engine.tick(wire);
    }

    /// When [`tick`](Self::tick) next has work to do. With `None`, the caller may sleep until input comes.
    pub fn deadline(&self) -> Option<Instant> {
        self.state.deadline().into_iter().chain(self.wire.deadline()).min()
    }

    /// Tells the panel what a finger does.
    pub fn touch(&mut self, touch: Touch, now: Instant) {
        self.tick(now);
        self.split(now).1.touch(touch);
        self.tick(now);
    }

    /// Tells the panel that a key of its keypad went down or up. Keys are numbered from 0.
    pub fn key(&mut self, number: u8, down: bool, now: Instant) {
        self.tick(now);
        self.split(now).1.key(number, down);
        self.tick(now);
    }

    /// Cuts the power and restores it. Storage and the calendar go on.
    pub fn restart(&mut self, now: Instant) {
        self.end_of_input();
        self.split(now).1.power_up();
    }

    /// Tells the panel that a record has changed behind its back. If it is the page on show, it is drawn again.
    pub fn reload(&mut self, key: Key) {
        self.split(self.module.now).1.reload(key);
    }

    /// The size of the screen. The host can change it.
    pub fn size(&self) -> Size {
        self.state.screen.size()
    }

    /// The brightness of the backlight, from 0 to 1000.
    pub fn backlight(&self) -> u16 {
        self.state.light.brightness()
    }

    /// The line rate.
    pub fn baud(&self) -> u32 {
        self.module.settings.value(Setting::BAUD)
    }

    /// The parts of the picture that have changed since the last call, or the last [`present`](Self::present).
    pub fn take_damage(&mut self) -> Damage {
        self.split(self.module.now).1.take_damage()
    }

    /// Reads the picture that a person sees, from `at` to the right: layers, overlays and flips applied.
    ///
    /// Pixels beyond the screen, and all pixels of a write-only surface, are left as they are.
    pub fn read_row(&mut self, at: Point, pixels: &mut [u16]) {
        self.split(self.module.now).1.read_row(at, pixels);
    }

    /// Draws what has changed on `display`.
    ///
    /// # Errors
    ///
    /// The display's own. What was not drawn is drawn by the next call.
    pub fn present<D: DrawTarget<Color = Rgb565>>(&mut self, display: &mut D) -> Result<(), D::Error> {
        for &area in self.take_damage().areas() {
            let colors = area.pieces(PIECE).flat_map(|piece| {
                let mut row = [0; PIECE];
                self.read_row(piece.corner(), &mut row[..piece.width()]);
                row.into_iter().take(piece.width()).map(|pixel| Rgb565::from(Color(pixel)))
            });
            if let Err(error) = display.fill_contiguous(&area.into(), colors) {
                self.split(self.module.now).1.damage_all();
                return Err(error);
            }
        }
        Ok(())
    }

    /// The board.
    pub fn board(&self) -> &B {
        &self.board
    }

    /// The board.
    pub fn board_mut(&mut self) -> &mut B {
        &mut self.board
    }

    /// The storage.
    pub fn storage_mut(&mut self) -> &mut T {
        &mut self.storage
    }

    /// The surface.
    pub fn surface_mut(&mut self) -> &mut S {
        &mut self.surface
    }

    fn split(&mut self, now: Instant) -> (&mut Deframer, Engine<'_>) {
        self.module.now = self.module.now.max(now);
        let Self { surface, storage, board, wire, module, state, scratch } = self;
        (wire, Engine { surface, storage, board, module, state, scratch })
    }
}

/// Pixels that [`Panel::present`] composes at a time, on the stack.
const PIECE: usize = 64;
