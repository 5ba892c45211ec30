//! The inner loop: from packed states to their packed successors.

use super::{Inspector, Visit};
use crate::reduce::Pruning;
use crate::space::cache::{Cache, Entry, Kind};
use crate::{Miss, Moves, Sight, Space, System, edge, flag};

/// A batch ends after this many states, or once its successors fill this many words.
const BATCH: usize = 256;
/// A sink gets successors as soon as they fill this many words, so that the memory that it asks for
/// arrives while more are made.
const HANDFUL: usize = 16;

/// Takes successors away as they are made.
pub(super) trait Sink {
    const TAKES: bool = true;

    fn take<const W: usize>(&mut self, successors: &[u64]);
}

/// Leaves them in the expander.
pub(super) struct Keep;

impl Sink for Keep {
    const TAKES: bool = false;

    fn take<const W: usize>(&mut self, _: &[u64]) {}
}

/// One thread's means of expanding states, and what it has found.
pub(super) struct Expander<I: Inspector<S>, S: System> {
    /// Longer than `filled`, so that a successor can be written before it is known to count.
    room: Vec<u64>,
    filled: usize,
    /// For each state expanded, where its successors end, unless a sink took them.
    pub ends: Vec<u32>,
    /// Each with the position of its state in the batch.
    pub findings: Vec<(usize, I::Finding)>,
    found_here: Vec<I::Finding>,
    /// Since this was last taken.
    pub pruning: Pruning,
    sights: Vec<Sight>,
    moves: Moves,
    scratch: I::Scratch,
}

impl<I: Inspector<S>, S: System> Expander<I, S> {
    pub fn new(system: &S) -> Expander<I, S> {
        Expander {
            room: Vec::new(),
            filled: 0,
            ends: Vec::new(),
            findings: Vec::new(),
            found_here: Vec::new(),
            pruning: Pruning::default(),
            sights: vec![Sight::default(); system.sources()],
            moves: Moves::default(),
            scratch: I::Scratch::default(),
        }
    }

    pub fn successors(&self) -> &[u64] {
        &self.room[..self.filled]
    }

    /// Expands the first few states, as many as `ends` then counts. A miss is the next state's.
    pub fn expand(
        &mut self,
        space: &Space<S>,
        inspector: &I,
        states: &[u64],
        sink: &mut impl Sink,
    ) -> Option<Miss> {
        self.filled = 0;
        self.ends.clear();
        self.findings.clear();
        let result = match space.words() {
            _ if space.reduction.is_active() => self.expand_reduced(space, inspector, states),
            1 => self.expand_batch::<1, _>(space, inspector, states, sink),
            2 => self.expand_batch::<2, _>(space, inspector, states, sink),
            _ => self.expand_batch::<0, _>(space, inspector, states, sink),
        };
        sink.take::<0>(self.successors());
        result.err()
    }

    /// `W` is the length of a state, or 0 for any length.
    fn expand_batch<const W: usize, K: Sink>(
        &mut self,
        space: &Space<S>,
        inspector: &I,
        states: &[u64],
        sink: &mut K,
    ) -> Result<(), Miss> {
        let words = if W == 0 { space.words() } else { W };
        let (sources, watch) = (self.sights.len(), inspector.watch());
        let entries = &space.cache.entries[..];
        let roots = &entries[Cache::root(0)..][..sources];
        for state in states.chunks_exact(words).take(BATCH) {
            let mut filled = self.filled;
            self.make_room(filled + sources * W);
            let (mut any, mut twice) = (0, 0);
            for (source, root) in roots.iter().enumerate() {
                let mut entry = &entries[entries[root.child::<W>(state)].child::<W>(state)];
                while entry.kind == Kind::Branch {
                    entry = &entries[entry.child::<W>(state)];
                }
                let sight = if entry.kind as u8 <= Kind::Plain as u8 {
                    if W != 0 {
                        let (successor, xor) = (&mut self.room[filled..filled + W], entry.xor());
                        (0..W).for_each(|word| successor[word] = state[word] ^ xor[word]);
                        filled += W * entry.kind as usize;
                    }
                    Sight { flags: entry.flags(), label: entry.label() }
                } else if W != 0
                    && entry.kind == Kind::Relinking
                    && self.relink::<W>(space, state, entry, filled)?
                {
                    filled += W;
                    Sight { flags: entry.flags(), label: entry.label() }
                } else {
                    self.expand_slowly(space, state, source, &mut filled)?
                };
                twice |= any & sight.flags;
                any |= sight.flags;
                self.sights[source] = sight;
            }
            if watch.notices(any, twice) {
                self.inspect(space, inspector, state, any, twice)?;
            }
            if any & flag::ALIVE != 0 {
                self.filled = filled;
            }
            self.ends.push(self.filled as u32);
            if K::TAKES && self.filled >= HANDFUL {
                sink.take::<W>(self.successors());
                self.filled = 0;
            } else if self.filled >= BATCH {
                break;
            }
        }
        Ok(())
    }

    fn expand_reduced(
        &mut self,
        space: &Space<S>,
        inspector: &I,
        states: &[u64],
    ) -> Result<(), Miss> {
        for state in states.chunks_exact(space.words()).take(BATCH) {
            let pruning = space.reduced_moves(state, &mut self.moves, &mut self.sights)?;
            for probe in space.system.actors()..space.system.sources() {
                self.sights.push(space.moves(state, probe, &mut self.moves)?);
            }
            let (any, twice) = self
                .sights
                .iter()
                .fold((0, 0), |(any, twice), it| (any | it.flags, twice | any & it.flags));
            if inspector.watch().notices(any, twice) {
                self.inspect(space, inspector, state, any, twice)?;
            }
            self.pruning += pruning;
            self.filled = self.take_moves(self.filled, state.len());
            self.ends.push(self.filled as u32);
            if self.filled >= BATCH {
                break;
            }
        }
        Ok(())
    }

    fn inspect(
        &mut self,
        space: &Space<S>,
        inspector: &I,
        state: &[u64],
        any: u32,
        twice: u32,
    ) -> Result<(), Miss> {
        self.found_here.clear();
        let visit = Visit { space, state, sights: &self.sights, any, twice };
        inspector.inspect(&visit, &mut self.scratch, &mut self.found_here)?;
        if !self.found_here.is_empty() {
            self.findings
                .extend(self.found_here.drain(..).map(|finding| (self.ends.len(), finding)));
        }
        Ok(())
    }

    #[inline]
    fn make_room(&mut self, words: usize) {
        if self.room.len() < words {
            self.room.resize(words + words / 2, 0);
        }
    }

    /// Writes the successor, unless the step may be idle.
    #[inline(never)]
    fn relink<const W: usize>(
        &mut self,
        space: &Space<S>,
        state: &[u64],
        leaf: &Entry,
        at: usize,
    ) -> Result<bool, Miss> {
        let successor = &mut self.room[at..at + W];
        (0..W).for_each(|word| successor[word] = state[word] ^ leaf.xor()[word]);
        space.renumber(successor, &mut self.moves.numbering)?;
        Ok(!space.differs_only_for_observers(successor, state))
    }

    #[inline(never)]
    fn expand_slowly(
        &mut self,
        space: &Space<S>,
        state: &[u64],
        source: usize,
        filled: &mut usize,
    ) -> Result<Sight, Miss> {
        self.moves.clear();
        let sight = space.moves(state, source, &mut self.moves)?;
        *filled = self.take_moves(*filled, state.len());
        Ok(sight)
    }

    /// Appends the targets of `moves`, and leaves room for a plain step of every source.
    #[inline]
    fn take_moves(&mut self, mut filled: usize, words: usize) -> usize {
        self.make_room(filled + self.moves.targets.len() + self.sights.len() * words.min(2));
        for (at, &(_, flags)) in self.moves.steps.iter().enumerate() {
            if flags & edge::DUPLICATE == 0 {
                let target = &self.moves.targets[at * words..][..words];
                self.room[filled..].iter_mut().zip(target).for_each(|(word, new)| *word = *new);
                filled += words;
            }
        }
        filled
    }
}
