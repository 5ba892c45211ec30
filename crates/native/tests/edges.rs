//! What load does not reach: refusals, panics, leaked guards and awkward sizes.

use std::panic::{AssertUnwindSafe, catch_unwind};

use conc_native::bank::{Account, TransferError};
use conc_native::barrier::{self, Barrier};
use conc_native::buffer::{Buffer, MonitorBuffer, SemaphoreBuffer};
use conc_native::fork_join::{pack, prefix_sum, sum};
use conc_native::lock::{Dekker, Filter, Lock, Peterson, Ticket};
use conc_native::philosophers::{LimitedSeats, OrderedForks, Philosopher};
use conc_native::rwlock::{Fair, Policy, ReaderPreferring, RwLock, WriterPreferring};
use conc_native::set::{Coarse, HandOverHand, Lazy, LockFree, Optimistic, Set};

#[test]
fn impossible_sizes_are_refused() {
    let too_many = Peterson::share((), 3).unwrap_err();
    assert_eq!(too_many.to_string(), "the number of threads must be from 1 to 2, not 3");
    let no_room = MonitorBuffer::<u8>::new(0).unwrap_err();
    assert_eq!(no_room.to_string(), "the capacity must be at least 1, not 0");
    assert!(SemaphoreBuffer::<u8>::new(0).is_err());
    assert!(Dekker::share((), 3).is_err() && Ticket::share((), 0).is_err());
    assert!(Filter::share((), usize::MAX).is_err());
    assert!(barrier::TwoPhase::new(0).is_err() && barrier::Monitor::new(0).is_err());
    assert!(barrier::Spinning::new(0).is_err());
    assert!(OrderedForks::table(1).is_err() && LimitedSeats::table(1).is_err());
}

#[test]
fn a_panic_releases_what_was_held() {
    let mut handles = Peterson::share(0, 2).unwrap();
    let mut table = OrderedForks::table(2).unwrap();
    let crash = catch_unwind(AssertUnwindSafe(|| {
        let mut guard = handles[0].lock();
        *guard = 1;
        table[0].eat(|| panic!("on purpose"));
    }));
    assert!(crash.is_err());
    assert_eq!(table[1].eat(|| *handles[1].lock()), 1);
}

#[test]
fn a_leaked_guard_leaves_the_lock_with_its_handle() {
    let mut handles = Ticket::share(0, 2).unwrap();
    std::mem::forget(handles[0].lock());
    *handles[0].lock() = 1;
    assert_eq!(*handles[1].lock(), 1);
}

#[test]
fn readers_overlap() {
    fn check<P: Policy>() {
        let lock = RwLock::<P, _>::new(7);
        let first = lock.read();
        let second = std::thread::scope(|scope| scope.spawn(|| *lock.read()).join().unwrap());
        assert_eq!(*first, second);
    }
    check::<ReaderPreferring>();
    check::<WriterPreferring>();
    check::<Fair>();
}

#[test]
fn a_refused_transfer_changes_nothing() {
    let (poor, rich) = (Account::new(5), Account::new(u64::MAX));
    assert_eq!(poor.transfer(&rich, 6), Err(TransferError::InsufficientFunds));
    assert_eq!(poor.transfer(&rich, 1), Err(TransferError::Overflow));
    assert_eq!(poor.transfer(&poor, 1), Err(TransferError::SameAccount));
    assert_eq!((poor.balance(), rich.balance()), (5, u64::MAX));
    assert_eq!((rich.transfer(&poor, 2), poor.balance()), (Ok(()), 7));
}

#[test]
fn sets_take_extreme_keys_and_drop_long_lists() {
    fn check<S: Set<i32> + Default>() {
        let set = S::default();
        for key in [i32::MAX, i32::MIN] {
            assert!(!set.contains(&key) && set.add(key) && !set.add(key));
            assert!(set.remove(&key) && !set.remove(&key));
        }
        assert!((0..100_000).rev().all(|key| set.add(key)));
    }
    check::<Coarse<_>>();
    check::<HandOverHand<_>>();
    check::<Optimistic<_>>();
    check::<Lazy<_>>();
    check::<LockFree<_>>();
}

#[test]
fn fork_join_matches_the_plain_loop_around_the_cutoff() {
    for length in [0, 1, 8191, 8192, 8193, 16_385, 50_001] {
        let items: Vec<i64> = (0..length).map(|n| n * 7919 % 201 - 100).collect();
        let mut totals = items.clone();
        (1..totals.len()).for_each(|n| totals[n] += totals[n - 1]);
        assert_eq!(sum(&items), items.iter().sum());
        assert_eq!(prefix_sum(&items), totals);
        for bar in [-101, 0, 100] {
            let kept: Vec<_> = items.iter().copied().filter(|&n| n > bar).collect();
            assert_eq!(pack(&items, |&n| n > bar), kept);
        }
    }
}
