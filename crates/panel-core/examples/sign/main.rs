//! A protocol from outside the crate, powered up as firmware would do it.

mod protocol;

use panel_core::{
    Board, Config, Diagnostic, Framebuffer, Instant, NoStorage, Panel, Point, dialect::Dialect,
};

static SIGN: Dialect = protocol::SIGN;

struct Terminal;

impl Board for Terminal {
    fn send(&mut self, bytes: &[u8]) {
        print!("{}", String::from_utf8_lossy(bytes));
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        panic!("{diagnostic}");
    }
}

fn main() {
    let now = Instant::from_millis(0);
    let config = Config::new(&SIGN);
    let surface = Framebuffer::new(vec![0; config.pixels()]);
    let mut panel = Panel::with_protocol(protocol::Sign::default(), &SIGN, surface, NoStorage, Terminal);
    panel.power_on(&config, now);
    panel.receive_all(b"say 0 0 OPEN\nline 0 15 31 15\n", now);
    for y in 0..16 {
        let mut row = [0; 32];
        panel.read_row(Point::new(0, y), &mut row);
        println!("{}", String::from_iter(row.map(|pixel| if pixel == 0 { ' ' } else { '#' })));
    }
}
