//! The replies that the original set and its closest copy share.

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
        _ => return,
    };
}
