//! Which capabilities are in this build.
//!
//! The engine runs any operation, so a linker cannot tell which ones a firmware's dialects never ask
//! for. Each capability is kept only if a dialect that uses it is on, or the `all-operations` feature.
//! Asking for one that is left out yields [`LEFT_OUT`]: turning a feature on only ever replaces that
//! diagnostic with the real thing.

use crate::{Fault, Outcome};

macro_rules! capabilities {
    ($($name:ident: $($feature:literal)*;)*) => {$(
        pub(crate) const $name: bool = cfg!(any(feature = "all-operations", $(feature = $feature),*));
    )*};
}

capabilities! {
    // Framings.
    BARE_FRAMES: "levetop";
    TAILED_FRAMES: "chunfung" "brilliant" "zhongxian" "xinyanfei" "dwin-hmi" "dwin-t5uic1" "ender3-v3se";
    WRAPPED_FRAMES: "levetop-framed";

    // Shapes and pixels.
    ARCS: "chunfung" "dwin-hmi";
    BAR_CODES: "dwin-t5uic1";
    BITMAPS: "dwin-t5uic1";
    CHARTS: "chunfung" "brilliant" "zhongxian" "xinyanfei" "dwin-hmi";
    COMPOSITES: "levetop" "levetop-framed";
    FLIPS: "xinyanfei";
    FLOOD_FILL: "chunfung" "dwin-hmi";
    LARGE_QR_CODES: "chunfung" "dwin-hmi" "levetop" "levetop-framed";
    MIDPOINT_CIRCLES: ;
    OFFSET_LINES: "xinyanfei" "dwin-hmi";
    PIXEL_PICKING: "chunfung" "brilliant" "xinyanfei" "dwin-hmi";
    PLOTS: "ender3-v3se";
    POLYGONS: "xinyanfei" "levetop" "levetop-framed";
    QR_CODES: "chunfung" "dwin-hmi" "levetop" "levetop-framed" "dwin-t5uic1";
    RINGS: "levetop" "levetop-framed";
    ROUND_SHAPES: "chunfung" "brilliant" "zhongxian" "xinyanfei" "dwin-hmi" "levetop" "levetop-framed";
    SHIFTS: "chunfung" "xinyanfei" "dwin-hmi" "dwin-t5uic1" "ender3-v3se";
    TURNS: "dwin-t5uic1";
    VIDEO_MEMORY: "chunfung" "dwin-hmi";

    // Text.
    BOLD: "levetop" "levetop-framed";
    CAPTIONS: "levetop" "levetop-framed";
    FONT_BANKS: "dwin-hmi";
    FONT_SLOTS: "chunfung" "dwin-hmi";
    KOREAN: "brilliant";
    MEASURED_FONTS: "brilliant";
    NUMBERS: "dwin-hmi" "dwin-t5uic1" "ender3-v3se";

    // Pictures.
    ICON_LIBRARIES: "dwin-hmi" "dwin-t5uic1";
    JPEG_IN_RAM: "dwin-t5uic1";
    KEYED_PICTURES: ;
    LAYERS: "zhongxian";
    PAGES: "chunfung" "xinyanfei" "dwin-hmi" "levetop" "levetop-framed" "dwin-t5uic1" "ender3-v3se";
    PAGE_COPIES: "dwin-t5uic1";
    PATCHES: "brilliant" "levetop" "levetop-framed";
    PICTURE_LISTS: "levetop" "levetop-framed";
    SAVED_SCREENS: "chunfung" "xinyanfei" "dwin-hmi";
    TABLE_ICONS: "chunfung" "dwin-hmi";
    TRANSPARENCY: "dwin-hmi" "levetop" "levetop-framed" "dwin-t5uic1" "ender3-v3se";

    // What changes by itself.
    ALARMS: "chunfung";
    ANIMATIONS: "zhongxian" "levetop" "levetop-framed" "dwin-t5uic1";
    CALENDAR: "chunfung" "brilliant" "dwin-hmi" "levetop" "levetop-framed";
    CLOCK: "chunfung" "brilliant" "dwin-hmi";
    CURSOR: "chunfung" "brilliant" "xinyanfei" "dwin-hmi";
    LONG_ANIMATIONS: "zhongxian" "levetop" "levetop-framed";
    MANY_ANIMATIONS: "levetop" "levetop-framed" "dwin-t5uic1";
    MOVING_PICTURES: "levetop" "levetop-framed";
    POINTER: "levetop" "levetop-framed";

    // Input.
    KEYS: "chunfung" "zhongxian" "xinyanfei" "dwin-hmi";
    SERVICE_SCREENS: "brilliant";
    TOUCH: "chunfung" "brilliant" "zhongxian" "xinyanfei" "dwin-hmi" "levetop" "levetop-framed";
    WIDGETS: "xinyanfei";

    // Memory, and commands that are kept in it.
    DEFINITIONS: "levetop" "levetop-framed";
    GROUPS: "chunfung" "dwin-hmi";
    RAM: "dwin-hmi" "dwin-t5uic1";
    RAM_DRAWING: "dwin-hmi";
    STORED_COMMANDS: "chunfung" "xinyanfei" "dwin-hmi";
    UPLOADS: "chunfung" "dwin-hmi";
    USER_FLASH: "chunfung" "dwin-hmi" "dwin-t5uic1";

    // The rest of the module.
    BUZZER: "chunfung" "brilliant" "zhongxian" "xinyanfei" "dwin-hmi" "levetop" "levetop-framed";
    PINS: "brilliant";
    RESTARTS: "levetop-framed";
    SOUNDS: "levetop" "levetop-framed";
    WAKING: "chunfung" "brilliant" "xinyanfei" "dwin-hmi";
}

pub(crate) const LEFT_OUT: Fault = Fault::Unsupported("this build lacks the all-operations feature");

/// Fails if a capability is left out, which lets the compiler drop all that follows.
#[inline(always)]
pub(crate) const fn require(capability: bool) -> Outcome {
    if capability { Ok(()) } else { Err(LEFT_OUT) }
}

/// `size` if a capability is in, and otherwise `least`.
pub(crate) const fn room(capability: bool, size: usize, least: usize) -> usize {
    if capability { size } else { least }
}
