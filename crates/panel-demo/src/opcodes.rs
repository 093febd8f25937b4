//! What each dialect calls the few commands that the demo needs.
//!
//! The numbers come from the manuals and not from the panel's own tables, as a real host's would.

/// One dialect's opcodes.
pub(crate) struct Opcodes {
    dialect: &'static str,
    pub(crate) palette: u8,
    pub(crate) fill: u8,
    pub(crate) frame: u8,
    pub(crate) lines: u8,
    pub(crate) circle: u8,
    /// Text of 16, 24 and 32 pixels: the sizes that every dialect has.
    pub(crate) text: [u8; 3],
    pub(crate) rectangles_per_frame: usize,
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
        ..DWIN_HMI
    },
    // Nine plain rectangles are as long as eight with a corner radius, and could be read as such.
    Opcodes { dialect: "brilliant", rectangles_per_frame: 8, ..DWIN_HMI },
    Opcodes { dialect: "zhongxian", ..DWIN_HMI },
    Opcodes { dialect: "xinyanfei", ..DWIN_HMI },
];

impl Opcodes {
    pub(crate) fn of(dialect: &str) -> Option<&'static Self> {
        ALL.iter().find(|opcodes| opcodes.dialect == dialect)
    }
}
