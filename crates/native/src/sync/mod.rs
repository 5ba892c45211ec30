//! Every primitive that the algorithms use.
//!
//! The testbed compiles the other modules again, beside a `sync` of its own built on shuttle or
//! loom. No feature or flag can put those into this crate.

mod cell;

use crossbeam_utils::Backoff;

pub(crate) use cell::UnsafeCell;
pub(crate) use crossbeam_epoch::Atomic as AtomicLink;
pub(crate) use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
pub(crate) use std::sync::{Condvar, Mutex, MutexGuard};

/// `await (condition);` Spins at first, then yields: the thread it waits for may have no core.
pub(crate) fn spin_until(mut condition: impl FnMut() -> bool) {
    let backoff = Backoff::new();
    while !condition() {
        backoff.snooze();
    }
}

/// Stays away from shared memory for a random time that grows with `limit`.
pub(crate) fn nap(limit: u32) {
    const LONGEST_SPIN: u32 = 256;
    let length = fastrand::u32(1..=limit);
    (0..length.min(LONGEST_SPIN)).for_each(|_| std::hint::spin_loop());
    if length > LONGEST_SPIN {
        std::thread::yield_now();
    }
}
