use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::Lock;
use super::sealed::Protocol;
use crate::sync::{AtomicUsize, spin_until};

/// The ticket lock: draw the next number, and wait until it is served.
///
/// **Guarantee:** mutual exclusion, first come first served. The counters may wrap.
///
/// **Orderings:** drawing is `Relaxed`, since it only has to be atomic. The waiting read of
/// `serving` is `Acquire` and its write is `Release`, so a holder sees what the one before it wrote.
/// The holder's own read is `Relaxed`, because nobody else can write.
///
/// **Model:** `@locks/ticket_counters`.
///
/// ```
/// use conc_native::lock::{Lock, Ticket};
///
/// let mut handles = Ticket::share(0, 3)?;
/// std::thread::scope(|scope| {
///     for handle in &mut handles {
///         scope.spawn(|| *handle.lock() += 1);
///     }
/// });
/// assert_eq!(*handles[0].lock(), 3);
/// # Ok::<(), conc_native::SizeError>(())
/// ```
#[derive(Debug)]
pub struct Ticket {
    next: AtomicUsize,
    serving: AtomicUsize,
}

impl Lock for Ticket {}

impl Protocol for Ticket {
    fn new(_threads: usize) -> Self {
        Self { next: AtomicUsize::new(0), serving: AtomicUsize::new(0) }
    }

    fn acquire(&self, _me: usize) {
        let mine = self.next.fetch_add(1, Relaxed);
        spin_until(|| self.serving.load(Acquire) == mine);
    }

    fn release(&self, _me: usize) {
        let mine = self.serving.load(Relaxed);
        self.serving.store(mine.wrapping_add(1), Release);
    }
}
