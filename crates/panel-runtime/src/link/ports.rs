//! The serial ports of this computer.

use std::fmt;
use std::path::PathBuf;

use crate::{Error, sys};

/// A serial port that is plugged in. It shows as `COM3 (USB-SERIAL CH340, USB 1A86:7523)`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PortInfo {
    /// What [`Link::serial`](crate::Link::serial) takes.
    pub path: PathBuf,
    /// What the device or its driver calls it. It may be empty, and is not checked for control characters.
    pub name: String,
    /// The vendor's and the product's number, if it is a USB device.
    pub usb_id: Option<(u16, u16)>,
}

impl PortInfo {
    /// Every port, with `COM3` before `COM10`. None is opened.
    pub fn all() -> Result<Vec<Self>, Error> {
        let mut ports = sys::list_ports().map_err(|cause| {
            Error::new("list the serial ports", cause, "look for the name in the system's list of devices")
        })?;
        ports.sort_by_cached_key(Self::sort_key);
        Ok(ports)
    }

    /// The first of `names` is left out if the second repeats it, as products do with their maker.
    pub(crate) fn new(path: PathBuf, names: [Option<String>; 2], usb_id: Option<(u16, u16)>) -> Self {
        let [first, second] = names.map(Option::unwrap_or_default);
        let name = if second.contains(&first) { second } else { format!("{first} {second}").trim().into() };
        Self { path, name, usb_id }
    }

    fn sort_key(&self) -> (String, Option<u32>) {
        let path = self.path.to_string_lossy();
        let stem = path.trim_end_matches(|character: char| character.is_ascii_digit());
        (stem.into(), path[stem.len()..].parse().ok())
    }
}

impl fmt::Display for PortInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut details = Vec::from_iter((!self.name.is_empty()).then(|| self.name.clone()));
        details.extend(self.usb_id.map(|(vendor, product)| format!("USB {vendor:04X}:{product:04X}")));
        write!(f, "{}", self.path.display())?;
        if details.is_empty() { Ok(()) } else { write!(f, " ({})", details.join(", ")) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ports_sort_by_number() {
        let mut ports = ["COM10", "CNCA0", "COM3"].map(|path| PortInfo::new(path.into(), [None, None], None));
        ports.sort_by_key(PortInfo::sort_key);
        assert_eq!(ports.map(|port| port.to_string()), ["CNCA0", "COM3", "COM10"]);
    }

    #[test]
    fn a_maker_is_named_once() {
        let name =
            |names: [&str; 2]| PortInfo::new("COM3".into(), names.map(|name| Some(name.into())), None).name;
        assert_eq!(name(["STM32", "STM32 STLink"]), "STM32 STLink");
        assert_eq!(name(["Raspberry Pi", "Pico"]), "Raspberry Pi Pico");
        assert_eq!(name(["FTDI", ""]), "FTDI");
    }
}
