//! Dining philosophers: each needs the two forks that it shares with its neighbours.

mod limited_seats;
mod ordered_forks;

pub use limited_seats::LimitedSeats;
pub use ordered_forks::OrderedForks;

use crate::error::{SizeError, THREAD_LIMIT};

/// One place at a round table. Philosopher `k` of `n` eats with forks `k` and `(k + 1) % n`.
pub trait Philosopher: Send + Sized {
    /// Lays a table, and returns its philosophers in order.
    ///
    /// # Errors
    ///
    /// If `places` is less than 2 or more than 65,536.
    fn table(places: usize) -> Result<Vec<Self>, SizeError>;

    /// Waits for both forks, runs `meal`, and puts them down.
    fn eat<R>(&mut self, meal: impl FnOnce() -> R) -> R;
}

fn check(places: usize) -> Result<(), SizeError> {
    SizeError::check("the number of philosophers", places, 2..=THREAD_LIMIT)
}
