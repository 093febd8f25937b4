//! Linux and macOS.

mod access_watch;
mod ioreg;
mod port;
mod presence;
mod pty;
mod signals;
mod symlink;
mod sysfs;

use std::io;
pub(crate) use std::os::unix::net::UnixStream as Socket;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Command, ExitStatus};

use rustix::event::PollFlags;
use signal_hook::consts::{SIGINT, SIGTERM};

pub(crate) use self::port::{Port, adjust_line, open_port, port_fault};
pub(crate) use self::pty::open_pty;
pub(crate) use self::signals::on_request_to_end;
pub(crate) use self::symlink::Symlink;
use crate::PortInfo;

/// PipeWire, PulseAudio, ALSA and macOS: a program, and its flags before the file's name.
pub(crate) const PLAYERS: &[(&str, &[&str])] =
    &[("pw-play", &[]), ("paplay", &[]), ("aplay", &["-q"]), ("afplay", &[])];
pub(crate) const NO_PLAYER: &str =
    "none of pw-play, paplay, aplay and afplay is on PATH; install one, such as aplay from alsa-utils";
pub(crate) const NO_SOUND_DEVICE: &str =
    "check that there is a sound device and that this user may use it (group audio)";

/// Tells a player which file to play.
pub(crate) fn name_sound<'a>(player: &'a mut Command, file: &Path) -> &'a mut Command {
    player.arg(file)
}

/// Whether Ctrl-C or a service's stop has ended a child.
pub(crate) fn was_interrupted(status: ExitStatus) -> bool {
    matches!(status.signal(), Some(SIGINT | SIGTERM))
}

pub(crate) fn socket_pair() -> io::Result<(Socket, Socket)> {
    Socket::pair()
}

pub(crate) fn list_ports() -> io::Result<Vec<PortInfo>> {
    if cfg!(target_os = "macos") { ioreg::list_ports() } else { sysfs::list_ports(Path::new("/sys")) }
}

fn interest(writing: bool) -> PollFlags {
    if writing { PollFlags::IN | PollFlags::OUT } else { PollFlags::IN }
}
