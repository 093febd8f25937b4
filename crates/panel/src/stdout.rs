//! Standard output that may be closed early, as by `head`.

use std::io::{self, ErrorKind, StdoutLock, Write};

/// Writes a command's whole output.
pub(crate) fn print(bytes: impl AsRef<[u8]>) -> io::Result<()> {
    let mut stdout = Stdout::new();
    stdout.write_all(bytes.as_ref())?;
    stdout.flush()
}

/// What to tell the user of a failed write. A reader that has gone is no fault.
pub(crate) fn write_error(error: io::Error) -> io::Result<()> {
    match error.kind() {
        ErrorKind::BrokenPipe => Ok(()),
        _ => {
            Err(io::Error::other(format!("cannot write to standard output: {error}; redirect it elsewhere")))
        }
    }
}

/// Discards output once the reader has gone, so that the picture and the exit status are still right.
pub(crate) struct Stdout(Option<StdoutLock<'static>>);

impl Stdout {
    pub(crate) fn new() -> Self {
        Self(Some(io::stdout().lock()))
    }

    fn attempt(
        &mut self,
        operation: impl FnOnce(&mut StdoutLock<'static>) -> io::Result<()>,
    ) -> io::Result<()> {
        if let Err(error) = self.0.as_mut().map_or(Ok(()), operation) {
            write_error(error)?;
            self.0 = None;
        }
        Ok(())
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|stdout| stdout.write_all(bytes))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(Write::flush)
    }
}
