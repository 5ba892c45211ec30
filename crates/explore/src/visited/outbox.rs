//! A worker's successors on their way into the visited set.
//!
//! Waiting for memory is most of a search, so each state's line is asked for as soon as the state
//! is made, and probed only once a whole batch has been. New states come out in the order in which
//! they went in. That keeps siblings together, and so their common successors close in time: a
//! small cache of recent states then spares a third to a half of all probes.

use super::Visited;
use super::probe::prefetch_address;
use crate::{Budget, Buffer, Stop};

/// The words of the cache of recent states.
const RECENT_WORDS: usize = 1 << 14;
/// The states in a batch, for each shard.
const BATCH_PER_SHARD: usize = 128;
const MOST_BATCH_WORDS: usize = 1 << 14;

/// A state of the batch.
#[derive(Clone, Copy, Default)]
pub(super) struct Parcel {
    /// The high half of its hash; inside a shard, the home that it is to try next.
    pub home: u32,
    pub position: u32,
}

pub(crate) struct Outbox<'b> {
    /// The table that it is set up for.
    seed: Option<u64>,
    recent: Buffer<'b, u64>,
    batch: Buffer<'b, u64>,
    count: usize,
    capacity: usize,
    /// For each shard, room for the whole batch.
    parcels: Buffer<'b, Parcel>,
    filled: Vec<usize>,
    /// For each shard, where its lines were when last seen, and how many.
    targets: Vec<(usize, usize)>,
    is_new: Vec<bool>,
    /// The states that were new.
    pub fresh: Buffer<'b, u64>,
}

impl<'b> Outbox<'b> {
    pub fn new(budget: &'b Budget) -> Outbox<'b> {
        Outbox {
            seed: None,
            recent: Buffer::new(budget),
            batch: Buffer::new(budget),
            count: 0,
            capacity: 0,
            parcels: Buffer::new(budget),
            filled: Vec::new(),
            targets: Vec::new(),
            is_new: Vec::new(),
            fresh: Buffer::new(budget),
        }
    }

    pub fn is_aimed(&self) -> bool {
        self.seed.is_some()
    }

    /// If it was set up for another table, it must be empty.
    pub fn aim_at(&mut self, visited: &Visited) -> Result<(), Stop> {
        if self.seed.replace(visited.hasher.seed) != Some(visited.hasher.seed) {
            let (shards, words) = (visited.shards.len(), visited.words);
            self.capacity = (BATCH_PER_SHARD * shards).min(MOST_BATCH_WORDS / words).max(1);
            self.recent.truncate(0);
            self.recent.resize(recent_states(words) * words, 0)?;
            self.batch.resize(self.capacity * words, 0)?;
            self.parcels.resize(self.capacity * shards, Parcel::default())?;
            (self.filled, self.targets) = (vec![0; shards], vec![(0, 0); shards]);
            self.is_new = vec![false; self.capacity];
        }
        Ok(())
    }

    /// `W` is the length of a state, or 0 for any length.
    #[inline(always)]
    pub fn send<const W: usize>(
        &mut self,
        visited: &Visited,
        mut states: &[u64],
    ) -> Result<(), Stop> {
        let words = if W == 0 { visited.words } else { W };
        while states.len() > (self.capacity - self.count) * words {
            let fitting;
            (fitting, states) = states.split_at((self.capacity - self.count) * words);
            self.stage::<W>(visited, fitting);
            self.flush(visited)?;
        }
        self.stage::<W>(visited, states);
        Ok(())
    }

    /// A recent state is written like any other, and only not counted, so that nothing branches.
    #[inline(always)]
    fn stage<const W: usize>(&mut self, visited: &Visited, states: &[u64]) {
        let (words, hasher) = (if W == 0 { visited.words } else { W }, visited.hasher);
        let (recent, batch, parcels) =
            (&mut self.recent[..], &mut self.batch[..], &mut self.parcels[..]);
        let (mut count, home_bytes) =
            (self.count, super::shard::home_words(words) * size_of::<u64>());
        for state in states.chunks_exact(words) {
            let hash = hasher.hash(state);
            let shard = hasher.shard(hash);
            let (address, homes) = self.targets[shard];
            let line = address + super::shard::home_among(homes, (hash >> 32) as u32) * home_bytes;
            prefetch_address(line);
            // A line holds so few wider states that the next one is often needed too.
            if W != 1 {
                prefetch_address(line + 64);
            }
            let cached = &mut recent
                [((hash >> 32) as usize & (recent_states(words) - 1)) * words..][..words];
            let is_unseen =
                cached.iter().zip(state).fold(0, |differing, (old, new)| differing | (old ^ new))
                    != 0;
            cached.copy_from_slice(state);
            batch[count * words..][..words].copy_from_slice(state);
            parcels[shard * self.capacity + self.filled[shard]] =
                Parcel { home: (hash >> 32) as u32, position: count as u32 };
            self.filled[shard] += usize::from(is_unseen);
            count += usize::from(is_unseen);
        }
        self.count = count;
    }

    /// Delivers the batch. It waits for a shard only once the free ones have had their share.
    #[inline(never)]
    pub fn flush(&mut self, visited: &Visited) -> Result<(), Stop> {
        for waits in [false, true] {
            for (at, shard) in visited.shards.iter().enumerate() {
                let lock = || if waits { Some(shard.lock()) } else { shard.0.try_lock().ok() };
                let Some(mut shard) = (self.filled[at] > 0).then(lock).flatten() else { continue };
                let parcels =
                    &mut self.parcels[at * self.capacity..][..std::mem::take(&mut self.filled[at])];
                shard.insert_all(&self.batch, parcels, &mut self.is_new)?;
                self.targets[at] = shard.target();
            }
        }
        let count = std::mem::take(&mut self.count);
        let kept = match visited.words {
            1 => keep(&mut self.batch, &self.is_new[..count], 1),
            2 => keep(&mut self.batch, &self.is_new[..count], 2),
            words => keep(&mut self.batch, &self.is_new[..count], words),
        };
        self.fresh.extend(&self.batch[..kept])
    }
}

#[inline(always)]
fn recent_states(words: usize) -> usize {
    1 << (RECENT_WORDS / words).max(1).ilog2()
}

/// Moves the wanted states to the front, and returns how many words they fill.
#[inline(always)]
fn keep(states: &mut [u64], wanted: &[bool], words: usize) -> usize {
    let mut filled = 0;
    for (at, &is_wanted) in wanted.iter().enumerate() {
        states.copy_within(at * words..(at + 1) * words, filled);
        filled += words * usize::from(is_wanted);
    }
    filled
}
