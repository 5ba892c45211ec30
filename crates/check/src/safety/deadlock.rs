//! The two kinds of deadlock: a circle of locks, and threads that are all stuck.

use crate::model::{Model, edge, flag};
use conc_explore::{Miss, Moves, Visit};
use conc_machine::Actor;
use hashbrown::HashSet;
use std::collections::VecDeque;

/// How far a thread is followed before its states are remembered.
const SHORT_SPIN: usize = 24;
/// How many states a worker remembers as not stuck.
const MOST_REMEMBERED: usize = 1 << 21;

/// The first circle of threads in which each waits for the next.
pub(crate) fn circle(
    threads: usize,
    waits_for: impl Fn(usize) -> Option<usize>,
) -> Option<Vec<usize>> {
    let onward =
        |start: usize| std::iter::successors(waits_for(start), |&thread| waits_for(thread));
    // A circle is found from its lowest member, so a walk ends at any thread that is no higher.
    let start = (0..threads)
        .find(|&start| onward(start).take(threads).find(|&it| it <= start) == Some(start))?;
    Some(std::iter::once(start).chain(onward(start).take_while(|&it| it != start)).collect())
}

pub(super) fn has_circle(visit: &Visit<Model>) -> bool {
    let waits_for = |thread: usize| visit.space.label(visit.sights[thread]).waits_for;
    let threads = visit.space.system.machine.map.threads();
    if threads > 64 {
        return circle(threads, waits_for).is_some();
    }
    // Keep the waiters that some waiter waits for, until none drops out.
    let waits =
        |thread: usize| u64::from(visit.sights[thread].flags & flag::WAITS_FOR_LOCK != 0) << thread;
    let mut waiters = (0..threads).fold(0, |waiters, thread| waiters | waits(thread));
    loop {
        let (mut awaited, mut rest) = (0, waiters);
        while rest != 0 {
            awaited |= 1 << waits_for(rest.trailing_zeros() as usize).unwrap_or(0);
            rest &= rest - 1;
        }
        if waiters & awaited == waiters {
            return waiters != 0;
        }
        waiters &= awaited;
    }
}

/// A thread, and a state that it comes to alone.
type Alone = (usize, Box<[u64]>);

/// Runs each thread alone, with time passing, to see whether any can do more than spin.
#[derive(Default)]
pub(super) struct Lookahead {
    moves: Moves,
    here: Vec<u64>,
    /// The state and layout that a long search is about. It is taken up again after a miss.
    subject: (Vec<u64>, u32),
    /// Each with the position of the one that it came from.
    reached: Vec<(Alone, Option<usize>)>,
    seen: HashSet<Alone>,
    queue: VecDeque<usize>,
    /// Without these, a long run of local steps would be followed again from each of its states.
    unstuck: HashSet<Alone>,
}

impl Lookahead {
    pub fn all_stuck(&mut self, visit: &Visit<Model>) -> Result<bool, Miss> {
        if visit.any & flag::ENABLED == 0 {
            return Ok(true);
        }
        let machine = visit.space.system.machine;
        let clock = machine
            .actors
            .last()
            .filter(|&&actor| actor == Actor::Clock)
            .map(|_| machine.actors.len() - 1);
        if self.subject.1 != visit.space.generation {
            *self =
                Lookahead { subject: (Vec::new(), visit.space.generation), ..Lookahead::default() };
        }
        if self.subject.0 != visit.state {
            let mut undecided = Vec::new();
            for thread in
                (0..machine.map.threads()).filter(|&it| visit.sights[it].flags & flag::ENABLED != 0)
            {
                match if clock.is_some() { None } else { self.is_stuck_soon(visit, thread)? } {
                    Some(false) => return Ok(false),
                    Some(true) => {}
                    None => undecided.push(thread),
                }
            }
            if undecided.is_empty() {
                return Ok(true);
            }
            self.subject.0 = visit.state.to_vec();
            self.reached =
                undecided.into_iter().map(|thread| ((thread, visit.state.into()), None)).collect();
            self.seen = self.reached.iter().map(|(alone, _)| alone.clone()).collect();
            self.queue = (0..self.reached.len()).collect();
        }
        let stuck = self.search(visit, clock)?;
        self.subject.0.clear();
        Ok(stuck)
    }

    /// Follows a thread that has one step at a time. `None` if that does not soon settle it.
    fn is_stuck_soon(&mut self, visit: &Visit<Model>, thread: usize) -> Result<Option<bool>, Miss> {
        self.here.clear();
        self.here.extend(visit.state);
        for _ in 0..SHORT_SPIN {
            self.moves.clear();
            let flags = visit.space.moves(&self.here, thread, &mut self.moves)?.flags;
            let mut steps = self.moves.iter();
            match (steps.next(), steps.next()) {
                _ if flags & flag::ACTIVE != 0 => return Ok(Some(false)),
                _ if flags & flag::ENABLED == 0 => return Ok(Some(true)),
                (Some((_, _, next)), None) if next.iter().eq(visit.state) => return Ok(Some(true)),
                (Some((_, _, next)), None) => {
                    self.here.iter_mut().zip(next).for_each(|(word, new)| *word = *new)
                }
                _ => break,
            }
        }
        Ok(None)
    }

    /// Breadth first over all the threads at once, so that an endless one hides no other's way out.
    fn search(&mut self, visit: &Visit<Model>, clock: Option<usize>) -> Result<bool, Miss> {
        while let Some(&at) = self.queue.front() {
            let alone @ (thread, state) = &self.reached[at].0;
            self.moves.clear();
            let flags = visit.space.moves(state, *thread, &mut self.moves)?.flags;
            let mut escapes = flags & flag::ACTIVE != 0 || self.unstuck.contains(alone);
            if let Some(clock) = clock.filter(|_| flags & flag::DELAYED != 0) {
                // If another thread's deadline holds up the clock, running alone shows nothing.
                escapes |=
                    visit.space.moves(state, clock, &mut self.moves)?.flags & flag::ENABLED == 0;
            }
            if escapes {
                self.remember_way_to(at);
                return Ok(false);
            }
            let thread = *thread;
            self.queue.pop_front();
            for (_, _, next) in
                self.moves.iter().filter(|(_, flags, _)| flags & edge::TRANSIENT == 0)
            {
                if self.seen.insert((thread, next.into())) {
                    self.queue.push_back(self.reached.len());
                    self.reached.push(((thread, next.into()), Some(at)));
                }
            }
        }
        Ok(true)
    }

    fn remember_way_to(&mut self, end: usize) {
        let way: Vec<usize> = std::iter::successors(Some(end), |&at| self.reached[at].1).collect();
        if way.len() > SHORT_SPIN {
            if self.unstuck.len() > MOST_REMEMBERED {
                self.unstuck.clear();
            }
            self.unstuck.extend(way.into_iter().map(|at| self.reached[at].0.clone()));
        }
    }
}
