//! Every dialect that `panel` speaks, whichever crate holds its protocol.
//!
//! Tools list and name dialects here, and power one up with [`Panel::open`](panel_core::Panel::open).
//!
//! ```
//! assert_eq!(panel_dialects::by_name("DWIN-HMI").unwrap().name, "dwin-hmi");
//! ```

use std::sync::LazyLock;

use panel_core::dialect::{self, Dialect};

/// The dialects whose protocol is in a crate of its own.
static OTHERS: &[&Dialect] = &[&panel_dgus::DWIN_DGUS, &panel_dgus::DWIN_DGUS1, &panel_nextion::NEXTION];

/// Every dialect: the tables of opcodes, and then the others.
pub fn all() -> &'static [&'static Dialect] {
    static ALL: LazyLock<Vec<&Dialect>> = LazyLock::new(|| [dialect::ALL, OTHERS].concat());
    &ALL
}

/// The dialect of that name, in any letter case.
pub fn by_name(name: &str) -> Option<&'static Dialect> {
    all().iter().copied().find(|dialect| dialect.name.eq_ignore_ascii_case(name))
}
