use std::sync::atomic::Ordering::SeqCst;

use crate::sync::{AtomicBool, spin_until};
use crate::workload::{Workload, bare_lock};

/// Both threads can look before either raises its flag. No ordering helps.
pub(crate) fn check_then_flag(_threads: usize) -> Workload {
    bare_lock([false, false].map(AtomicBool::new), acquire, release)
}

fn acquire(wants: &[AtomicBool; 2], me: usize) {
    spin_until(|| !wants[1 - me].load(SeqCst));
    wants[me].store(true, SeqCst);
}

fn release(wants: &[AtomicBool; 2], me: usize) {
    wants[me].store(false, SeqCst);
}
