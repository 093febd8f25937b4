//! The replies of the original set. Each dialect takes those that it shares.

use super::{time_fields, to_bcd};
use crate::Event;
use crate::dialect::{Context, Reply};
use crate::op::Bank;

pub(crate) fn encode(event: &Event<'_>, context: &Context<'_>, reply: &mut Reply<'_>) {
    match *event {
        Event::Echo(data) => reply.frame(context.opcode).bytes(data),
        Event::Stored => reply.frame(context.opcode).bytes(b"OK"),
        Event::Data { bank: Bank::Ram, .. } => reply.frame(context.opcode),
        Event::Data { address, count, .. } => {
            reply.frame_without_crc(context.opcode).bytes(&address.to_be_bytes()).word(count)
        }
        Event::UploadReady => reply.bare().bytes(b"Please Tx Text_Lib !"),
        Event::UploadStored => reply.bare().bytes(b"One Text_Lib Saved OK !"),
        Event::Touch { at, pressed } => {
            reply.frame(if pressed { 0x73 } else { 0x72 }).word(at.x as u16).word(at.y as u16)
        }
        Event::Area { code, pressed } => reply.frame(if pressed { 0x79 } else { 0x78 }).word(code),
        Event::Key(code) => reply.frame(0x71).bytes(&[code]),
        Event::Verbatim(bytes) => reply.stored(bytes),
        Event::Calibrated => reply.frame(0xE4).bytes(b"OK"),
        Event::Time { time, weekday } => {
            reply.frame(0x9B).bytes(&[0x5A]).bytes(&time_fields(time, weekday).map(to_bcd))
        }
        _ => return,
    };
}
