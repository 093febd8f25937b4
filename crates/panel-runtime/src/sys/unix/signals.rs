//! The signals that ask a process to end.

use std::ffi::c_int;
use std::time::{Duration, Instant};
use std::{fs, io, process, thread};

use signal_hook::consts::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

const ALWAYS_CAUGHT: [c_int; 7] = [SIGINT, SIGTERM, SIGQUIT, SIGUSR1, SIGUSR2, SIGALRM, SIGXCPU];
/// `timeout` and a closing terminal send two signals for one request, this close together.
const SAME_REQUEST: Duration = Duration::from_millis(200);
/// How long the orderly stop may take after such a pair.
const GRACE: Duration = Duration::from_secs(5);

/// Calls `stop` at the first signal. At the second it calls `clean_up`, and ends the process.
pub(crate) fn on_request_to_end(
    stop: impl FnOnce() + Send + 'static,
    clean_up: impl FnOnce() + Send + 'static,
) -> io::Result<()> {
    // Under `nohup` a hang-up must stay ignored.
    let hang_up = (is_ignored(SIGHUP) == Some(false)).then_some(SIGHUP);
    let mut signals = Signals::new(ALWAYS_CAUGHT.into_iter().chain(hang_up))?;
    let wait = move || {
        let mut requests = signals.forever();
        requests.next();
        let first = Instant::now();
        stop();
        let Some(signal) = requests.next() else { return };
        if first.elapsed() < SAME_REQUEST {
            thread::sleep(GRACE);
        }
        clean_up();
        let _ = emulate_default_handler(signal);
        process::exit(128 + signal);
    };
    thread::Builder::new().name("signals".into()).spawn(wait).map(drop)
}

/// `None` on a system that does not say.
fn is_ignored(signal: c_int) -> Option<bool> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let mask = u128::from_str_radix(status.split_once("SigIgn:")?.1.split_whitespace().next()?, 16).ok()?;
    Some(mask >> (signal - 1) & 1 == 1)
}
