//! The serial ports of macOS, with the USB names that its `ioreg` program prints.

use std::io;
use std::path::Path;
use std::process::Command;

use serial2::SerialPort;

use crate::PortInfo;

pub(super) fn list_ports() -> io::Result<Vec<PortInfo>> {
    // Without it the ports only lack their names.
    let tree = Command::new("/usr/sbin/ioreg").args(["-r", "-l", "-w0", "-c", "IOUSBHostDevice"]).output();
    let tree = tree.map(|output| String::from_utf8_lossy(&output.stdout).into_owned()).unwrap_or_default();
    // Each port is also a `tty.` device, which waits for a modem's carrier.
    let ports =
        SerialPort::available_ports()?.into_iter().filter(|path| path.to_string_lossy().contains("/cu."));
    Ok(ports.map(|path| describe(&path, &tree)).collect())
}

/// A port comes below its USB device in the tree, so that is the last one before it.
fn describe(path: &Path, tree: &str) -> PortInfo {
    let before = tree.split_once(&format!("\"IOCalloutDevice\" = \"{}\"", path.display()));
    let device = before.and_then(|(before, _)| before.rsplit_once("<class IOUSBHostDevice"));
    let property = |name: &str| {
        let (_, rest) = device?.1.split_once(&format!("\"{name}\" = "))?;
        Some(rest.lines().next()?.trim_matches('"').to_owned())
    };
    let id = |name| property(name)?.parse().ok();
    PortInfo::new(
        path.into(),
        [property("USB Vendor Name"), property("USB Product Name")],
        id("idVendor").zip(id("idProduct")),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Made up, in the layout of `ioreg -l`.
    const TREE: &str = r#"
+-o Hub@01100000  <class IOUSBHostDevice, id 0x100000a01, registered>
  | {
  |   "idProduct" = 1
  |   "USB Vendor Name" = "Hubs"
  |   "idVendor" = 2
  | }
  +-o USB Serial@01110000  <class IOUSBHostDevice, id 0x100000a02, registered>
    | {
    |   "idProduct" = 29987
    |   "USB Product Name" = "USB Serial"
    |   "idVendor" = 6790
    | }
    +-o IOSerialBSDClient  <class IOSerialBSDClient, id 0x100000a03, registered>
        {
          "IOCalloutDevice" = "/dev/cu.usbserial-110"
        }
"#;

    #[test]
    fn a_port_has_the_names_of_its_own_device_and_not_of_a_hub() {
        let shown = |path: &str| describe(path.as_ref(), TREE).to_string();
        assert_eq!(shown("/dev/cu.usbserial-110"), "/dev/cu.usbserial-110 (USB Serial, USB 1A86:7523)");
        assert_eq!(shown("/dev/cu.usbserial-11"), "/dev/cu.usbserial-11");
    }
}
