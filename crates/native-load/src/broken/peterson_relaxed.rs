use std::sync::atomic::Ordering::Relaxed;

use crate::sync::{AtomicBool, AtomicUsize, spin_until};
use crate::workload::{Workload, bare_lock};

/// The right algorithm with the wrong orderings: a thread's writes can still be in its store buffer
/// when it reads the other's flag, so both read `false`.
pub(crate) fn peterson_relaxed(_threads: usize) -> Workload {
    let lock = Peterson { flag: [false, false].map(AtomicBool::new), victim: AtomicUsize::new(0) };
    bare_lock(lock, Peterson::acquire, Peterson::release)
}

struct Peterson {
    flag: [AtomicBool; 2],
    victim: AtomicUsize,
}

impl Peterson {
    fn acquire(&self, me: usize) {
        self.flag[me].store(true, Relaxed);
        self.victim.store(me, Relaxed);
        spin_until(|| !self.flag[1 - me].load(Relaxed) || self.victim.load(Relaxed) != me);
    }

    fn release(&self, me: usize) {
        self.flag[me].store(false, Relaxed);
    }
}
