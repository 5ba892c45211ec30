use super::{Semaphore, Weak};
use crate::monitor::enter;
use crate::sync::Mutex;

/// Barz's counting semaphore, from two binary ones: a gate that is open while permits are left,
/// and a mutex for their number.
///
/// **Guarantee:** no more holders than permits, and some waiter gets a free permit.
///
/// **Orderings:** no atomics; the gate and the mutex order every access.
///
/// **Model:** `@semaphores/barz`.
///
/// ```
/// use conc_native::semaphore::{Semaphore, Barz};
///
/// let done = Barz::new(0);
/// std::thread::scope(|scope| {
///     scope.spawn(|| done.release());
///     done.acquire(); // waits for the other thread
/// });
/// ```
#[derive(Debug)]
pub struct Barz {
    /// The model's `delay`. It is released only while shut, so its count is 0 or 1.
    gate: Weak,
    left: Mutex<u64>,
}

impl Semaphore for Barz {
    fn new(permits: u32) -> Self {
        Self { gate: Weak::new(permits.min(1)), left: Mutex::new(permits.into()) }
    }

    fn acquire(&self) {
        self.gate.acquire();
        let mut left = enter(&self.left);
        *left -= 1;
        if *left > 0 {
            self.gate.release();
        }
    }

    fn release(&self) {
        let mut left = enter(&self.left);
        *left += 1;
        if *left == 1 {
            self.gate.release();
        }
    }
}
