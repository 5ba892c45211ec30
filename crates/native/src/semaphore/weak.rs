use super::Semaphore;
use crate::monitor::{enter, wait_while};
use crate::sync::{Condvar, Mutex};

/// A semaphore that wakes a waiter to compete for the released permit.
///
/// **Guarantee:** no more holders than permits, and some waiter gets a free permit. A newcomer can
/// beat the woken thread every time.
///
/// **Orderings:** no atomics; the mutex orders every access.
///
/// **Model:** `@semaphores/wait_notify`.
///
/// ```
/// use conc_native::semaphore::{Semaphore, Weak};
///
/// let done = Weak::new(0);
/// std::thread::scope(|scope| {
///     scope.spawn(|| done.release());
///     done.acquire(); // waits for the other thread
/// });
/// ```
#[derive(Debug)]
pub struct Weak {
    count: Mutex<u64>,
    released: Condvar,
}

impl Semaphore for Weak {
    fn new(permits: u32) -> Self {
        Self { count: Mutex::new(permits.into()), released: Condvar::new() }
    }

    fn acquire(&self) {
        *wait_while(&self.released, enter(&self.count), |&count| count == 0) -= 1;
    }

    fn release(&self) {
        *enter(&self.count) += 1;
        self.released.notify_one();
    }
}
