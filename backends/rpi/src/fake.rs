//! For tests: the file trees of three Pis, and pins with wires between them.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use panel_runtime::Error;
use rustix::fs::Access;

use crate::machine::Machine;
use crate::pins::{Drive, Driver, Pins, Sensor};
use crate::sampler::Waker;
use crate::wiring::Gpio;

pub(crate) struct FakeRoot(tempfile::TempDir);

impl FakeRoot {
    pub(crate) fn pc() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// Fresh from the imager: SPI and the UART are off.
    pub(crate) fn pi_zero_w() -> Self {
        Self::pi("Zero W Rev 1.1", "model-zero-w\0brcm,bcm2835", "/dev/gpiomem", "/boot/config.txt")
    }

    pub(crate) fn pi_4() -> Self {
        Self::pi("4 Model B Rev 1.4", "4-model-b\0brcm,bcm2711", "/dev/gpiomem", "/boot/firmware/config.txt")
    }

    pub(crate) fn pi_5() -> Self {
        let tree = Self::pi(
            "5 Model B Rev 1.0",
            "5-model-b\0brcm,bcm2712",
            "/dev/gpiomem0",
            "/boot/firmware/config.txt",
        );
        tree.serial0("ttyAMA10");
        tree
    }

    fn pi(name: &str, compatible: &str, registers: &str, config: &str) -> Self {
        let tree = Self::pc();
        tree.file("/sys/firmware/devicetree/base/model", &format!("Raspberry Pi {name}\0"));
        tree.file("/sys/firmware/devicetree/base/compatible", &format!("raspberrypi,{compatible}\0"));
        tree.file(
            config,
            "#dtparam=spi=on\ndtparam=audio=on\ndtoverlay=vc4-kms-v3d\n[cm4]\notg_mode=1\n[all]\n",
        );
        tree.file("/proc/cmdline", "console=tty1 root=/dev/mmcblk0p2 rootwait\n");
        tree.file(registers, "");
        tree.file("/dev/gpiochip0", "");
        tree
    }

    /// Root may open anything, so the owner's bits stand in for the kernel's verdict.
    pub(crate) fn machine(&self) -> Machine {
        Machine {
            root: self.0.path().into(),
            permits: |path, access| {
                fs::metadata(path)
                    .is_ok_and(|file| Access::from_bits_retain(file.mode() >> 6).contains(access))
            },
            is_terminal: |path| path.is_file(),
            sleep: Arc::new(|_| ()),
        }
    }

    fn place(&self, path: &str) -> PathBuf {
        let path = self.machine().path(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        path
    }

    pub(crate) fn file(&self, path: &str, text: &str) {
        fs::write(self.place(path), text).unwrap();
    }

    pub(crate) fn link(&self, path: &str, target: &str) {
        let _ = fs::remove_file(self.place(path));
        symlink(target, self.place(path)).unwrap();
    }

    pub(crate) fn remove(&self, path: &str) {
        fs::remove_file(self.place(path)).unwrap();
    }

    /// Gives a file to a group that the user is not in.
    pub(crate) fn deny(&self, path: &str, group: &str) {
        fs::set_permissions(self.place(path), fs::Permissions::from_mode(0o460)).unwrap();
        self.file("/etc/group", &format!("{group}:x:{}:\n", fs::metadata(self.place(path)).unwrap().gid()));
    }

    pub(crate) fn serial0(&self, uart: &str) {
        self.file(&format!("/dev/{uart}"), "");
        self.link("/dev/serial0", uart);
    }

    pub(crate) fn pwm_chip(&self, number: u8, device: &str) {
        let chip = format!("/sys/class/pwm/pwmchip{number}");
        self.link(&format!("{chip}/device"), &format!("../../../{device}"));
        self.file(&format!("{chip}/export"), "");
        // The kernel makes it write-only.
        fs::set_permissions(self.place(&format!("{chip}/export")), fs::Permissions::from_mode(0o220))
            .unwrap();
        for channel in 0..4 {
            for file in ["period", "duty_cycle", "enable"] {
                self.file(&format!("{chip}/pwm{channel}/{file}"), "0");
            }
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct FakePins(Arc<Mutex<Wires>>);

#[derive(Default)]
struct Wires {
    history: BTreeMap<u8, Vec<Drive>>,
    functions: BTreeMap<u8, u8>,
    joins: BTreeSet<(u8, u8)>,
    sensors: Vec<(u8, Waker)>,
}

const GROUND: u8 = u8::MAX;

impl Wires {
    /// Whether any path of closed switches leads to ground or to a pin that drives low.
    fn is_low(&self, pin: u8) -> bool {
        let mut net = BTreeSet::from([pin]);
        for _ in &self.joins {
            for &(a, b) in &self.joins {
                if net.contains(&a) || net.contains(&b) {
                    net.extend([a, b]);
                }
            }
        }
        net.iter().any(|pin| {
            *pin == GROUND || self.history.get(pin).and_then(|all| all.last()) == Some(&Drive::Low)
        })
    }
}

impl FakePins {
    /// Makes a change, and raises an interrupt for each sensor that falls.
    fn change(&self, change: impl FnOnce(&mut Wires)) {
        let mut wires = self.0.lock().unwrap();
        let high: Vec<_> = wires.sensors.iter().filter(|(pin, _)| !wires.is_low(*pin)).cloned().collect();
        change(&mut wires);
        high.iter().filter(|(pin, _)| wires.is_low(*pin)).for_each(|(_, waker)| waker.wake());
    }

    pub(crate) fn join(&self, a: u8, b: u8, closed: bool) {
        self.change(|wires| {
            _ = if closed { wires.joins.insert((a, b)) } else { wires.joins.remove(&(a, b)) }
        });
    }

    pub(crate) fn ground(&self, pin: u8, closed: bool) {
        self.join(pin, GROUND, closed);
    }

    pub(crate) fn route(&self, pin: u8, function: u8) {
        self.change(|wires| _ = wires.functions.insert(pin, function));
    }

    pub(crate) fn history(&self, pin: u8) -> Vec<Drive> {
        self.0.lock().unwrap().history.get(&pin).cloned().unwrap_or_default()
    }

    pub(crate) fn state(&self, pin: u8) -> Drive {
        *self.0.lock().unwrap().history[&pin].last().unwrap()
    }
}

struct FakePin(FakePins, u8);

impl Pins for FakePins {
    fn driver(&self, pin: Gpio, state: Drive) -> Result<Box<dyn Driver>, Error> {
        let mut lead = FakePin(self.clone(), pin.0);
        lead.set(state);
        Ok(Box::new(lead))
    }

    fn sensor(&self, pin: Gpio, waker: Waker) -> Result<Box<dyn Sensor>, Error> {
        self.change(|wires| wires.sensors.push((pin.0, waker)));
        Ok(Box::new(FakePin(self.clone(), pin.0)))
    }

    fn function(&self, pin: Gpio) -> Option<u8> {
        self.0.lock().unwrap().functions.get(&pin.0).copied()
    }

    fn set_function(&self, pin: Gpio, function: u8) -> Result<(), Error> {
        self.route(pin.0, function);
        Ok(())
    }
}

impl Driver for FakePin {
    fn set(&mut self, state: Drive) {
        self.0.change(|wires| {
            // A pin that is driven loses its alternative function.
            wires.functions.remove(&self.1);
            wires.history.entry(self.1).or_default().push(state);
        });
    }

    fn is_high(&self) -> bool {
        !self.is_low()
    }
}

impl Sensor for FakePin {
    fn is_low(&self) -> bool {
        self.0.0.lock().unwrap().is_low(self.1)
    }
}
