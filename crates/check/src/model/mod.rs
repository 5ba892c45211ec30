//! A machine as a system for the search, with its probes and perhaps an observer.

pub(crate) mod growth;
mod label;
mod observer;

pub(crate) use label::{Label, Touch, edge, flag};
pub(crate) use observer::{Followed, Objection, Observer};

use crate::Limits;
use crate::property::Property;
use crate::reduce::Reductions;
use crate::temporal::Premise;
use conc_explore::{Edge, Expansion, Reduction, System, ValueTable};
use conc_machine::{
    Actor, End, Failure, FailureKind, Initial, Machine, Marks, Outcome, Slot, SlotKind, SlotMap,
    Slots, State, Status, Value, Wait, Word,
};
use conc_results::Stopped;
use growth::Growth;

/// A source that takes no step.
#[derive(Clone, Copy)]
pub(crate) enum Probe<'m> {
    Invariant(usize),
    /// It only notes whether the premise is ever true.
    Premise(&'m Premise),
    Observer,
}

pub(crate) struct Model<'m> {
    pub machine: &'m Machine<'m>,
    /// The properties that this search judges.
    pub properties: Vec<Property>,
    pub probes: Vec<Probe<'m>>,
    pub observer: Option<&'m dyn Observer>,
    pub reductions: Reductions,
    growth: Growth,
}

impl<'m> Model<'m> {
    pub fn new(machine: &'m Machine<'m>, properties: Vec<Property>, limits: Limits) -> Model<'m> {
        let invariant = |property: &Property| match property {
            Property::Invariant(at) => Some(Probe::Invariant(*at)),
            _ => None,
        };
        let probes = properties.iter().filter_map(invariant).collect();
        Model {
            machine,
            properties,
            probes,
            observer: None,
            reductions: Reductions::default(),
            growth: Growth::new(limits),
        }
    }

    pub fn observed(
        machine: &'m Machine<'m>,
        observer: &'m dyn Observer,
        limits: Limits,
    ) -> Model<'m> {
        Model {
            probes: vec![Probe::Observer],
            observer: Some(observer),
            ..Model::new(machine, Vec::new(), limits)
        }
    }

    pub fn judges(&self, property: Property) -> bool {
        self.properties.contains(&property)
    }

    pub fn observed_start(&self, initial: &Initial) -> Option<State> {
        let mut state = initial.state.clone();
        if let Some(observer) = self.observer {
            Machine::apply(&mut state, &observer.start(initial)?);
        }
        Some(state)
    }

    /// The source that is expanded where a run can end.
    pub fn end_source(&self) -> usize {
        self.sources()
    }

    fn edge_flags(&self, actor: Actor, status: &Status, outcome: &Outcome) -> u32 {
        let mut flags = label::edge_flags(outcome.marks);
        if let Actor::Thread(thread) = actor {
            flags |= if self.machine.is_daemon(thread) { 0 } else { edge::WORKS };
            flags |= if status.in_operation { edge::IN_OPERATION } else { 0 };
        }
        flags
    }

    /// The edges that an outcome gives, or why it gives none.
    pub fn follow(
        &self,
        actor: Actor,
        status: &Status,
        outcome: &Outcome,
        slots: &dyn Slots,
    ) -> Result<Vec<Edge>, Objection> {
        let flags = self.edge_flags(actor, status, outcome);
        let Some(observer) = self.observer else {
            return Ok(vec![Edge { flags, writes: outcome.writes.clone() }]);
        };
        let ways = observer.follow(actor, outcome, slots)?;
        let edge = |(mut writes, more): (conc_machine::Writes, u32)| {
            writes.retain(|(slot, value)| slots.get(*slot) != &value[..]);
            writes.extend(outcome.writes.iter().cloned());
            writes.sort_by_key(|(slot, _)| *slot);
            Edge { flags: flags | more, writes }
        };
        Ok(ways.into_iter().map(edge).collect())
    }

    pub fn status(&self, actor: Actor, slots: &dyn Slots) -> Status {
        match actor {
            Actor::Thread(thread) => self.machine.status(thread, slots),
            _ => Status::default(),
        }
    }

    fn expand_actor(&self, actor: Actor, slots: &dyn Slots) -> Expansion<Label> {
        let (status, mut outcomes, conflicts) = match (actor, &self.reductions.independence) {
            (Actor::Thread(thread), Some(independence)) => {
                let status = self.machine.status(thread, slots);
                let (outcomes, conflicts) = if status.finished {
                    (Vec::new(), 0)
                } else {
                    independence.step(self.machine, thread, slots)
                };
                (status, outcomes, conflicts)
            }
            (Actor::Thread(thread), None) => {
                let (status, outcomes) = self.machine.status_and_step(thread, slots);
                (status, outcomes, 0)
            }
            _ => (Status::default(), self.machine.step(actor, slots), 0),
        };
        let mut expansion = Expansion {
            flags: 0,
            label: Label { conflicts, ..Label::default() },
            edges: Default::default(),
        };
        expansion.flags = match actor {
            Actor::Thread(thread) => {
                self.thread_flags(thread, &status, &outcomes, slots, &mut expansion.label)
            }
            Actor::Flush(_) if !outcomes.is_empty() => flag::ALIVE,
            _ => 0,
        };
        for outcome in &mut outcomes {
            if let End::Blocked(wait) = outcome.end {
                expansion.label.buffer_full |= wait == Wait::BufferFull;
                continue;
            }
            if self.observer.is_none() && outcome.moved() {
                let flags = self.edge_flags(actor, &status, outcome);
                expansion.edges.push(Edge { flags, writes: std::mem::take(&mut outcome.writes) });
                continue;
            }
            match self.follow(actor, &status, outcome, slots) {
                Ok(edges) if outcome.moved() => expansion.edges.extend(edges),
                Err(Objection::Cut(failure)) => expansion.label.add_failure(&failure),
                Err(Objection::Violation) => expansion.label.observed = 1,
                Ok(_) => {}
            }
            outcome.failure().into_iter().for_each(|failure| expansion.label.add_failure(failure));
        }
        if !expansion.label.failures.is_empty() || expansion.label.observed != 0 {
            expansion.flags |= flag::ENABLED | flag::ACTIVE;
        }
        expansion.flags |= self.observer.map_or(0, |observer| observer.flags(actor, slots));
        expansion
    }

    fn thread_flags(
        &self,
        thread: usize,
        status: &Status,
        outcomes: &[Outcome],
        slots: &dyn Slots,
        label: &mut Label,
    ) -> u32 {
        let when = |condition: bool, flag: u32| if condition { flag } else { 0 };
        let alive = !status.finished && !self.machine.is_daemon(thread);
        let passes = |it: &Outcome| {
            matches!(it.end, End::Blocked(Wait::Drain | Wait::BufferFull | Wait::Delay(_)))
        };
        let mut flags = when(alive, flag::ALIVE)
            | when(alive && !status.noncritical, flag::WORKING)
            | when(status.noncritical, flag::EXEMPT)
            | when(status.trying, flag::TRYING)
            | when(self.advances(thread, outcomes, slots), flag::ADVANCING)
            | when(status.in_operation && !outcomes.iter().any(passes), flag::OPERATING);
        if self.judges(Property::DeadlockFree) {
            label.waits_for = awaited_holder(outcomes);
            flags |= when(label.waits_for.is_some(), flag::WAITS_FOR_LOCK)
                | when(self.machine.delay_is_running(thread, slots), flag::DELAYED);
        }
        if self.judges(Property::MutualExclusion) {
            label.sections.clone_from(&status.sections);
            for section in &label.sections {
                flags |= when(section.resources.is_empty(), flag::claim(0));
                flags = section
                    .resources
                    .iter()
                    .fold(flags, |flags, &it| flags | flag::claim(it as u32));
            }
        }
        if self.judges(Property::DataRaceFree) {
            label.touches = Touch::all_of(outcomes);
            let key = |touch: &Touch| {
                touch.address.cell + 1 + 5 * touch.address.object.map_or(0, |it| it + 1)
            };
            flags =
                label.touches.iter().fold(flags, |flags, touch| flags | flag::claim(key(touch)));
        }
        flags
    }

    /// References are left out of the order, since renumbering changes them.
    fn advances(&self, thread: usize, outcomes: &[Outcome], slots: &dyn Slots) -> bool {
        let slot = self.machine.map.thread(thread);
        let blank = |word: &Word| word.object().is_none().then_some(*word);
        let rises = |outcome: &Outcome| {
            let after = outcome.writes.iter().find(|(written, _)| *written == slot);
            after.is_some_and(|(_, after)| {
                after.iter().map(blank).gt(slots.get(slot).iter().map(blank))
            })
        };
        let mut moving = outcomes
            .iter()
            .filter(|it| it.moved() && !it.marks.contains(Marks::SPURIOUS))
            .peekable();
        // A clock ties the threads together, so they might never all lack the flag at once.
        !self.machine.actors.contains(&Actor::Clock) && moving.peek().is_some() && moving.all(rises)
    }

    /// `Ok(false)` is a plain violation.
    pub fn invariant(&self, at: usize, slots: &dyn Slots) -> Result<bool, Failure> {
        let query = &self.machine.program.invariants[at].condition;
        Ok(Word::at(&self.machine.query(query.function, &query.arguments, slots)?, 0).is_set())
    }

    fn probe(&self, probe: Probe, slots: &dyn Slots) -> Label {
        let mut label = Label::default();
        match probe {
            Probe::Invariant(at) => match self.invariant(at, slots) {
                Err(failure) if failure.kind == FailureKind::Limit => label.add_failure(&failure),
                result => label.observed = u32::from(result != Ok(true)),
            },
            Probe::Premise(premise) => premise.watch(self.machine, slots),
            Probe::Observer => {
                label.observed = self.observer.map_or(0, |observer| observer.judge(slots))
            }
        }
        label
    }

    fn probe_end(&self, slots: &dyn Slots) -> Label {
        let mut label = Label::default();
        let is_final = self.machine.is_final(slots);
        let finale = if is_final { self.machine.finale(slots) } else { Vec::new() };
        finale.iter().filter_map(Outcome::failure).for_each(|failure| label.add_failure(failure));
        if is_final && self.judges(Property::RaceFree) {
            label.outcome = Some(self.outcome(slots));
        }
        label.observed =
            u32::from(self.observer.is_some_and(|observer| observer.rejects_end(slots, &finale)));
        label
    }

    pub fn outcome(&self, slots: &dyn Slots) -> Result<Vec<Value>, Failure> {
        self.machine
            .program
            .outcome
            .parts
            .iter()
            .map(|part| self.machine.query(part.function, &[], slots))
            .collect()
    }
}

impl Label {
    fn add_failure(&mut self, failure: &Failure) {
        if !self.failures.iter().any(|it| (it.kind, it.span) == (failure.kind, failure.span)) {
            self.failures.push(failure.clone());
        }
    }
}

/// The one thread without which this one cannot go on, because it holds a lock.
pub(crate) fn awaited_holder(outcomes: &[Outcome]) -> Option<usize> {
    let holder = |outcome: &Outcome| match outcome.end {
        End::Blocked(Wait::Lock { holder, certain: true, .. }) => holder,
        _ => None,
    };
    let first = holder(outcomes.first()?);
    first.filter(|_| outcomes.iter().all(|outcome| holder(outcome) == first))
}

impl System for Model<'_> {
    type Label = Label;

    fn map(&self) -> &SlotMap {
        &self.machine.map
    }

    fn initial(&self) -> Vec<State> {
        self.machine
            .start
            .states
            .iter()
            .filter_map(|initial| self.observed_start(initial))
            .collect()
    }

    fn actors(&self) -> usize {
        self.machine.actors.len()
    }

    fn sources(&self) -> usize {
        self.actors() + self.probes.len()
    }

    fn expand(&self, source: usize, slots: &dyn Slots) -> Expansion<Label> {
        let still = |label| Expansion { flags: 0, label, edges: Default::default() };
        let mut expansion = match self.machine.actors.get(source) {
            Some(&actor) => self.expand_actor(actor, slots),
            None => match self.probes.get(source - self.actors()) {
                Some(&probe) => still(self.probe(probe, slots)),
                None => still(self.probe_end(slots)),
            },
        };
        let label = &expansion.label;
        expansion.flags |=
            if label.buffer_full || !label.failures.is_empty() { flag::FAILS } else { 0 };
        expansion.flags |= if label.observed != 0 { flag::OBSERVED } else { 0 };
        expansion
    }

    fn family(&self, slot: Slot) -> Slot {
        let (map, program) = (&self.machine.map, self.machine.program);
        match map.kind(slot) {
            SlotKind::Cell(address) => {
                let variable = self.machine.static_variable(address);
                variable.map_or(slot, |variable| slot - (address.cell - variable.first))
            }
            SlotKind::Thread(thread) => {
                let body = |thread: usize| program.threads.get(thread).map(|it| it.body);
                map.thread((0..thread).find(|&first| body(first) == body(thread)).unwrap_or(thread))
            }
            _ => slot,
        }
    }

    fn reduction(&self) -> Reduction {
        self.reductions.engine.clone()
    }

    fn conflicts(&self, label: &Label) -> u64 {
        label.conflicts
    }

    fn naming_slots(&self) -> Vec<Slot> {
        (0..self.machine.map.object_count())
            .filter(|&slot| self.machine.can_name_threads(slot))
            .collect()
    }

    fn threads_in(&self, slot: Slot, value: &[Word]) -> Vec<usize> {
        let mut threads = Vec::new();
        self.machine.map_threads(slot, value, |thread| {
            threads.push(thread);
            thread
        });
        threads
    }

    fn renamed(&self, slot: Slot, value: &[Word], renaming: &[usize]) -> Value {
        self.machine.map_threads(slot, value, |thread| renaming[thread])
    }

    fn overgrown(
        &self,
        slot: Slot,
        values: &ValueTable,
        states: u64,
        crowded: &State,
    ) -> Option<Stopped> {
        if slot == self.machine.map.object_count() {
            self.growth.of_heap(self.machine, values, states, crowded)
        } else {
            self.growth.of_values(self.machine, slot, values, states)
        }
    }
}
