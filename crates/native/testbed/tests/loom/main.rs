//! The workloads under loom, which also tries the stale values that weak orderings allow, and
//! fails an access to guarded data that is not ordered after the last write.
//!
//! Loom treats `SeqCst` as `AcqRel`, so the algorithms that need `SeqCst` run only under shuttle.

// Much of what is mounted is for the real runner, or for shuttle.
#![allow(dead_code, unused_imports)]

include!("../../src/mount.rs");

mod sync;

use std::sync::atomic::Ordering::Relaxed;

use harness::execute;

/// Tries every schedule with up to two forced switches, and panics at the first failure.
fn explore(execution: impl Fn() -> Option<&'static str> + Send + Sync + 'static) {
    let mut model = loom::model::Builder::new();
    model.preemption_bound = Some(2);
    model.check(move || assert_eq!(execution(), None));
}

macro_rules! cases {
    ($($test:ident: $name:literal, $threads:literal x $rounds:literal $(, $failure:literal)?;)*) => {$(
        #[test]
        $(#[should_panic(expected = $failure)])?
        fn $test() {
            explore(|| execute($name, $threads, $rounds));
        }
    )*};
}

// Threads x rounds, and for a broken one the failure that must be seen.
cases! {
    test_and_set: "test-and-set", 2 x 2;
    test_and_test_and_set: "test-and-test-and-set", 2 x 2;
    backoff: "backoff", 2 x 2;
    compare_and_swap: "compare-and-swap", 2 x 2;
    ticket: "ticket", 2 x 2;
    semaphore_busy: "semaphore-busy", 2 x 2;
    semaphore_weak: "semaphore-weak", 3 x 1;
    semaphore_strong: "semaphore-strong", 3 x 1;
    semaphore_barz: "semaphore-barz", 3 x 1;
    barrier_two_phase: "barrier-two-phase", 2 x 2;
    barrier_monitor: "barrier-monitor", 2 x 2;
    barrier_spinning: "barrier-spinning", 2 x 2;
    buffer_semaphores: "buffer-semaphores", 2 x 3;
    buffer_monitor: "buffer-monitor", 2 x 3;
    rwlock_readers: "rwlock-readers", 3 x 1;
    rwlock_writers: "rwlock-writers", 3 x 1;
    rwlock_fair: "rwlock-fair", 3 x 1;
    philosophers_ordered: "philosophers-ordered", 3 x 1;
    philosophers_seats: "philosophers-seats", 3 x 1;
    transfer: "transfer", 3 x 1;
    set_coarse: "set-coarse", 2 x 2;
    cas_counter: "cas-counter", 2 x 1;
    racy_counter_is_caught: "racy-counter", 2 x 1, "increments were lost";
    check_then_flag_is_caught: "check-then-flag", 2 x 1, "together";
    peterson_relaxed_is_caught: "peterson-relaxed", 2 x 1, "together";
    philosophers_left_are_caught: "philosophers-left", 2 x 1, "held one fork";
}

/// Test-and-set that excludes, but does not publish the holder's writes.
struct Unpublished(sync::AtomicBool);

impl lock::Lock for Unpublished {}

impl lock::sealed::Protocol for Unpublished {
    fn new(_threads: usize) -> Self {
        Self(sync::AtomicBool::new(false))
    }

    fn acquire(&self, _me: usize) {
        sync::spin_until(|| self.0.compare_exchange(false, true, Relaxed, Relaxed).is_ok());
    }

    fn release(&self, _me: usize) {
        self.0.store(false, Relaxed);
    }
}

#[test]
#[should_panic(expected = "Causality violation")]
fn a_lock_with_too_weak_orderings_is_caught() {
    explore(|| harness::drive(workload::lock::<Unpublished>(2), 1));
}
