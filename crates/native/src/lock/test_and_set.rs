use std::sync::atomic::Ordering::{Acquire, Release};

use super::Lock;
use super::sealed::Protocol;
use crate::sync::{AtomicBool, spin_until};

/// The simplest spin lock: write `true` until the value that you replaced was `false`.
///
/// **Guarantee:** mutual exclusion, and some thread always gets in. One thread can lose every time.
///
/// **Orderings:** the swap is `Acquire` and the unlocking store is `Release`, so a holder sees what
/// the one before it wrote. There is one variable, so there is no order for `SeqCst` to add.
///
/// **Model:** `@locks/test_and_set`.
///
/// ```
/// use conc_native::lock::{Lock, TestAndSet};
///
/// let mut handles = TestAndSet::share(0, 3)?;
/// std::thread::scope(|scope| {
///     for handle in &mut handles {
///         scope.spawn(|| *handle.lock() += 1);
///     }
/// });
/// assert_eq!(*handles[0].lock(), 3);
/// # Ok::<(), conc_native::SizeError>(())
/// ```
#[derive(Debug)]
pub struct TestAndSet {
    busy: AtomicBool,
}

impl Lock for TestAndSet {}

impl Protocol for TestAndSet {
    fn new(_threads: usize) -> Self {
        Self { busy: AtomicBool::new(false) }
    }

    fn acquire(&self, _me: usize) {
        spin_until(|| !self.busy.swap(true, Acquire));
    }

    fn release(&self, _me: usize) {
        self.busy.store(false, Release);
    }
}
