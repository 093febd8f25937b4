//! The released arm64 program on an emulated Pi 3, with the kernel's own SPI, GPIO, PWM and UART drivers.

mod bus;
mod machine;

use anyhow::{Context, Result, ensure};
use panel_assets::Screenshot;
use panel_ili9341_model::Kind;
use serde_json::json;

use self::bus::{Bus, CLEAR_PINS, SET_PINS};
use super::support::picture::{compare, sample_screen};
use super::support::{Guest, PRESS, frame, in_guest, words};
use super::{Test, TestEnv};

pub(super) const TEST: Test = Test {
    name: "emulated-pi",
    packages: &["cpio", "device-tree-compiler", "xz-utils", "debian-archive-keyring"],
    run,
};

const RUN: &str = "panel run --dialect xinyanfei --port /dev/serial0 --wiring /tmp/wiring";
const LOG: &str = "cat /tmp/log";
/// PENIRQ. In QEMU a pin reads what was last written to it, but raises no interrupt.
const PEN: u32 = 1 << 17;
/// The functions of GPIO10 to 19, three bits each.
const FUNCTIONS: u32 = 0x3F20_0004;

fn run(env: &TestEnv) -> Result<()> {
    let guest = &mut machine::boot(env)?;
    guest.run("panel doctor --backend spi --port /dev/serial0")?;
    guest.execute("trace-event-set-state", json!({"name": "memory_region_ops_write", "enable": true}))?;
    let bus = &mut Bus::open(&env.path("trace.log"), Kind::Ili9341)?;
    ili9341_with_xpt2046(env, guest, bus).context("with an ILI9341")?;
    bus.replace(Kind::Ili9486);
    ili9486_with_evdev(env, guest, bus).context("with an ILI9486")
}

fn ili9341_with_xpt2046(env: &TestEnv, guest: &mut Guest, bus: &mut Bus) -> Result<()> {
    // Ten counts to the pixel from the cross at 20, 20, so the readings of `xpt2046.c` are at 160, 120.
    guest.run("echo 'touch.calibration = [[3500, 500], [3500, 3300], [1500, 500]]' > /tmp/wiring")?;
    // A finger is down, and GPIO18 is a plain output, as software PWM leaves it.
    guest.run(&format!("devmem {CLEAR_PINS} 32 {PEN}"))?;
    guest.run(&format!("devmem {FUNCTIONS} 32 $(( $(devmem {FUNCTIONS}) & ~(7 << 24) | 1 << 24 ))"))?;
    guest.run(&format!(
        "LD_PRELOAD=/xpt2046.so {RUN} --size 320x240 --backend ili9341 2> /tmp/log & PANEL=$!"
    ))?;
    guest.wait_for(LOG, "on /dev/serial0 (/dev/ttyAMA0)")?;
    guest.port.expect(&frame(PRESS, &words(&[160, 120])))?;
    guest.run(&format!("devmem {SET_PINS} 32 {PEN}"))?;
    guest.port.expect_release([160, 120])?;
    guest.run(&format!("[ $(( $(devmem {FUNCTIONS}) >> 24 & 7 )) = 2 ]")).context("GPIO18 is not on PWM")?;
    guest.run("grep -vx 0 /sys/class/pwm/pwmchip0/pwm0/duty_cycle").context("the backlight is off")?;

    guest.wait_for(LOG, "no bytes yet")?;
    in_guest("the notice's amber text", || {
        ensure!(bus.shown()?.pixels().contains(&0xFE60), "there is none");
        Ok(())
    })?;
    let (frames, picture) = sample_screen(env, "320x240")?;
    guest.port.send(&frames)?;
    expect_picture(bus, &picture)?;

    guest.expect_failure("panel test-card --backend spi", 2, "/dev/spidev0.0: process")?;
    guest.expect_failure(
        &format!("{RUN} --backend none --state /tmp/b --baud 9600"),
        2,
        "another program has it",
    )?;
    guest.expect_failure(
        "panel run --dialect chunfung --pty /tmp/p --backend none --wiring /tmp/wiring",
        2,
        "GPIO18: another panel has it",
    )?;
    guest.expect_failure("panel doctor --backend spi --port /dev/serial0", 1, "/dev/serial0: process")?;
    compare(&bus.shown()?, &picture).context("after a second panel")?;
    bus.check_rules()?;

    guest.run("kill -STOP $PANEL; sleep 1; kill -CONT $PANEL")?;
    bus.lcd.lose_power();
    expect_picture(bus, &picture).context("after the display was reset")?;
    guest.run("grep -x edges /proc/$PANEL/task/*/comm").context("nothing waits for a touch any more")?;
    expect_black_exit(guest, bus)
}

fn ili9486_with_evdev(env: &TestEnv, guest: &mut Guest, bus: &mut Bus) -> Result<()> {
    let wiring = r"display = { controller = 'ili9486', refresh_seconds = 0 }\ntouch.controller = 'evdev'";
    guest.run(&format!("printf \"{wiring}\" > /tmp/wiring; mkfifo /tmp/events; : > /tmp/log"))?;
    guest.run(&format!("{RUN} --size 480x320 --backend spi --touch invert-x 2>> /tmp/log & PANEL=$!"))?;
    guest.wait_for(LOG, "serving")?;
    let (frames, picture) = sample_screen(env, "480x320")?;
    guest.port.send(&frames)?;
    expect_picture(bus, &picture)?;

    // Plugged in twice. The sensor has 800x600 steps, and the events are a tracking ID, X, Y and a report.
    for _ in 0..2 {
        guest.run(": > /tmp/log; touchscreen < /tmp/events & exec 4> /tmp/events")?;
        guest.wait_for(LOG, "reading \"multi-touch")?;
        guest.run("echo 3 57 1 3 53 200 3 54 150 0 0 0 3 57 -1 0 0 0 >&4")?;
        guest.port.expect_touch([359, 80], [359, 80])?;
        guest.run("exec 4>&-")?;
        guest.wait_for(LOG, "has gone")?;
    }
    expect_black_exit(guest, bus)?;
    bus.check_rules()
}

fn expect_picture(bus: &mut Bus, picture: &Screenshot) -> Result<()> {
    in_guest("the picture on the bus", || compare(&bus.shown()?, picture))
}

fn expect_black_exit(guest: &mut Guest, bus: &mut Bus) -> Result<()> {
    guest.run("kill $PANEL; wait $PANEL")?;
    ensure!(bus.shown()?.pixels().iter().all(|pixel| *pixel == 0), "the display is not left black");
    Ok(())
}
