//! Transcripts and captures. The first byte chooses the format, or has it detected.

use std::hint::black_box;

use panel_replay::{Format, Steps};

use crate::seeds::{files, root};

const FORMATS: [Format; 8] = [
    Format::Transcript,
    Format::Hex,
    Format::Dump,
    Format::Log,
    Format::LogTx,
    Format::LogRx,
    Format::Saleae,
    Format::Sigrok,
];
const DETECT: u8 = 0xFF;
/// A dump's `*` may rightly stand for gigabytes.
const MAX_STEPS: usize = 256;

/// Reads `input` to its end or its first error.
pub fn run(input: &[u8]) {
    let Some((&choice, file)) = input.split_first() else { return };
    let steps = match FORMATS.get(usize::from(choice)) {
        Some(&format) => Steps::with_format(file, format),
        None if choice.is_multiple_of(2) => Steps::detect_any(file),
        None => Steps::detect(file),
    };
    // An archive and the like are refused at once.
    let Ok(steps) = steps else { return };
    steps.take(MAX_STEPS).for_each(|step| {
        if let Err(error) = black_box(step) {
            assert!(!error.to_string().contains('\x1B'), "an escape got into {error:?}");
        }
    });
}

/// Some golden transcripts, and each string in the readers' tests.
pub fn seeds() -> Vec<Vec<u8>> {
    let mut texts = files(&root().join("tests/brilliant"), ".txt");
    for source in files(&root().join("crates/panel-replay/tests"), ".rs") {
        let source = String::from_utf8_lossy(&source).replace("\\\"", "\0").replace("\\\n", "");
        for literal in source.split('"').filter(|literal| literal.len() > 8) {
            texts.push(literal.replace('\0', "\"").replace("\\n", "\n").replace("\\t", "\t").into_bytes());
        }
    }
    texts.iter().map(|text| [&[DETECT], &text[..]].concat()).collect()
}
