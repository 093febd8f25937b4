//! The serial ports that Linux lists in `/sys`.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::Path;

use crate::PortInfo;

pub(super) fn list_ports(sys: &Path) -> io::Result<Vec<PortInfo>> {
    let terminals = match fs::read_dir(sys.join("class/tty")) {
        // A container may have none.
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        listed => listed?,
    };
    Ok(terminals.flatten().filter_map(|entry| describe(&entry.path())).collect())
}

fn describe(terminal: &Path) -> Option<PortInfo> {
    // Consoles have no device. The 8250 driver lists ports that have no UART, as type 0.
    let device = terminal.join("device").canonicalize().ok()?;
    if attribute(terminal, "type").as_deref() == Some("0") {
        return None;
    }
    let usb = device.ancestors().find(|folder| folder.join("idVendor").exists());
    let usb_attribute = |name| attribute(usb?, name);
    let id = |name| u16::from_str_radix(&usb_attribute(name)?, 16).ok();
    Some(PortInfo::new(
        Path::new("/dev").join(terminal.file_name()?),
        [usb_attribute("manufacturer"), usb_attribute("product")],
        id("idVendor").zip(id("idProduct")),
    ))
}

fn attribute(folder: &Path, name: &str) -> Option<String> {
    Some(String::from_utf8_lossy(&fs::read(folder.join(name)).ok()?).trim().into())
}

#[cfg(test)]
mod tests {
    use std::os::unix::fs::symlink;

    use super::*;

    #[test]
    fn only_real_ports_are_listed_and_usb_ones_by_name() {
        let sys = tempfile::tempdir().unwrap();
        let write = |path: &str, text: &str| {
            let path = sys.path().join(path);
            fs::create_dir_all(path.parent().unwrap()).and(fs::write(path, format!("{text}\n"))).unwrap();
        };
        for (name, text) in [("idVendor", "0403"), ("idProduct", "6001"), ("manufacturer", "FTDI")] {
            write(&format!("devices/usb1/1-2/{name}"), text);
        }
        write("devices/usb1/1-2/product", "FT232R USB UART");
        write("devices/usb1/idVendor", "1d6b");
        write("class/tty/tty1/dev", "4:1");
        for (name, device, kind) in [
            ("ttyUSB0", "usb1/1-2/1-2:1.0/ttyUSB0", ""),
            ("ttyS0", "pnp0/00:04", "4"),
            ("ttyS1", "8250", "0"),
        ] {
            write(&format!("devices/{device}/uevent"), "");
            write(&format!("class/tty/{name}/type"), kind);
            let link = sys.path().join(format!("class/tty/{name}/device"));
            symlink(format!("../../../devices/{device}"), link).unwrap();
        }
        let mut found = Vec::from_iter(list_ports(sys.path()).unwrap().iter().map(PortInfo::to_string));
        found.sort();
        assert_eq!(found, ["/dev/ttyS0", "/dev/ttyUSB0 (FTDI FT232R USB UART, USB 0403:6001)"]);
    }
}
