use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::Lock;
use super::sealed::Protocol;
use crate::sync::{AtomicBool, nap, spin_until};

const FIRST_NAP: u32 = 8;
const LONGEST_NAP: u32 = 1024;

/// A spin lock whose losers stay away for a random time, up to twice as long after each loss.
///
/// **Guarantee:** mutual exclusion, and some thread always gets in. It is no fairer for the naps.
///
/// **Orderings:** the look and a failed exchange are `Relaxed`, since they let nobody in. A
/// successful exchange is `Acquire` and the unlocking store is `Release`, so a holder sees what the
/// one before it wrote.
///
/// **Model:** `@locks/backoff`.
///
/// ```
/// use conc_native::lock::{Lock, Backoff};
///
/// let mut handles = Backoff::share(0, 3)?;
/// std::thread::scope(|scope| {
///     for handle in &mut handles {
///         scope.spawn(|| *handle.lock() += 1);
///     }
/// });
/// assert_eq!(*handles[0].lock(), 3);
/// # Ok::<(), conc_native::SizeError>(())
/// ```
#[derive(Debug)]
pub struct Backoff {
    busy: AtomicBool,
}

impl Lock for Backoff {}

impl Protocol for Backoff {
    fn new(_threads: usize) -> Self {
        Self { busy: AtomicBool::new(false) }
    }

    fn acquire(&self, _me: usize) {
        let mut limit = FIRST_NAP;
        loop {
            spin_until(|| !self.busy.load(Relaxed));
            if self.busy.compare_exchange(false, true, Acquire, Relaxed).is_ok() {
                return;
            }
            nap(limit);
            limit = LONGEST_NAP.min(2 * limit);
        }
    }

    fn release(&self, _me: usize) {
        self.busy.store(false, Release);
    }
}
