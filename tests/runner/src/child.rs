//! Playing a script in a child process, whose storage is its parent's.
//!
//! They exchange lines of JSON. The parent sends the [`Script`], and then answers each [`Request`].

use std::io::{self, BufRead, BufReader, Write};
use std::ops::Range;
use std::path::Path;
use std::process::{Command, Stdio};

use panel_core::op::Code;
use panel_core::{Key, Size, Storage, StorageError};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::{Output, Script};

/// A call of the [`Storage`] method of the same name, or the child's last message. Keys are sent as bits.
#[derive(Serialize, Deserialize)]
enum Request {
    Length(u32),
    Read(u32, u32, usize),
    Begin(u32),
    Append(Vec<u8>),
    Commit,
    ReadUser(u32, usize),
    WriteUser(Range<u32>, u32, Vec<u8>),
    Decode(Vec<u8>),
    HasIcons(u8),
    Glyph(u8, #[serde(with = "CodeFormat")] Code, [u32; 2]),
    Finished(Output),
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Code")]
enum CodeFormat {
    Unicode(char),
    Gbk(u16),
}

/// An error is sent as its index here.
const ERRORS: [StorageError; 8] = {
    use StorageError::*;
    [Missing, Short, Damaged, ReadOnly, NoFlash, NoDecoder, Full, Device]
};

/// Like [`Script::play`], in `program`: a build of this crate with other features.
pub fn play_in_child(program: &Path, script: &Script, mut storage: impl Storage) -> io::Result<Output> {
    let mut child = Command::new(program).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let mut answers = child.stdin.take().expect("it is piped");
    let mut requests = BufReader::new(child.stdout.take().expect("it is piped"));
    send(&mut answers, script)?;
    let key = |bits| Key::from_bits(bits).expect("`to_bits` wrote it");
    let no_bytes = |()| Vec::new();
    loop {
        let answer = match receive(&mut requests)? {
            Request::Length(bits) => storage.length(key(bits)).map(|length| length.to_le_bytes().to_vec()),
            Request::Read(bits, offset, length) => {
                let mut buffer = vec![0; length];
                storage.read(key(bits), offset, &mut buffer).map(|()| buffer)
            }
            Request::Begin(bits) => storage.begin(key(bits)).map(no_bytes),
            Request::Append(bytes) => storage.append(&bytes).map(no_bytes),
            Request::Commit => storage.commit().map(no_bytes),
            Request::ReadUser(address, length) => {
                let mut buffer = vec![0; length];
                storage.read_user(address, &mut buffer).map(|()| buffer)
            }
            Request::WriteUser(erase, address, data) => {
                storage.write_user(erase, address, &data).map(no_bytes)
            }
            Request::Decode(bytes) => storage.decode(&bytes).map(no_bytes),
            Request::HasIcons(library) => {
                storage.has_icons(library).then(Vec::new).ok_or(StorageError::Missing)
            }
            Request::Glyph(library, code, cell) => {
                storage.glyph(library, code, cell.into()).map(Vec::from).ok_or(StorageError::Missing)
            }
            Request::Finished(output) => return child.wait().map(|_| output),
        };
        let index = |error| ERRORS.iter().position(|&known| known == error).expect("ERRORS lists them all");
        send(&mut answers, &answer.map_err(index))?;
    }
}

/// The other end of [`play_in_child`].
pub fn run_as_child() -> io::Result<()> {
    let script: Script = receive(&mut io::stdin().lock())?;
    send(&mut io::stdout(), &Request::Finished(script.play(ParentStorage::default())))
}

fn send(pipe: &mut impl Write, message: &impl Serialize) -> io::Result<()> {
    pipe.write_all((serde_json::to_string(message)? + "\n").as_bytes())
}

fn receive<T: DeserializeOwned>(pipe: &mut impl BufRead) -> io::Result<T> {
    let line = pipe.lines().next().ok_or_else(|| io::Error::other("the other process has ended"))??;
    Ok(serde_json::from_str(&line)?)
}

/// Forwards every call to the parent process.
#[derive(Default)]
struct ParentStorage {
    last_answer: Vec<u8>,
}

impl ParentStorage {
    fn call(&mut self, request: Request) -> Result<&[u8], StorageError> {
        let answer: Result<_, usize> = send(&mut io::stdout(), &request)
            .and_then(|()| receive(&mut io::stdin().lock()))
            .expect("the parent answers");
        self.last_answer = answer.map_err(|index| ERRORS[index])?;
        Ok(&self.last_answer)
    }
}

impl Storage for ParentStorage {
    fn length(&mut self, key: Key) -> Result<u32, StorageError> {
        self.call(Request::Length(key.to_bits())).map(|bytes| u32::from_le_bytes(bytes.as_chunks().0[0]))
    }

    fn read(&mut self, key: Key, offset: u32, buffer: &mut [u8]) -> Result<(), StorageError> {
        self.call(Request::Read(key.to_bits(), offset, buffer.len()))
            .map(|bytes| buffer.copy_from_slice(bytes))
    }

    fn begin(&mut self, key: Key) -> Result<(), StorageError> {
        self.call(Request::Begin(key.to_bits())).map(drop)
    }

    fn append(&mut self, bytes: &[u8]) -> Result<(), StorageError> {
        self.call(Request::Append(bytes.into())).map(drop)
    }

    fn commit(&mut self) -> Result<(), StorageError> {
        self.call(Request::Commit).map(drop)
    }

    fn read_user(&mut self, address: u32, buffer: &mut [u8]) -> Result<(), StorageError> {
        self.call(Request::ReadUser(address, buffer.len())).map(|bytes| buffer.copy_from_slice(bytes))
    }

    fn write_user(&mut self, erase: Range<u32>, address: u32, data: &[u8]) -> Result<(), StorageError> {
        self.call(Request::WriteUser(erase, address, data.into())).map(drop)
    }

    fn decode(&mut self, bytes: &[u8]) -> Result<(), StorageError> {
        self.call(Request::Decode(bytes.into())).map(drop)
    }

    fn has_icons(&mut self, library: u8) -> bool {
        self.call(Request::HasIcons(library)).is_ok()
    }

    fn glyph(&mut self, library: u8, code: Code, cell: Size) -> Option<&[u8]> {
        self.call(Request::Glyph(library, code, cell.into())).ok()
    }
}
