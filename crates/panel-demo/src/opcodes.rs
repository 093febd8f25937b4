//! What each dialect calls the few commands that the demo needs.
//!
//! The numbers come from the manuals and not from the panel's own tables, as a real host's would.

use panel_core::Album;

/// How a part of a stored picture is asked for.
#[derive(Clone, Copy)]
pub(crate) enum Cut {
    /// This opcode, the picture, the source and the place.
    Classic(u8),
    /// `71`, the file format, the picture, the place and the source.
    ByFormat,
    /// `9B`, the layer, the picture, the source and the place.
    Layered,
}

impl Cut {
    /// Where the module looks for the picture.
    pub(crate) fn album(self) -> Album {
        if let Self::ByFormat = self { Album::Bmp } else { Album::Main }
    }
}

/// How the backlight is dimmed.
pub(crate) struct Backlight {
    pub(crate) opcode: u8,
    /// The brightest level. Above `FF`, levels take two bytes.
    pub(crate) full: u16,
    /// What follows the level.
    pub(crate) suffix: &'static [u8],
}

/// The module's own on-screen clock.
pub(crate) struct Clock {
    /// Its codes for text of 16, 24 and 32 pixels.
    pub(crate) fonts: [u8; 3],
    pub(crate) takes_background: bool,
}

/// One dialect's opcodes.
pub(crate) struct Opcodes {
    pub(crate) dialect: &'static str,
    pub(crate) palette: u8,
    pub(crate) fill: u8,
    pub(crate) frame: u8,
    pub(crate) lines: u8,
    pub(crate) circle: u8,
    /// Text of 16, 24 and 32 pixels: the sizes that every dialect has.
    pub(crate) text: [u8; 3],
    pub(crate) rectangles_per_frame: usize,
    pub(crate) cut: Cut,
    pub(crate) beep: u8,
    pub(crate) backlight: Backlight,
    pub(crate) clock: Option<Clock>,
    /// The command that turns touch on, where it is off at power-up.
    pub(crate) enable_touch: Option<(u8, &'static [u8])>,
    pub(crate) reports_release: bool,
}

const DWIN_HMI: Opcodes = Opcodes {
    dialect: "dwin-hmi",
    palette: 0x40,
    fill: 0x5B,
    frame: 0x59,
    lines: 0x56,
    circle: 0x57,
    text: [0x54, 0x6F, 0x55],
    // 248 data bytes, the lowest limit of any module.
    rectangles_per_frame: 31,
    cut: Cut::Classic(0x71),
    beep: 0x79,
    backlight: Backlight { opcode: 0x5F, full: 0x3F, suffix: &[] },
    clock: Some(Clock { fonts: [2, 3, 4], takes_background: false }),
    enable_touch: None,
    reports_release: true,
};

static ALL: [Opcodes; 5] = [
    DWIN_HMI,
    Opcodes {
        dialect: "chunfung",
        palette: 0x50,
        fill: 0x6B,
        frame: 0x69,
        lines: 0x66,
        circle: 0x67,
        text: [0x64, 0x7F, 0x65],
        cut: Cut::Classic(0x41),
        beep: 0x49,
        // `FF` keeps the level out of flash.
        backlight: Backlight { opcode: 0x6F, full: 0x3F, suffix: &[0xFF] },
        ..DWIN_HMI
    },
    Opcodes {
        dialect: "brilliant",
        // Nine plain rectangles are as long as eight with a corner radius, and could be read as such.
        rectangles_per_frame: 8,
        cut: Cut::ByFormat,
        backlight: Backlight { full: 0x270, ..DWIN_HMI.backlight },
        clock: Some(Clock { fonts: [1, 2, 3], takes_background: true }),
        reports_release: false,
        ..DWIN_HMI
    },
    Opcodes {
        dialect: "zhongxian",
        cut: Cut::Layered,
        backlight: Backlight { full: 100, ..DWIN_HMI.backlight },
        clock: None,
        enable_touch: Some((0xE4, &[0x66, 0x99, 0x69, 0xFF])),
        reports_release: false,
        ..DWIN_HMI
    },
    Opcodes { dialect: "xinyanfei", clock: None, ..DWIN_HMI },
];

impl Opcodes {
    pub(crate) fn of(dialect: &str) -> Option<&'static Self> {
        ALL.iter().find(|opcodes| opcodes.dialect == dialect)
    }
}
