use std::sync::Arc;

use super::Philosopher;
use crate::error::SizeError;
use crate::semaphore::{Semaphore, Strong};

/// A philosopher at a table with one seat too few, so that the circle of waiting never closes.
///
/// **Guarantee:** neighbours never eat together, there is no deadlock, and nobody starves.
///
/// **Orderings:** no atomics; the seats and the forks are strong semaphores.
///
/// **Model:** `@philosophers/seats`.
///
/// ```
/// use conc_native::philosophers::{LimitedSeats, Philosopher};
///
/// let table = LimitedSeats::table(5)?;
/// std::thread::scope(|scope| {
///     for (k, mut philosopher) in table.into_iter().enumerate() {
///         scope.spawn(move || philosopher.eat(|| println!("{k} eats")));
///     }
/// });
/// # Ok::<(), conc_native::SizeError>(())
/// ```
#[derive(Debug)]
pub struct LimitedSeats {
    table: Arc<Table>,
    place: usize,
}

#[derive(Debug)]
struct Table {
    seats: Strong,
    forks: Box<[Strong]>,
}

impl Philosopher for LimitedSeats {
    fn table(places: usize) -> Result<Vec<Self>, SizeError> {
        super::check(places)?;
        let table = Arc::new(Table {
            seats: Strong::new(places as u32 - 1),
            forks: (0..places).map(|_| Strong::new(1)).collect(),
        });
        Ok((0..places).map(|place| Self { table: Arc::clone(&table), place }).collect())
    }

    fn eat<R>(&mut self, meal: impl FnOnce() -> R) -> R {
        let Table { seats, forks } = &*self.table;
        let _seat = seats.permit();
        let _left = forks[self.place].permit();
        let _right = forks[(self.place + 1) % forks.len()].permit();
        meal()
    }
}
