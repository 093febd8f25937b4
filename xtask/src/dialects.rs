//! Choosing dialects by name.

use anyhow::{Context, Result};
use panel_core::dialect::{self, Dialect};

/// The dialect of that name, or an error that lists them.
pub(crate) fn named(name: &str) -> Result<&'static Dialect> {
    dialect::by_name(name).with_context(|| {
        let names: Vec<_> = dialect::ALL.iter().map(|dialect| dialect.name).collect();
        format!("there is no dialect {name}; choose one of {}", names.join(", "))
    })
}

/// The dialect of that name, or all of them if it is empty.
pub(crate) fn named_or_all(name: &str) -> Result<Vec<&'static Dialect>> {
    Ok(if name.is_empty() { dialect::ALL.to_vec() } else { vec![named(name)?] })
}
