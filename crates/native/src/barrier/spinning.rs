use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};

use super::Barrier;
use crate::error::SizeError;
use crate::sync::{AtomicBool, AtomicUsize, spin_until};

/// A barrier whose threads count themselves off, then spin until the last one flips the sense.
///
/// The model's threads each keep track of the sense. These read it on arrival, so they need no state.
///
/// **Guarantee:** nobody passes before all have arrived.
///
/// **Orderings:** arriving is `AcqRel`, so the last thread sees the work of all. It passes that on
/// by a `Release` flip, which the spinners `Acquire`. The flip also publishes the `Relaxed` reset.
/// The first look at the sense is `Relaxed`: it cannot change until this thread has arrived.
///
/// **Model:** `@barriers/sense_reversing`.
///
/// ```
/// use conc_native::barrier::{Barrier, Spinning};
/// use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
///
/// let (barrier, arrived) = (Spinning::new(3)?, AtomicUsize::new(0));
/// std::thread::scope(|scope| {
///     for _ in 0..3 {
///         scope.spawn(|| {
///             arrived.fetch_add(1, Relaxed);
///             barrier.wait();
///             assert_eq!(arrived.load(Relaxed), 3);
///         });
///     }
/// });
/// # Ok::<(), conc_native::SizeError>(())
/// ```
#[derive(Debug)]
pub struct Spinning {
    parties: usize,
    missing: AtomicUsize,
    sense: AtomicBool,
}

impl Barrier for Spinning {
    fn new(parties: usize) -> Result<Self, SizeError> {
        super::check(parties)?;
        Ok(Self { parties, missing: AtomicUsize::new(parties), sense: AtomicBool::new(false) })
    }

    fn wait(&self) {
        let mine = !self.sense.load(Relaxed);
        if self.missing.fetch_sub(1, AcqRel) == 1 {
            self.missing.store(self.parties, Relaxed);
            self.sense.store(mine, Release);
        } else {
            spin_until(|| self.sense.load(Acquire) == mine);
        }
    }
}
