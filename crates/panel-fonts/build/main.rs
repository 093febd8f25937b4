//! Turns the fonts in `data/` into glyph tables for the enabled sizes.

mod bitmap;
mod grid;
mod master;
mod narrow;
mod outlines;
mod repertoire;
mod square;
mod tables;

use std::env;

use repertoire::Gbk;

fn main() {
    println!("cargo::rerun-if-changed=data/bitmaps");
    println!("cargo::rerun-if-changed=data/outlines");

    let narrow_fonts = narrow::enabled_fonts();
    tables::write_fonts("narrow_fonts", &narrow_fonts);
    tables::write_narrow_extras(&narrow_fonts);

    let gbk = Gbk::new();
    let square_fonts = square::enabled_fonts(&gbk);
    tables::write_fonts("square_fonts", &square_fonts);
    tables::write_gbk_indexes(if square_fonts.is_empty() { &[] } else { &gbk.slots });
}

/// A finished font: packed glyphs, back to back in slot order.
struct Font {
    width: usize,
    height: usize,
    glyph_count: usize,
    bitmaps: Vec<u8>,
}

fn is_enabled(feature: &str) -> bool {
    env::var_os(format!("CARGO_FEATURE_{}", feature.to_uppercase().replace('-', "_"))).is_some()
}
