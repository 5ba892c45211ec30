use std::sync::atomic::Ordering::SeqCst;

use super::Lock;
use super::sealed::Protocol;
use crate::sync::{AtomicBool, AtomicU64, spin_until};

/// Lamport's bakery: take a ticket above all that you see, then let every lower ticket go first.
///
/// **Guarantee:** mutual exclusion, first come first served. Tickets grow for as long as the lock
/// is never idle; 64 bits last for centuries.
///
/// **Orderings:** all `SeqCst`. A thread writes `picking` and its ticket and then reads those of
/// the others, and only `SeqCst` keeps a write ahead of a later read.
///
/// **Model:** `@mutex/bakery`.
///
/// ```
/// use conc_native::lock::{Lock, Bakery};
///
/// let mut handles = Bakery::share(0, 3)?;
/// std::thread::scope(|scope| {
///     for handle in &mut handles {
///         scope.spawn(|| *handle.lock() += 1);
///     }
/// });
/// assert_eq!(*handles[0].lock(), 3);
/// # Ok::<(), conc_native::SizeError>(())
/// ```
#[derive(Debug)]
pub struct Bakery {
    picking: Box<[AtomicBool]>,
    /// 0 for a thread that is not interested.
    ticket: Box<[AtomicU64]>,
}

impl Lock for Bakery {}

impl Protocol for Bakery {
    fn new(threads: usize) -> Self {
        Self {
            picking: (0..threads).map(|_| AtomicBool::new(false)).collect(),
            ticket: (0..threads).map(|_| AtomicU64::new(0)).collect(),
        }
    }

    fn acquire(&self, me: usize) {
        self.picking[me].store(true, SeqCst);
        let mine = 1 + self.ticket.iter().map(|ticket| ticket.load(SeqCst)).fold(0, u64::max);
        self.ticket[me].store(mine, SeqCst);
        self.picking[me].store(false, SeqCst);

        for other in (0..self.ticket.len()).filter(|&other| other != me) {
            spin_until(|| !self.picking[other].load(SeqCst));
            // As in the textbooks and the model, each comparison reads the ticket afresh.
            let theirs = || self.ticket[other].load(SeqCst);
            spin_until(|| theirs() == 0 || mine < theirs() || (mine == theirs() && me < other));
        }
    }

    fn release(&self, me: usize) {
        self.ticket[me].store(0, SeqCst);
    }
}
