//! From a path of the search to a trace. Every step is taken again in the plain interpreter, which
//! shares no cache, packing or renumbering with the search.

mod fairness;
mod stepper;

pub(crate) use conc_results::listed;
pub use stepper::{Move, Stepper};

use crate::Error;
use crate::model::{Model, edge, flag};
use crate::reduce::LONGEST_MERGE;
use conc_explore::{Path, System};
use conc_machine::{Actor, Event, Marks, State};
use conc_results::{History, Trace};

/// A longer trace comes without a snapshot after each step.
const MOST_SNAPSHOTS: usize = 5000;

pub(crate) struct Violation {
    pub message: String,
    pub trace: Trace,
    pub history: Option<History>,
}

impl Violation {
    pub fn new(message: String, trace: Trace) -> Violation {
        Violation { message, trace, history: None }
    }
}

pub(crate) fn unconfirmed(what: &str) -> Error {
    Error::Internal(format!("the search found {what}, but replaying its trace does not confirm it"))
}

/// A path that has been replayed to its end.
pub(crate) struct Replay<'m> {
    pub model: &'m Model<'m>,
    pub stepper: Stepper<'m>,
    pub trace: Trace,
    /// For each step, its actor and the operations that it starts and ends.
    pub events: Vec<(Actor, Vec<Event>)>,
}

impl<'m> Replay<'m> {
    pub fn along(model: &'m Model<'m>, path: &Path) -> Result<Replay<'m>, Error> {
        Replay::along_with(model, path, true)
    }

    pub fn along_with(
        model: &'m Model<'m>,
        path: &Path,
        snapshots: bool,
    ) -> Result<Replay<'m>, Error> {
        let initial = model
            .machine
            .start
            .states
            .iter()
            .position(|it| model.observed_start(it).as_ref() == path.states.first());
        let initial = initial.ok_or_else(|| unconfirmed("an initial state"))?;
        let stepper = Stepper::at(model.machine, path.states[0].clone());
        let trace = Trace {
            initial,
            start: stepper.snapshot(),
            loop_from: path.loop_from,
            ..Trace::default()
        };
        let mut replay = Replay { model, stepper, trace, events: Vec::new() };
        let snapshots = snapshots && path.steps.len() <= MOST_SNAPSHOTS;
        for (&(actor, flags), target) in path.steps.iter().zip(&path.states[1..]) {
            let actor = model.machine.actors[actor];
            if model.reductions.independence.is_some() {
                replay
                    .merged_step(actor, target, snapshots)
                    .ok_or_else(|| unconfirmed("a merged step"))?;
                continue;
            }
            replay
                .step(actor, flags & !edge::DUPLICATE, target, snapshots)
                .ok_or_else(|| unconfirmed("a step"))?;
        }
        Ok(replay)
    }

    fn step(&mut self, actor: Actor, flags: u32, target: &State, snapshot: bool) -> Option<()> {
        let (model, state) = (self.model, &self.stepper.state);
        let status = model.status(actor, state);
        let moves =
            if model.machine.is_final(state) { Vec::new() } else { self.stepper.moves_of(actor) };
        let (step, edge) = moves.into_iter().filter(|it| it.outcome.moved()).find_map(|step| {
            let mut edges = model.follow(actor, &status, &step.outcome, state).ok()?.into_iter();
            Some((
                step,
                edges.find(|edge| {
                    edge.flags == flags && self.stepper.successor(&edge.writes) == *target
                })?,
            ))
        })?;
        self.trace.steps.push(self.stepper.take_with(&step, &edge.writes, snapshot));
        self.events.push((actor, step.outcome.events));
        Some(())
    }

    /// One step, and as many as follow from it with no choice until the target.
    fn merged_step(&mut self, actor: Actor, target: &State, snapshot: bool) -> Option<()> {
        let run_on = |first: Move| {
            let (mut stepper, mut steps, mut step) = (self.stepper.clone(), Vec::new(), first);
            while steps.len() < LONGEST_MERGE && step.outcome.moved() {
                steps.push(stepper.take_with(&step, &step.outcome.writes, snapshot));
                if stepper.state == *target {
                    return Some((stepper, steps));
                }
                [step] = stepper.moves_of(actor).try_into().ok()?;
            }
            None
        };
        let (stepper, steps) = self.stepper.moves_of(actor).into_iter().find_map(run_on)?;
        self.stepper = stepper;
        self.trace.steps.extend(steps);
        Some(())
    }

    /// The flags of each actor in the last state.
    pub fn flags(&self) -> Vec<u32> {
        flags_in(self.model, &self.stepper)
    }

    pub fn violation(self, message: String) -> Violation {
        Violation::new(message, self.trace)
    }
}

fn flags_in(model: &Model, stepper: &Stepper) -> Vec<u32> {
    let of_actor = |(source, &actor): (usize, &Actor)| {
        let flags = model.expand(source, &stepper.state).flags & !flag::ENABLED;
        let enabled =
            stepper.moves_of(actor).iter().any(|it| !it.outcome.marks.contains(Marks::SPURIOUS));
        let obliged = enabled && flags & flag::EXEMPT == 0;
        flags | if enabled { flag::ENABLED } else { 0 } | if obliged { flag::OBLIGED } else { 0 }
    };
    model.machine.actors.iter().enumerate().map(of_actor).collect()
}
