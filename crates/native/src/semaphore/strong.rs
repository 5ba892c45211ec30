use std::collections::VecDeque;
use std::sync::Arc;

use super::Semaphore;
use crate::monitor::{enter, wait_while};
use crate::sync::{Condvar, Mutex};

/// A semaphore that hands a released permit straight to the oldest waiter.
///
/// **Guarantee:** no more holders than permits, and waiters are served in the order in which they
/// joined the line. Joining takes a mutex, which stands for the model's `atomic` blocks.
///
/// **Orderings:** no atomics; the mutex orders every access.
///
/// **Model:** `@semaphores/handoff_queue`.
///
/// ```
/// use conc_native::semaphore::{Semaphore, Strong};
///
/// let done = Strong::new(0);
/// std::thread::scope(|scope| {
///     scope.spawn(|| done.release());
///     done.acquire(); // waits for the other thread
/// });
/// ```
#[derive(Debug)]
pub struct Strong {
    state: Mutex<State>,
}

#[derive(Debug)]
struct State {
    /// 0 while anyone is in line, so a newcomer cannot jump it.
    permits: u64,
    /// A condition for each waiter, so that a release wakes only the one it serves.
    line: VecDeque<Arc<Condvar>>,
    /// How many have ever left the line.
    served: u64,
}

impl Semaphore for Strong {
    fn new(permits: u32) -> Self {
        let state = State { permits: permits.into(), line: VecDeque::new(), served: 0 };
        Self { state: Mutex::new(state) }
    }

    fn acquire(&self) {
        let mut state = enter(&self.state);
        if state.permits > 0 {
            state.permits -= 1;
            return;
        }
        let bell = Arc::new(Condvar::new());
        state.line.push_back(Arc::clone(&bell));
        let place = state.served + state.line.len() as u64;
        drop(wait_while(&bell, state, |state| state.served < place));
    }

    fn release(&self) {
        let mut state = enter(&self.state);
        match state.line.pop_front() {
            Some(bell) => {
                state.served += 1;
                bell.notify_one();
            }
            None => state.permits += 1,
        }
    }
}
