//! Mutexes and conditions without poisoning. No invariant here is broken across a call that can panic.

use std::sync::PoisonError;

use crate::sync::{Condvar, Mutex, MutexGuard};

pub(crate) fn enter<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// `while (blocked) wait();`
pub(crate) fn wait_while<'a, T>(
    condition: &Condvar,
    mut state: MutexGuard<'a, T>,
    blocked: impl Fn(&T) -> bool,
) -> MutexGuard<'a, T> {
    while blocked(&state) {
        state = condition.wait(state).unwrap_or_else(PoisonError::into_inner);
    }
    state
}
