//! Standard output that may be closed early, as by `head`.

use std::io::{self, ErrorKind, StdoutLock, Write};

/// Discards output once the reader has gone, so that the picture and the exit status are still right.
pub(super) struct Stdout(Option<StdoutLock<'static>>);

impl Stdout {
    pub(super) fn new() -> Self {
        Self(Some(io::stdout().lock()))
    }

    fn attempt(
        &mut self,
        operation: impl FnOnce(&mut StdoutLock<'static>) -> io::Result<()>,
    ) -> io::Result<()> {
        match self.0.as_mut().map_or(Ok(()), operation) {
            Ok(()) => Ok(()),
            Err(error) if error.kind() == ErrorKind::BrokenPipe => {
                self.0 = None;
                Ok(())
            }
            Err(error) => Err(io::Error::other(format!(
                "cannot write to standard output: {error}; redirect it elsewhere"
            ))),
        }
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|stdout| stdout.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(Write::flush)
    }
}
