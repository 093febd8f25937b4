//! The COM ports, with their names from Device Manager.

use std::ptr::{null, null_mut};
use std::{io, iter};

use serial2::SerialPort;
use windows_sys::Win32::Devices::DeviceAndDriverInstallation::{
    DICS_FLAG_GLOBAL, DIGCF_ALLCLASSES, DIGCF_PRESENT, DIREG_DEV, HDEVINFO, SP_DEVINFO_DATA,
    SPDRP_FRIENDLYNAME, SetupDiDestroyDeviceInfoList, SetupDiEnumDeviceInfo, SetupDiGetClassDevsW,
    SetupDiGetDeviceInstanceIdW, SetupDiGetDevicePropertyW, SetupDiGetDeviceRegistryPropertyW,
    SetupDiOpenDevRegKey,
};
use windows_sys::Win32::Devices::Properties::DEVPKEY_Device_BusReportedDeviceDesc;
use windows_sys::Win32::Foundation::{ERROR_SUCCESS, FALSE, INVALID_HANDLE_VALUE};
use windows_sys::Win32::System::Registry::{KEY_READ, RRF_RT_REG_SZ, RegCloseKey, RegGetValueW};
use windows_sys::w;

use crate::PortInfo;

/// Room for a name or an instance path, which has at most 200 characters.
const TEXT_UNITS: u32 = 512;
const TEXT_BYTES: u32 = 2 * TEXT_UNITS;

/// The drivers' own list says which ports there are, since a virtual one may have no device.
pub(crate) fn list_ports() -> io::Result<Vec<PortInfo>> {
    let named = Devices::present().map(|devices| devices.ports()).unwrap_or_default();
    let describe = |path| match named.iter().find(|port| port.path == path) {
        Some(port) => port.clone(),
        None => PortInfo::new(path, [None, None], None),
    };
    Ok(SerialPort::available_ports()?.into_iter().map(describe).collect())
}

/// An open list of devices.
struct Devices(HDEVINFO);

impl Devices {
    /// Of every class, since modems and virtual pairs have classes of their own.
    fn present() -> Option<Self> {
        // SAFETY: with these flags the class, the enumerator and the window may be null.
        let list =
            unsafe { SetupDiGetClassDevsW(null(), null(), null_mut(), DIGCF_ALLCLASSES | DIGCF_PRESENT) };
        (list != INVALID_HANDLE_VALUE as HDEVINFO).then(|| Self(list))
    }

    fn ports(&self) -> Vec<PortInfo> {
        let mut index = 0..;
        let devices = iter::from_fn(|| {
            let mut device =
                SP_DEVINFO_DATA { cbSize: size_of::<SP_DEVINFO_DATA>() as u32, ..Default::default() };
            // SAFETY: the list is open, and `device` has its size filled in.
            (unsafe { SetupDiEnumDeviceInfo(self.0, index.next()?, &mut device) } != FALSE).then_some(device)
        });
        devices.filter_map(|device| self.describe(&device)).collect()
    }

    fn describe(&self, device: &SP_DEVINFO_DATA) -> Option<PortInfo> {
        let port = self.port_name(device)?;
        // SAFETY: `device` is of this list, and each call is told the room that `read_text` gives.
        let (instance, friendly, reported) = unsafe {
            let key = &DEVPKEY_Device_BusReportedDeviceDesc;
            (
                read_text(|text| {
                    SetupDiGetDeviceInstanceIdW(self.0, device, text, TEXT_UNITS, null_mut()) != FALSE
                }),
                read_text(|text| {
                    let (property, text) = (SPDRP_FRIENDLYNAME, text.cast());
                    SetupDiGetDeviceRegistryPropertyW(
                        self.0,
                        device,
                        property,
                        null_mut(),
                        text,
                        TEXT_BYTES,
                        null_mut(),
                    ) != FALSE
                }),
                read_text(|text| {
                    SetupDiGetDevicePropertyW(
                        self.0,
                        device,
                        key,
                        &mut 0,
                        text.cast(),
                        TEXT_BYTES,
                        null_mut(),
                        0,
                    ) != FALSE
                }),
            )
        };
        let friendly = friendly.map(|name| name.replace(&format!(" ({port})"), ""));
        // Windows' own driver calls every board a "USB Serial Device", so the board's name comes first.
        Some(PortInfo::new(port.into(), [reported, friendly], instance.as_deref().and_then(usb_id)))
    }

    fn port_name(&self, device: &SP_DEVINFO_DATA) -> Option<String> {
        // SAFETY: `device` is of this list. The key is used only while it is open, and `size` is the text's room.
        unsafe {
            let key = SetupDiOpenDevRegKey(self.0, device, DICS_FLAG_GLOBAL, 0, DIREG_DEV, KEY_READ);
            if key == INVALID_HANDLE_VALUE {
                return None;
            }
            let mut size = TEXT_BYTES;
            let name = read_text(|text| {
                RegGetValueW(key, null(), w!("PortName"), RRF_RT_REG_SZ, null_mut(), text.cast(), &mut size)
                    == ERROR_SUCCESS
            });
            RegCloseKey(key);
            name
        }
    }
}

impl Drop for Devices {
    fn drop(&mut self) {
        // SAFETY: the list is open, and is not used again.
        unsafe { SetupDiDestroyDeviceInfoList(self.0) };
    }
}

/// The text that `fill` writes into [`TEXT_UNITS`] of room, if it succeeds.
fn read_text(fill: impl FnOnce(*mut u16) -> bool) -> Option<String> {
    let mut text = [0; TEXT_UNITS as usize];
    fill(text.as_mut_ptr()).then_some(())?;
    text.split(|unit| *unit == 0).next().map(String::from_utf16_lossy)
}

fn usb_id(instance: &str) -> Option<(u16, u16)> {
    let number = |label| u16::from_str_radix(instance.split_once(label)?.1.get(..4)?, 16).ok();
    number("VID_").zip(number("PID_"))
}

#[cfg(test)]
mod tests {
    use super::usb_id;

    #[test]
    fn usb_numbers_are_found_in_instance_paths() {
        assert_eq!(usb_id(r"USB\VID_1A86&PID_7523\5&1"), Some((0x1A86, 0x7523)));
        assert_eq!(usb_id(r"FTDIBUS\VID_0403+PID_6001+A1\0000"), Some((0x0403, 0x6001)));
        assert_eq!(usb_id(r"ACPI\PNP0501\0"), None);
    }
}
