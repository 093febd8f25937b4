//! SPI through the kernel's spidev.

use linux_embedded_hal::SpidevDevice;
use linux_embedded_hal::spidev::{SpiModeFlags, Spidev, SpidevOptions};
use panel_runtime::Error;

use crate::boot::BootConfig;
use crate::claim;
use crate::machine::Machine;
use crate::wiring::Spi;

/// spidev's limit on one message, unless the kernel was told otherwise.
const DEFAULT_BUFSIZ: usize = 4096;
/// spidev rounds a transfer up to the DMA alignment, at most this, before it applies the limit.
const ALIGNMENT: usize = 128;
/// The controller's length register has 16 bits, and touch has to get a turn on the bus.
const MAX_BLOCK: usize = 32768;

/// The most bytes to write in one call.
pub(crate) fn block_size(machine: &Machine) -> usize {
    let bufsiz =
        machine.text("/sys/module/spidev/parameters/bufsiz").trim().parse().unwrap_or(DEFAULT_BUFSIZ);
    (bufsiz / ALIGNMENT * ALIGNMENT).clamp(ALIGNMENT, MAX_BLOCK)
}

/// Opens a device, and locks it before changing its settings, which all who have it open share.
pub(crate) fn open(machine: &Machine, spi: Spi, hertz: u32, mode: u8) -> Result<SpidevDevice, Error> {
    let action = format!("open {}", spi.device());
    let failure = |error: std::io::Error| {
        let (cause, remedy) = diagnose(machine, spi)
            .unwrap_or_else(|| (error.to_string(), "check spi and hertz in the wiring file".into()));
        Error::new(&action, cause, remedy)
    };
    let mut device = Spidev::open(machine.path(&spi.device())).map_err(failure)?;
    if !claim::lock(device.inner()) {
        let holder = claim::holder(machine, &spi.device()).unwrap_or_else(|| "another program".into());
        return Err(Error::new(&action, format_args!("{holder} has it"), claim::REMEDY));
    }
    let mode = SpiModeFlags::from_bits_truncate(mode.into());
    let options = SpidevOptions::new().mode(mode).bits_per_word(8).max_speed_hz(hertz).build();
    device.configure(&options).map_err(failure)?;
    Ok(SpidevDevice(device))
}

/// Why a device cannot be opened, and the remedy.
pub(crate) fn diagnose(machine: &Machine, spi: Spi) -> Option<(String, String)> {
    let device = spi.device();
    if machine.has(&device) {
        return (!machine.may_use(&device))
            .then(|| ("permission denied".into(), machine.permission_remedy(&device, "spi")));
    }
    let config = BootConfig::read(machine);
    let Spi { bus, select } = spi;
    let node = format!("/sys/bus/spi/devices/spi{bus}.{select}");
    let instead = "and reboot, or leave the screen to the kernel and use --backend fbdev";
    Some(match (config.spi_overlay().filter(|_| bus == 0), machine.link(&format!("{node}/driver"))) {
        (Some(overlay), _) => (
            format!("the overlay {overlay} has taken it from spidev"),
            format!("remove `dtoverlay={overlay}` from {} {instead}", config.path),
        ),
        (None, Some(driver)) if driver != "spidev" => (
            format!("the kernel's {driver} driver has it"),
            format!("remove that driver's dtoverlay line from {} {instead}", config.path),
        ),
        _ if machine.has(&node) => ("spidev is not loaded".into(), "run `sudo modprobe spidev`".into()),
        _ if bus != 0 => (
            format!("SPI{bus} has no such device"),
            config.add(&format!("dtoverlay=spi{bus}-{}cs", u16::from(select) + 1)),
        ),
        _ if select > 1 => {
            ("SPI0 has two chip selects".into(), "use /dev/spidev0.0 or /dev/spidev0.1".into())
        }
        _ if config.turns_spi_on() => (
            format!("it is missing, though {} turns SPI on", config.path),
            "reboot, and if it stays away remove any dtoverlay line that uses SPI0".into(),
        ),
        _ => ("SPI is off".into(), config.add("dtparam=spi=on")),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fake::FakeRoot;

    #[test]
    fn blocks_fit_bufsiz() {
        let tree = FakeRoot::pi_4();
        assert_eq!(block_size(&tree.machine()), 4096);
        for (bufsiz, block) in [("8192\n", 8192), ("5000\n", 4992), ("65536\n", 32768), ("?", 4096)] {
            tree.file("/sys/module/spidev/parameters/bufsiz", bufsiz);
            assert_eq!(block_size(&tree.machine()), block);
        }
    }

    #[test]
    fn a_device_that_will_not_open_is_named_with_the_remedy() {
        let tree = FakeRoot::pi_4();
        let refusal =
            |bus, select| open(&tree.machine(), Spi { bus, select }, 1, 0).err().unwrap().to_string();
        assert_eq!(
            refusal(0, 0),
            "cannot open /dev/spidev0.0: SPI is off; \
             add `dtparam=spi=on` under [all] in /boot/firmware/config.txt, and reboot"
        );
        assert!(refusal(1, 2).contains("`dtoverlay=spi1-3cs`"));
        tree.file("/dev/spidev0.0", "");
        assert!(refusal(0, 0).ends_with("; check spi and hertz in the wiring file"));

        let first = std::fs::File::open(tree.machine().path("/dev/spidev0.0")).unwrap();
        assert!(claim::lock(&first));
        assert!(refusal(0, 0).contains("another program has it; close that program; for the service"));
    }
}
