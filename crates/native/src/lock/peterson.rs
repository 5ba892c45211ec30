use std::sync::atomic::Ordering::SeqCst;

use super::Lock;
use super::sealed::Protocol;
use crate::sync::{AtomicBool, AtomicUsize, spin_until};

/// Peterson's lock for two threads: say that you want to enter, then offer to go second.
///
/// **Guarantee:** mutual exclusion, and neither thread starves.
///
/// **Orderings:** all `SeqCst`. Each thread writes its own flag and then reads the other's, and
/// only `SeqCst` keeps a write ahead of a later read of another variable. With less, both can read
/// `false`; `conc native peterson-relaxed` shows it.
///
/// **Model:** `@mutex/peterson`.
///
/// ```
/// use conc_native::lock::{Lock, Peterson};
///
/// let mut handles = Peterson::share(0, 2)?;
/// std::thread::scope(|scope| {
///     for handle in &mut handles {
///         scope.spawn(|| *handle.lock() += 1);
///     }
/// });
/// assert_eq!(*handles[0].lock(), 2);
/// # Ok::<(), conc_native::SizeError>(())
/// ```
#[derive(Debug)]
pub struct Peterson {
    wants: [AtomicBool; 2],
    /// The model's `yield`: the thread that offered last, and so waits.
    yielder: AtomicUsize,
}

impl Lock for Peterson {
    const MAX_THREADS: usize = 2;
}

impl Protocol for Peterson {
    fn new(_threads: usize) -> Self {
        Self { wants: [false, false].map(AtomicBool::new), yielder: AtomicUsize::new(0) }
    }

    fn acquire(&self, me: usize) {
        self.wants[me].store(true, SeqCst);
        self.yielder.store(me, SeqCst);
        spin_until(|| !self.wants[1 - me].load(SeqCst) || self.yielder.load(SeqCst) != me);
    }

    fn release(&self, me: usize) {
        self.wants[me].store(false, SeqCst);
    }
}
