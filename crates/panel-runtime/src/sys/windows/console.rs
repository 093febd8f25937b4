//! Ctrl-C, Ctrl-Break and the closing of the console.

use std::sync::{Mutex, PoisonError};
use std::{io, thread};

use windows_sys::Win32::Foundation::{FALSE, TRUE};
use windows_sys::Win32::System::Console::{CTRL_BREAK_EVENT, CTRL_C_EVENT, SetConsoleCtrlHandler};
use windows_sys::core::BOOL;

type Action = Box<dyn FnOnce() + Send>;

static STOPS: Mutex<Vec<Action>> = Mutex::new(Vec::new());
static CLEAN_UPS: Mutex<Vec<Action>> = Mutex::new(Vec::new());

/// Calls `stop` at the first request. At a second Ctrl-C it calls `clean_up`, and ends the process.
pub(crate) fn on_request_to_end(
    stop: impl FnOnce() + Send + 'static,
    clean_up: impl FnOnce() + Send + 'static,
) -> io::Result<()> {
    STOPS.lock().unwrap_or_else(PoisonError::into_inner).push(Box::new(stop));
    CLEAN_UPS.lock().unwrap_or_else(PoisonError::into_inner).push(Box::new(clean_up));
    // SAFETY: the handler uses only statics. If it is added twice, a call that handles an event is the last.
    match unsafe { SetConsoleCtrlHandler(Some(on_event), TRUE) } {
        FALSE => Err(io::Error::last_os_error()),
        _ => Ok(()),
    }
}

/// Windows calls this on a new thread for each event. `FALSE` has it end the process.
extern "system" fn on_event(event: u32) -> BOOL {
    let is_first = run_all(&STOPS);
    if !matches!(event, CTRL_C_EVENT | CTRL_BREAK_EVENT) {
        // The console is closing. Returning would end the process at once; this way it has five seconds.
        loop {
            thread::park();
        }
    }
    if is_first {
        return TRUE;
    }
    run_all(&CLEAN_UPS);
    FALSE
}

/// Returns whether there were any.
fn run_all(actions: &Mutex<Vec<Action>>) -> bool {
    let actions = std::mem::take(&mut *actions.lock().unwrap_or_else(PoisonError::into_inner));
    let any = !actions.is_empty();
    actions.into_iter().for_each(|action| action());
    any
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use windows_sys::Win32::System::Console::CTRL_CLOSE_EVENT;

    use super::*;

    #[test]
    fn closing_stops_and_holds_the_process_and_a_further_ctrl_c_ends_it() {
        let (stop, calls) = mpsc::channel();
        let clean_up = stop.clone();
        on_request_to_end(move || stop.send("stop").unwrap(), move || clean_up.send("clean up").unwrap())
            .unwrap();
        let closing = thread::spawn(|| on_event(CTRL_CLOSE_EVENT));
        assert_eq!(calls.recv(), Ok("stop"));
        assert_eq!(on_event(CTRL_C_EVENT), FALSE);
        assert_eq!(calls.recv(), Ok("clean up"));
        assert!(!closing.is_finished());
    }
}
