//! The reductions that need the engine's help. The system says what is safe; see
//! `docs/reductions/` for why.

mod ignoring;
mod symmetry;

pub(crate) use ignoring::{can_loop, ignoring_states};
pub(crate) use symmetry::Sorter;

use crate::{Miss, Moves, Sight, Space, System, flag};
use std::ops::Range;

/// What a system allows the search to leave out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reduction {
    /// Follow only the steps of a stubborn set of actors. There are then at most 64.
    pub stubborn_sets: bool,
    /// The threads of each are interchangeable.
    pub families: Vec<Range<usize>>,
    /// The search is of use only if no thread can go round a cycle.
    pub needs_acyclic: bool,
}

impl Reduction {
    /// Whether successors differ from the system's own.
    pub(crate) fn is_active(&self) -> bool {
        self.stubborn_sets || !self.families.is_empty()
    }
}

/// For some states: their steps, how many of those are followed, and how many sources merge theirs.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pruning {
    pub states: u64,
    pub offered: u64,
    pub followed: u64,
    pub merged: u64,
}

impl std::ops::AddAssign for Pruning {
    fn add_assign(&mut self, other: Pruning) {
        self.states += other.states;
        self.offered += other.offered;
        self.followed += other.followed;
        self.merged += other.merged;
    }
}

impl<S: System> Space<'_, S> {
    /// Replaces `moves` by the steps that the reduced search follows, and `sights` by what the
    /// actors say.
    pub(crate) fn reduced_moves(
        &self,
        state: &[u64],
        moves: &mut Moves,
        sights: &mut Vec<Sight>,
    ) -> Result<Pruning, Miss> {
        self.all_moves(state, moves, sights)?;
        let offered = moves.steps.len() as u64;
        if self.reduction.stubborn_sets && offered > 1 && !self.unreduced.contains(state) {
            let chosen = self.stubborn_set(moves, sights);
            moves.retain(|actor| chosen >> actor & 1 != 0);
        }
        if !self.reduction.families.is_empty() {
            for target in moves.targets.chunks_exact_mut(state.len()) {
                self.canonicalise(target, &mut moves.sorter)?;
            }
        }
        let merged = sights.iter().filter(|sight| sight.flags & flag::MERGED != 0).count() as u64;
        Ok(Pruning { states: 1, offered, followed: moves.steps.len() as u64, merged })
    }

    /// Of the closures of one actor under conflict, the first with the fewest actors that can move.
    /// One that only advances comes before one that closes a loop, which might ignore the others.
    fn stubborn_set(&self, moves: &Moves, sights: &[Sight]) -> u64 {
        let movers = moves.steps.iter().fold(0u64, |movers, &(actor, _)| movers | 1 << actor);
        let everybody = u64::MAX >> (64 - sights.len());
        let (mut conflicts, mut looping) = ([0; 64], 0);
        for (actor, &sight) in sights.iter().enumerate() {
            conflicts[actor] = self.system.conflicts(self.label(sight)) & everybody;
            looping |= u64::from(sight.flags & flag::ADVANCING == 0) << actor;
        }
        let mut best = (u32::MAX, everybody);
        for seed in (0..sights.len()).filter(|seed| movers >> seed & 1 != 0) {
            let (mut set, mut open) = (1u64 << seed, 1u64 << seed);
            while open != 0 && set & movers != movers {
                let added = conflicts[open.trailing_zeros() as usize] & !set;
                (set, open) = (set | added, open & (open - 1) | added);
            }
            let cost = 2 * (set & movers).count_ones() + u32::from(set & movers & looping != 0);
            if cost < best.0 {
                best = (cost, set);
            }
        }
        best.1
    }
}
