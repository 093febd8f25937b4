//! The two framings whose frames end where their CRC says.

mod support;

use fastrand::Rng;
use panel_core::dialect::{Dialect, LEVETOP, LEVETOP_FRAMED};
use support::{Bench, Flash};

fn wrap(dialect: &Dialect, body: &[u8]) -> Vec<u8> {
    let checked = [body, &crc::Crc::<u16>::new(&crc::CRC_16_XMODEM).checksum(body).to_be_bytes()].concat();
    if dialect.name == "levetop" {
        checked
    } else {
        [&[0xAA], &checked[..], &[0xE4, 0x1B, 0x11, 0xEE]].concat()
    }
}

fn body(rng: &mut Rng) -> Vec<u8> {
    let shapes = [(0xBE, 0), (0x80, 1), (0xE8, 1), (0xB0, 3), (0xDC, 5), (0x8C, 7), (0xC0, rng.usize(1..40))];
    let (opcode, length) = rng.choice(shapes).unwrap();
    let mut byte =
        || if rng.bool() { rng.u8(..) } else { rng.choice([0, 0xAA, 0xE4, 0x1B, 0x11, 0xEE]).unwrap() };
    [opcode].into_iter().chain((0..length).map(|_| byte())).collect()
}

fn frames_in(dialect: &'static Dialect, bytes: &[u8]) -> Vec<Vec<u8>> {
    let mut bench = Bench::new(dialect, Flash::default());
    bench.panel.receive_all(bytes, bench.now);
    bench.wait(15);
    std::mem::take(&mut bench.panel.board_mut().frames)
}

#[test]
fn frames_back_to_back_all_arrive() {
    for dialect in [&LEVETOP, &LEVETOP_FRAMED] {
        let mut rng = Rng::with_seed(1);
        let bodies: Vec<_> = (0..5000).map(|_| body(&mut rng)).collect();
        assert!(
            frames_in(dialect, &bodies.iter().flat_map(|body| wrap(dialect, body)).collect::<Vec<_>>())
                == bodies
        );
    }
}

#[test]
fn damage_costs_only_its_own_frame() {
    for (dialect, seed) in
        [&LEVETOP, &LEVETOP_FRAMED].into_iter().flat_map(|d| (0..1000).map(move |seed| (d, seed)))
    {
        let mut rng = Rng::with_seed(seed);
        let mut damaged = wrap(dialect, &body(&mut rng));
        let at = rng.usize(..damaged.len());
        match seed % 4 {
            0 => damaged[at] ^= rng.u8(1..),
            1 => _ = damaged.remove(at),
            2 => damaged.truncate(at),
            _ => damaged = (0..rng.usize(..1500)).map(|_| rng.u8(..)).collect(),
        }
        let bodies: Vec<_> = (0..6).map(|_| body(&mut rng)).collect();
        damaged.extend(bodies.iter().flat_map(|body| wrap(dialect, body)));
        // Sixteen bits let noise pass for a frame now and then, which may take the next one with it.
        assert!(
            frames_in(dialect, &damaged).ends_with(&bodies[usize::from(seed % 4 == 3)..]),
            "{} {seed}",
            dialect.name
        );
    }
}

#[test]
fn a_pause_inside_a_frame_of_fixed_length_does_no_harm() {
    for dialect in [&LEVETOP, &LEVETOP_FRAMED] {
        let mut bench = Bench::new(dialect, Flash::default());
        for byte in wrap(dialect, &[0xBA, 0x00]) {
            bench.panel.receive_all(&[byte], bench.now);
            bench.wait(40);
        }
        assert_eq!((bench.panel.backlight(), bench.faults()), (0, vec![]));
    }
}

#[test]
fn a_frame_with_no_data_ends_at_silence_too() {
    assert_eq!(frames_in(&LEVETOP, &wrap(&LEVETOP, &[0xC0])), [[0xC0]]);
}
