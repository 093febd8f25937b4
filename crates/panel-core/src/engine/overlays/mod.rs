//! What blinks above the picture without changing it.

mod cursor;
mod pointer;

pub(super) use cursor::TextCursor;
pub(super) use pointer::MousePointer;
