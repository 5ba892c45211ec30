use super::Policy;
use super::sealed::Protocol;
use crate::monitor::{enter, wait_while};
use crate::sync::{Condvar, Mutex};

/// A monitor in which readers give way to any writer that is waiting.
///
/// **Guarantee:** a writer is alone, and once it is queued no new reader gets in. A stream of
/// writers can keep readers out for ever.
///
/// **Orderings:** no atomics; the mutex orders every access.
///
/// **Model:** `@readers_writers/writers_first`.
///
/// ```
/// use conc_native::rwlock::{WriterPreferring, RwLock};
///
/// let pair = RwLock::<WriterPreferring, _>::new((0, 0));
/// std::thread::scope(|scope| {
///     scope.spawn(|| *pair.write() = (1, 1));
///     let seen = pair.read();
///     assert_eq!(seen.0, seen.1);
/// });
/// ```
#[derive(Debug)]
pub struct WriterPreferring {
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Debug, Default)]
struct State {
    reading: u64,
    writing: bool,
    queued: usize,
}

impl Policy for WriterPreferring {}

impl Protocol for WriterPreferring {
    fn new() -> Self {
        Self { state: Mutex::new(State::default()), changed: Condvar::new() }
    }

    fn start_read(&self) {
        wait_while(&self.changed, enter(&self.state), |s| s.writing || s.queued > 0).reading += 1;
    }

    fn end_read(&self) {
        enter(&self.state).reading -= 1;
        self.changed.notify_all();
    }

    fn start_write(&self) {
        let mut state = enter(&self.state);
        state.queued += 1;
        let mut state = wait_while(&self.changed, state, |s| s.writing || s.reading > 0);
        state.queued -= 1;
        state.writing = true;
    }

    fn end_write(&self) {
        enter(&self.state).writing = false;
        self.changed.notify_all();
    }
}
