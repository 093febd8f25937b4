//! A host draws through a pseudo-terminal, and its screen appears in a real window.

use anyhow::{Context, Result, ensure};

use super::support::{Capture, Port, Process, Rgb, XServer, eventually, frame, words};
use super::{Test, TestEnv};

pub(super) const TEST: Test = Test {
    name: "window",
    packages: &["xvfb", "xdotool", "imagemagick", "libx11-6", "libxcursor1", "libxkbcommon0"],
    run,
};

const WIDTH: usize = 320;
const HEIGHT: usize = 240;

/// A colour as the host sends it, and as it must show.
#[derive(Clone, Copy)]
struct TestColor(u16, Rgb);

const BACKGROUND: TestColor = TestColor(0x0339, [0, 101, 206]);

/// A filled rectangle, corners included.
struct Block {
    color: TestColor,
    corners: [u16; 4],
}

/// The coordinates are CR, LF, XON and XOFF, which a terminal that is not raw would alter.
const FIRST: Block = Block { color: TestColor(0xF800, [255, 0, 0]), corners: [0x0D, 0x0A, 0x111, 0x13] };
const SECOND: Block = Block { color: TestColor(0x07E0, [0, 255, 0]), corners: [40, 15, 99, 200] };
const THIRD: Block = Block { color: TestColor(0xFFE0, [255, 255, 0]), corners: [200, 120, 300, 220] };

fn run(env: &TestEnv) -> Result<()> {
    let server = XServer::start(env.folder.path())?;
    let mut command = env.panel(&format!("run --dialect dwin-hmi --size {WIDTH}x{HEIGHT} --pty tty"));
    let mut panel = Process::start(command.env("DISPLAY", server.display()), &env.path("panel.log"))?;

    let mut port = Port::open(&env.path("tty"))?;
    let scale = draw_first_screen(&mut port, &server)?;

    drop(port);
    let mut port = Port::open(&env.path("tty"))?;
    draw(&mut port, &SECOND)?;
    handshake(&mut port)?;
    eventually("drawing through the reopened port", || shown_scale(&server.capture()?, &[FIRST, SECOND]))?;

    // The window is made wider than the picture, which must keep its shape. It must repaint with no input.
    let larger = scale + 1;
    let size = format!("{} {}", WIDTH * larger + 100, HEIGHT * larger);
    server.xdotool(&format!("search --onlyvisible --name panel windowmove %1 0 0 windowsize %1 {size}"))?;
    eventually("the resized window", || {
        let shown = shown_scale(&server.capture()?, &[FIRST, SECOND])?;
        ensure!(shown == larger, "the picture is magnified {shown} times, not {larger}");
        Ok(())
    })?;
    draw(&mut port, &THIRD)?;
    eventually("drawing in the resized window", || shown_scale(&server.capture()?, &[FIRST, SECOND, THIRD]))?;

    let status = panel.terminate()?;
    ensure!(status.success(), "after SIGTERM, panel ended with {status}");
    Ok(())
}

/// Has a 320x240 `dwin-hmi` draw and shake hands. Once every pixel shows, returns the magnification.
pub(super) fn draw_first_screen(port: &mut Port, server: &XServer) -> Result<usize> {
    port.send(&[frame(0x40, &words(&[0xFFFF, BACKGROUND.0])), frame(0x52, &[])].concat())?;
    draw(port, &FIRST)?;
    handshake(port)?;
    eventually("the first screen", || shown_scale(&server.capture()?, &[FIRST]))
}

fn draw(port: &mut Port, block: &Block) -> Result<()> {
    port.send(
        &[frame(0x40, &words(&[block.color.0, BACKGROUND.0])), frame(0x5B, &words(&block.corners))].concat(),
    )
}

pub(super) fn handshake(port: &mut Port) -> Result<()> {
    port.send(&frame(0x00, &[]))?;
    // Panel type 0 is 320x240 and baud code 7 is 115200. Para1 and the picture number follow.
    port.expect(&frame(0x00, b"OK_V2.5\x00\x07\x00\x00"))
}

/// How many times the picture is magnified, if every pixel of it is right.
fn shown_scale(capture: &Capture, blocks: &[Block]) -> Result<usize> {
    let [left, top, width, height] = capture.find(BACKGROUND.1).context("no background shows")?;
    let scale = width / WIDTH;
    ensure!((width, height) == (WIDTH * scale, HEIGHT * scale), "the picture is {width}x{height}");
    for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
        let expected = color_at(blocks, (x / scale) as u16, (y / scale) as u16);
        let actual = capture.pixel(left + x, top + y);
        ensure!(actual == expected, "pixel {x},{y} of the picture is {actual:?}, not {expected:?}");
    }
    Ok(scale)
}

fn color_at(blocks: &[Block], x: u16, y: u16) -> Rgb {
    let topmost = blocks.iter().rfind(|block| {
        let [left, top, right, bottom] = block.corners;
        (left..=right).contains(&x) && (top..=bottom).contains(&y)
    });
    topmost.map_or(BACKGROUND, |block| block.color).1
}
