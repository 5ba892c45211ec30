//! Records what a lock reads and writes under shuttle, in the names of its model.

use std::cell::RefCell;
use std::fmt;
use std::sync::Arc;

use shuttle::scheduler::RandomScheduler;
use shuttle::{Config, Runner, thread};

use crate::lock::{self, Lock};
use crate::swapped::{DekkerSwapped, PetersonSwapped};

/// How often each thread takes the lock. The bounded models have tickets for this many.
const ROUNDS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Bool(bool),
    Int(u64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    Read(Value),
    Write(Value),
    /// A read-modify-write. One that fails leaves what it found.
    Update {
        found: Value,
        left: Value,
    },
}

/// One shared access. It displays as `read wants[1] = true`, `write yield = 0` or
/// `rmw busy = false -> true`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Access {
    /// The model's `tid`.
    pub thread: usize,
    pub variable: &'static str,
    pub effect: Effect,
}

/// A lock and the model that it claims to follow.
pub struct Subject {
    pub name: &'static str,
    pub model: &'static str,
    /// As many as the model has with its own constants.
    pub threads: usize,
    /// The model's name for each atomic, in the order in which the lock creates them.
    variables: &'static str,
    exercise: fn(usize),
}

/// Every lock of the library.
pub static LOCKS: &[Subject] = &[
    subject::<lock::Peterson>("peterson", "@mutex/peterson", 2, PETERSON),
    subject::<lock::Dekker>("dekker", "@mutex/dekker", 2, DEKKER),
    subject::<lock::Filter>("filter", "@mutex/filter", 3, FILTER),
    subject::<lock::Tournament>("tournament", "@mutex/tournament", 3, TOURNAMENT),
    subject::<lock::Bakery>("bakery", "@mutex/bakery", 2, BAKERY),
    subject::<lock::TestAndSet>("test-and-set", "@locks/test_and_set", 3, "busy"),
    subject::<lock::TestAndTestAndSet>(
        "test-and-test-and-set",
        "@locks/test_and_test_and_set",
        3,
        "busy",
    ),
    subject::<lock::Backoff>("backoff", "@locks/backoff", 2, "busy"),
    subject::<lock::CompareAndSwap>("compare-and-swap", "@locks/compare_and_swap", 3, "word"),
    subject::<lock::Ticket>("ticket", "@locks/ticket_counters", 3, "next serving"),
];

/// Locks with two writes swapped, whose recordings must not be paths in their models' diagrams.
pub static SWAPPED: &[Subject] = &[
    subject::<PetersonSwapped>("peterson, swapped", "@mutex/peterson", 2, PETERSON),
    subject::<DekkerSwapped>("dekker, swapped", "@mutex/dekker", 2, DEKKER),
];

const PETERSON: &str = "wants[0] wants[1] yield";
const DEKKER: &str = "wants[0] wants[1] turn";
const FILTER: &str = "rung[0] rung[1] rung[2] last[0] last[1] last[2]";
const TOURNAMENT: &str = "flag[0][0] flag[0][1] victim[0] flag[1][0] flag[1][1] victim[1] \
                          flag[2][0] flag[2][1] victim[2] flag[3][0] flag[3][1] victim[3]";
const BAKERY: &str = "picking[0] picking[1] ticket[0] ticket[1]";

const fn subject<L: Lock>(
    name: &'static str,
    model: &'static str,
    threads: usize,
    variables: &'static str,
) -> Subject {
    Subject { name, model, threads, variables, exercise: exercise::<L> }
}

impl Subject {
    /// The accesses made under each of `schedules` random schedules, which are the same every time.
    pub fn record(&'static self, schedules: usize) -> Vec<Vec<Access>> {
        let traces = Arc::new(std::sync::Mutex::new(Vec::new()));
        let sink = Arc::clone(&traces);
        Runner::new(RandomScheduler::new_from_seed(1, schedules), Config::new()).run(move || {
            let variables: Vec<_> = self.variables.split(' ').collect();
            TAPE.set(Some(Tape { variables, created: 0, accesses: Vec::new() }));
            (self.exercise)(self.threads);
            let tape = TAPE.take().expect("it was set above");
            assert_eq!(tape.created, tape.variables.len(), "each atomic needs one name");
            sink.lock().unwrap().push(tape.accesses);
        });
        std::mem::take(&mut traces.lock().unwrap())
    }
}

fn exercise<L: Lock>(threads: usize) {
    let mut running = Vec::new();
    for (me, mut handle) in L::share((), threads).unwrap().into_iter().enumerate() {
        running.push(thread::spawn(move || {
            ME.with(|number| number.set(me));
            (0..ROUNDS).for_each(|_| drop(handle.lock()));
        }));
    }
    running.into_iter().for_each(|thread| thread.join().unwrap());
}

struct Tape {
    variables: Vec<&'static str>,
    created: usize,
    accesses: Vec<Access>,
}

// Shuttle runs all its threads on one real thread, so they share this.
thread_local!(static TAPE: RefCell<Option<Tape>> = const { RefCell::new(None) });
shuttle::thread_local!(static ME: std::cell::Cell<usize> = std::cell::Cell::new(0));

pub(crate) fn next_number() -> usize {
    TAPE.with_borrow_mut(|tape| {
        let Some(tape) = tape else { return 0 };
        tape.created += 1;
        tape.created - 1
    })
}

pub(crate) fn note(number: usize, effect: Effect) {
    TAPE.with_borrow_mut(|tape| {
        if let Some(tape) = tape {
            let thread = ME.with(|me| me.get());
            tape.accesses.push(Access { thread, variable: tape.variables[number], effect });
        }
    });
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(value) => value.fmt(f),
            Self::Int(value) => value.fmt(f),
        }
    }
}

impl fmt::Display for Access {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let variable = self.variable;
        match self.effect {
            Effect::Read(value) => write!(f, "read {variable} = {value}"),
            Effect::Write(value) => write!(f, "write {variable} = {value}"),
            Effect::Update { found, left } => write!(f, "rmw {variable} = {found} -> {left}"),
        }
    }
}
