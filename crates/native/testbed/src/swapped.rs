//! Two locks of the library, each with two writes swapped.

use std::sync::atomic::Ordering::SeqCst;

use crate::lock::Lock;
use crate::lock::sealed::Protocol;
use crate::sync::{AtomicBool, AtomicUsize, spin_until};

/// Offers to go second before it says that it wants to enter, which breaks mutual exclusion.
pub(crate) struct PetersonSwapped {
    wants: [AtomicBool; 2],
    yielder: AtomicUsize,
}

impl Lock for PetersonSwapped {}

impl Protocol for PetersonSwapped {
    fn new(_threads: usize) -> Self {
        Self { wants: [false, false].map(AtomicBool::new), yielder: AtomicUsize::new(0) }
    }

    fn acquire(&self, me: usize) {
        self.yielder.store(me, SeqCst);
        self.wants[me].store(true, SeqCst);
        spin_until(|| !self.wants[1 - me].load(SeqCst) || self.yielder.load(SeqCst) != me);
    }

    fn release(&self, me: usize) {
        self.wants[me].store(false, SeqCst);
    }
}

/// Lowers its flag before it gives the turn away. It still excludes, so only the model can tell.
pub(crate) struct DekkerSwapped {
    wants: [AtomicBool; 2],
    turn: AtomicUsize,
}

impl Lock for DekkerSwapped {}

impl Protocol for DekkerSwapped {
    fn new(_threads: usize) -> Self {
        Self { wants: [false, false].map(AtomicBool::new), turn: AtomicUsize::new(0) }
    }

    fn acquire(&self, me: usize) {
        self.wants[me].store(true, SeqCst);
        while self.wants[1 - me].load(SeqCst) {
            if self.turn.load(SeqCst) != me {
                self.wants[me].store(false, SeqCst);
                spin_until(|| self.turn.load(SeqCst) == me);
                self.wants[me].store(true, SeqCst);
            }
        }
    }

    fn release(&self, me: usize) {
        self.wants[me].store(false, SeqCst);
        self.turn.store(1 - me, SeqCst);
    }
}
