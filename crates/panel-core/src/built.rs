//! Which parts of the engine are in this build.
//!
//! The engine runs any operation, so a linker cannot tell which ones a firmware's dialects never ask
//! for. Each part below is kept only if a dialect that uses it is on, or the `all-operations` feature.

use crate::Fault;

macro_rules! parts {
    ($($part:ident: $($feature:literal)*;)*) => {$(
        pub(crate) const $part: bool = cfg!(any(feature = "all-operations", $(feature = $feature),*));
    )*};
}

parts! {
    ALARMS: "chunfung";
    ANIMATIONS: "zhongxian" "levetop" "levetop-framed" "dwin-t5uic1";
    ARCS: "chunfung" "dwin-hmi";
    BAR_CODES: "dwin-t5uic1";
    BITMAPS: "dwin-t5uic1";
    CALENDAR: "chunfung" "brilliant" "dwin-hmi" "levetop" "levetop-framed";
    CHARTS: "chunfung" "brilliant" "zhongxian" "xinyanfei" "dwin-hmi";
    CLOCK: "chunfung" "brilliant" "dwin-hmi";
    CURSOR: "chunfung" "brilliant" "xinyanfei" "dwin-hmi";
    DEFINITIONS: "levetop" "levetop-framed";
    FIRST_TAIL_FRAMES: "chunfung" "brilliant" "zhongxian" "xinyanfei" "dwin-hmi" "dwin-t5uic1";
    FLOOD_FILL: "chunfung" "dwin-hmi";
    GROUPS: "chunfung" "dwin-hmi";
    ICON_LIBRARIES: "dwin-hmi" "dwin-t5uic1";
    KEYS: "chunfung" "zhongxian" "xinyanfei" "dwin-hmi";
    LARGE_QR_CODES: "chunfung" "dwin-hmi" "levetop" "levetop-framed";
    LONG_ANIMATIONS: "zhongxian" "levetop" "levetop-framed";
    MANY_ANIMATIONS: "levetop" "levetop-framed" "dwin-t5uic1";
    NUMBERS: "dwin-hmi" "dwin-t5uic1";
    OFFSET_LINES: "xinyanfei" "dwin-hmi";
    PAGES: "chunfung" "xinyanfei" "dwin-hmi" "levetop" "levetop-framed" "dwin-t5uic1";
    PINS: "brilliant";
    PIXEL_PICKING: "chunfung" "brilliant" "xinyanfei" "dwin-hmi";
    POLYGONS: "xinyanfei" "levetop" "levetop-framed";
    QR_CODES: "chunfung" "dwin-hmi" "levetop" "levetop-framed" "dwin-t5uic1";
    RAM: "dwin-hmi" "dwin-t5uic1";
    RAM_DRAWING: "dwin-hmi";
    ROUND_SHAPES: "chunfung" "brilliant" "zhongxian" "xinyanfei" "dwin-hmi" "levetop" "levetop-framed";
    SAVED_SCREENS: "chunfung" "dwin-hmi";
    SHEETS: "brilliant";
    SHIFTS: "chunfung" "xinyanfei" "dwin-hmi" "dwin-t5uic1";
    STORED_COMMANDS: "chunfung" "xinyanfei" "dwin-hmi";
    TABLE_ICONS: "chunfung" "dwin-hmi";
    TOUCH: "chunfung" "brilliant" "zhongxian" "xinyanfei" "dwin-hmi" "levetop" "levetop-framed";
    TRANSPARENCY: "dwin-hmi" "levetop" "levetop-framed" "dwin-t5uic1";
    TURNS: "dwin-t5uic1";
    UPLOADS: "chunfung" "dwin-hmi";
    USER_FLASH: "chunfung" "dwin-hmi" "dwin-t5uic1";
    VIDEO_MEMORY: "chunfung" "dwin-hmi";
    WAKING: "chunfung" "xinyanfei" "dwin-hmi";
    WIDGETS: "xinyanfei";
}

/// Fails if `part` is left out, which lets the compiler drop all that follows.
#[inline(always)]
pub(crate) const fn require(part: bool) -> Result<(), Fault> {
    if part { Ok(()) } else { Err(Fault::Unsupported("this build lacks the all-operations feature")) }
}

/// `size` if `part` is in, and otherwise `least`.
pub(crate) const fn room(part: bool, size: usize, least: usize) -> usize {
    if part { size } else { least }
}
