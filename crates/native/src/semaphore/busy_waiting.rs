use super::Semaphore;
use crate::monitor::enter;
use crate::sync::{Mutex, spin_until};

/// A semaphore whose waiters poll the count, letting go of the mutex between looks.
///
/// **Guarantee:** no more holders than permits. Nothing more: pollers can even keep a releasing
/// thread away from the mutex.
///
/// **Orderings:** no atomics; the mutex orders every access.
///
/// **Model:** `@semaphores/busy_wait`.
///
/// ```
/// use conc_native::semaphore::{Semaphore, BusyWaiting};
///
/// let done = BusyWaiting::new(0);
/// std::thread::scope(|scope| {
///     scope.spawn(|| done.release());
///     done.acquire(); // waits for the other thread
/// });
/// ```
#[derive(Debug)]
pub struct BusyWaiting {
    count: Mutex<u64>,
}

impl Semaphore for BusyWaiting {
    fn new(permits: u32) -> Self {
        Self { count: Mutex::new(permits.into()) }
    }

    fn acquire(&self) {
        spin_until(|| {
            let mut count = enter(&self.count);
            let available = *count > 0;
            if available {
                *count -= 1;
            }
            available
        });
    }

    fn release(&self) {
        *enter(&self.count) += 1;
    }
}
