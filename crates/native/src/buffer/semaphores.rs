use std::collections::VecDeque;

use super::Buffer;
use crate::error::SizeError;
use crate::monitor::enter;
use crate::semaphore::{Semaphore, Weak};
use crate::sync::Mutex;

/// A bounded buffer in which one semaphore counts the items and another the vacancies.
///
/// A thread takes its permit before the mutex. The other way round it would sleep holding the mutex.
///
/// **Guarantee:** every item is taken once, in order, and there is no deadlock.
///
/// **Orderings:** no atomics; the mutex orders every access to the items.
///
/// **Model:** `@buffers/bounded_semaphores`.
///
/// ```
/// use conc_native::buffer::{Buffer, SemaphoreBuffer};
///
/// let buffer = SemaphoreBuffer::new(2)?;
/// std::thread::scope(|scope| {
///     scope.spawn(|| (0..5).for_each(|n| buffer.put(n)));
///     assert_eq!([(); 5].map(|()| buffer.take()), [0, 1, 2, 3, 4]);
/// });
/// # Ok::<(), conc_native::SizeError>(())
/// ```
#[derive(Debug)]
pub struct SemaphoreBuffer<T> {
    ring: Mutex<VecDeque<T>>,
    filled: Weak,
    vacant: Weak,
}

impl<T> Buffer<T> for SemaphoreBuffer<T> {
    fn new(capacity: u32) -> Result<Self, SizeError> {
        super::check(capacity)?;
        let ring = Mutex::new(VecDeque::new());
        Ok(Self { ring, filled: Weak::new(0), vacant: Weak::new(capacity) })
    }

    fn put(&self, item: T) {
        self.vacant.acquire();
        enter(&self.ring).push_back(item);
        self.filled.release();
    }

    fn take(&self) -> T {
        self.filled.acquire();
        let item = enter(&self.ring).pop_front().expect("each `filled` permit stands for an item");
        self.vacant.release();
        item
    }
}
