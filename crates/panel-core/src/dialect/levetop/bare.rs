//! The manual's protocol: an opcode, data and a CRC, answered by the opcode and a status.

use super::{numbered, shared_and, system};
use crate::dialect::{Action, Command, Context, Dialect, Framing, Profile, Reply};
use crate::op::{Gesture, Level, Peripheral, Tag};
use crate::{Event, Fault, Key, Setting, StorageError};

/// Levetop's LT768X modules, as their manual has them.
pub static LEVETOP: Dialect =
    Dialect::new("levetop", Profile { framing: Framing::Bare, ..super::PROFILE }, &COMMANDS, encode);

static COMMANDS: [Command; 60] = shared_and(&[numbered(0xBA, &LIGHT)]);

static LIGHT: Action = Action::new("backlight", "level (0 to 1F)", |f, _| match f.byte("level")? {
    level @ ..=0x1F => Ok(Peripheral::Light(Level::of(level, 0x1F)).into()),
    level => Err(Fault::OutOfRange("level", level.into())),
});

fn status(outcome: Result<(), Fault>) -> u8 {
    match outcome {
        Ok(()) => 0x00,
        Err(Fault::Unreadable(Key::Definition { .. }, StorageError::Missing)) => 0x04,
        Err(Fault::Unreadable(..)) => 0x01,
        Err(Fault::UnknownOpcode) => 0x03,
        Err(Fault::WrongCrc { .. }) => 0x05,
        Err(_) => 0x02,
    }
}

fn encode(event: &Event<'_>, context: &Context<'_>, reply: &mut Reply<'_>) {
    let padded = context.settings.is_on(Setting::PADDED_LISTS);
    // These have answers of their own.
    if let Event::Finished { opcode: 0x8B | 0x8D | 0x94, outcome: Ok(()), stored, .. } = *event
        && !(stored && padded)
    {
        return;
    }
    match *event {
        Event::Finished { opcode, outcome, .. } => reply.frame(opcode).bytes(&[status(outcome)]),
        Event::Identity => reply.frame(0x5A),
        Event::Calibrated => reply.frame(0x8B).bytes(&[0x00]),
        Event::Time { time, weekday } => reply.frame(0x8D).bytes(&system::time_fields(time, weekday)),
        Event::Control(Tag { opcode, number }, gesture) => match (opcode, gesture) {
            (0x9B, Gesture::Pressed) => reply.frame(opcode).bytes(&[number]),
            (0x9B, Gesture::Released | Gesture::Abandoned) => return,
            (_, Gesture::Pressed) => reply.frame(number).bytes(&[0x01]),
            // A host that reads 32 bytes after each release gets eight empty replies.
            (_, Gesture::Abandoned) if padded => {
                (0..8).fold(reply.frame(number).bytes(&[0x00]), |reply, _| reply.frame(0x00).bytes(&[0x00]))
            }
            (_, Gesture::Released | Gesture::Abandoned) => reply.frame(number).bytes(&[0x00]),
            (_, Gesture::Slid(percent)) => reply.frame(opcode).bytes(&[number, percent]),
            (0x9C, Gesture::Turned(page, _)) => reply.frame(opcode).bytes(&[page]),
            (_, Gesture::Turned(_, picture)) => reply.frame(opcode).bytes(&[picture as u8]),
            (_, Gesture::Swiped(..)) => return,
        },
        _ => return,
    };
}
