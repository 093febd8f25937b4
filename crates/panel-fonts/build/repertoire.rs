//! Which characters the fonts hold, in slot order. `src/repertoire.rs` is the inverse.

/// ASCII and Latin-1, which every narrow font starts with.
pub(crate) fn narrow_basics() -> impl Iterator<Item = char> {
    (' '..='~').chain('\u{A0}'..='\u{FF}')
}

/// The rest of a narrow font, ascending. U+2126 is the ohm sign.
pub(crate) fn narrow_extras() -> impl Iterator<Item = char> {
    let greek = ['Α'..='Ρ', 'Σ'..='Ω', 'α'..='ω'];
    let cyrillic = ['Ё'..='Ё', 'А'..='я', 'ё'..='ё'];
    greek.into_iter().chain(cyrillic).flatten().chain("€℃℉\u{2126}←↑→↓".chars())
}

/// Every assigned GBK code, the GB2312 rows first so that a GB2312 font is a prefix of a GBK one.
pub(crate) struct Gbk {
    pub(crate) slots: Vec<(u16, char)>,
    pub(crate) gb2312_count: usize,
}

impl Gbk {
    pub(crate) fn new() -> Self {
        let mut slots: Vec<(u16, char)> =
            gbk_codes().filter_map(|code| Some((code, decode(code)?))).collect();
        slots.sort_by_key(|&(code, _)| !is_in_gb2312_rows(code));
        let gb2312_count = slots.partition_point(|&(code, _)| is_in_gb2312_rows(code));
        Self { slots, gb2312_count }
    }
}

/// The rectangle of codes that the run-time index covers.
pub(crate) fn gbk_codes() -> impl Iterator<Item = u16> {
    (0x81..=0xFE).flat_map(|lead| (0x40..=0xFF).map(move |trail| u16::from_be_bytes([lead, trail])))
}

fn is_in_gb2312_rows(code: u16) -> bool {
    matches!(code.to_be_bytes(), [0xA1..=0xF7, 0xA1..=0xFE])
}

fn decode(code: u16) -> Option<char> {
    // User-defined, although the WHATWG table makes it a second ideographic space.
    if code == 0xA3A0 {
        return None;
    }
    let character = encoding_rs::GBK
        .decode_without_bom_handling_and_without_replacement(&code.to_be_bytes())?
        .chars()
        .next()?;
    let is_private_use = ('\u{E000}'..='\u{F8FF}').contains(&character);
    (!is_private_use).then_some(character)
}
