//! A person uses a real window, and the host reads the frames from a pseudo-terminal.

use std::process::Command;
use std::thread;
use std::time::Duration;

use anyhow::{Result, ensure};

use super::support::{Port, Process, Rgb, XServer, eventually, frame, words};
use super::{Bench, Test, window};

pub(super) const MOUSE: Test = Test { name: "window-mouse", packages: window::TEST.packages, run: mouse };
pub(super) const KEYS: Test = Test { name: "window-keys", packages: window::TEST.packages, run: keys };
pub(super) const SIGNS: Test = Test { name: "window-signs", packages: window::TEST.packages, run: signs };

const PRESS: u8 = 0x73;
const RELEASE: u8 = 0x72;
const KEY: u8 = 0x71;

/// A 320x240 panel whose window is in the corner of the screen, under the mouse.
struct Desk {
    port: Port,
    panel: Process,
    server: XServer,
}

impl Desk {
    fn new(bench: &Bench, dialect: &str) -> Result<Self> {
        let server = XServer::start(bench.folder.path())?;
        let mut command = bench.panel(&format!("run --dialect {dialect} --size 320x240 --pty tty"));
        let panel = Process::start(command.env("DISPLAY", server.display()), &bench.path("panel.log"))?;
        let port = Port::open(&bench.path("tty"))?;
        eventually("the window", || server.xdotool("search --onlyvisible --name panel windowmove %1 0 0"))?;
        server.xdotool("mousemove 5 5")?;
        Ok(Self { port, panel, server })
    }

    fn expect_touch(&mut self, from: [u16; 2], to: [u16; 2]) -> Result<()> {
        self.port.expect(&[frame(PRESS, &words(&from)), frame(RELEASE, &words(&to))].concat())
    }

    fn wait_for_pixel(&self, what: &str, at: usize, color: Rgb) -> Result<()> {
        eventually(what, || {
            let pixel = self.server.capture()?.pixel(at, at);
            ensure!(pixel == color, "pixel {at},{at} is {pixel:?}");
            Ok(())
        })
    }
}

/// xinyanfei reports each press and each release once.
fn mouse(bench: &Bench) -> Result<()> {
    let mut desk = Desk::new(bench, "xinyanfei")?;
    desk.server.xdotool("mousemove 100 50 click 3 click 4 click --repeat 20 --delay 0 1")?;
    (0..20).try_for_each(|_| desk.expect_touch([100, 50], [100, 50]))?;

    // Doubled, between bars 100 wide. The click on a bar touches nothing.
    desk.server.xdotool("search --onlyvisible --name panel windowsize %1 840 480")?;
    desk.server.xdotool("mousemove 99 200 click 1 mousemove 739 479 click 1")?;
    desk.expect_touch([319, 239], [319, 239])?;
    desk.server.xdotool("mousemove 120 40 mousedown 1 mousemove 1000 300 mouseup 1")?;
    desk.expect_touch([10, 20], [319, 150])?;

    // Halved, between bars 40 high. A pixel's centre is on the second of the two that it stands for.
    desk.server.xdotool("search --onlyvisible --name panel windowsize %1 160 200")?;
    desk.server.xdotool("mousemove 30 39 click 1 mousemove 30 50 click 1")?;
    desk.expect_touch([61, 21], [61, 21])
}

/// zhongxian reports each key once, by its number.
fn keys(bench: &Bench) -> Result<()> {
    let mut desk = Desk::new(bench, "zhongxian")?;
    desk.port.send(&frame(0xE4, &[0x66, 0x99, 0x69, 0xFF]))?;
    // The hold outlasts the desktop's delay before it repeats a key.
    desk.server.xdotool("key 5 ctrl+c z f KP_7 keydown a sleep 1 keyup a key 0 0")?;
    for number in [5, 15, 7, 10, 0, 0] {
        desk.port.expect(&frame(KEY, &[number]))?;
    }
    desk.server.xdotool("key F12 F12")?;
    eventually("the second screenshot", || {
        let mut identify = Command::new("identify");
        identify.args(["-format", "%m %wx%h;", "panel-001.png", "panel-002.png"]);
        let found = crate::workspace::output(identify.current_dir(bench.folder.path()))?;
        ensure!(found == b"PNG 320x240;PNG 320x240;", "they are {}", found.escape_ascii());
        Ok(())
    })
}

/// The backlight and the buzzer show, and afterwards nothing runs.
fn signs(bench: &Bench) -> Result<()> {
    const WHITE: Rgb = [255; 3];
    const AMBER: Rgb = [255, 176, 0];
    let mut desk = Desk::new(bench, "brilliant")?;
    desk.port.send(&[frame(0x40, &words(&[0, 0xFFFF])), frame(0x52, &[])].concat())?;
    // Half the light is 73% of the value: 23 of 31 and 46 of 63, in RGB565.
    desk.wait_for_pixel("half backlight", 50, [189, 186, 189])?;
    desk.port.send(&frame(0x5E, &[]))?;
    desk.wait_for_pixel("no backlight", 50, [0; 3])?;
    eventually("the title to explain", || desk.server.xdotool("search --name dark.*backlight"))?;
    desk.port.send(&frame(0x5F, &words(&[0x270])))?;
    desk.wait_for_pixel("full backlight", 50, WHITE)?;
    ensure!(desk.server.xdotool("search --name dark").is_err(), "the title still says that it is dark");

    eventually("a beep", || {
        desk.port.send(&frame(0x79, &[100]))?;
        ensure!(desk.server.capture()?.pixel(1, 1) == AMBER, "the window has no border");
        Ok(())
    })?;
    desk.wait_for_pixel("the end of the beep", 1, WHITE)?;

    eventually("two seconds with no wake-up", || {
        let before = desk.panel.context_switches()?;
        thread::sleep(Duration::from_secs(2));
        let switches = desk.panel.context_switches()? - before;
        ensure!(switches == 0, "its threads ran {switches} times");
        Ok(())
    })
}
