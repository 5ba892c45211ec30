//! A run into a fair cycle and once around it.

use super::components::{Components, FairStates};
use super::rules::Rules;
use super::{Expanded, Graph, Question, Tally};
use crate::search::trail::shortest_paths;
use crate::visited::Places;
use crate::{Inspector, Miss, Path, Search, Stop, System, Visit, Watch, flag};
use hashbrown::HashMap;
use std::collections::{BTreeSet, VecDeque};

const LOST: Stop = Stop::Fault("a fair cycle cannot be found again");

/// Actor, flags and the place of the target.
type Step = (usize, u32, usize);

/// Finds the states of fair components.
struct Entrance<'a>(&'a Places<'a>, &'a FairStates<'a>);

impl<S: System> Inspector<S> for Entrance<'_> {
    type Finding = ();
    type Scratch = ();

    fn watch(&self) -> Watch {
        Watch { present: flag::ALIVE, twice: 0, absent: [flag::ALIVE; 3] }
    }

    fn inspect(&self, visit: &Visit<S>, (): &mut (), found: &mut Vec<()>) -> Result<(), Miss> {
        found.extend(self.0.find(visit.state).and_then(|place| self.1.component(place)).map(drop));
        Ok(())
    }

    fn is_settled(&self, found: &BTreeSet<()>) -> bool {
        !found.is_empty()
    }
}

impl<S: System, F> Search<'_, S, F> {
    /// For a question that has a cycle: a shortest way to one, and a short way around.
    pub fn lasso(&mut self, question: &Question) -> Result<Path, Stop> {
        let places = self.visited.as_mut().ok_or(LOST)?.places();
        let rules = Rules::new(&self.space, self.states);
        let fair =
            Components::all_fair(&Graph::new(&self.space, &places, question, &rules, self.budget))?;
        let stems = shortest_paths(
            &mut self.space,
            &Entrance(&places, &fair),
            BTreeSet::from([()]),
            self.budget,
        )?;
        let mut path = stems.into_values().next().ok_or(LOST)?;
        let entry = path
            .states
            .last()
            .and_then(|state| places.find(&self.space.pack(state)?))
            .ok_or(LOST)?;

        let graph = Graph::new(&self.space, &places, question, &rules, self.budget);
        let mut walk = Walk {
            graph: &graph,
            fair: &fair,
            entry,
            steps: Vec::new(),
            tally: Tally::new(question),
        };
        walk.go_round()?;
        path.loop_from = Some(path.steps.len());
        for (actor, flags, target) in walk.steps {
            path.steps.push((actor, flags));
            path.states.push(self.space.unpack(places.state(target)));
        }
        Ok(path)
    }
}

/// A walk inside one fair component, from the state by which it was entered.
struct Walk<'w, 'a, 's, S: System> {
    graph: &'w Graph<'a, 's, S>,
    fair: &'w FairStates<'s>,
    entry: usize,
    steps: Vec<Step>,
    tally: Tally<'a>,
}

impl<S: System> Walk<'_, '_, '_, S> {
    fn here(&self) -> usize {
        self.steps.last().map_or(self.entry, |&(_, _, place)| place)
    }

    /// Heads for the nearest thing that is still lacking, and when nothing is, for the entry.
    fn go_round(&mut self) -> Result<(), Stop> {
        let mut expanded = Expanded::default();
        self.graph.expand(self.entry, &mut expanded, |_| ())?;
        self.tally.add_state(&expanded.sights);
        loop {
            let tally = &self.tally;
            let lacking =
                !tally.is_weakly_fair() || (0..tally.moved.len()).any(|it| tally.passes_over(it));
            if !lacking && !self.steps.is_empty() && self.here() == self.entry {
                return Ok(());
            }
            for step in self.way_on(lacking)? {
                self.graph.expand(step.2, &mut expanded, |_| ())?;
                self.tally.add_state(&expanded.sights);
                self.tally.add_step(step.0, step.1);
                self.steps.push(step);
            }
        }
    }

    fn way_on(&self, lacking: bool) -> Result<Vec<Step>, Stop> {
        let (tally, question, start) = (&self.tally, self.graph.question, self.here());
        let meets_need =
            |actor, edge, state| question.needs_met(actor, edge, state) & !tally.needs != 0;
        let mut came_by: HashMap<usize, (usize, Step)> = HashMap::new();
        let way_to = |came_by: &HashMap<usize, (usize, Step)>, end: usize, last: Option<Step>| {
            let earlier = std::iter::successors(came_by.get(&end), |(from, _)| came_by.get(from));
            let mut steps: Vec<Step> =
                last.into_iter().chain(earlier.map(|&(_, step)| step)).collect();
            steps.reverse();
            steps
        };
        let mut charge = self.graph.budget.charge();
        let (mut queue, mut expanded) = (VecDeque::from([start]), Expanded::default());
        while let Some(place) = queue.pop_front() {
            charge.set(3 * came_by.allocation_size() as u64)?;
            self.graph.expand(place, &mut expanded, |_| ())?;
            let state_helps = |(actor, sight): (usize, &crate::Sight)| {
                meets_need(actor, 0, sight.flags)
                    || tally.neglects(actor) && sight.flags & flag::OBLIGED == 0
            };
            if expanded.sights.iter().enumerate().any(state_helps) {
                return Ok(way_to(&came_by, place, None));
            }
            let inside =
                |step: &&Step| self.fair.component(step.2) == self.fair.component(self.entry);
            for &step @ (actor, flags, target) in expanded.steps.iter().filter(inside) {
                let helps = tally.neglects(actor)
                    || tally.passes_over(actor)
                    || meets_need(actor, flags, 0);
                if helps || !lacking && target == self.entry {
                    return Ok(way_to(&came_by, place, Some(step)));
                }
                if target != start && came_by.try_insert(target, (place, step)).is_ok() {
                    queue.push_back(target);
                }
            }
        }
        Err(LOST)
    }
}
