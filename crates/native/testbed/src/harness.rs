//! One execution of a `conc native` workload, on the threads of shuttle or loom.

use std::sync::Arc;

use crate::entries::ENTRIES;
use crate::entry::{Entry, Kind};
use crate::sync::thread;
use crate::watch::Watch;
use crate::workload::Workload;

/// Every entry but the fork/join ones, whose threads are rayon's own.
pub fn schedulable() -> impl Iterator<Item = &'static Entry> {
    ENTRIES.iter().filter(|entry| matches!(entry.kind, Kind::Threads(_)))
}

/// Lets each thread do `rounds` rounds, and returns the first failure that was seen.
pub fn execute(name: &str, threads: usize, rounds: u64) -> Option<&'static str> {
    let kind = ENTRIES.iter().find(|entry| entry.name == name).map(|entry| entry.kind);
    let Some(Kind::Threads(build)) = kind else { panic!("{name} cannot be scheduled") };
    drive(build(threads), rounds)
}

pub(crate) fn drive(Workload { workers, audit }: Workload, rounds: u64) -> Option<&'static str> {
    let watch = Arc::new(Watch::new(rounds, 1));
    let mut running = Vec::new();
    for work in workers {
        let watch = Arc::clone(&watch);
        running.push(thread::spawn(move || work(&watch)));
    }
    let operations = running.into_iter().map(|thread| thread.join().unwrap()).sum();
    if let Some(audit) = audit {
        audit(&watch, operations);
    }
    watch.first_failure()
}
