//! `panel ports`: lists the serial ports.

use std::process::ExitCode;

use panel_inspect::printable;
use panel_runtime::PortInfo;

use crate::stdout;

/// One port a line, with what `--port` takes as the first word.
pub(crate) fn run() -> anyhow::Result<ExitCode> {
    let ports = PortInfo::all()?;
    if ports.is_empty() {
        log::info!("there is no serial port; plug the adapter in, and install its driver if it needs one");
    }
    stdout::print(String::from_iter(ports.iter().map(|port| printable::line(&port.to_string()) + "\n")))?;
    Ok(ExitCode::SUCCESS)
}
