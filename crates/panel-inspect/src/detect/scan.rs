//! Listens to a serial line at one rate after another, until its bytes make frames. It never writes.

use std::io::{self, ErrorKind};
use std::mem;
use std::time::{Duration, Instant};

use panel_core::dialect::Dialect;
use panel_replay::Action;

use super::ranking::Ranking;
use super::sample::Sample;

/// The rates that modules offer, the commonest first.
const RATES: [u32; 15] = [
    115_200, 9600, 19_200, 38_400, 57_600, 230_400, 460_800, 921_600, 250_000, 4800, 2400, 1200, 28_800,
    76_800, 14_400,
];
/// How long a silent line keeps one rate. A host at any rate makes bytes at most others, so there is no hurry.
const SILENT_TIME: Duration = Duration::from_secs(3);
/// How long a rate is tried, from its first byte.
const TRIAL_TIME: Duration = Duration::from_millis(400);
/// How long the right rate is then listened to, for evidence.
const EVIDENCE_TIME: Duration = Duration::from_secs(3);
/// A pause that is the host's own. USB adapters hold bytes back for less.
const PAUSE: Duration = Duration::from_millis(40);

/// A serial line that is only read.
pub trait Line {
    /// Changes the rate, and drops what came at the old one.
    fn set_baud(&mut self, baud: u32) -> io::Result<()>;

    /// Reads what has come, or fails with [`ErrorKind::TimedOut`] if nothing comes in `timeout`.
    fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize>;
}

/// Returns the first rate at which one of `dialects` fits, or after `timeout` the one that gave the most
/// bytes, with what came at that rate. With a `baud`, no other rate is tried.
///
/// # Errors
///
/// The line's own, or [`ErrorKind::Unsupported`] if it takes none of the rates.
pub fn scan_rates(
    line: &mut impl Line,
    dialects: &[&'static Dialect],
    baud: Option<u32>,
    timeout: Duration,
) -> io::Result<(u32, Sample)> {
    let end = Instant::now() + timeout;
    let after = |time| end.min(Instant::now() + time);
    let mut rates = baud.map_or(RATES.into(), |baud| vec![baud]);
    rates.retain(|&rate| line.set_baud(rate).is_ok());
    let mut busiest = (*rates.first().ok_or(ErrorKind::Unsupported)?, Sample::default());
    // A frame may take longer than a trial, so each round listens for longer than the last.
    for (turn, &baud) in rates.iter().cycle().enumerate().take_while(|_| Instant::now() < end) {
        let round = (turn / rates.len()) as u32 + 1;
        let mut sample = Sample::default();
        line.set_baud(baud)?;
        gather(line, &mut sample, after(SILENT_TIME), |sample| sample.bytes > 0)?;
        if sample.bytes == 0 {
            continue;
        }
        gather(line, &mut sample, after(TRIAL_TIME * round), Sample::is_full)?;
        if Ranking::of(&sample, dialects).best().is_some() {
            // What has been heard is worth reporting, even if the adapter goes now.
            if let Err(cause) = gather(line, &mut sample, after(EVIDENCE_TIME), Sample::is_full) {
                log::warn!("cannot read any more: {cause}; check that the adapter is plugged in");
            }
            return Ok((baud, sample));
        }
        if sample.bytes > busiest.1.bytes {
            busiest = (baud, sample);
        }
    }
    Ok(busiest)
}

fn gather(
    line: &mut impl Line,
    sample: &mut Sample,
    end: Instant,
    is_done: fn(&Sample) -> bool,
) -> io::Result<()> {
    let mut buffer = [0; 4096];
    let mut was_sending = sample.bytes > 0;
    while Instant::now() < end && !is_done(sample) {
        match line.read(&mut buffer, PAUSE) {
            Ok(0) => return Err(io::Error::other("the port has gone")),
            Ok(count) => {
                sample.push(Action::Send(buffer[..count].to_vec()));
                was_sending = true;
            }
            Err(cause) => match cause.kind() {
                ErrorKind::TimedOut if mem::take(&mut was_sending) => {
                    sample.push(Action::Wait(PAUSE.as_millis() as u64));
                }
                ErrorKind::TimedOut | ErrorKind::Interrupted | ErrorKind::WouldBlock => {}
                _ => return Err(cause),
            },
        }
    }
    Ok(())
}
