//! A disk whose steps fail on request, and which forgets what was not synced when the power goes.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard};

use crate::state::disk::Disk;
use crate::state::memory::Memory;

#[derive(Clone, Default)]
pub(super) struct Faulty(Arc<Mutex<Inner>>);

#[derive(Default)]
pub(super) struct Inner {
    pub(super) memory: Memory,
    pub(super) steps: usize,
    pub(super) bytes_read: usize,
    /// The steps that fail.
    pub(super) failing: Range<usize>,
    /// How many halves of a failing write still land.
    pub(super) halves: usize,
    /// Fails every step that would change something.
    pub(super) refusal: Option<ErrorKind>,
    inodes: BTreeMap<String, usize>,
    synced_inodes: BTreeMap<String, usize>,
    synced_contents: BTreeMap<usize, Vec<u8>>,
}

/// What outlasts the end of a process.
#[derive(Clone, Copy, Debug)]
pub(super) enum Ending {
    /// Everything.
    Killed,
    /// Only what was synced.
    PowerCut,
    /// Every name, but only the contents that were synced.
    PowerCutAfterNames,
}

impl Faulty {
    pub(super) fn holding(files: BTreeMap<String, Vec<u8>>) -> Self {
        let inodes: BTreeMap<_, _> = files.keys().cloned().zip((0..usize::MAX).rev()).collect();
        Self(Arc::new(Mutex::new(Inner {
            synced_contents: files.iter().map(|(name, bytes)| (inodes[name], bytes.clone())).collect(),
            synced_inodes: inodes.clone(),
            inodes,
            memory: Memory { files },
            ..Inner::default()
        })))
    }

    pub(super) fn get(&self) -> MutexGuard<'_, Inner> {
        self.0.lock().unwrap()
    }

    pub(super) fn files(&self) -> BTreeMap<String, Vec<u8>> {
        self.get().memory.files.clone()
    }

    pub(super) fn after(&self, ending: Ending) -> Self {
        let inner = self.get();
        let names = match ending {
            Ending::Killed => return Self::holding(inner.memory.files.clone()),
            Ending::PowerCut => &inner.synced_inodes,
            Ending::PowerCutAfterNames => &inner.inodes,
        };
        let contents = |inode| inner.synced_contents.get(inode).cloned().unwrap_or_default();
        Self::holding(names.iter().map(|(name, inode)| (name.clone(), contents(inode))).collect())
    }

    fn step(&self) -> io::Result<MutexGuard<'_, Inner>> {
        let mut inner = self.get();
        inner.steps += 1;
        if inner.failing.contains(&(inner.steps - 1)) { Err(io::Error::other("injected")) } else { Ok(inner) }
    }

    fn change(&self) -> io::Result<MutexGuard<'_, Inner>> {
        let inner = self.step()?;
        inner.refusal.map_or(Ok(inner), |kind| Err(kind.into()))
    }
}

impl Disk for Faulty {
    fn claim(&mut self) -> io::Result<()> {
        self.step().map(drop)
    }

    fn list(&mut self) -> io::Result<Vec<String>> {
        self.step()?.memory.list()
    }

    fn length(&mut self, name: &str) -> io::Result<u64> {
        self.step()?.memory.length(name)
    }

    fn read(&mut self, name: &str, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        let mut inner = self.step()?;
        inner.bytes_read += buffer.len();
        inner.memory.read(name, offset, buffer)
    }

    fn truncate(&mut self, name: &str, length: u64) -> io::Result<()> {
        let mut inner = self.change()?;
        let fresh = inner.steps;
        inner.inodes.entry(name.into()).or_insert(fresh);
        inner.memory.truncate(name, length)
    }

    fn append(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        let outcome = self.change().map(drop);
        let mut inner = self.get();
        let count = if outcome.is_ok() { bytes.len() } else { bytes.len() * inner.halves / 2 };
        inner.memory.append(name, &bytes[..count]).and(outcome)
    }

    fn sync(&mut self, name: &str) -> io::Result<()> {
        let inner = &mut *self.change()?;
        inner.synced_contents.insert(inner.inodes[name], inner.memory.files[name].clone());
        Ok(())
    }

    fn rename(&mut self, from: &str, to: &str) -> io::Result<()> {
        let inner = &mut *self.change()?;
        inner.memory.rename(from, to)?;
        let inode = inner.inodes.remove(from).unwrap();
        inner.inodes.insert(to.into(), inode);
        Ok(())
    }

    fn remove(&mut self, name: &str) -> io::Result<()> {
        let mut inner = self.change()?;
        inner.inodes.remove(name);
        inner.memory.remove(name)
    }

    fn sync_folder(&mut self) -> io::Result<()> {
        let mut inner = self.change()?;
        inner.synced_inodes = inner.inodes.clone();
        Ok(())
    }
}
