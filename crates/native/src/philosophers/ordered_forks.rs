use std::sync::Arc;

use super::Philosopher;
use crate::error::SizeError;
use crate::monitor::enter;
use crate::sync::Mutex;

/// A philosopher who takes the lower-numbered fork first, so that no circle of waiting can form.
///
/// **Guarantee:** neighbours never eat together, and there is no deadlock. One can starve.
///
/// **Orderings:** no atomics; each fork is a mutex.
///
/// **Model:** `@philosophers/ordered`.
///
/// ```
/// use conc_native::philosophers::{OrderedForks, Philosopher};
///
/// let table = OrderedForks::table(5)?;
/// std::thread::scope(|scope| {
///     for (k, mut philosopher) in table.into_iter().enumerate() {
///         scope.spawn(move || philosopher.eat(|| println!("{k} eats")));
///     }
/// });
/// # Ok::<(), conc_native::SizeError>(())
/// ```
#[derive(Debug)]
pub struct OrderedForks {
    forks: Arc<[Mutex<()>]>,
    place: usize,
}

impl Philosopher for OrderedForks {
    fn table(places: usize) -> Result<Vec<Self>, SizeError> {
        super::check(places)?;
        let forks: Arc<[_]> = (0..places).map(|_| Mutex::new(())).collect();
        Ok((0..places).map(|place| Self { forks: Arc::clone(&forks), place }).collect())
    }

    fn eat<R>(&mut self, meal: impl FnOnce() -> R) -> R {
        let (left, right) = (self.place, (self.place + 1) % self.forks.len());
        let _lower = enter(&self.forks[left.min(right)]);
        let _higher = enter(&self.forks[left.max(right)]);
        meal()
    }
}
