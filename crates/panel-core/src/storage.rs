//! What a module keeps in flash.

/// Holds what a module keeps in flash.
pub trait Storage {}

/// A module with no flash.
#[derive(Clone, Copy, Debug, Default)]
pub struct NoStorage;

impl Storage for NoStorage {}
