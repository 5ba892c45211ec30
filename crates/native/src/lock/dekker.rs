use std::sync::atomic::Ordering::SeqCst;

use super::Lock;
use super::sealed::Protocol;
use crate::sync::{AtomicBool, AtomicUsize, spin_until};

/// Dekker's lock for two threads: when both want to enter, the one whose turn it is not steps back.
///
/// **Guarantee:** mutual exclusion, and neither thread starves.
///
/// **Orderings:** all `SeqCst`, because a thread's write to its own flag must be seen before it
/// reads the other's, and no weaker ordering keeps a write ahead of a later read.
///
/// **Model:** `@mutex/dekker`.
///
/// ```
/// use conc_native::lock::{Lock, Dekker};
///
/// let mut handles = Dekker::share(0, 2)?;
/// std::thread::scope(|scope| {
///     for handle in &mut handles {
///         scope.spawn(|| *handle.lock() += 1);
///     }
/// });
/// assert_eq!(*handles[0].lock(), 2);
/// # Ok::<(), conc_native::SizeError>(())
/// ```
#[derive(Debug)]
pub struct Dekker {
    wants: [AtomicBool; 2],
    turn: AtomicUsize,
}

impl Lock for Dekker {
    const MAX_THREADS: usize = 2;
}

impl Protocol for Dekker {
    fn new(_threads: usize) -> Self {
        Self { wants: [false, false].map(AtomicBool::new), turn: AtomicUsize::new(0) }
    }

    fn acquire(&self, me: usize) {
        let other = 1 - me;
        self.wants[me].store(true, SeqCst);
        spin_until(|| {
            let contested = self.wants[other].load(SeqCst);
            if contested && self.turn.load(SeqCst) == other {
                self.wants[me].store(false, SeqCst);
                spin_until(|| self.turn.load(SeqCst) == me);
                self.wants[me].store(true, SeqCst);
            }
            !contested
        });
    }

    fn release(&self, me: usize) {
        self.turn.store(1 - me, SeqCst);
        self.wants[me].store(false, SeqCst);
    }
}
