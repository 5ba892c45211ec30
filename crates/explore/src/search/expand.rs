//! The inner loop: from packed states to their packed successors.

use super::{Inspector, Visit};
use crate::space::cache::{Cache, Kind};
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
                } else {
                    self.expand_slowly(space, state, source, &mut filled)?
                };
                twice |= any & sight.flags;
                any |= sight.flags;
                self.sights[source] = sight;
            }
            let lacks = watch.absent.iter().fold(false, |lacks, group| lacks | (any & group == 0));
            if lacks | ((any & watch.present) | (twice & watch.twice) != 0) {
                self.found_here.clear();
                let visit = Visit { space, state, sights: &self.sights, any, twice };
                inspector.inspect(&visit, &mut self.scratch, &mut self.found_here)?;
                self.findings
                    .extend(self.found_here.drain(..).map(|finding| (self.ends.len(), finding)));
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

    #[inline]
    fn make_room(&mut self, words: usize) {
        if self.room.len() < words {
            self.room.resize(words + words / 2, 0);
        }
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
        self.make_room(*filled + self.moves.targets.len() + self.sights.len() * state.len().min(2));
        for (&(_, flags), target) in
            self.moves.steps.iter().zip(self.moves.targets.chunks_exact(state.len()))
        {
            if flags & edge::DUPLICATE == 0 {
                self.room[*filled..*filled + target.len()].copy_from_slice(target);
                *filled += target.len();
            }
        }
        Ok(sight)
    }
}
