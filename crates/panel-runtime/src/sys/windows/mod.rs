//! Windows.

#[allow(unsafe_code)]
mod console;
#[allow(unsafe_code)]
mod devices;
#[allow(unsafe_code)]
mod line;
mod port;

use std::io;
pub(crate) use std::net::TcpStream as Socket;
use std::net::{Ipv4Addr, TcpListener};
use std::path::Path;
use std::process::{Command, ExitStatus};

use windows_sys::Win32::Foundation::STATUS_CONTROL_C_EXIT;

pub(crate) use self::console::on_request_to_end;
pub(crate) use self::devices::list_ports;
pub(crate) use self::line::{adjust_line, open_port, port_fault};
pub(crate) use self::port::Port;
use crate::{Error, Link};

/// The file's name comes in a variable, so that no character in it needs quoting.
const PLAY: &str = "(New-Object Media.SoundPlayer $env:PANEL_SOUND).PlaySync()";
/// A program, and its flags.
pub(crate) const PLAYERS: &[(&str, &[&str])] =
    &[("powershell", &["-NoProfile", "-NonInteractive", "-Command", PLAY])];
pub(crate) const NO_PLAYER: &str = "Windows PowerShell is not on PATH; add its folder";
pub(crate) const NO_SOUND_DEVICE: &str = "check that there is a sound device, and that the file is PCM";

/// Tells a player which file to play.
pub(crate) fn name_sound<'a>(player: &'a mut Command, file: &Path) -> &'a mut Command {
    player.env("PANEL_SOUND", file)
}

/// Whether Ctrl-C has ended a child.
pub(crate) fn was_interrupted(status: ExitStatus) -> bool {
    status.code() == Some(STATUS_CONTROL_C_EXIT)
}

pub(crate) fn socket_pair() -> io::Result<(Socket, Socket)> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
    let sender = Socket::connect(listener.local_addr()?)?;
    sender.set_nodelay(true)?;
    loop {
        // Another program may have connected first.
        let (receiver, peer) = listener.accept()?;
        if peer == sender.local_addr()? {
            return Ok((sender, receiver));
        }
    }
}

pub(crate) fn open_pty(_symlink: Option<&Path>) -> Result<Link, Error> {
    let remedy =
        "use --tcp 5000, or --port with one end of a virtual pair of COM ports, such as com0com makes";
    Err(Error::new("make a pseudo-terminal", "Windows has none", remedy))
}

/// With no pseudo-terminal, there is never a link to one.
#[derive(Debug)]
pub(crate) enum Symlink {}

impl Symlink {
    pub(crate) fn remove(&self) {
        match *self {}
    }
}
