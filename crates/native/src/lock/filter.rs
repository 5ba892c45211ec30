use std::sync::atomic::Ordering::SeqCst;

use super::Lock;
use super::sealed::Protocol;
use crate::sync::{AtomicUsize, spin_until};

/// The filter lock: `n` threads climb `n - 1` rungs, and each rung holds back the last to reach it.
///
/// **Guarantee:** mutual exclusion, and no thread starves, though one can be overtaken any number
/// of times.
///
/// **Orderings:** all `SeqCst`. Each rung is Peterson's protocol, whose writes must be seen before
/// the reads that follow them.
///
/// **Model:** `@mutex/filter`.
///
/// ```
/// use conc_native::lock::{Lock, Filter};
///
/// let mut handles = Filter::share(0, 3)?;
/// std::thread::scope(|scope| {
///     for handle in &mut handles {
///         scope.spawn(|| *handle.lock() += 1);
///     }
/// });
/// assert_eq!(*handles[0].lock(), 3);
/// # Ok::<(), conc_native::SizeError>(())
/// ```
#[derive(Debug)]
pub struct Filter {
    /// For each thread, the rung that it is trying to pass; 0 if it is not interested.
    rung: Box<[AtomicUsize]>,
    /// For each rung, the last thread to reach it.
    last: Box<[AtomicUsize]>,
}

impl Lock for Filter {}

impl Protocol for Filter {
    fn new(threads: usize) -> Self {
        let zeros = || (0..threads).map(|_| AtomicUsize::new(0)).collect();
        Self { rung: zeros(), last: zeros() }
    }

    fn acquire(&self, me: usize) {
        let threads = self.rung.len();
        for rung in 1..threads {
            self.rung[me].store(rung, SeqCst);
            self.last[rung].store(me, SeqCst);
            spin_until(|| {
                (0..threads).all(|t| t == me || self.rung[t].load(SeqCst) < rung)
                    || self.last[rung].load(SeqCst) != me
            });
        }
    }

    fn release(&self, me: usize) {
        self.rung[me].store(0, SeqCst);
    }
}
