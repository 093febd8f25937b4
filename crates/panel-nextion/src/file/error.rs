//! Why a file cannot be used.

use core::fmt;

use panel_core::StorageError;

/// Why a project file, or a picture or font in it, cannot be used. Its message has the cause and the remedy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileError {
    /// It is neither a `.HMI` nor a `.tft` file.
    NotAProject,
    /// It ends too soon, or an offset in it is wrong.
    Cut,
    /// The named part makes no sense.
    Corrupt(&'static str),
    /// It has a password.
    Protected,
    /// It is for the Intelligent series.
    Intelligent,
    /// It is a `.HMI` file of this editor version, whose layout is not known.
    HmiVersion(u8, u8),
    /// It is a `.tft` file of this editor version, whose layout is not known.
    TftVersion(u8, u8),
    /// A picture is packed in the way that has this number, which is not known.
    PictureCoding(u8),
    /// The storage that holds it failed.
    Unreadable(StorageError),
}

impl FileError {
    /// What is wrong.
    pub fn cause(self) -> impl fmt::Display {
        Cause(self)
    }

    /// What the user can do about it.
    pub const fn remedy(self) -> &'static str {
        match self {
            Self::NotAProject => "use the .HMI file that the editor saves, or the .tft file that it compiles",
            Self::Cut | Self::Corrupt(_) => "copy or download it again, or save it again in the editor",
            Self::Protected => "remove the password in the editor, or use the compiled .tft file",
            Self::Intelligent => {
                "choose a Basic, Enhanced or Discovery model in the editor, and save it again"
            }
            Self::HmiVersion(..) => "open and save it with an editor from 0.41 to 1.67",
            Self::TftVersion(..) => "use its .HMI file, or compile it with an editor from 0.58 to 1.67",
            Self::PictureCoding(_) => "use the pictures that it was made from",
            Self::Unreadable(_) => "check the file and the disk that it is on",
        }
    }
}

struct Cause(FileError);

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            FileError::NotAProject => f.write_str("it is not a Nextion or TJC project"),
            FileError::Cut => f.write_str("the file is cut short or corrupt"),
            FileError::Corrupt(part) => write!(f, "the file is corrupt in its {part}"),
            FileError::Protected => f.write_str("the project is protected by a password"),
            FileError::Intelligent => f.write_str("the Intelligent series (P, X3, X5) is not supported"),
            FileError::HmiVersion(major, minor) => {
                write!(f, "a .HMI file of editor version {major}.{minor} is not supported")
            }
            FileError::TftVersion(major, minor) => {
                write!(f, "a .tft file of editor version {major}.{minor} is not supported")
            }
            FileError::PictureCoding(coding) => write!(f, "picture coding {coding} is not supported"),
            FileError::Unreadable(error) => write!(f, "the file cannot be read: {error}"),
        }
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; {}", self.cause(), self.remedy())
    }
}

impl core::error::Error for FileError {}
