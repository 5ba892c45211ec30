use super::Barrier;
use crate::error::SizeError;
use crate::monitor::{enter, wait_while};
use crate::sync::{Condvar, Mutex};

/// A barrier whose threads sleep until the last to arrive changes the phase.
///
/// They cannot wait on the count, which is reset before they wake.
///
/// **Guarantee:** nobody passes before all have arrived, even with spurious wake-ups.
///
/// **Orderings:** no atomics; the mutex orders every access.
///
/// **Model:** `@barriers/monitor_generation`.
///
/// ```
/// use conc_native::barrier::{Barrier, Monitor};
/// use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
///
/// let (barrier, arrived) = (Monitor::new(3)?, AtomicUsize::new(0));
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
pub struct Monitor {
    parties: usize,
    state: Mutex<State>,
    phase_changed: Condvar,
}

#[derive(Debug)]
struct State {
    missing: usize,
    phase: bool,
}

impl Barrier for Monitor {
    fn new(parties: usize) -> Result<Self, SizeError> {
        super::check(parties)?;
        let state = Mutex::new(State { missing: parties, phase: false });
        Ok(Self { parties, state, phase_changed: Condvar::new() })
    }

    fn wait(&self) {
        let mut state = enter(&self.state);
        let mine = state.phase;
        state.missing -= 1;
        if state.missing == 0 {
            *state = State { missing: self.parties, phase: !mine };
            self.phase_changed.notify_all();
        }
        drop(wait_while(&self.phase_changed, state, |state| state.phase == mine));
    }
}
