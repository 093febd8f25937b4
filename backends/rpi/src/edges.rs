//! A thread that waits for a line's interrupts. rppal's own ends for good when the process is stopped
//! and continued.

use std::io::{self, PipeWriter};
use std::os::fd::AsFd;
use std::thread::{self, JoinHandle};

use rustix::event::{PollFd, PollFlags, poll};
use rustix::io::Errno;

/// The thread, which ends and gives the line back when this is dropped.
pub(crate) struct Edges(Option<(PipeWriter, JoinHandle<()>)>);

impl Edges {
    /// Calls `on_edge` whenever the kernel has events on `line`.
    pub(crate) fn watch(
        line: impl AsFd + Send + 'static,
        on_edge: impl Fn() + Send + 'static,
    ) -> io::Result<Self> {
        let (stopped, stop) = io::pipe()?;
        let watch = move || {
            loop {
                let mut watched = [PollFd::new(&stopped, PollFlags::IN), PollFd::new(&line, PollFlags::IN)];
                let outcome = match poll(&mut watched, None) {
                    Ok(_) if !watched[0].revents().is_empty() => return,
                    polled => polled.and_then(|_| rustix::io::read(&line, &mut [0; 1024])),
                };
                match outcome {
                    Ok(_) => on_edge(),
                    Err(Errno::INTR) => {}
                    Err(error) => return log::warn!("touch or a key has lost its interrupt: {error}"),
                }
            }
        };
        Ok(Self(Some((stop, thread::Builder::new().name("edges".into()).spawn(watch)?))))
    }
}

impl Drop for Edges {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            // A panic there has already been printed.
            let _ = thread.join();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;
    use std::sync::mpsc;

    use super::*;

    #[test]
    fn each_event_is_passed_on_until_the_line_is_given_back() {
        let (line, mut kernel) = io::pipe().unwrap();
        let (sender, calls) = mpsc::channel();
        let edges = Edges::watch(line, move || sender.send(()).unwrap()).unwrap();
        for _ in 0..3 {
            kernel.write_all(&[0; 48]).unwrap();
            calls.recv().unwrap();
        }
        drop(edges);
        assert!(calls.recv().is_err() && kernel.write_all(&[0; 48]).is_err());
    }
}
