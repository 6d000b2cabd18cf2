//! The core's typed errors in a user's words, with remedies that name the spec's keys.

pub mod fabric;
mod geometry;
pub mod pattern;
pub mod tapes;
mod trades;
