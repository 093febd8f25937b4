//! Writes what a served panel is given, and what it answers, as a transcript.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::mem::take;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use anyhow::anyhow;
use panel_core::dialect::{Command, Context, Fields};
use panel_core::op::{InputOp, Op, TimeOp};
use panel_core::{Diagnostic, Fault, Instant, MAX_DATA, Note, Stimulus, Watcher};
use panel_replay::{Hex, Pattern};

use super::syntax;

/// What a replay lets pass after the last line.
const FINAL_SILENCE_MS: u64 = 20;
/// While timers run, a wait is ended after this long: a replay plays only so many timers in one.
const LONGEST_BUSY_WAIT_MS: u64 = 5000;

pub(super) struct Recorder {
    path: PathBuf,
    file: BufWriter<File>,
    length: u64,
    failure: Option<io::Error>,
    now: Instant,
    /// The time that the waits so far add up to.
    written: Instant,
    call: Call,
    /// Whether a replay is still sure to give the same replies in the same order.
    expecting: bool,
    /// Where each line since the last frame starts, and how many bytes it sends.
    fragments: VecDeque<(u64, usize)>,
    /// How many of those bytes were dropped because their host left.
    abandoned: usize,
}

/// What has come of the present call into the panel.
#[derive(Default)]
struct Call {
    names: Vec<&'static str>,
    /// Each with whether the wall clock had been read before it.
    replies: Vec<(Vec<u8>, bool)>,
    read_wall_clock: bool,
    sets_schedule: bool,
    unfinished: usize,
}

impl Recorder {
    pub(super) fn create(path: &Path) -> anyhow::Result<Self> {
        let file = File::create(path).map_err(|cause| explain(path, &cause))?;
        Ok(Self {
            path: path.into(),
            file: BufWriter::new(file),
            length: 0,
            failure: None,
            now: Instant::default(),
            written: Instant::default(),
            call: Call::default(),
            expecting: true,
            fragments: VecDeque::new(),
            abandoned: 0,
        })
    }

    pub(super) fn begin(&mut self, header: &str) -> anyhow::Result<()> {
        self.length = header.len() as u64;
        let written = self.file.write_all(header.as_bytes()).and(self.file.flush());
        written.map_err(|cause| explain(&self.path, &cause))
    }

    /// Writes the wait that makes a replay end when the panel did.
    pub(super) fn finish(&mut self) -> anyhow::Result<()> {
        self.wait_until(Instant::from_millis(self.now.as_millis().saturating_sub(FINAL_SILENCE_MS)));
        self.idle();
        match &self.failure {
            Some(cause) => Err(explain(&self.path, cause)),
            None => Ok(()),
        }
    }

    fn wait_until(&mut self, time: Instant) {
        if time > self.written {
            self.line(&format!("wait {}", time.since(self.written)));
            self.written = time;
        }
    }

    fn sent(&mut self, bytes: &[u8], names: &[&str]) {
        self.strike_abandoned();
        if names.is_empty() {
            if self.fragments.len() > 2 * MAX_DATA {
                self.fragments.pop_front();
            }
            self.fragments.push_back((self.length, bytes.len()));
            // The blank is room for a `#`.
            self.line(&format!(" {}", Hex(bytes)));
        } else {
            self.fragments.clear();
            self.line(&format!("{}  # {}", Hex(bytes), names.join(", ")));
        }
    }

    /// Turns the last host's half a frame into a comment, or a replay would join it to the next host's bytes.
    fn strike_abandoned(&mut self) {
        let mut left = take(&mut self.abandoned);
        while left > 0
            && let Some((start, count)) = self.fragments.pop_back()
        {
            left = left.saturating_sub(count);
            self.idle();
            if let Err(cause) = self.file.get_ref().write_all_at(b"#", start) {
                return log::warn!(
                    "{} keeps half a frame that the panel dropped: {cause}; record to a plain file",
                    self.path.display()
                );
            }
        }
    }

    fn replied(&mut self, reply: &[u8], dated: bool) {
        self.line(&match (self.expecting, dated) {
            (true, false) => format!("expect {}", Hex(reply)),
            (true, true) => {
                format!("expect {}  # by the wall clock: {}", Pattern(vec![None; reply.len()]), Hex(reply))
            }
            (false, _) => format!("# reply {}", Hex(reply)),
        });
    }

    fn stop_expecting(&mut self, reason: &str) {
        if take(&mut self.expecting) {
            self.line(&format!("# Replies are comments from here on: {reason}."));
        }
    }

    fn line(&mut self, line: &str) {
        self.length += line.len() as u64 + 1;
        self.attempt(|file| writeln!(file, "{line}"));
    }

    /// A full disk ends the recording, but not the panel.
    fn attempt(&mut self, write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>) {
        if self.failure.is_none()
            && let Err(cause) = write(&mut self.file)
        {
            log::warn!("the recording has stopped: {cause}");
            self.failure = Some(cause);
        }
    }
}

impl Watcher for Recorder {
    fn clock(&mut self, now: Instant) {
        // Only power-up leaves replies behind, and none of them tells the time.
        for (reply, _) in take(&mut self.call).replies {
            self.replied(&reply, false);
        }
        self.now = now;
    }

    fn note(&mut self, note: &Note<'_>) {
        match note {
            Note::Frame { body, command: Some(command), context, .. } => {
                self.call.names.push(command.action.name);
                self.call.sets_schedule |= sets_schedule(command, body.get(1..).unwrap_or_default(), context);
            }
            Note::Frame { .. } => self.call.names.push("unknown"),
            _ => {}
        }
    }

    fn diagnostic(&mut self, diagnostic: Diagnostic) {
        if let Fault::Unfinished(count) = diagnostic.fault {
            self.call.unfinished = count as usize;
        }
    }

    fn reply(&mut self, reply: &[u8]) {
        self.call.replies.push((reply.to_vec(), self.call.read_wall_clock));
    }

    fn wall_clock(&mut self) {
        self.call.read_wall_clock = true;
    }

    fn took(&mut self, stimulus: Stimulus<'_>) {
        let call = take(&mut self.call);
        let input = syntax::input(stimulus);
        let has_lines = input.is_some() || !call.replies.is_empty() || matches!(stimulus, Stimulus::Bytes(_));
        if has_lines || (stimulus == Stimulus::Tick && self.now.since(self.written) >= LONGEST_BUSY_WAIT_MS) {
            self.wait_until(self.now);
        }
        match (stimulus, input) {
            (_, Some(input)) => self.line(&input),
            (Stimulus::Bytes(bytes), _) => self.sent(bytes, &call.names),
            (Stimulus::EndOfInput, _) => self.abandoned += call.unfinished,
            _ => {}
        }
        for (reply, dated) in &call.replies {
            if stimulus == Stimulus::EndOfInput {
                self.stop_expecting("the host left before this one was due");
            } else if *dated && call.names.is_empty() {
                self.stop_expecting(SCHEDULED);
            }
            self.replied(reply, *dated);
        }
        if call.sets_schedule {
            self.stop_expecting(SCHEDULED);
        }
    }

    fn idle(&mut self) {
        self.attempt(Write::flush);
    }
}

const SCHEDULED: &str = "the wall clock decides when some of them come";

/// Whether a command makes the panel speak at a time of day.
fn sets_schedule(command: &Command, data: &[u8], context: &Context<'_>) -> bool {
    matches!(
        (command.action.decode)(&mut Fields::new(data), context),
        Ok(Op::Time(TimeOp::SetAlarm(..) | TimeOp::SwitchAlarm(_, Some(true)))
            | Op::Input(InputOp::Switch { minutes: true, .. }))
    )
}

fn explain(path: &Path, cause: &io::Error) -> anyhow::Error {
    anyhow!("cannot record to {}: {cause}; name a file in a writable folder with room", path.display())
}
