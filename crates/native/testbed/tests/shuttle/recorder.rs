//! What the recorder notes is what happened.

use std::collections::{HashMap, HashSet};

use conc_native_testbed::entries::ENTRIES;
use conc_native_testbed::recorder::{Effect, LOCKS, SWAPPED, Value};

#[test]
fn every_access_finds_the_value_last_recorded() {
    for subject in LOCKS.iter().chain(SWAPPED) {
        let traces = subject.record(200);
        let distinct: HashSet<_> = traces.iter().collect();
        assert!(distinct.len() > 20, "{} has only {} schedules", subject.name, distinct.len());
        for trace in distinct {
            let mut memory = HashMap::new();
            for access in trace {
                let (found, left) = match access.effect {
                    Effect::Read(value) => (Some(value), value),
                    Effect::Write(value) => (None, value),
                    Effect::Update { found, left } => (Some(found), left),
                };
                match (found, memory.insert(access.variable, left)) {
                    (None, _) | (Some(Value::Bool(false) | Value::Int(0)), None) => {}
                    (found, held) => assert_eq!(found, held, "{}: {access}", subject.name),
                }
            }
        }
    }
}

#[test]
fn the_recorder_and_the_command_name_the_same_models() {
    for (lock, entry) in LOCKS.iter().zip(ENTRIES) {
        assert_eq!((lock.name, lock.model), (entry.name, entry.model));
    }
}
