//! For the system test, and no part of a port: stands in for the finger, keys and screen that the
//! board lacks, and for the clock, so that a run is repeatable. The host's bytes still use the UART.
//!
//! It takes over when QEMU's working folder has a script, which it reads by semihosting.

mod script;
mod stack;

use panel_core::{Instant, Point, Size, Touch};

use crate::Module;
use crate::semihosting::{self, File};

/// Pixels that are read at a time.
const PIECE: usize = 64;

pub(crate) struct Harness {
    script: File,
    screens: File,
    size: Size,
    now: Instant,
    stack_start: usize,
}

impl Harness {
    pub(crate) fn open() -> Option<Self> {
        let mut script = File::open(script::SCRIPT)?;
        let [width, height] = read_words(&mut script)?;
        Some(Self {
            stack_start: stack::paint(),
            script,
            screens: File::create(script::SCREENS),
            size: Size::new(width, height),
            now: Instant::from_millis(0),
        })
    }

    pub(crate) fn size(&self) -> Size {
        self.size
    }

    /// Follows the script, and ends QEMU.
    pub(crate) fn run(mut self, panel: &mut Module) -> ! {
        let at_power_up = stack::high_water_mark(self.stack_start);
        self.stack_start = stack::paint();
        while let Some(step) = read_words(&mut self.script) {
            self.step(panel, step);
        }
        let later = stack::high_water_mark(self.stack_start);
        File::create(script::STACK).write([at_power_up, later].map(u32::to_le_bytes).as_flattened());
        semihosting::exit(Ok(()))
    }

    fn step(&mut self, panel: &mut Module, [code, first, second]: [u32; 3]) {
        let at = Point::new(first as i32, second as i32);
        match code {
            script::RECEIVE => (0..first).for_each(|_| self.receive(panel)),
            script::WAIT => self.wait(panel, u64::from(second) << 32 | u64::from(first)),
            script::PRESS => panel.touch(Touch::Press(at), self.now),
            script::MOVE => panel.touch(Touch::Move(at), self.now),
            script::RELEASE => panel.touch(Touch::Release, self.now),
            script::KEY => panel.key(first as u8, second != 0, self.now),
            script::RESTART => panel.restart(self.now),
            script::SNAPSHOT => self.snapshot(panel),
            script::END_OF_INPUT => panel.end_of_input(),
            _ => panic!("the script has the unknown step {code}"),
        }
    }

    fn receive(&self, panel: &mut Module) {
        loop {
            if let Some(byte) = panel.board_mut().next_byte() {
                return panel.receive_all(&[byte], self.now);
            }
        }
    }

    fn wait(&mut self, panel: &mut Module, millis: u64) {
        let end = self.now.after(millis);
        while let Some(deadline) = panel.deadline().filter(|&due| due <= end) {
            panel.tick(deadline);
        }
        self.now = end;
        panel.tick(end);
    }

    /// Not inlined, so that its buffers do not count towards every other step's stack.
    #[inline(never)]
    fn snapshot(&mut self, panel: &mut Module) {
        let Size { width, height } = panel.size();
        self.screens.write([width, height].map(u32::to_le_bytes).as_flattened());
        let mut pixels = [0; PIECE];
        for y in 0..height {
            for x in (0..width).step_by(PIECE) {
                let count = PIECE.min((width - x) as usize);
                panel.read_row(Point::new(x as i32, y as i32), &mut pixels[..count]);
                self.screens.write(pixels.map(u16::to_le_bytes)[..count].as_flattened());
            }
        }
    }
}

fn read_words<const N: usize>(file: &mut File) -> Option<[u32; N]> {
    let mut words = [[0; 4]; N];
    file.read(words.as_flattened_mut())?;
    Some(words.map(u32::from_le_bytes))
}
