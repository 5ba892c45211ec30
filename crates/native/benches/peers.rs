//! The locks beside `std` and `parking_lot`, and the queue beside `crossbeam`. Prints Markdown.
//!
//! Each figure is a ratio to the first row of its table. The contestants take turns within each
//! repeat, and the median ratio is kept, so that a busy moment harms all alike or is dropped.

use std::hint::black_box;
use std::sync::Barrier;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::thread;
use std::time::{Duration, Instant};

use conc_native::lock::{self, Lock};
use conc_native::queue::MichaelScottQueue;

const THREADS: [usize; 3] = [1, 2, 8];
const REPEATS: usize = 7;
const SLICE: Duration = Duration::from_millis(100);

/// A name, and the rounds a second on some threads, if it can serve that many.
type Contestant = (&'static str, fn(usize) -> Option<f64>);

const LOCKS: &[Contestant] = &[
    ("std::sync::Mutex", |threads| {
        let mutex = std::sync::Mutex::new(0_u64);
        Some(rate(vec![&mutex; threads], |mutex| *mutex.lock().unwrap() += 1))
    }),
    ("parking_lot::Mutex", |threads| {
        let mutex = parking_lot::Mutex::new(0_u64);
        Some(rate(vec![&mutex; threads], |mutex| *mutex.lock() += 1))
    }),
    ("Peterson", ours::<lock::Peterson>),
    ("Dekker", ours::<lock::Dekker>),
    ("Filter", ours::<lock::Filter>),
    ("Tournament", ours::<lock::Tournament>),
    ("Bakery", ours::<lock::Bakery>),
    ("TestAndSet", ours::<lock::TestAndSet>),
    ("TestAndTestAndSet", ours::<lock::TestAndTestAndSet>),
    ("Backoff", ours::<lock::Backoff>),
    ("CompareAndSwap", ours::<lock::CompareAndSwap>),
    ("Ticket", ours::<lock::Ticket>),
];

const QUEUES: &[Contestant] = &[
    ("crossbeam::queue::SegQueue", |threads| {
        let queue = crossbeam_queue::SegQueue::new();
        Some(rate(vec![&queue; threads], |queue| {
            queue.push(1_u64);
            black_box(queue.pop());
        }))
    }),
    ("MichaelScottQueue", |threads| {
        let queue = MichaelScottQueue::new();
        Some(rate(vec![&queue; threads], |queue| {
            queue.enqueue(1_u64);
            black_box(queue.dequeue());
        }))
    }),
];

fn ours<L: Lock>(threads: usize) -> Option<f64> {
    // The filter and tournament locks do nothing at all if they are set up for one thread.
    let mut handles = L::share(0_u64, threads.max(2)).ok()?;
    handles.truncate(threads);
    Some(rate(handles, |handle| *handle.lock() += 1))
}

/// Rounds a second, with a thread for each of `parts`.
fn rate<P: Send>(parts: Vec<P>, round: impl Fn(&mut P) + Sync) -> f64 {
    let (ready, stop) = (Barrier::new(parts.len() + 1), AtomicBool::new(false));
    let work = |mut part| {
        ready.wait();
        let mut rounds = 0_u64;
        while !stop.load(Relaxed) {
            round(&mut part);
            rounds += 1;
        }
        rounds
    };
    thread::scope(|scope| {
        let running: Vec<_> = parts.into_iter().map(|part| scope.spawn(|| work(part))).collect();
        ready.wait();
        let start = Instant::now();
        thread::sleep(SLICE);
        stop.store(true, Relaxed);
        let rounds: u64 = running.into_iter().map(|thread| thread.join().unwrap()).sum();
        rounds as f64 / start.elapsed().as_secs_f64()
    })
}

/// For each contestant, its median ratio to the first.
fn column(contestants: &[Contestant], threads: usize) -> Vec<Option<f64>> {
    let repeat = |_| contestants.iter().map(|(_, rate)| rate(threads)).collect();
    let repeats: Vec<Vec<_>> = (0..REPEATS).map(repeat).collect();
    let median = |row: usize| {
        let ratios = repeats.iter().map(|rates| Some(rates[row]? / rates[0]?));
        let mut ratios: Vec<_> = ratios.collect::<Option<_>>()?;
        ratios.sort_by(f64::total_cmp);
        Some(ratios[REPEATS / 2])
    };
    (0..contestants.len()).map(median).collect()
}

fn main() {
    // `cargo test --all-targets` runs this too, without the flag and without optimisation.
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    for contestants in [LOCKS, QUEUES] {
        let columns = THREADS.map(|threads| column(contestants, threads));
        println!("| Threads | {} |", THREADS.map(|threads| threads.to_string()).join(" | "));
        println!("|---|{}", "--:|".repeat(THREADS.len()));
        for (row, (name, _)) in contestants.iter().enumerate() {
            let cell =
                |column: &Vec<Option<f64>>| column[row].map_or("n/a".into(), |r| format!("{r:.2}"));
            println!("| `{name}` | {} |", columns.each_ref().map(cell).join(" | "));
        }
        println!();
    }
}
