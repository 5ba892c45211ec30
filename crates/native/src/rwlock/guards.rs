use std::fmt;
use std::ops::{Deref, DerefMut};

use super::Policy;
use crate::sync::UnsafeCell;

/// A value that many threads may read, or one may write, as the policy `P` allows.
///
/// It is not reentrant: a thread that asks again while it holds a guard may wait for ever.
pub struct RwLock<P: Policy, T> {
    policy: P,
    value: UnsafeCell<T>,
}

// SAFETY: readers share `&T`, which needs `Sync`. A writer is alone and may move the value out,
// which needs `Send`.
unsafe impl<P: Policy, T: Send + Sync> Sync for RwLock<P, T> {}

impl<P: Policy, T> RwLock<P, T> {
    /// Puts `value` behind a new lock.
    pub fn new(value: T) -> Self {
        Self { policy: P::new(), value: UnsafeCell::new(value) }
    }

    /// Waits for shared access.
    pub fn read(&self) -> ReadGuard<'_, P, T> {
        self.policy.start_read();
        ReadGuard(self)
    }

    /// Waits for exclusive access.
    pub fn write(&self) -> WriteGuard<'_, P, T> {
        self.policy.start_write();
        WriteGuard(self)
    }
}

impl<P: Policy, T> fmt::Debug for RwLock<P, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RwLock").finish_non_exhaustive()
    }
}

/// Shared access to the value of an [`RwLock`], until it is dropped.
#[derive(Debug)]
#[must_use = "the lock is released at once if the guard is not kept"]
pub struct ReadGuard<'a, P: Policy, T>(&'a RwLock<P, T>);

impl<P: Policy, T> Deref for ReadGuard<'_, P, T> {
    type Target = T;

    fn deref(&self) -> &T {
        // SAFETY: the policy admits no writer while this guard lives.
        self.0.value.with(|value| unsafe { &*value })
    }
}

impl<P: Policy, T> Drop for ReadGuard<'_, P, T> {
    fn drop(&mut self) {
        self.0.policy.end_read();
    }
}

/// Exclusive access to the value of an [`RwLock`], until it is dropped.
#[derive(Debug)]
#[must_use = "the lock is released at once if the guard is not kept"]
pub struct WriteGuard<'a, P: Policy, T>(&'a RwLock<P, T>);

impl<P: Policy, T> Deref for WriteGuard<'_, P, T> {
    type Target = T;

    fn deref(&self) -> &T {
        // SAFETY: the policy admits nobody else while this guard lives.
        self.0.value.with(|value| unsafe { &*value })
    }
}

impl<P: Policy, T> DerefMut for WriteGuard<'_, P, T> {
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: the policy admits nobody else, and this guard is borrowed exclusively.
        self.0.value.with_mut(|value| unsafe { &mut *value })
    }
}

impl<P: Policy, T> Drop for WriteGuard<'_, P, T> {
    fn drop(&mut self) {
        self.0.policy.end_write();
    }
}
