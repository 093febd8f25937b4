//! A COM port. It cannot be polled, so one thread reads it and another writes it, and both wake the loop.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags};
use serial2::SerialPort;

use super::line;
use crate::waker::Waker;

/// Beyond this many bytes that the panel has not taken, the rest stay with the driver.
const MAX_RECEIVED: usize = 1 << 20;
/// As much as a Unix terminal takes.
const MAX_UNSENT: usize = 4096;
/// A virtual port takes nothing while its other end is not read, so waiting for it has a limit.
const DRAIN_TIMEOUT: Duration = Duration::from_secs(1);

#[derive(Debug)]
pub(crate) struct Port {
    shared: Arc<Shared>,
    /// Is disconnected once both threads have ended.
    threads: Receiver<()>,
}

#[derive(Debug)]
struct Shared {
    line: SerialPort,
    queues: Mutex<Queues>,
    changed: Condvar,
    /// Woken for bytes, for room, and when the port has gone.
    waker: Waker,
}

#[derive(Debug, Default)]
struct Queues {
    received: VecDeque<u8>,
    /// Its first `sending` bytes are with the driver, and stay here until that has taken them.
    unsent: VecDeque<u8>,
    sending: usize,
    /// The port has gone, or has been dropped.
    ended: bool,
}

impl Port {
    pub(crate) fn new(line: SerialPort) -> io::Result<Self> {
        let waker = Waker::new().map_err(io::Error::other)?;
        let shared = Arc::new(Shared { line, queues: Mutex::default(), changed: Condvar::new(), waker });
        let (running, threads) = mpsc::channel();
        let port = Self { shared, threads };
        port.spawn("port reader", Shared::receive, running.clone())?;
        port.spawn("port writer", Shared::send, running)?;
        Ok(port)
    }

    fn spawn(&self, name: &str, work: fn(&Shared) -> io::Result<()>, running: Sender<()>) -> io::Result<()> {
        let shared = self.shared.clone();
        thread::Builder::new().name(name.into()).spawn(move || {
            // Whatever the error, the port is opened again.
            let _ = work(&shared);
            shared.update(|queues| queues.ended = true);
            shared.waker.wake();
            drop((shared, running));
        })?;
        Ok(())
    }

    /// For its settings only.
    pub(crate) fn line(&self) -> &SerialPort {
        &self.shared.line
    }

    pub(crate) fn poll_fd(&self, _writing: bool) -> PollFd<'_> {
        PollFd::new(&self.shared.waker, PollFlags::IN)
    }

    /// Reads nothing once the port has gone and its last bytes have been taken.
    pub(crate) fn read(&self, buffer: &mut [u8]) -> io::Result<usize> {
        self.shared.waker.reset();
        self.shared.update(|queues| {
            let count = queues.received.read(buffer)?;
            if queues.ended || !queues.received.is_empty() {
                self.shared.waker.wake();
            }
            if count == 0 && !queues.ended { Err(ErrorKind::WouldBlock.into()) } else { Ok(count) }
        })
    }

    pub(crate) fn write(&self, bytes: &[u8]) -> io::Result<usize> {
        self.shared.update(|queues| {
            let count = bytes.len().min(MAX_UNSENT - queues.unsent.len());
            queues.unsent.extend(&bytes[..count]);
            if count == 0 { Err(ErrorKind::WouldBlock.into()) } else { Ok(count) }
        })
    }

    /// Waits until what was written has left.
    pub(crate) fn drain(&self) {
        if self.wait_until_sent() {
            let _ = self.shared.line.flush();
        }
    }

    pub(crate) fn discard_input(&self) -> io::Result<()> {
        self.shared.line.discard_input_buffer()?;
        self.shared.update(|queues| queues.received.clear());
        Ok(())
    }

    pub(crate) fn discard_output(&self) {
        self.shared.update(|queues| queues.unsent.truncate(queues.sending));
        let _ = self.shared.line.discard_output_buffer();
    }

    /// Returns whether the driver has taken every byte.
    fn wait_until_sent(&self) -> bool {
        let is_sending = |queues: &mut Queues| !queues.ended && !queues.unsent.is_empty();
        let waited = self.shared.changed.wait_timeout_while(self.shared.lock(), DRAIN_TIMEOUT, is_sending);
        waited.is_ok_and(|(queues, _)| queues.unsent.is_empty())
    }
}

impl Drop for Port {
    /// The port closes when both threads have ended. One that is stuck in a write is waited for only so long.
    fn drop(&mut self) {
        self.wait_until_sent();
        self.shared.update(|queues| queues.ended = true);
        let _ = self.threads.recv_timeout(DRAIN_TIMEOUT);
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Queues> {
        self.queues.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn update<T>(&self, change: impl FnOnce(&mut Queues) -> T) -> T {
        let outcome = change(&mut self.lock());
        self.changed.notify_all();
        outcome
    }

    /// Waits until the queues are `ready`. `None` if the port ends first.
    fn wait_until(&self, ready: impl Fn(&Queues) -> bool) -> Option<MutexGuard<'_, Queues>> {
        let waited = self.changed.wait_while(self.lock(), |queues| !queues.ended && !ready(queues));
        waited.ok().filter(|queues| !queues.ended)
    }

    fn receive(&self) -> io::Result<()> {
        let mut buffer = [0; 4096];
        while self.wait_until(|queues| queues.received.len() < MAX_RECEIVED).is_some() {
            let count = line::read(&self.line, &mut buffer)?;
            if count > 0 {
                self.lock().received.extend(&buffer[..count]);
                self.waker.wake();
            }
        }
        Ok(())
    }

    fn send(&self) -> io::Result<()> {
        while let Some(mut queues) = self.wait_until(|queues| !queues.unsent.is_empty()) {
            let bytes = Vec::from_iter(queues.unsent.iter().take(line::WRITE_SIZE).copied());
            queues.sending = bytes.len();
            drop(queues);
            let count = line::write(&self.line, &bytes)?;
            self.update(|queues| {
                queues.unsent.drain(..count.min(bytes.len()));
                queues.sending = 0;
            });
            self.waker.wake();
        }
        Ok(())
    }
}
