//! Telling a module's replies, heard on the wrong wire, from a host's commands.

use panel_core::Board;
use panel_replay::Action;

use super::sample::Sample;
use super::trial::Trial;

/// Replies of one kind may differ in length, as versions do, if so many of their first bytes agree.
const SAME_START: usize = 3;

#[derive(Default)]
struct Collector(Vec<u8>);

impl Board for Collector {
    fn send(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }
}

/// Whether most frames of a trial have the form of something that its module sends. Good commands may have
/// that form too, so one at least must be flawed, or be the module's own answer to the byte.
pub(super) fn are_replies(trial: &Trial) -> bool {
    let evidence = &trial.evidence;
    if !trial.is_framed() {
        return false;
    }
    let mut examples = Collector::default();
    trial.config.dialect.send_example_replies(&mut examples);
    let reports = bodies(trial, [examples.0]);
    // A module that answers every command would make any command look like its answer.
    let answers = bodies(trial, evidence.answers.iter().cloned());
    let is_like = |body: &[u8], replies: &[Vec<u8>]| {
        replies.iter().any(|reply| {
            let same = body.iter().zip(reply).take_while(|(a, b)| a == b).count();
            same >= SAME_START || (same > 0 && body.len() == reply.len())
        })
    };
    let is_answer = |body: &[u8], is_clean: bool| {
        if is_clean {
            body.len() >= SAME_START && answers.iter().any(|answer| answer == body)
        } else {
            is_like(body, &answers)
        }
    };
    let is_telling = evidence.bodies.keys().any(|(body, is_clean)| !is_clean || is_answer(body, true));
    let alike: u32 = (evidence.bodies.iter())
        .filter(|((body, is_clean), _)| is_like(body, &reports) || is_answer(body, *is_clean))
        .map(|(_, count)| count)
        .sum();
    is_telling && 4 * alike >= 3 * evidence.frames
}

/// The frames that the trial's protocol finds in `replies`, when it is sent them.
fn bodies(trial: &Trial, replies: impl IntoIterator<Item = Vec<u8>>) -> Vec<Vec<u8>> {
    let mut sample = Sample::default();
    replies.into_iter().for_each(|reply| sample.push(Action::Send(reply)));
    Trial::run(trial.config, None, &sample).evidence.bodies.into_keys().map(|(body, _)| body).collect()
}
