//! The module that a project was made for.

use alloc::format;
use alloc::string::String;

use panel_core::Size;

use crate::crc;
use crate::file::FileError;

/// Each model's pixels, its diagonal, and the megabytes of flash of its Basic and Enhanced forms.
const SCREENS: [(&str, &str, [u32; 2]); 8] = [
    ("3224", "024", [4, 16]),
    ("3224", "028", [4, 16]),
    ("4024", "032", [4, 16]),
    ("4832", "035", [16, 32]),
    ("4827", "043", [16, 32]),
    ("8048", "050", [16, 32]),
    ("8048", "070", [16, 32]),
    ("3224", "022", [4, 16]),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Series {
    Basic,
    Enhanced,
    Discovery,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Hardware {
    pub(crate) series: Series,
    /// The CRC of the model's name.
    pub(crate) model: u32,
}

impl Hardware {
    pub(crate) fn new(series: u8, model: u32) -> Result<Self, FileError> {
        let series = match series {
            0 => Series::Basic,
            1 => Series::Enhanced,
            100 => Series::Discovery,
            2 | 3 => return Err(FileError::Intelligent),
            _ => return Err(FileError::Corrupt("header")),
        };
        Ok(Self { series, model })
    }

    /// The model's name and its bytes of flash. One that is not known is named after its screen.
    pub(crate) fn describe(self, screen: Size) -> (String, u32) {
        let letter = match self.series {
            Series::Basic => 'T',
            Series::Enhanced => 'K',
            Series::Discovery => 'F',
        };
        let models = || {
            SCREENS.iter().flat_map(move |&(pixels, inches, flash)| {
                let flash = flash[usize::from(self.series == Series::Enhanced)] << 20;
                let tjc = match self.series {
                    Series::Discovery => format!("TJC{pixels}T1{}_011", &inches[1..]),
                    _ => format!("TJC{pixels}{letter}{inches}_011"),
                };
                [(format!("NX{pixels}{letter}{inches}_011"), flash), (tjc, flash)]
            })
        };
        let (long, short) = (screen.width.max(screen.height), screen.width.min(screen.height));
        let prefix = format!("NX{}{}{letter}", long / 10, short / 10);
        models()
            .find(|(name, _)| crc::file(crc::START, name.as_bytes()) == self.model)
            .or_else(|| models().find(|(name, _)| name.starts_with(&prefix)))
            .unwrap_or_else(|| (format!("{prefix}000_011"), 16 << 20))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_model_is_found_by_its_crc_or_else_by_its_screen() {
        let name = |series, model| Hardware::new(series, model).unwrap().describe(Size::new(480, 800)).0;
        assert_eq!(name(100, 0x1CE4_7603), "NX4832F035_011");
        assert_eq!(name(1, 0), "NX8048K050_011");
    }
}
