use super::sealed::Protocol;
use super::{Policy, ReaderPreferring};
use crate::semaphore::{Semaphore, Strong};

/// [`ReaderPreferring`] behind a baton. Readers pass the baton on at once; a writer keeps it, which
/// stops new readers while the room empties.
///
/// **Guarantee:** a writer is alone, and nobody starves.
///
/// **Orderings:** those of [`ReaderPreferring`]; the baton is a semaphore.
///
/// **Model:** `@readers_writers/baton`.
///
/// ```
/// use conc_native::rwlock::{Fair, RwLock};
///
/// let pair = RwLock::<Fair, _>::new((0, 0));
/// std::thread::scope(|scope| {
///     scope.spawn(|| *pair.write() = (1, 1));
///     let seen = pair.read();
///     assert_eq!(seen.0, seen.1);
/// });
/// ```
#[derive(Debug)]
pub struct Fair {
    baton: Strong,
    room: ReaderPreferring,
}

impl Policy for Fair {}

impl Protocol for Fair {
    fn new() -> Self {
        Self { baton: Strong::new(1), room: ReaderPreferring::new() }
    }

    fn start_read(&self) {
        self.baton.acquire();
        self.baton.release();
        self.room.start_read();
    }

    fn end_read(&self) {
        self.room.end_read();
    }

    fn start_write(&self) {
        self.baton.acquire();
        self.room.start_write();
    }

    fn end_write(&self) {
        self.room.end_write();
        self.baton.release();
    }
}
