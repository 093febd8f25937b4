//! Detection: every dialect plays a sample of the traffic, and is marked by how much sense it makes of it.

mod judge;
mod missing;
mod ranking;
mod report;
mod sample;
mod scan;
mod trial;

pub use ranking::Ranking;
pub use sample::Sample;
pub use scan::{Line, scan_rates};
