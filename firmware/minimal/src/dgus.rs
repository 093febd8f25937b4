//! A DGUS module, in place of `module.rs`.

use panel_core::dialect::Dialect;
use panel_core::{Framebuffer, Panel};
use panel_dgus::{DWIN_DGUS, DWIN_DGUS1, Dgus};

use crate::opaque::Opaque;

pub(crate) type Module = Panel<Framebuffer<&'static mut [u16]>, Opaque, Opaque, Dgus>;

pub(crate) fn dialect() -> &'static Dialect {
    if cfg!(feature = "dwin-dgus") { &DWIN_DGUS } else { &DWIN_DGUS1 }
}

#[inline(always)]
pub(crate) fn unpowered(surface: Framebuffer<&'static mut [u16]>) -> Module {
    Panel::with_protocol(Dgus::new(), dialect(), surface, Opaque, Opaque)
}
