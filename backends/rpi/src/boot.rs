//! The firmware's `config.txt`, as far as it explains a missing device.

use crate::machine::Machine;
use crate::wiring::Gpio;

/// Parts of the names of overlays that hand an SPI chip select to a kernel driver.
const SPI_OVERLAYS: [&str; 14] = [
    "ads7846",
    "tft",
    "waveshare",
    "mipi-dbi",
    "piscreen",
    "rpi-display",
    "hy28",
    "mz61581",
    "tinylcd",
    "mhs",
    "mcp251",
    "enc28j60",
    "w5500",
    "sc16is752-spi",
];

pub(crate) struct BootConfig {
    /// Bookworm moved the file, and left a note in its old place.
    pub(crate) path: &'static str,
    /// The lines that apply to this model, without comments and blanks.
    lines: Vec<String>,
}

impl BootConfig {
    pub(crate) fn read(machine: &Machine) -> Self {
        let is_old = !machine.has("/boot/firmware/config.txt") && machine.has("/boot/config.txt");
        let path = if is_old { "/boot/config.txt" } else { "/boot/firmware/config.txt" };
        let board = machine.text("/sys/firmware/devicetree/base/compatible");
        let mut applies = true;
        let mut lines = Vec::new();
        for line in machine.text(path).lines() {
            let line = line.split('#').next().unwrap_or_default().trim();
            match line.strip_prefix('[') {
                Some(filter) => applies = passes(filter.trim_end_matches(']'), &board).unwrap_or(applies),
                None if applies && !line.is_empty() => lines.push(line.to_owned()),
                None => {}
            }
        }
        Self { path, lines }
    }

    pub(crate) fn turns_spi_on(&self) -> bool {
        let mut on = false;
        for parameters in self.values("dtparam=") {
            for parameter in parameters.split(',') {
                on = matches!(parameter, "spi" | "spi=on") || (on && parameter != "spi=off");
            }
        }
        on
    }

    /// The first overlay known to take SPI chip selects.
    pub(crate) fn spi_overlay(&self) -> Option<&str> {
        self.values("dtoverlay=").filter_map(overlay_name).find(|name| {
            // The vc4 overlays drive DSI and DPI panels, some from the same makers.
            !name.starts_with("vc4") && SPI_OVERLAYS.iter().any(|known| name.contains(known))
        })
    }

    /// Whether a PWM overlay names `pin`, or has it by default.
    pub(crate) fn routes_pwm_to(&self, pin: Gpio) -> bool {
        self.values("dtoverlay=").any(|overlay| {
            let parameter = |key, default| {
                let Some((_, rest)) = overlay.split_once(key) else { return Some(default) };
                rest.split(',').next()?.parse().ok()
            };
            match overlay_name(overlay) {
                Some("pwm") => parameter("pin=", 18) == Some(pin.0),
                Some("pwm-2chan") => [parameter("pin=", 18), parameter("pin2=", 19)].contains(&Some(pin.0)),
                _ => false,
            }
        })
    }

    /// The remedy of adding `line`. At the end of the file it could fall under another model's filter.
    pub(crate) fn add(&self, line: &str) -> String {
        format!("add `{line}` under [all] in {}, and reboot", self.path)
    }

    fn values(&self, key: &'static str) -> impl Iterator<Item = &str> {
        self.lines.iter().map(String::as_str).filter_map(move |line| line.strip_prefix(key))
    }
}

fn overlay_name(value: &str) -> Option<&str> {
    value.split([',', ':']).next()
}

/// Whether a board with these `compatible` names passes a filter, if that is one on models.
fn passes(filter: &str, board: &str) -> Option<bool> {
    let mark = match filter.to_ascii_lowercase().as_str() {
        "all" => return Some(true),
        "none" => return Some(false),
        "pi0" => "model-zero",
        "pi0w" => return Some(board.contains("model-zero-w") || board.contains("model-zero-2")),
        "pi02" => "model-zero-2",
        "pi1" => "bcm2835",
        "pi2" => "raspberrypi,2-",
        "pi3" => "raspberrypi,3-",
        "pi3+" => return Some(board.contains("raspberrypi,3-") && board.contains("-plus")),
        "pi4" => "bcm2711",
        "pi400" => "raspberrypi,400",
        "cm4" => "4-compute-module",
        "cm4s" => "4-compute-module-s",
        "pi5" => "bcm2712",
        "pi500" => "raspberrypi,500",
        "cm5" => "5-compute-module",
        _ => return None,
    };
    Some(board.contains(mark))
}
