use super::sealed::Protocol;
use super::{Lock, Peterson};

/// A tree of [`Peterson`] locks: win every match from your leaf up to the root.
///
/// Release goes from the root down. The other way round, a thread from the same subtree could
/// reach a match while its side there is still taken.
///
/// **Guarantee:** mutual exclusion, and no thread starves. Entry takes `log n` matches.
///
/// **Orderings:** those of [`Peterson`]; the tree adds no shared variable.
///
/// **Model:** `@mutex/tournament`.
///
/// ```
/// use conc_native::lock::{Lock, Tournament};
///
/// let mut handles = Tournament::share(0, 3)?;
/// std::thread::scope(|scope| {
///     for handle in &mut handles {
///         scope.spawn(|| *handle.lock() += 1);
///     }
/// });
/// assert_eq!(*handles[0].lock(), 3);
/// # Ok::<(), conc_native::SizeError>(())
/// ```
#[derive(Debug)]
pub struct Tournament {
    /// A binary heap with its root at 1. Thread `me` starts at place `len + me`, just below it.
    /// From place `p` a thread plays match `p / 2`, on side `p % 2`.
    matches: Box<[Peterson]>,
}

impl Tournament {
    /// The places that a thread plays from, lowest first.
    fn path(&self, me: usize) -> impl DoubleEndedIterator<Item = usize> {
        let start = self.matches.len() + me;
        (0..self.matches.len().ilog2()).map(move |round| start >> round)
    }
}

impl Lock for Tournament {}

impl Protocol for Tournament {
    fn new(threads: usize) -> Self {
        Self { matches: (0..threads.next_power_of_two()).map(|_| Peterson::new(2)).collect() }
    }

    fn acquire(&self, me: usize) {
        for place in self.path(me) {
            self.matches[place / 2].acquire(place % 2);
        }
    }

    fn release(&self, me: usize) {
        for place in self.path(me).rev() {
            self.matches[place / 2].release(place % 2);
        }
    }
}
