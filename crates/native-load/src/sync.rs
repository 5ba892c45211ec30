//! The primitives that the testbed replaces with shuttle's or loom's, as it does for the library.

use crossbeam_utils::Backoff;

pub(crate) use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};

pub(crate) fn spin_until(mut condition: impl FnMut() -> bool) {
    let backoff = Backoff::new();
    while !condition() {
        backoff.snooze();
    }
}
