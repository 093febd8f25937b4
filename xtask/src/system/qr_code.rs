//! An independent reader gets back the text of the QR codes that the panel draws.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::support::frame;
use super::{Bench, Test};
use crate::workspace::output;

pub(super) const TEST: Test = Test { name: "qr-code", packages: &["zbar-tools"], run };

fn run(bench: &Bench) -> Result<()> {
    let address: &str = "https://example.com/meter?id=42";
    // 85 bytes are chunfung's most, and past 155 dwin-hmi takes its larger symbol.
    let codes: [(&str, u8, String); 4] = [
        ("chunfung", 0x68, address.to_owned()),
        ("chunfung", 0x68, "Lot 7".repeat(17)),
        ("dwin-hmi", 0x96, address.to_owned()),
        ("dwin-hmi", 0x96, "Batch 0123".repeat(20)),
    ];
    for (dialect, opcode, text) in codes {
        let read: String = draw_and_read(bench, dialect, opcode, &text).context(dialect)?;
        ensure!(read == text, "{dialect} drew {text:?}, and zbarimg read {read:?}");
    }
    Ok(())
}

fn draw_and_read(bench: &Bench, dialect: &str, opcode: u8, text: &str) -> Result<String> {
    let position_and_scale: &[u8] = &[0, 60, 0, 40, 4];
    fs::write(bench.path("code.bin"), frame(opcode, &[position_and_scale, text.as_bytes()].concat()))?;
    output(&mut bench.panel(&format!("replay code.bin --dialect {dialect} --strict --png code.png")))?;
    let mut zbarimg: Command = Command::new("zbarimg");
    zbarimg.args(["--quiet", "--raw", "--nodbus"]).arg(bench.path("code.png"));
    Ok(String::from_utf8(output(&mut zbarimg)?)?.trim_end_matches('\n').to_owned())
}
