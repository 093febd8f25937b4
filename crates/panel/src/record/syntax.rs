//! What a person does to a panel, in a transcript's words.

use panel_core::{Point, Stimulus, Touch};

/// The line for a touch, a key or a restart.
pub(crate) fn input(stimulus: Stimulus<'_>) -> Option<String> {
    let at = |verb, Point { x, y }| {
        format!("{verb} {} {}", x.clamp(0, u16::MAX.into()), y.clamp(0, u16::MAX.into()))
    };
    Some(match stimulus {
        Stimulus::Touch(Touch::Press(point)) => at("press", point),
        Stimulus::Touch(Touch::Move(point)) => at("move", point),
        Stimulus::Touch(Touch::Release) => "release".into(),
        Stimulus::Key { number, down } => format!("key {number} {}", if down { "down" } else { "up" }),
        Stimulus::Restart => "restart".into(),
        _ => return None,
    })
}
