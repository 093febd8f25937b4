//! Listens to a serial line at one rate after another, until its bytes make frames. It never writes.

use std::io::{self, ErrorKind};
use std::mem;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{anyhow, bail};
use panel_replay::Action;
use panel_runtime::Link;
use serial2::{SerialPort, Settings};

use super::ranking::Ranking;
use super::sample::Sample;

/// The rates that modules offer, the commonest first.
const RATES: [u32; 15] = [
    115_200, 9600, 19_200, 38_400, 57_600, 230_400, 460_800, 921_600, 250_000, 4800, 2400, 1200, 28_800,
    76_800, 14_400,
];
/// How long a silent line keeps one rate. A host at any rate makes bytes at most others, so there is no hurry.
const PATIENCE: Duration = Duration::from_secs(3);
/// How long a rate is tried, from its first byte.
const TRY: Duration = Duration::from_millis(400);
/// How long the right rate is then listened to, for evidence.
const STUDY: Duration = Duration::from_secs(3);
/// A pause that is the host's own. USB adapters hold bytes back for less.
const PAUSE: Duration = Duration::from_millis(40);

/// What was heard at one rate.
pub(super) struct Heard {
    pub(super) baud: u32,
    pub(super) sample: Sample,
}

/// Returns the first rate at which a dialect fits, or after `timeout` the one that gave the most bytes.
pub(super) fn listen(device: &Path, baud: Option<u32>, timeout: Duration) -> anyhow::Result<Heard> {
    let mut line = Line::open(device, Instant::now() + timeout)?;
    let lost =
        |cause| anyhow!("cannot read {}: {cause}; check that the adapter is plugged in", device.display());
    let mut rates = baud.map_or(RATES.into(), |baud| vec![baud]);
    rates.retain(|&rate| line.tune(rate).is_ok());
    if rates.is_empty() {
        let rate = baud.unwrap_or(RATES[0]);
        bail!("cannot set {} to {rate} baud; use another rate, or an adapter that has it", device.display());
    }
    log::info!("listening on {} for up to {} s; make the host draw", device.display(), timeout.as_secs());

    let mut loudest = Heard { baud: rates[0], sample: Sample::default() };
    // A frame may take longer than a try, so each round listens for longer than the last.
    for (turn, &baud) in rates.iter().cycle().enumerate() {
        if Instant::now() >= line.end {
            break;
        }
        let round = (turn / rates.len()) as u32 + 1;
        let mut sample = Sample::default();
        line.tune(baud).map_err(lost)?;
        line.gather(&mut sample, PATIENCE, |sample| sample.bytes > 0).map_err(lost)?;
        if sample.bytes == 0 {
            continue;
        }
        line.gather(&mut sample, TRY * round, Sample::is_full).map_err(lost)?;
        if !Ranking::of(&sample).leaders().is_empty() {
            // What has been heard is worth reporting, even if the adapter goes now.
            if let Err(cause) = line.gather(&mut sample, STUDY, Sample::is_full) {
                log::warn!("{}", lost(cause));
            }
            return Ok(Heard { baud, sample });
        }
        if sample.bytes > loudest.sample.bytes {
            loudest = Heard { baud, sample };
        }
    }
    Ok(loudest)
}

struct Line {
    port: SerialPort,
    baud: Option<u32>,
    end: Instant,
}

impl Line {
    fn open(device: &Path, end: Instant) -> anyhow::Result<Self> {
        let raw = |mut settings: Settings| {
            // This also turns off echo and XON/XOFF, by which the kernel would send.
            settings.set_raw();
            Ok(settings)
        };
        let mut port = match SerialPort::open(device, raw) {
            Ok(port) => port,
            // A link knows the remedy for each way in which a port refuses.
            Err(cause) => {
                Link::serial(device)?;
                bail!("cannot open the serial port {}: {cause}; try again", device.display());
            }
        };
        port.set_read_timeout(PAUSE)?;
        Ok(Self { port, baud: None, end })
    }

    /// Changes the rate, and drops what came at the old one.
    fn tune(&mut self, baud: u32) -> io::Result<()> {
        if self.baud.take() != Some(baud) {
            let mut settings = self.port.get_configuration()?;
            settings.set_baud_rate(baud)?;
            self.port.set_configuration(&settings)?;
            self.port.discard_input_buffer()?;
        }
        self.baud = Some(baud);
        Ok(())
    }

    fn gather(&self, sample: &mut Sample, time: Duration, is_done: fn(&Sample) -> bool) -> io::Result<()> {
        let end = self.end.min(Instant::now() + time);
        let mut buffer = [0; 4096];
        let mut was_talking = sample.bytes > 0;
        while Instant::now() < end && !is_done(sample) {
            match self.port.read(&mut buffer) {
                Ok(0) => return Err(io::Error::other("the port has gone")),
                Ok(count) => {
                    sample.push(Action::Send(buffer[..count].to_vec()));
                    was_talking = true;
                }
                Err(cause) => match cause.kind() {
                    ErrorKind::TimedOut if mem::take(&mut was_talking) => {
                        sample.push(Action::Wait(PAUSE.as_millis() as u64));
                    }
                    ErrorKind::TimedOut | ErrorKind::Interrupted | ErrorKind::WouldBlock => {}
                    _ => return Err(cause),
                },
            }
        }
        Ok(())
    }
}
