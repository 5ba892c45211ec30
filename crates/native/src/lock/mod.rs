//! Locks built from atomics. Each makes the reads and writes of its model, in the same order.
//!
//! Several need to know which thread is asking. So a lock is not shared by reference:
//! [`Lock::share`] gives each thread a [`Handle`] that carries its number.

mod backoff;
mod bakery;
mod compare_and_swap;
mod dekker;
mod filter;
mod handle;
mod peterson;
mod test_and_set;
mod test_and_test_and_set;
mod ticket;
mod tournament;

pub use backoff::Backoff;
pub use bakery::Bakery;
pub use compare_and_swap::CompareAndSwap;
pub use dekker::Dekker;
pub use filter::Filter;
pub use handle::{Guard, Handle};
pub use peterson::Peterson;
pub use test_and_set::TestAndSet;
pub use test_and_test_and_set::TestAndTestAndSet;
pub use ticket::Ticket;
pub use tournament::Tournament;

use crate::error::{SizeError, THREAD_LIMIT};

/// A mutual exclusion algorithm. The trait is sealed, because [`Guard`] is only as sound as the
/// algorithm behind it.
pub trait Lock: sealed::Protocol {
    /// The most threads that the algorithm serves.
    const MAX_THREADS: usize = THREAD_LIMIT;

    /// Puts `value` behind a new lock, and returns one handle for each of `threads` threads.
    ///
    /// # Errors
    ///
    /// If `threads` is 0 or more than [`MAX_THREADS`](Self::MAX_THREADS).
    fn share<T>(value: T, threads: usize) -> Result<Vec<Handle<Self, T>>, SizeError> {
        SizeError::check("the number of threads", threads, 1..=Self::MAX_THREADS)?;
        Ok(Handle::for_each_thread(value, threads))
    }
}

pub(crate) mod sealed {
    /// The entry and exit protocols. Each `me` is below `threads` and is used by one thread at a
    /// time, which calls `acquire` and `release` in turn.
    pub trait Protocol: Sized + Send + Sync + 'static {
        fn new(threads: usize) -> Self;
        fn acquire(&self, me: usize);
        fn release(&self, me: usize);
    }
}
