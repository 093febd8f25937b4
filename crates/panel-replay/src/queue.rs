//! Replies that no `expect` has taken yet.

use std::collections::VecDeque;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};

use tempfile::SpooledTempFile;

/// How many bytes of replies are held in memory at each end of the queue.
const IN_MEMORY: usize = 64 * 1024;

/// A first-in, first-out queue. A long capture may never expect anything, so all but the oldest
/// replies wait in a temporary file, each after its length.
pub(crate) struct ReplyQueue {
    oldest: VecDeque<Vec<u8>>,
    oldest_bytes: usize,
    spool: BufWriter<SpooledTempFile>,
    spooled: u64,
    read_at: u64,
}

impl ReplyQueue {
    pub(crate) fn new() -> Self {
        let spool = BufWriter::new(SpooledTempFile::new(IN_MEMORY));
        Self { oldest: VecDeque::new(), oldest_bytes: 0, spool, spooled: 0, read_at: 0 }
    }

    pub(crate) fn len(&self) -> u64 {
        self.oldest.len() as u64 + self.spooled
    }

    pub(crate) fn push(&mut self, reply: &[u8]) -> io::Result<()> {
        if self.spooled == 0 && self.oldest_bytes < IN_MEMORY {
            self.oldest_bytes += reply.len();
            self.oldest.push_back(reply.to_vec());
            return Ok(());
        }
        self.spooled += 1;
        self.spool.write_all(&reply.len().to_ne_bytes())?;
        self.spool.write_all(reply)
    }

    pub(crate) fn pop(&mut self) -> io::Result<Option<Vec<u8>>> {
        if let Some(reply) = self.oldest.pop_front() {
            self.oldest_bytes -= reply.len();
            return Ok(Some(reply));
        }
        if self.spooled == 0 {
            return Ok(None);
        }
        self.spool.seek(SeekFrom::Start(self.read_at))?;
        let file = self.spool.get_mut();
        let mut length = [0; _];
        file.read_exact(&mut length)?;
        let mut reply = vec![0; usize::from_ne_bytes(length)];
        file.read_exact(&mut reply)?;
        file.seek(SeekFrom::End(0))?;
        self.read_at += (length.len() + reply.len()) as u64;
        self.spooled -= 1;
        Ok(Some(reply))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn order_is_kept_across_memory_and_file() {
        let mut queue = ReplyQueue::new();
        let mut model = VecDeque::new();
        for number in 0..20_000_u32 {
            let reply = number.to_be_bytes().repeat(1 + number as usize % 9);
            queue.push(&reply).unwrap();
            model.push_back(reply);
            if number % 3 == 0 {
                assert_eq!(queue.pop().unwrap(), model.pop_front());
            }
        }
        assert!(queue.spool.get_ref().is_rolled());
        assert_eq!(queue.len(), model.len() as u64);
        assert!(std::iter::from_fn(|| queue.pop().unwrap()).eq(model));
    }
}
