//! Reusable barriers: nobody leaves a round until everybody has reached its end.

mod monitor;
mod spinning;
mod two_phase;

pub use monitor::Monitor;
pub use spinning::Spinning;
pub use two_phase::TwoPhase;

use crate::error::{SizeError, THREAD_LIMIT};

/// A meeting point for a fixed number of threads, usable round after round.
pub trait Barrier: Send + Sync {
    /// A barrier for exactly `parties` threads.
    ///
    /// # Errors
    ///
    /// If `parties` is 0 or more than 65,536.
    fn new(parties: usize) -> Result<Self, SizeError>
    where
        Self: Sized;

    /// Waits until all parties have called this. What each did before is then visible to all.
    fn wait(&self);
}

fn check(parties: usize) -> Result<(), SizeError> {
    SizeError::check("the number of parties", parties, 1..=THREAD_LIMIT)
}
