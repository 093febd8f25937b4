//! What can go wrong with a state folder.

use std::io::{self, ErrorKind};
use std::path::PathBuf;

use panel_core::{Key, StorageError};

/// Why a state folder could not be used. The message names it, the cause and the remedy.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StateError {
    /// Another process has it open.
    #[error(
        "the state folder {} is in use by another panel; stop that one, or name another folder with --state",
        path.display()
    )]
    InUse {
        /// The folder.
        path: PathBuf,
    },
    /// A later version of `panel` wrote it.
    #[error(
        "the state folder {} has format {version}, which is newer than this panel reads; \
         upgrade panel, or name another folder with --state",
        path.display()
    )]
    Newer {
        /// The folder.
        path: PathBuf,
        /// Its format.
        version: u64,
    },
    /// It is no folder, or cannot be read.
    #[error(
        "cannot read the state folder {}: {cause}; make it a readable folder, or name another with --state",
        path.display()
    )]
    Read {
        /// The folder.
        path: PathBuf,
        /// What went wrong.
        cause: io::Error,
    },
    /// A change could not be stored.
    #[error(
        "cannot store anything in the state folder {}: {cause}; {}, or name another folder with --state",
        path.display(),
        remedy(cause)
    )]
    Write {
        /// The folder.
        path: PathBuf,
        /// What went wrong.
        cause: io::Error,
    },
    /// A record could not be exported.
    #[error("cannot export {key} to {}: {cause}; {}", path.display(), export_remedy(cause))]
    Export {
        /// The record.
        key: Key,
        /// The file that it was meant for.
        path: PathBuf,
        /// What went wrong.
        cause: io::Error,
    },
}

impl StateError {
    /// What the engine is told.
    pub(super) fn to_storage_error(&self) -> StorageError {
        match self {
            Self::InUse { .. } | Self::Newer { .. } => StorageError::ReadOnly,
            Self::Read { .. } | Self::Export { .. } => StorageError::Device,
            Self::Write { cause, .. } => classify(cause),
        }
    }
}

fn classify(cause: &io::Error) -> StorageError {
    match cause.kind() {
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => StorageError::Full,
        ErrorKind::ReadOnlyFilesystem
        | ErrorKind::PermissionDenied
        | ErrorKind::NotADirectory
        | ErrorKind::NotFound => StorageError::ReadOnly,
        _ => StorageError::Device,
    }
}

fn remedy(cause: &io::Error) -> &'static str {
    match classify(cause) {
        StorageError::Full => "make room on its disk",
        StorageError::ReadOnly => "make it a writable folder",
        _ => "check its disk",
    }
}

fn export_remedy(cause: &io::Error) -> &'static str {
    match cause.kind() {
        ErrorKind::Other => "store it again",
        _ => "name an empty, writable folder with room for it",
    }
}
