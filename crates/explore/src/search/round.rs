//! A wide level goes in rounds. In a round the workers only read the space, and set aside the
//! states that it cannot yet expand. Between rounds one thread teaches it those.

use super::Inspector;
use super::expand::{Expander, Sink};
use super::level::progress;
use crate::reduce::Pruning;
use crate::visited::{Outbox, Visited};
use crate::{Budget, Buffer, Space, Stop, System};
use std::collections::BTreeSet;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};

/// The states that a worker claims at a time.
const CLAIM: usize = 512;
/// A round ends once a worker has set aside this many states.
const MOST_SET_ASIDE: usize = 256;
/// Or once its new states fill this many words, so that no level is held twice.
const MOST_FRESH_WORDS: usize = 1 << 16;

/// On lines of its own, since workers lie side by side.
#[repr(align(128))]
pub(super) struct Worker<'s, S: System, I: Inspector<S>> {
    expander: Expander<I, S>,
    pub outbox: Outbox<'s>,
    pub set_aside: Buffer<'s, u64>,
    pub transitions: u64,
    pub pruning: Pruning,
    pub findings: BTreeSet<I::Finding>,
    pub stop: Option<Stop>,
}

impl<'s, S: System, I: Inspector<S>> Worker<'s, S, I> {
    pub fn new(system: &S, budget: &'s Budget) -> Self {
        let (outbox, set_aside) = (Outbox::new(budget), Buffer::new(budget));
        Worker {
            expander: Expander::new(system),
            outbox,
            set_aside,
            transitions: 0,
            pruning: Pruning::default(),
            findings: BTreeSet::new(),
            stop: None,
        }
    }
}

/// What the workers of one round share.
pub(super) struct Round<'a, 's, S: System, I> {
    pub space: &'a Space<'s, S>,
    pub inspector: &'a I,
    pub visited: &'a Visited<'s>,
    pub budget: &'s Budget,
    pub level: &'a [u64],
    pub depth: u64,
    /// The first state that no worker has claimed.
    pub cursor: AtomicUsize,
    pub states: AtomicU64,
    pub over: AtomicBool,
}

struct Delivery<'a, 'v, 's> {
    visited: &'a Visited<'v>,
    outbox: &'a mut Outbox<'s>,
    words: usize,
    /// Past the limit on states a level is still inspected to its end, so that the verdicts are
    /// the same on every run. Its successors are only counted.
    stores: bool,
    result: Result<(), Stop>,
}

impl Sink for Delivery<'_, '_, '_> {
    #[inline(always)]
    fn take<const W: usize>(&mut self, successors: &[u64]) {
        self.words += successors.len();
        if self.stores
            && let Err(stop) = self.outbox.send::<W>(self.visited, successors)
        {
            (self.stores, self.result) = (false, Err(stop));
        }
    }
}

impl<S: System, I: Inspector<S>> Round<'_, '_, S, I> {
    pub fn work(&self, worker: &mut Worker<S, I>) -> Result<(), Stop> {
        let words = self.space.words();
        let claim = (self.level.len() / words / (8 * self.budget.jobs)).clamp(1, CLAIM);
        worker.outbox.aim_at(self.visited)?;
        let mut counted = 0;
        let mut count_fresh = |outbox: &Outbox| {
            let new =
                (outbox.fresh.len() - std::mem::replace(&mut counted, outbox.fresh.len())) / words;
            self.states.fetch_add(new as u64, Relaxed) + new as u64
        };
        while !self.over.load(Relaxed)
            && worker.set_aside.len() < MOST_SET_ASIDE * words
            && worker.outbox.fresh.len() < MOST_FRESH_WORDS
        {
            let start = self.cursor.fetch_add(claim, Relaxed) * words;
            let Some(claimed) = self.level.get(start..self.level.len().min(start + claim * words))
            else {
                break;
            };
            let states = count_fresh(&worker.outbox);
            self.budget.poll(progress(states, self.depth))?;
            self.expand(claimed, worker, states <= self.budget.states)?;
        }
        worker.outbox.flush(self.visited)?;
        count_fresh(&worker.outbox);
        Ok(())
    }

    fn expand(
        &self,
        mut states: &[u64],
        worker: &mut Worker<S, I>,
        stores: bool,
    ) -> Result<(), Stop> {
        let words = self.space.words();
        let mut delivery = Delivery {
            visited: self.visited,
            outbox: &mut worker.outbox,
            words: 0,
            stores,
            result: Ok(()),
        };
        while !states.is_empty() {
            let missed =
                worker.expander.expand(self.space, self.inspector, states, &mut delivery).is_some();
            states = &states[worker.expander.ends.len() * words..];
            if missed {
                worker.set_aside.extend(&states[..words])?;
                states = &states[words..];
            }
            worker.findings.extend(worker.expander.findings.drain(..).map(|(_, finding)| finding));
        }
        worker.pruning += std::mem::take(&mut worker.expander.pruning);
        worker.transitions += (delivery.words / words) as u64;
        delivery.result
    }
}
