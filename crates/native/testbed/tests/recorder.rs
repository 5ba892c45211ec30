//! The recorder and the path check, against diagrams that are small enough to spell out.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use conc_native_testbed::diagram::Diagram;
use conc_native_testbed::entries::ENTRIES;
use conc_native_testbed::recorder::{Effect, LOCKS, SWAPPED, Subject, Value};

/// All that two threads can reach by `step`, which gives a thread's access and the next state.
fn explore<S: Copy + Eq + Hash>(start: S, step: fn(S, usize) -> (Option<String>, S)) -> Diagram {
    let mut diagram = Diagram::default();
    diagram.add_initial(0);
    let (mut numbers, mut pending) = (HashMap::from([(start, 0)]), vec![start]);
    while let Some(state) = pending.pop() {
        for me in 0..2 {
            let (access, next) = step(state, me);
            if !numbers.contains_key(&next) {
                numbers.insert(next, numbers.len());
                pending.push(next);
            }
            if next != state {
                diagram.add_edge(numbers[&state], me, access, numbers[&next]);
            }
        }
    }
    diagram
}

fn peterson() -> Diagram {
    explore(([0; 2], [false; 2], 0), |(mut at, mut wants, mut yielder), me| {
        let (access, next) = match at[me] {
            0 => (None, 1),
            1 => (Some(format!("write wants[{me}] = true")), 2),
            2 => (Some(format!("write yield = {me}")), 3),
            3 if wants[1 - me] => (Some(format!("read wants[{}] = true", 1 - me)), 4),
            3 => (Some(format!("read wants[{}] = false", 1 - me)), 5),
            4 => (Some(format!("read yield = {yielder}")), if yielder == me { 3 } else { 5 }),
            5 => (None, 6),
            _ => (Some(format!("write wants[{me}] = false")), 0),
        };
        if at[me] == 2 {
            yielder = me;
        }
        (at[me], wants[me]) = (next, next >= 2);
        (access, (at, wants, yielder))
    })
}

/// A waiter's reads are idle steps, so they have no edges here.
fn backoff() -> Diagram {
    explore(([0; 2], false), |(mut at, busy), me| {
        let (access, next, busy) = match (at[me], busy) {
            (0, _) => ("read busy = false", usize::from(!busy), busy),
            (1, false) => ("rmw busy = false -> true", 2, true),
            (1, true) => ("rmw busy = true -> true", 0, true),
            _ => ("write busy = false", 0, false),
        };
        at[me] = next;
        (Some(access.into()), (at, busy))
    })
}

fn lock(name: &str) -> &'static Subject {
    LOCKS.iter().find(|lock| lock.name == name).unwrap()
}

#[test]
fn recordings_are_paths_in_the_right_diagram() {
    for (name, diagram) in [("peterson", peterson()), ("backoff", backoff())] {
        for trace in lock(name).record(1000) {
            assert_eq!(diagram.first_departure(&trace), None, "{trace:#?}");
        }
    }
}

#[test]
fn swapped_writes_leave_the_diagram() {
    let diagram = peterson();
    for trace in SWAPPED[0].record(100) {
        assert_eq!(diagram.first_departure(&trace), Some(0));
    }
}

#[test]
fn an_extra_read_is_not_excused_as_spinning() {
    let mut trace = lock("backoff").record(1).remove(0);
    trace.insert(1, trace[0]);
    assert_eq!(backoff().first_departure(&trace), Some(1));
}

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
