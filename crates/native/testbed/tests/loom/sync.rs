//! The primitives under loom.

use std::sync::atomic::Ordering;

pub(crate) use loom::cell::UnsafeCell;
pub(crate) use loom::sync::atomic::{AtomicU64, AtomicUsize};
pub(crate) use loom::sync::{Condvar, Mutex, MutexGuard};
pub(crate) use loom::thread;

// Only so that the linked structures compile. They rely on `SeqCst`, so they run under shuttle.
pub(crate) use crossbeam_epoch::Atomic as AtomicLink;

pub(crate) fn spin_until(mut condition: impl FnMut() -> bool) {
    while !condition() {
        thread::yield_now();
    }
}

pub(crate) fn nap(_limit: u32) {
    thread::yield_now();
}

#[derive(Debug)]
pub(crate) struct AtomicBool(loom::sync::atomic::AtomicBool);

impl AtomicBool {
    pub(crate) fn new(value: bool) -> Self {
        Self(loom::sync::atomic::AtomicBool::new(value))
    }

    /// Writes only if that changes the value. Loom lets a spinner that writes go on reading its own
    /// write, and would never finish.
    pub(crate) fn swap(&self, value: bool, order: Ordering) -> bool {
        self.0.compare_exchange(!value, value, order, Ordering::Relaxed).unwrap_or(value)
    }
}

impl std::ops::Deref for AtomicBool {
    type Target = loom::sync::atomic::AtomicBool;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}
