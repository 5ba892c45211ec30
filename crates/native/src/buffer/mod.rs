//! Bounded first-in, first-out buffers, for any number of producers and consumers.

mod monitor;
mod semaphores;

pub use monitor::MonitorBuffer;
pub use semaphores::SemaphoreBuffer;

use crate::error::SizeError;

/// A queue that makes producers wait while it is full, and consumers while it is empty.
pub trait Buffer<T> {
    /// An empty buffer with room for `capacity` items.
    ///
    /// # Errors
    ///
    /// If `capacity` is 0.
    fn new(capacity: u32) -> Result<Self, SizeError>
    where
        Self: Sized;

    /// Waits for room, and adds `item` at the back.
    fn put(&self, item: T);

    /// Waits for an item, and removes it from the front.
    fn take(&self) -> T;
}

fn check(capacity: u32) -> Result<(), SizeError> {
    SizeError::check("the capacity", capacity as usize, 1..=usize::MAX)
}
