//! `panel run --backend fbdev` on a real kernel, with the host on its UART.

mod image;

use anyhow::{Context, Result, ensure};
use panel_core::Color;
use serde_json::json;

use super::support::{Guest, KEY, PRESS, Rgb, eventually, frame, words};
use super::{Test, TestEnv};

const PACKAGES: &[&str] = &["qemu-system-x86", "busybox-static", "cpio", "binutils", "xz-utils", "zstd"];

pub(super) const DEPTH_16: Test = Test { name: "framebuffer-16", packages: PACKAGES, run: depth_16 };
pub(super) const DEPTH_24: Test = Test { name: "framebuffer-24", packages: PACKAGES, run: depth_24 };
pub(super) const DEPTH_32: Test = Test { name: "framebuffer-32", packages: PACKAGES, run: depth_32 };

const WIDTH: usize = 800;
const RUN: &str = "panel run --backend fbdev --port /dev/ttyS1";
/// Doubled on the screen, between bars 60 high.
const LANDSCAPE: &str = "--dialect xinyanfei --size 400x240";
const BACKGROUND: u16 = 0x0339;
const FOREGROUND: u16 = 0xFA04;

/// The picture, touch, idleness, and every way to exit.
fn depth_16(env: &TestEnv) -> Result<()> {
    let guest = &mut boot(env, 0x314)?;
    start(guest, 16, LANDSCAPE)?;
    draw(guest, landscape)?;
    tap(guest, [201, 161], [100, 50])?;
    // The hidden console turns blue, and a tap shows that this has had time to appear.
    guest.run(r"printf '\033[44m\033[2J' > /dev/tty1")?;
    guest.point([400, 59], true).and(guest.point([400, 59], false))?;
    tap(guest, [799, 539], [399, 239])?;
    expect_picture(guest, landscape)?;
    // The screen is wiped while the panel is stopped.
    guest.run("kill -STOP $PANEL; head -c 500000 /dev/zero > /dev/fb0; kill -CONT $PANEL")?;
    expect_picture(guest, landscape)?;
    guest.expect_failure(
        "panel test-card --backend fbdev --fb vesa",
        2,
        "/dev/fb0: another program has it",
    )?;
    eventually("two seconds with no wake-up", || {
        let count = "$(cat /proc/$PANEL/task/*/status | grep ctxt_switches)";
        guest.run(&format!(r#"before="{count}"; sleep 2; [ -n "$before" ] && [ "$before" = "{count}" ]"#))
    })?;
    guest.port.send(&frame(0x5E, &[]))?;
    expect_picture(guest, |_, _| None)?;
    expect_exit(guest, "kill -TERM $PANEL")?;

    start(guest, 16, LANDSCAPE)?;
    guest.run("kill -KILL $PANEL; ! wait $PANEL")?;
    start(guest, 16, LANDSCAPE)?;
    expect_exit(guest, "kill -HUP $PANEL")?;

    start(guest, 16, "--dialect zhongxian")?;
    guest.port.send(&frame(0xE4, &[0x66, 0x99, 0x69, 0xFF]))?;
    eventually("the keypad to be switched on", || {
        guest.port.send(&[frame(0x40, &words(&[FOREGROUND, BACKGROUND])), frame(0x52, &[])].concat())?;
        ensure!(guest.capture()?.pixels()[300 * WIDTH + 400] == BACKGROUND, "nothing is drawn");
        Ok(())
    })?;
    for (key, number) in [("5", 5), ("f", 15), ("kp_7", 7)] {
        guest.press(key)?;
        guest.port.expect(&frame(KEY, &[number]))?;
    }
    guest.press("ctrl+c")?;
    expect_exit(guest, "true")
}

/// Rotation, and devices that cannot be used.
fn depth_24(env: &TestEnv) -> Result<()> {
    let guest = &mut boot(env, 0x315)?;
    start(guest, 24, "--dialect xinyanfei --size 300x400 --rotate 90")?;
    draw(guest, |x, y| Some([y / 2, 399 - x / 2]))?;
    tap(guest, [700, 20], [10, 49])?;
    guest.run("kill $PANEL; wait $PANEL")?;

    for (line, words) in [
        (
            format!("{RUN} --fb /dev/fb7"),
            "/dev/fb7: it does not exist; give --fb one of this machine's: /dev/fb0",
        ),
        (format!("{RUN} --input /dev/fb0"), "/dev/fb0: it is not an event device; give --input"),
        (
            format!("chmod 666 /dev/ttyS1; su nobody -c '{RUN} --state /tmp/nobody'"),
            "/dev/fb0: permission denied; run `sudo usermod -aG video",
        ),
    ] {
        guest.expect_failure(&line, 2, words)?;
    }
    Ok(())
}

/// A multi-touch screen, with lost events and a device that is unplugged and comes back.
fn depth_32(env: &TestEnv) -> Result<()> {
    // Events for `touchscreen.c`, as type and code. A value follows each.
    const SLOT: &str = "3 47";
    const X: &str = "3 53";
    const Y: &str = "3 54";
    const ID: &str = "3 57";
    const END: &str = "0 0 0";
    let guest = &mut boot(env, 0x343)?;
    start(guest, 32, LANDSCAPE)?;
    draw(guest, landscape)?;
    guest.run("mkfifo /tmp/events; touchscreen < /tmp/events & exec 4> /tmp/events")?;
    wait_for_log(guest, "multi-touch")?;

    guest.run(&format!("echo {ID} 1 {X} 20 {Y} 100 {END} {SLOT} 1 {ID} 2 {X} 600 {Y} 400 {END} >&4"))?;
    guest.run(&format!("echo {SLOT} 0 {ID} -1 {END} {SLOT} 1 {X} 602 {END} {ID} -1 {END} >&4"))?;
    guest.port.expect_touch([10, 20], [10, 20])?;

    // While the panel is stopped, the start of a touch is pushed out of the kernel's queue.
    guest.run(&format!("kill -STOP $PANEL; echo {ID} 3 {X} 300 {END} >&4"))?;
    guest.run(&format!("for i in $(seq 3000); do echo {Y} 201 {END} {Y} 200 {END}; done >&4"))?;
    guest.run("sleep 1; kill -CONT $PANEL")?;
    guest.port.expect(&frame(PRESS, &words(&[150, 70])))?;
    guest.run("exec 4>&-")?;
    guest.port.expect_release([150, 70])?;

    guest.run(": > /tmp/log; touchscreen < /tmp/events & exec 4> /tmp/events")?;
    wait_for_log(guest, "reading \"multi-touch")?;
    guest.run(&format!("echo {ID} 1 {X} 20 {Y} 100 {END} {ID} -1 {END} >&4"))?;
    guest.port.expect_touch([10, 20], [10, 20])?;
    tap(guest, [0, 60], [0, 0])
}

fn boot(env: &TestEnv, mode: u16) -> Result<Guest> {
    let kernel = image::kernel()?;
    image::initrd(env, &kernel)?;
    Guest::boot_pc(env, &kernel.join("vmlinuz"), mode, "")
}

/// Starts the panel over a green console. The first time, the tablet is plugged in afterwards.
fn start(guest: &mut Guest, depth: u8, flags: &str) -> Result<()> {
    guest.run(&format!("grep -x {depth} /sys/class/graphics/fb0/bits_per_pixel"))?;
    let is_first = guest.try_run("[ -z $PANEL ]")?.0 == 0;
    if is_first {
        guest.run(r"printf '\033[42m\033[2J' > /dev/tty1")?;
        expect_console(guest, [0, 170, 0])?;
    }
    guest.run(&format!(": > /tmp/log; {RUN} {flags} 2>> /tmp/log & PANEL=$!"))?;
    wait_for_log(guest, "showing on /dev/fb0")?;
    if is_first {
        guest.execute("device_add", json!({"driver": "virtio-tablet-pci"}))?;
    }
    wait_for_log(guest, "Virtio Tablet")
}

fn wait_for_log(guest: &mut Guest, words: &str) -> Result<()> {
    guest.wait_for("cat /tmp/log", words)
}

/// From a pixel of the screen to the panel's, or to none on a bar.
type Mapping = fn(usize, usize) -> Option<[usize; 2]>;

fn landscape(x: usize, y: usize) -> Option<[usize; 2]> {
    (60..540).contains(&y).then(|| [x / 2, (y - 60) / 2])
}

fn draw(guest: &mut Guest, mapping: Mapping) -> Result<()> {
    let block = frame(0x5B, &words(&[13, 10, 200, 99]));
    guest.port.send(&[frame(0x40, &words(&[FOREGROUND, BACKGROUND])), frame(0x52, &[]), block].concat())?;
    expect_picture(guest, mapping)
}

/// Checks every pixel against what [`draw`] asks for.
fn expect_picture(guest: &mut Guest, mapping: Mapping) -> Result<()> {
    eventually("the picture", || {
        for (index, &pixel) in guest.capture()?.pixels().iter().enumerate() {
            let (x, y) = (index % WIDTH, index / WIDTH);
            let expected = match mapping(x, y) {
                Some([13..=200, 10..=99]) => FOREGROUND,
                Some(_) => BACKGROUND,
                None => 0,
            };
            ensure!(pixel == expected, "pixel {x},{y} is {pixel:04X}, not {expected:04X}");
        }
        Ok(())
    })
}

fn expect_console(guest: &mut Guest, color: Rgb) -> Result<()> {
    eventually("the console", || {
        let pixel = guest.capture()?.pixels()[300 * WIDTH + 400];
        ensure!(Color(pixel) == Color::from_rgb(color), "the middle of the screen is {pixel:04X}");
        Ok(())
    })
}

/// After `line`, the panel must exit with status 0 and uncover the blue console.
fn expect_exit(guest: &mut Guest, line: &str) -> Result<()> {
    guest.run(&format!("{line}; wait $PANEL"))?;
    expect_console(guest, [0, 0, 170]).with_context(|| format!("after `{line}`"))
}

fn tap(guest: &mut Guest, on_screen: [usize; 2], on_panel: [u16; 2]) -> Result<()> {
    guest.point(on_screen, true).and(guest.point(on_screen, false))?;
    guest.port.expect_touch(on_panel, on_panel)
}
