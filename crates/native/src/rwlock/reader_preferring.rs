use std::sync::atomic::Ordering::Relaxed;

use super::Policy;
use super::sealed::Protocol;
use crate::semaphore::{Semaphore, Strong};
use crate::sync::AtomicU64;

/// The light switch: the first reader in claims the room for all, and the last one out frees it.
///
/// **Guarantee:** a writer is alone. Overlapping readers can keep it out for ever.
///
/// **Orderings:** the count is `Relaxed`, because it is touched only while `tally` is held.
///
/// **Model:** `@readers_writers/lightswitch`.
///
/// ```
/// use conc_native::rwlock::{ReaderPreferring, RwLock};
///
/// let pair = RwLock::<ReaderPreferring, _>::new((0, 0));
/// std::thread::scope(|scope| {
///     scope.spawn(|| *pair.write() = (1, 1));
///     let seen = pair.read();
///     assert_eq!(seen.0, seen.1);
/// });
/// ```
#[derive(Debug)]
pub struct ReaderPreferring {
    readers: AtomicU64,
    tally: Strong,
    room: Strong,
}

impl Policy for ReaderPreferring {}

impl Protocol for ReaderPreferring {
    fn new() -> Self {
        Self { readers: AtomicU64::new(0), tally: Strong::new(1), room: Strong::new(1) }
    }

    fn start_read(&self) {
        let _tally = self.tally.permit();
        if self.readers.fetch_add(1, Relaxed) == 0 {
            self.room.acquire();
        }
    }

    fn end_read(&self) {
        let _tally = self.tally.permit();
        if self.readers.fetch_sub(1, Relaxed) == 1 {
            self.room.release();
        }
    }

    fn start_write(&self) {
        self.room.acquire();
    }

    fn end_write(&self) {
        self.room.release();
    }
}
