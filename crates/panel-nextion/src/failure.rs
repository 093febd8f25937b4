//! Why an instruction fails: the code for the host, and the words for a person.

use panel_core::Fault;

/// An instruction's failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    Syntax(&'static str),
    /// The model has no such part.
    NotFitted(&'static str),
    NoInstruction,
    NoVariable,
    NoComponent,
    NoAttribute,
    OutOfScope,
    NoPage,
    NoPicture,
    NoFont,
    NoWaveform,
    Crc {
        sent: u16,
        computed: u16,
    },
    Baud,
    Types,
    Fixed,
    Range,
    Eeprom(Fault),
    Arguments,
    Escape,
    LongName,
}

pub(crate) type Result<T> = core::result::Result<T, Failure>;

impl Failure {
    /// A measured module answers `1A` to all unknown names and bad syntax, whatever the vendor's table says.
    pub(crate) fn code(self) -> u8 {
        match self {
            Self::NoPage => 0x03,
            Self::NoPicture => 0x04,
            Self::NoFont => 0x05,
            Self::Crc { .. } => 0x09,
            Self::Baud => 0x11,
            Self::NoWaveform => 0x12,
            Self::Syntax(_)
            | Self::NotFitted(_)
            | Self::NoInstruction
            | Self::NoVariable
            | Self::NoComponent
            | Self::NoAttribute
            | Self::OutOfScope => 0x1A,
            Self::Types => 0x1B,
            Self::Fixed | Self::Range => 0x1C,
            Self::Eeprom(_) => 0x1D,
            Self::Arguments => 0x1E,
            Self::Escape => 0x20,
            Self::LongName => 0x23,
        }
    }

    /// Whether some project might have what it lacks.
    pub(crate) fn needs_project(self) -> bool {
        matches!(
            self,
            Self::NoVariable | Self::NoComponent | Self::NoPage | Self::NoPicture | Self::NoWaveform
        )
    }

    pub(crate) fn fault(self) -> Fault {
        Fault::BadValue(match self {
            Self::Crc { sent, computed } => return Fault::WrongCrc { sent, computed },
            Self::Eeprom(fault) => return fault,
            Self::NotFitted(reason) => return Fault::Unsupported(reason),
            Self::Syntax(reason) => reason,
            Self::NoInstruction => "there is no such instruction",
            Self::NoVariable => "there is no such variable",
            Self::NoComponent => "the page has no such component",
            Self::NoAttribute => "the component has no such attribute",
            Self::OutOfScope => "the component is local to another page; set its vscope to global",
            Self::NoPage => "there is no such page",
            Self::NoPicture => "there is no such picture",
            Self::NoFont => "there is no such font",
            Self::NoWaveform => "the page has no such waveform or channel",
            Self::Baud => "there is no such baud rate",
            Self::Types => "text and numbers do not mix; convert with covx",
            Self::Fixed => "that cannot be written at run time",
            Self::Range => "the value is out of range",
            Self::Arguments => "the number of arguments is wrong",
            Self::Escape => r#"a string's only escapes are \r, \" and \\"#,
            Self::LongName => "a name has over 29 characters",
        })
    }
}
