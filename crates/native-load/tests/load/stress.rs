//! Every entry on real threads, with more threads than cores where the algorithm allows.

use conc_native_load::{ENTRIES, Entry, Outcome, find, run};

fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

fn crowd(entry: &Entry) -> usize {
    (2 * cores() + 1).min(*entry.threads.end())
}

fn assert_sound(outcome: &Outcome) {
    let Outcome { entry, threads, .. } = outcome;
    assert_eq!(outcome.first_failure, None, "{} on {threads} threads", entry.name);
    assert!(outcome.operations >= *threads as u64, "{} did next to nothing", entry.name);
}

#[test]
fn correct_ones_keep_their_property_in_a_crowd() {
    for entry in ENTRIES.iter().filter(|entry| !entry.broken) {
        // A lock for two gets its crowd from copies that run side by side.
        let copies = cores() / crowd(entry) + 1;
        std::thread::scope(|scope| {
            for _ in 0..copies {
                scope.spawn(|| assert_sound(&run(entry, Some(crowd(entry)), 0.1).unwrap()));
            }
        });
    }
}

#[test]
fn correct_ones_work_with_their_fewest_threads() {
    for entry in ENTRIES.iter().filter(|entry| !entry.broken) {
        assert_sound(&run(entry, Some(*entry.threads.start()), 0.001).unwrap());
    }
}

/// Whether a failure shows here is up to the machine. The testbed's schedulers always find it.
#[test]
fn broken_ones_end_and_report_only_their_own_failure() {
    for (name, failure) in [
        ("racy-counter", "lost"),
        ("check-then-flag", "together"),
        ("peterson-relaxed", "together"),
        ("philosophers-left", "held one fork"),
    ] {
        let entry = find(name).unwrap();
        let outcome = run(entry, Some(crowd(entry)), 0.1).unwrap();
        assert!(outcome.operations > 0, "{name}");
        assert!(outcome.first_failure.is_none_or(|seen| seen.contains(failure)), "{outcome:?}");
    }
}

#[test]
fn a_counters_histogram_accounts_for_every_trial() {
    for name in ["racy-counter", "cas-counter"] {
        let outcome = run(find(name).unwrap(), Some(2), 0.05).unwrap();
        let (right, wrong) = outcome.histogram.split_last().unwrap();
        assert_eq!(wrong.iter().map(|bin| bin.trials).sum::<u64>(), outcome.failures);
        assert_eq!((right.trials + outcome.failures) * right.from, outcome.operations);
    }
}

#[test]
fn bad_requests_are_refused_with_their_cause() {
    let refusal = |name, threads, seconds| {
        find(name).and_then(|entry| run(entry, Some(threads), seconds)).unwrap_err().to_string()
    };
    assert!(refusal("petersen", 2, 1.0).contains("named \"petersen\""));
    assert_eq!(refusal("peterson", 3, 1.0), "peterson is for exactly 2 threads, not 3");
    assert_eq!(refusal("ticket", 0, 1.0), "--threads must be from 1 to 64 for ticket, not 0");
    assert!(refusal("test_and_set", usize::MAX, 1.0).contains("from 1 to 64"));
    assert!(refusal("buffer-monitor", 1, 1.0).contains("from 2 to 64"));
    for seconds in [0.0, -1.0, f64::NAN, f64::INFINITY, 1e30] {
        assert!(refusal("ticket", 2, seconds).starts_with("--seconds must be above 0"));
    }
}
