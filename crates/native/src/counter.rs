//! A lock-free counter.

use std::sync::atomic::Ordering::{AcqRel, Acquire};

use crate::sync::AtomicU64;

/// A counter that reads, adds one, and writes back only if nobody has written in between.
///
/// **Guarantee:** no increment is lost. It is lock-free, since a retry means that another thread
/// succeeded, but not wait-free.
///
/// **Orderings:** reads are `Acquire` and a successful exchange is `AcqRel`, so a thread that sees
/// a count also sees what was done before each increment in it. The count alone would be right with
/// `Relaxed`.
///
/// **Model:** `@nonblocking/cas_counter`.
///
/// ```
/// use conc_native::counter::CasCounter;
///
/// let counter = CasCounter::new();
/// std::thread::scope(|scope| {
///     scope.spawn(|| counter.increment());
///     scope.spawn(|| counter.increment());
/// });
/// assert_eq!(counter.get(), 2);
/// ```
#[derive(Debug)]
pub struct CasCounter {
    value: AtomicU64,
}

impl CasCounter {
    /// A counter at 0.
    pub fn new() -> Self {
        Self { value: AtomicU64::new(0) }
    }

    /// Adds one, and returns the new count.
    pub fn increment(&self) -> u64 {
        loop {
            let seen = self.get();
            let fresh = seen.wrapping_add(1);
            if self.value.compare_exchange(seen, fresh, AcqRel, Acquire).is_ok() {
                return fresh;
            }
        }
    }

    /// The count at this moment.
    pub fn get(&self) -> u64 {
        self.value.load(Acquire)
    }
}

impl Default for CasCounter {
    fn default() -> Self {
        Self::new()
    }
}
