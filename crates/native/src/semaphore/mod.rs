//! Counting semaphores. They differ in how a thread waits, and in who gets a released permit.

mod barz;
mod busy_waiting;
mod strong;
mod weak;

pub use barz::Barz;
pub use busy_waiting::BusyWaiting;
pub use strong::Strong;
pub use weak::Weak;

/// A count of permits that never goes below zero.
pub trait Semaphore: Send + Sync {
    /// A semaphore that starts with `permits` permits.
    fn new(permits: u32) -> Self
    where
        Self: Sized;

    /// Waits for a permit and takes it: `down`, or P.
    fn acquire(&self);

    /// Adds a permit: `up`, or V. Any thread may, whether or not it took one.
    fn release(&self);

    /// Takes a permit that goes back when the result is dropped.
    fn permit(&self) -> Permit<'_, Self>
    where
        Self: Sized,
    {
        self.acquire();
        Permit(self)
    }
}

/// A permit from [`Semaphore::permit`]. Dropping it releases the semaphore.
#[derive(Debug)]
#[must_use = "the permit goes back at once if it is not kept"]
pub struct Permit<'a, S: Semaphore>(&'a S);

impl<S: Semaphore> Drop for Permit<'_, S> {
    fn drop(&mut self) {
        self.0.release();
    }
}
