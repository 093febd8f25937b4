//! The costliest commands, beside the time that their bytes take to arrive.

use anyhow::Result;
use panel_core::Key;
use panel_core::dialect::{DWIN_HMI, DWIN_T5UIC1, LEVETOP_FRAMED};

use crate::frames::{CHINESE, frame, levetop, typical_screen, words};
use crate::module::Module;
use crate::timing::{best_times, on_the_wire, rounded};
use crate::{heading, verdict};

const SCREEN: [u16; 4] = [0, 0, 799, 479];

pub(crate) fn measure() -> Result<()> {
    heading(&["Command", "Bytes", "On the wire, µs", "panel, µs", "Times the line's rate", "Result"]);
    let page = frame(&[0x70, 1], &[], &[]);
    // Each is sent to a `dwin-hmi` that shows a page.
    for (name, bytes) in [
        ("clear", frame(&[0x52], &[], &[])),
        ("invert", frame(&[0x5C], &SCREEN, &[])),
        ("shift left", frame(&[0x62], &SCREEN, &[1])),
        ("rotate left", frame(&[0x60], &SCREEN, &[7])),
        ("transparent cut", frame(&[0x9D, 1], &SCREEN, &[0, 1, 0, 0])),
        ("disc of radius 239", frame(&[0x57, 3], &[400, 240], &[239])),
        ("QR code, scale 9", frame(&[0x96], &[40, 40], b"\x09https://example.com")),
        ("12 Chinese characters, 64 pixels", text(0xC1, 0x07, CHINESE.0)),
        ("8 Chinese characters, 200 pixels", text(0xC1, 0x14, &CHINESE.0[..16])),
        ("16 digits, 100×200", text(0xC0, 0x1C, b"0123456789012345")),
    ] {
        let mut module = Module::new(&DWIN_HMI);
        module.draw(&page)?;
        row(name, module, &[bytes], 1.0)?;
    }
    row("page", Module::new(&DWIN_HMI), &[page], 1.0)?;

    // Flooding with the colour that is already there would do nothing.
    let floods = [0xF800, 0x07E0].map(|color| frame(&[0x64], &[400, 240, color], &[]));
    row("flood an empty screen", Module::new(&DWIN_HMI), &floods, 1.0)?;
    let mut written = Module::new(&DWIN_HMI);
    for y in (10..460).step_by(20).filter(|y| *y != 230) {
        written.draw(&frame(&[0x54], &[10, y], &CHINESE.0.repeat(4)))?;
    }
    row("flood around 1,056 Chinese characters", written, &floods, 1.0)?;

    let mut turned = Module::new(&DWIN_T5UIC1);
    turned.run_checked(&frame(&[0x34, 0x5A, 0xA5, 1], &[], &[]))?;
    row("page turned by 90°", turned, &[frame(&[0x22, 0, 1], &[], &[])], 1.0)?;

    let ring = Module::new(&LEVETOP_FRAMED)
        .with(Key::Definition { opcode: 0xDC, number: 0 }, words(&[400, 240, 180, 59, 0xF800, 0]));
    row("ring of 270°, radii 180 to 239", ring, &[levetop(&[0xDC, 0], &[0, 270])], 1.0)?;

    row("a typical screen (target: 50×)", Module::new(&DWIN_HMI), &[typical_screen()], 50.0)
}

fn text(mode: u8, size: u8, string: &[u8]) -> Vec<u8> {
    frame(&[0x98, 0, 0, 0, 0, 0x40, mode, size], &[0xFFFF, 0x0010], string)
}

/// Times `commands`, which are sent in turn, and prints the mean.
fn row(name: &str, mut module: Module, commands: &[Vec<u8>], target: f64) -> Result<()> {
    commands.iter().try_for_each(|command| module.draw(command))?;
    let stream = commands.concat();
    let time = best_times(&mut [&mut || module.run(&stream)])[0] / commands.len() as f64;
    let bytes = stream.len() / commands.len();
    let wire = on_the_wire(bytes);
    let [on_wire, ours, rate] = [wire, time, wire / time].map(rounded);
    println!("| {name} | {bytes} | {on_wire} | {ours} | {rate}× | {} |", verdict(wire / time >= target));
    Ok(())
}
