//! The OpenType files that the larger glyphs are made from.

/// Monospaced Latin, Greek and Cyrillic.
pub static LATIN: &[u8] = include_bytes!("../data/outlines/latin.ttf");
/// Chinese characters.
pub static HANZI: &[u8] = include_bytes!("../data/outlines/hanzi.ttf");
/// The symbols that the others lack.
pub static SYMBOLS: &[u8] = include_bytes!("../data/outlines/symbols.otf");
