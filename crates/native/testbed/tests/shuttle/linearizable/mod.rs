//! Histories of random calls on the sets, the stack and the queue, under shuttle and on real threads.

mod history;

use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicU64, AtomicUsize};

use conc_native_testbed::set::Set as _;
use fastrand::Rng;
use history::{Call, Operation, is_linearizable};
use real::set::Set as _;
use shuttle::scheduler::RandomScheduler;
use shuttle::{Config, Runner};

const THREADS: u8 = 3;
const CALLS_EACH: u8 = 3;

/// Makes a random call. The `u8` is an item that no other call uses.
type Client<S> = fn(&S, &mut Rng, u8) -> Call;
type Work<'a> = &'a (dyn Fn(u8) + Sync);

/// Three calls that fill the structure, the threads' calls, then four that look at what is left.
fn record<S: Default + Sync>(seed: u64, client: Client<S>, in_threads: fn(Work)) -> Vec<Operation> {
    let (structure, clock) = (S::default(), AtomicU64::new(0));
    let history = std::sync::Mutex::new(Vec::new());
    let calls = |caller: u8, count: u8| {
        let mut random = Rng::with_seed(seed << 8 | u64::from(caller));
        for n in 0..count {
            let start = clock.fetch_add(1, SeqCst);
            let call = client(&structure, &mut random, 10 * caller + n);
            let end = clock.fetch_add(1, SeqCst);
            history.lock().unwrap().push(Operation { start, end, call });
        }
    };
    calls(THREADS, 3);
    in_threads(&|me| calls(me, CALLS_EACH));
    calls(THREADS + 1, 4);
    history.into_inner().unwrap()
}

fn faults_under_shuttle<S: Default + Sync + 'static>(client: Client<S>) -> Vec<Vec<Operation>> {
    let faults = Arc::new(std::sync::Mutex::new(Vec::new()));
    let (sink, seed) = (Arc::clone(&faults), AtomicU64::new(0));
    Runner::new(RandomScheduler::new_from_seed(1, 2000), Config::new()).run(move || {
        let history = record(seed.fetch_add(1, SeqCst), client, |work| {
            shuttle::thread::scope(|scope| {
                (0..THREADS).for_each(|me| _ = scope.spawn(move || work(me)));
            });
        });
        if !is_linearizable(&history) {
            sink.lock().unwrap().push(history);
        }
    });
    std::mem::take(&mut faults.lock().unwrap())
}

fn fault_on_real_threads<S: Default + Sync>(client: Client<S>) -> Option<Vec<Operation>> {
    let in_threads = |work: Work| {
        let ready = &AtomicUsize::new(0);
        std::thread::scope(|scope| {
            for me in 0..THREADS {
                scope.spawn(move || {
                    // Starting a thread takes far longer than its calls, so they start together.
                    ready.fetch_add(1, SeqCst);
                    while ready.load(SeqCst) < THREADS.into() {
                        std::thread::yield_now();
                    }
                    work(me);
                });
            }
        });
    };
    (0..100).map(|seed| record(seed, client, in_threads)).find(|history| !is_linearizable(history))
}

macro_rules! set_client {
    () => {
        |set, random, _| {
            let key = random.u8(..3);
            match random.u8(..5) {
                0 | 1 => Call::Add(key, set.add(key)),
                2 | 3 => Call::Remove(key, set.remove(&key)),
                _ => Call::Contains(key, set.contains(&key)),
            }
        }
    };
}

macro_rules! pool_client {
    ($put:ident, $take:ident, $call:ident) => {
        |pool, random, item| {
            if random.bool() {
                pool.$put(item);
                Call::Put(item)
            } else {
                Call::$call(pool.$take())
            }
        }
    };
}

macro_rules! linearizable {
    ($($test:ident: $module:ident::$type:ident, $client:expr;)*) => {$(
        #[test]
        fn $test() {
            let faults = faults_under_shuttle::<conc_native_testbed::$module::$type<u8>>($client);
            assert!(faults.is_empty(), "{:#?}", faults[0]);
            let fault = fault_on_real_threads::<real::$module::$type<u8>>($client);
            assert!(fault.is_none(), "{fault:#?}");
        }
    )*};
}

linearizable! {
    coarse_set: set::Coarse, set_client!();
    hand_over_hand_set: set::HandOverHand, set_client!();
    optimistic_set: set::Optimistic, set_client!();
    lazy_set: set::Lazy, set_client!();
    lock_free_set: set::LockFree, set_client!();
    treiber_stack: stack::TreiberStack, pool_client!(push, pop, Pop);
    michael_scott_queue: queue::MichaelScottQueue, pool_client!(enqueue, dequeue, Dequeue);
}

#[test]
fn a_set_that_looks_before_it_adds_is_caught() {
    let faults = faults_under_shuttle::<conc_native_testbed::set::Lazy<u8>>(|set, random, _| {
        let key = random.u8(..8);
        let absent = !set.contains(&key);
        set.add(key);
        Call::Add(key, absent)
    });
    assert!(!faults.is_empty());
}
