use std::sync::atomic::Ordering::Relaxed;

use crate::sync::AtomicU64;
use crate::workload::{Workload, trials};

/// `total++` as a read and a write. Whatever is written between the two is lost.
pub(crate) fn racy_counter(threads: usize) -> Workload {
    let increment = |total: &AtomicU64| total.store(total.load(Relaxed) + 1, Relaxed);
    trials(threads, AtomicU64::new(0), increment, |total| total.load(Relaxed))
}
