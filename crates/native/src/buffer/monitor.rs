use std::collections::VecDeque;

use super::Buffer;
use crate::error::SizeError;
use crate::monitor::{enter, wait_while};
use crate::sync::{Condvar, Mutex};

/// A bounded buffer as a monitor with a condition for each side, so that waking one thread is enough.
///
/// **Guarantee:** every item is taken once, in order, and there is no deadlock.
///
/// **Orderings:** no atomics; the mutex orders every access.
///
/// **Model:** `@buffers/two_conditions`.
///
/// ```
/// use conc_native::buffer::{Buffer, MonitorBuffer};
///
/// let buffer = MonitorBuffer::new(2)?;
/// std::thread::scope(|scope| {
///     scope.spawn(|| (0..5).for_each(|n| buffer.put(n)));
///     assert_eq!([(); 5].map(|()| buffer.take()), [0, 1, 2, 3, 4]);
/// });
/// # Ok::<(), conc_native::SizeError>(())
/// ```
#[derive(Debug)]
pub struct MonitorBuffer<T> {
    capacity: usize,
    items: Mutex<VecDeque<T>>,
    room: Condvar,
    goods: Condvar,
}

impl<T> Buffer<T> for MonitorBuffer<T> {
    fn new(capacity: u32) -> Result<Self, SizeError> {
        super::check(capacity)?;
        let items = Mutex::new(VecDeque::new());
        Ok(Self { capacity: capacity as usize, items, room: Condvar::new(), goods: Condvar::new() })
    }

    fn put(&self, item: T) {
        let full = |items: &VecDeque<T>| items.len() == self.capacity;
        let mut items = wait_while(&self.room, enter(&self.items), full);
        items.push_back(item);
        self.goods.notify_one();
    }

    fn take(&self) -> T {
        let mut items = wait_while(&self.goods, enter(&self.items), VecDeque::is_empty);
        self.room.notify_one();
        items.pop_front().expect("the wait ends only when there is an item")
    }
}
