use super::Barrier;
use crate::error::SizeError;
use crate::monitor::enter;
use crate::semaphore::{Semaphore, Weak};
use crate::sync::Mutex;

/// A barrier from two turnstiles, of which one is always shut, like an airlock.
///
/// **Guarantee:** nobody passes before all have arrived, and nobody laps the others.
///
/// **Orderings:** no atomics; the mutex and the semaphores order every access.
///
/// **Model:** `@barriers/two_phase`.
///
/// ```
/// use conc_native::barrier::{Barrier, TwoPhase};
/// use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
///
/// let (barrier, arrived) = (TwoPhase::new(3)?, AtomicUsize::new(0));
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
pub struct TwoPhase {
    parties: usize,
    inside: Mutex<usize>,
    front: Weak,
    back: Weak,
}

impl Barrier for TwoPhase {
    fn new(parties: usize) -> Result<Self, SizeError> {
        super::check(parties)?;
        Ok(Self { parties, inside: Mutex::new(0), front: Weak::new(0), back: Weak::new(1) })
    }

    fn wait(&self) {
        let mut inside = enter(&self.inside);
        *inside += 1;
        if *inside == self.parties {
            self.back.acquire();
            self.front.release();
        }
        drop(inside);
        self.front.acquire();
        self.front.release();

        let mut inside = enter(&self.inside);
        *inside -= 1;
        if *inside == 0 {
            self.front.acquire();
            self.back.release();
        }
        drop(inside);
        self.back.acquire();
        self.back.release();
    }
}
