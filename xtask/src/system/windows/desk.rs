//! What a person at the desk does: the mouse, the keys, the browser, saving a picture and Ctrl-C.

use std::fs;
use std::io::{Read, Write};
use std::net::TcpStream;

use anyhow::{Context, Result, ensure};
use panel_assets::Screenshot;
use panel_core::Size;
use rustix::process::Signal;

use super::Computer;
use crate::system::support::{KEY, Port, Process, eventually, frame, words};

/// Opens a green window, and returns where its picture starts on the screen.
fn open_window(computer: &Computer, port: &mut Port, dialect: &str) -> Result<(Process, [usize; 2])> {
    let panel = computer
        .serve(&mut computer.panel(&format!("run --dialect {dialect} --size 320x240 --port COM12")))?;
    port.send(&[frame(0x40, &words(&[0x07E0, 0x07E0])), frame(0x5B, &words(&[0, 0, 319, 239]))].concat())?;
    let corner = eventually("the window", || match computer.server.capture()?.find([0, 255, 0]) {
        Some([left, top, 320, 240]) => Ok([left, top]),
        other => anyhow::bail!("the green area is {other:?}"),
    })?;
    Ok((panel, corner))
}

/// xinyanfei reports each press and each release once.
pub(super) fn mouse(computer: &Computer) -> Result<()> {
    let mut port = computer.plug_in()?;
    let (panel, [left, top]) = open_window(computer, &mut port, "xinyanfei")?;
    let to = |x: usize, y: usize| format!("mousemove {} {}", left + x, top + y);
    computer.server.xdotool(&format!("{} click 3 click --repeat 20 --delay 0 1", to(100, 50)))?;
    (0..20).try_for_each(|_| port.expect_touch([100, 50], [100, 50]))?;
    computer.server.xdotool(&format!("{} mousedown 1 {} mouseup 1", to(10, 20), to(900, 150)))?;
    port.expect_touch([10, 20], [319, 150])?;
    computer.close_window(panel)
}

/// zhongxian reports each key once, by its number.
pub(super) fn keys(computer: &Computer) -> Result<()> {
    let mut port = computer.plug_in()?;
    let (panel, _) = open_window(computer, &mut port, "zhongxian")?;
    port.send(&frame(0xE4, &[0x66, 0x99, 0x69, 0xFF]))?;
    computer
        .server
        .xdotool("mousemove 100 100 sleep 1 key 5 ctrl+c z f keydown a sleep 1 keyup a key 0 0")?;
    [5, 15, 10, 0, 0].into_iter().try_for_each(|number| port.expect(&frame(KEY, &[number])))?;
    computer.close_window(panel)
}

/// The page on show follows its file, as the browser sees. Ctrl-C stops in good order.
pub(super) fn tcp_and_http(computer: &Computer) -> Result<()> {
    let pictures = computer.folder.join("素材 1/图片");
    let page = |color| Screenshot::from_pixels(Size::new(320, 240), vec![color; 320 * 240]);
    fs::create_dir_all(&pictures)?;
    page(0xF800).save_png(&pictures.join("3_主页.png"))?;
    let mut command =
        computer.panel("run --dialect dwin-hmi --size 320x240 --backend none --tcp 0 --http 0 --png tcp.png");
    let mut panel = computer.serve(command.args(["--assets", "素材 1", "--state", r"状态 1\new"]))?;
    let address = |line: String| Some(line.split(['/', ' ']).next()?.to_owned());
    let mut host = TcpStream::connect(address(computer.logged("baud, on ")?).context("no address")?)?;
    let browser = address(computer.logged("http://")?).context("no address")?;

    host.write_all(&frame(0x70, &[3]))?;
    ensure!(fetch_screen(computer, &browser)? == page(0xF800), "the browser does not get the page");
    page(0x001F).save_png(&pictures.join("3_主页.png"))?;
    eventually("the changed page", || {
        ensure!(fetch_screen(computer, &browser)? == page(0x001F), "the browser gets another");
        Ok(())
    })?;

    // Wine turns this signal into Ctrl-C.
    let status = panel.end_with(Signal::INT)?;
    ensure!(status.success(), "after Ctrl-C, panel ended with {status}");
    ensure!(Screenshot::load_png(&computer.folder.join("tcp.png"))? == page(0x001F), "--png is not the page");
    Ok(())
}

fn fetch_screen(computer: &Computer, address: &str) -> Result<Screenshot> {
    let mut server = TcpStream::connect(address)?;
    server.set_read_timeout(Some(std::time::Duration::from_secs(60)))?;
    write!(server, "GET /screen.png HTTP/1.1\r\nHost: {address}\r\nConnection: close\r\n\r\n")?;
    let mut answer = Vec::new();
    server.read_to_end(&mut answer)?;
    let body = answer.windows(4).position(|four| four == b"\r\n\r\n").context("the answer has no body")? + 4;
    let path = computer.folder.join("fetched.png");
    fs::write(&path, &answer[body..])?;
    Ok(Screenshot::load_png(&path)?)
}

/// The built-in host draws with no pseudo-terminal: the window comes to have most pixels of the first frame.
pub(super) fn demo(computer: &Computer) -> Result<()> {
    crate::workspace::output(&mut computer.panel("demo --png demo.png"))?;
    let first = Screenshot::load_png(&computer.folder.join("demo.png"))?;
    let panel = computer.serve(&mut computer.panel("demo"))?;
    eventually("the demo's screen", || {
        let capture = computer.server.capture()?;
        let matching = |(left, top): (usize, usize)| {
            let pixels = first.pixels().iter().enumerate().step_by(97);
            let same = |(index, pixel): &(usize, &u16)| {
                capture.pixel(left + index % 800, top + index / 800) == panel_core::Color(**pixel).to_rgb()
            };
            pixels.filter(same).count() * 97 * 100 / first.pixels().len()
        };
        // The window is in the corner, but for its frame.
        let best = (0..10).flat_map(|left| (0..40).map(move |top| (left, top))).map(matching).max();
        ensure!(best > Some(90), "only {best:?} percent of it shows");
        Ok(())
    })?;
    computer.close_window(panel)
}
