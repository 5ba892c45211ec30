use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::Lock;
use super::sealed::Protocol;
use crate::sync::{AtomicBool, spin_until};

/// A spin lock that writes only when it looks free, so that waiters spin in their own caches.
///
/// **Guarantee:** mutual exclusion, and some thread always gets in. One thread can lose every time.
///
/// **Orderings:** the look is `Relaxed`, being only a hint. The swap is `Acquire` and the unlocking
/// store is `Release`, so a holder sees what the one before it wrote.
///
/// **Model:** `@locks/test_and_test_and_set`.
///
/// ```
/// use conc_native::lock::{Lock, TestAndTestAndSet};
///
/// let mut handles = TestAndTestAndSet::share(0, 3)?;
/// std::thread::scope(|scope| {
///     for handle in &mut handles {
///         scope.spawn(|| *handle.lock() += 1);
///     }
/// });
/// assert_eq!(*handles[0].lock(), 3);
/// # Ok::<(), conc_native::SizeError>(())
/// ```
#[derive(Debug)]
pub struct TestAndTestAndSet {
    busy: AtomicBool,
}

impl Lock for TestAndTestAndSet {}

impl Protocol for TestAndTestAndSet {
    fn new(_threads: usize) -> Self {
        Self { busy: AtomicBool::new(false) }
    }

    fn acquire(&self, _me: usize) {
        spin_until(|| !self.busy.load(Relaxed) && !self.busy.swap(true, Acquire));
    }

    fn release(&self, _me: usize) {
        self.busy.store(false, Release);
    }
}
