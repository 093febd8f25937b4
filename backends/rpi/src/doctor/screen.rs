//! The checks of the screen and the pins.

use super::{Doctor, Finding, downgrade_faults};
use crate::boot::BootConfig;
use crate::machine::{Machine, Model};
use crate::pwm::{self, Route};
use crate::wiring::{Gpio, TouchController};
use crate::{Wiring, spi};

pub(super) fn examine(doctor: &Doctor, machine: &Machine, model: Option<&Model>) -> Vec<Finding> {
    let Some(model) = model else {
        // A window will do here.
        let mut findings = framebuffer(machine);
        if doctor.spi_display != Some(false) {
            downgrade_faults(&mut findings);
        }
        return findings;
    };
    let wiring = doctor.wiring.clone().unwrap_or_default();
    let spi_display = doctor.spi_display.or(wiring.display().is_none().then_some(false));
    let mut by_spi = Vec::new();
    let mut lines = Vec::new();
    if spi_display != Some(false) {
        by_spi = buses(machine, &wiring);
    }
    if doctor.wiring.is_some() {
        lines = pins(machine, model, &wiring);
    } else if spi_display != Some(false) {
        by_spi.extend(pins(machine, model, &wiring));
    }
    let mut by_fbdev = if spi_display == Some(true) { Vec::new() } else { framebuffer(machine) };
    if spi_display.is_none() {
        if !by_spi.iter().any(Finding::is_fault) {
            downgrade_faults(&mut by_fbdev);
        } else if !by_fbdev.iter().any(Finding::is_fault) {
            downgrade_faults(&mut by_spi);
        }
    }
    [by_spi, lines, by_fbdev].concat()
}

fn buses(machine: &Machine, wiring: &Wiring) -> Vec<Finding> {
    let check = |subject, spi| match spi::diagnose(machine, spi) {
        Some((cause, remedy)) => Finding::fault(subject, format!("{}: {cause}", spi.device()), remedy),
        None => Finding::access(subject, machine, &spi.device(), "spi"),
    };
    let mut findings = vec![match wiring.display() {
        Some(display) => check(display.controller.name(), display.spi),
        None => {
            Finding::fault("ili9341", "the wiring file has none", "remove enabled = false from [display]")
        }
    }];
    if let Some(touch) = wiring.touch() {
        findings.push(check("touch", touch.spi));
    }
    if wiring.touch_controller() == Some(TouchController::Evdev) {
        findings.push(match machine.list("/dev/input", "event").first() {
            Some(event) => Finding::access("touch", machine, event, "input"),
            None => Finding::fault(
                "touch",
                "there is no event device",
                "add the touch chip's overlay, and reboot",
            ),
        });
    }
    findings
}

fn pins(machine: &Machine, model: &Model, wiring: &Wiring) -> Vec<Finding> {
    let mut findings = Vec::new();
    for device in [model.registers(), "/dev/gpiochip0"] {
        findings.push(if machine.has(device) {
            Finding::access("pins", machine, device, "gpio")
        } else {
            Finding::fault(
                "pins",
                format!("{device} is missing"),
                "use the Raspberry Pi OS kernel, which has it",
            )
        });
    }
    if let Some(backlight) = wiring.backlight() {
        findings.push(dimming(machine, model, backlight.pin));
    }
    findings
}

fn dimming(machine: &Machine, model: &Model, pin: Gpio) -> Finding {
    let software = format!("{pin} is dimmed by software, which can flicker");
    let Some(route) = Route::of(pin, model) else {
        return Finding::note(
            "backlight",
            software,
            "move it to GPIO12, 13, 18 or 19, which have hardware PWM",
        );
    };
    let Some(chip) = pwm::find_chip(machine, model) else {
        return Finding::note("backlight", software, BootConfig::read(machine).add(&route.overlay(pin)));
    };
    let export = format!("{chip}/export");
    if !machine.may_write(&export) {
        let text = format!("{software}: permission denied for {export}");
        return Finding::note("backlight", text, machine.permission_remedy(&export, "gpio"));
    }
    // The chip is also there when an overlay has routed another pin to it.
    let config = BootConfig::read(machine);
    if !config.routes_pwm_to(pin) {
        return Finding::note("backlight", software, config.add(&route.overlay(pin)));
    }
    Finding::ok("backlight", format!("{pin} is channel {} of {chip}", route.channel))
}

fn framebuffer(machine: &Machine) -> Vec<Finding> {
    let Some(device) = machine.list("/dev", "fb").into_iter().next() else {
        let remedy = "for --backend fbdev, plug the screen in and reboot";
        return vec![Finding::fault("fbdev", "there is no framebuffer", remedy)];
    };
    let mut findings = vec![Finding::access("fbdev", machine, &device, "video")];
    if let Some(event) = machine.list("/dev/input", "event").first() {
        findings.push(Finding::access("input", machine, event, "input"));
        // The picture does not need it.
        downgrade_faults(&mut findings[1..]);
    }
    findings
}
