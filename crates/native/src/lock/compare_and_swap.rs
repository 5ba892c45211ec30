use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::Lock;
use super::sealed::Protocol;
use crate::sync::{AtomicUsize, spin_until};

/// A spin lock from compare-and-swap alone: change 0 to 1 to enter, and back to leave.
///
/// **Guarantee:** mutual exclusion, and some thread always gets in. One thread can lose every time.
///
/// **Orderings:** entering is `Acquire` and leaving is `Release`, so a holder sees what the one
/// before it wrote. A failed exchange is `Relaxed`, since it lets nobody in.
///
/// **Model:** `@locks/compare_and_swap`.
///
/// ```
/// use conc_native::lock::{Lock, CompareAndSwap};
///
/// let mut handles = CompareAndSwap::share(0, 3)?;
/// std::thread::scope(|scope| {
///     for handle in &mut handles {
///         scope.spawn(|| *handle.lock() += 1);
///     }
/// });
/// assert_eq!(*handles[0].lock(), 3);
/// # Ok::<(), conc_native::SizeError>(())
/// ```
#[derive(Debug)]
pub struct CompareAndSwap {
    word: AtomicUsize,
}

impl Lock for CompareAndSwap {}

impl Protocol for CompareAndSwap {
    fn new(_threads: usize) -> Self {
        Self { word: AtomicUsize::new(0) }
    }

    fn acquire(&self, _me: usize) {
        spin_until(|| self.word.compare_exchange(0, 1, Acquire, Relaxed).is_ok());
    }

    fn release(&self, _me: usize) {
        let released = self.word.compare_exchange(1, 0, Release, Relaxed).is_ok();
        debug_assert!(released, "only the holder releases");
    }
}
