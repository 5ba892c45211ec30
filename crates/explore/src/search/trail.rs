//! Finding the way to a finding.
//!
//! The search keeps no parents. So this one runs again, on one thread and in a fixed order, only as
//! far as it must. Its path is the first of the shortest, whatever the workers did.

use super::expand::{Expander, Keep};
use super::{Inspector, Path, Search, pack_initial, repack_all};
use crate::reduce::Sorter;
use crate::visited::Visited;
use crate::{Budget, Buffer, Moves, Space, Stop, System};
use conc_results::Progress;
use std::collections::{BTreeMap, BTreeSet};

const NO_PARENT: u32 = u32::MAX;

impl<S: System, F: Clone + Ord + Send> Search<'_, S, F> {
    /// A shortest path to each of these findings. It forgets the visited states, to make room.
    pub fn paths<I: Inspector<S, Finding = F>>(
        &mut self,
        inspector: &I,
        wanted: BTreeSet<F>,
    ) -> Result<BTreeMap<F, Path>, Stop> {
        self.visited = None;
        shortest_paths(&mut self.space, inspector, wanted, self.budget)
    }
}

/// A violation that was found must be shown, so this heeds no limit but that on memory.
pub(crate) fn shortest_paths<'s, S: System, I: Inspector<S>>(
    space: &mut Space<'s, S>,
    inspector: &I,
    mut wanted: BTreeSet<I::Finding>,
    budget: &'s Budget,
) -> Result<BTreeMap<I::Finding, Path>, Stop> {
    let mut visited = Visited::new(space.words(), space.generation, budget)?;
    let (mut queue, mut parents) = (Buffer::new(budget), Buffer::new(budget));
    for state in pack_initial(space, &space.system.initial())?.chunks_exact(space.words()) {
        if visited.insert(state)? {
            queue.extend(state)?;
            parents.push(NO_PARENT)?;
        }
    }
    let mut expander = Expander::new(space.system);
    let (mut done, mut ends) = (0, Vec::new());
    while !wanted.is_empty() {
        let words = space.words();
        if done == parents.len() {
            return Err(Stop::Fault("a finding cannot be found again"));
        }
        if parents.len() >= NO_PARENT as usize {
            return Err(Stop::Memory);
        }
        let miss = expander.expand(space, inspector, &queue[done * words..], &mut Keep);
        let first_found = expander.findings.drain(..).filter(|(_, finding)| wanted.remove(finding));
        ends.extend(first_found.map(|(at, finding)| (finding, done + at)));
        expander.successors().chunks_exact(words).for_each(|successor| visited.prefetch(successor));
        let mut start = 0;
        for &end in &expander.ends {
            for successor in expander.successors()[start..end as usize].chunks_exact(words) {
                if visited.insert(successor)? {
                    queue.extend(successor)?;
                    parents.push(done as u32)?;
                }
            }
            (start, done) = (end as usize, done + 1);
        }
        if let Some(repacking) = miss
            .map(|miss| space.learn(miss, |state| visited.prefetch(state)))
            .transpose()?
            .flatten()
        {
            visited.repack(&repacking, space.generation)?;
            repack_all(&mut queue, &repacking, budget)?;
        }
        budget.report(Progress {
            phase: "building traces",
            states: parents.len() as u64,
            ..Progress::default()
        });
    }
    drop(visited);

    let words = space.words();
    let parent = |&at: &usize| (parents[at] != NO_PARENT).then_some(parents[at] as usize);
    let path_to = |(finding, end)| {
        let mut states: Vec<&[u64]> = std::iter::successors(Some(end), parent)
            .map(|at| &queue[at * words..][..words])
            .collect();
        states.reverse();
        Ok((finding, path_through(space, &states, budget)?))
    };
    ends.into_iter().map(path_to).collect()
}

fn path_through<S: System>(
    space: &Space<S>,
    states: &[&[u64]],
    budget: &Budget,
) -> Result<Path, Stop> {
    // A trace in words takes several times the room of its states.
    let state_bytes = size_of_val(space.unpack(states[0]).as_slice()) + 512;
    budget.charge().set((state_bytes * states.len()) as u64)?;
    let (mut moves, mut sights, mut sorter) = (Moves::default(), Vec::new(), Sorter::default());
    // Under symmetry each state is a representative. This gives the true name of each of its threads.
    let mut names: Vec<usize> = (0..space.system.actors()).collect();
    let threads = space.system.map().threads();
    let mut path = Path { states: vec![space.unpack(states[0])], ..Path::default() };
    for pair in states.windows(2) {
        const LOST: Stop = Stop::Fault("a step of a path cannot be found again");
        space.all_moves(pair[0], &mut moves, &mut sights).map_err(|_| LOST)?;
        let arrives = |&(_, _, target): &(usize, u32, &[u64])| {
            let mut target = target.to_vec();
            space.canonicalise(&mut target, &mut sorter).is_ok() && target == pair[1]
        };
        let (actor, flags, _) = moves.iter().find(arrives).ok_or(LOST)?;
        path.steps.push((names[actor], flags));
        let before = names.clone();
        sorter.renaming.iter().zip(before).for_each(|(&new, name)| names[new] = name);
        path.states.push(space.permuted(&space.unpack(pair[1]), &names[..threads]));
    }
    Ok(path)
}
