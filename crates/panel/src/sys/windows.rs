//! Windows.

use std::io;
use std::net::{Ipv4Addr, TcpStream};

use anyhow::Context;
use panel_runtime::Link;

/// The built-in host's end of its line.
pub(crate) type HostEnd = TcpStream;

pub(crate) fn prepare_process() {}

/// A line on which the built-in host, and any other program, can reach the panel.
pub(crate) fn demo_link() -> Result<Link, panel_runtime::Error> {
    Link::tcp((Ipv4Addr::LOCALHOST, 0).into())
}

/// Opens the far end of a [`demo_link`], for reading and for writing.
pub(crate) fn connect(address: &str) -> anyhow::Result<(HostEnd, HostEnd)> {
    let open = || -> io::Result<_> {
        let stream = TcpStream::connect(address)?;
        stream.set_nodelay(true)?;
        Ok((stream.try_clone()?, stream))
    };
    open()
        .with_context(|| format!("cannot connect to {address}; let the firewall pass loopback, or use --png"))
}
