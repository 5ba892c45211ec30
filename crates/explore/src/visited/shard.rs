//! One part of the visited set: whole packed states, in open addressing.
//!
//! A narrow state's home is a cache line, which fills from its start. A wide state's is one place.

use super::Hasher;
use super::pages::Pages;
use super::probe::{LINE, Portable, Scanner, prefetch};
use crate::space::layout::NARROW;
use crate::{Budget, Buffer, Stop};

/// How many states ahead a batch prefetches.
const LOOKAHEAD: usize = 24;

pub(crate) struct Shard<'b> {
    pub cells: Pages<'b, u64>,
    pub count: usize,
    words: usize,
    /// The words of a home.
    stride: usize,
    homes: usize,
    /// The size that it would have, but for rounding.
    nominal: f64,
    hasher: Hasher,
    budget: &'b Budget,
}

impl<'b> Shard<'b> {
    /// It grows by this factor once it is four fifths full. A smaller one saves memory, and costs
    /// time in moving states.
    pub const GROWTH: f64 = 1.7;

    pub fn new(
        words: usize,
        nominal: f64,
        hasher: Hasher,
        budget: &'b Budget,
    ) -> Result<Shard<'b>, Stop> {
        let stride = if words <= NARROW { LINE } else { words };
        let homes = (Pages::<u64>::fitting((nominal * words as f64) as usize) / stride).max(2);
        Ok(Shard {
            cells: Pages::zeroed(homes * stride, budget)?,
            count: 0,
            words,
            stride,
            homes,
            nominal,
            hasher,
            budget,
        })
    }

    pub fn places(&self) -> usize {
        self.cells.len() / self.words
    }

    #[inline(always)]
    pub fn home(&self, hash: u64) -> usize {
        home_among(self.homes, hash) * self.stride
    }

    /// The first word of the state, or else of the place where it would go.
    #[inline]
    pub fn find(&self, state: &[u64], hash: u64) -> Result<usize, usize> {
        let (cells, mut at) = (&self.cells[..], self.home(hash));
        loop {
            if cells[at] == state[0] && cells[at + 1..at + state.len()].iter().eq(&state[1..]) {
                return Ok(at);
            }
            if cells[at] == 0 {
                return Err(at);
            }
            at = if at + state.len() == cells.len() { 0 } else { at + state.len() };
        }
    }

    /// Returns whether the state is new.
    #[inline]
    pub fn insert(&mut self, state: &[u64], hash: u64) -> Result<bool, Stop> {
        self.reserve(1)?;
        let Err(at) = self.find(state, hash) else { return Ok(false) };
        self.cells[at..at + state.len()].copy_from_slice(state);
        self.count += 1;
        Ok(true)
    }

    /// Inserts the states, and appends the new ones to `fresh`.
    pub fn insert_all(
        &mut self,
        states: &mut [u64],
        fresh: &mut Buffer<u64>,
    ) -> Result<usize, Stop> {
        self.reserve(states.len() / self.words)?;
        let new = self.keep_new(states);
        fresh.extend(&states[..new * self.words])?;
        Ok(new)
    }

    /// Inserts the states, moves the new ones to the front, and counts them. There must be room.
    fn keep_new(&mut self, states: &mut [u64]) -> usize {
        #[cfg(target_arch = "x86_64")]
        let avx2 = super::probe::Avx2::detect();
        #[cfg(not(target_arch = "x86_64"))]
        let avx2 = None::<()>;
        let new = match (self.words, avx2) {
            #[cfg(target_arch = "x86_64")]
            (1, Some(avx2)) => avx2.run(
                #[inline(always)]
                || self.keep_new_narrow::<1>(states, avx2),
            ),
            #[cfg(target_arch = "x86_64")]
            (2, Some(avx2)) => avx2.run(
                #[inline(always)]
                || self.keep_new_narrow::<2>(states, avx2),
            ),
            (1, _) => self.keep_new_narrow::<1>(states, Portable),
            (2, _) => self.keep_new_narrow::<2>(states, Portable),
            _ => self.keep_new_wide(states),
        };
        self.count += new;
        new
    }

    /// No branch depends on whether a state is new, which the processor could not predict.
    #[inline(always)]
    fn keep_new_narrow<const W: usize>(
        &mut self,
        states: &mut [u64],
        scanner: impl Scanner,
    ) -> usize {
        let hasher = self.hasher;
        let (lines, states) = (self.cells.as_chunks_mut::<LINE>().0, states.as_chunks_mut::<W>().0);
        let firsts = if W == 1 { 0xff } else { 0x55 };
        let mut homes = [0; 32];
        let mut new = 0;
        for ahead in 0..states.len() + LOOKAHEAD {
            if let Some(state) = states.get(ahead) {
                homes[ahead % 32] = home_among(lines.len(), hasher.hash(state));
                prefetch(lines, homes[ahead % 32]);
            }
            let Some(at) = ahead.checked_sub(LOOKAHEAD) else { continue };
            let (state, mut home) = (states[at], homes[at % 32]);
            loop {
                let line = &mut lines[home];
                let (equal, empty) = scanner.scan(line, [state[0], state[W - 1]]);
                let equal = equal & equal >> (W - 1) & firsts;
                let candidates = equal | empty & firsts;
                if candidates != 0 {
                    let place = candidates.trailing_zeros() as usize % LINE / W;
                    line.as_chunks_mut::<W>().0[place] = state;
                    states[new] = state;
                    new += usize::from(equal == 0);
                    break;
                }
                home = if home + 1 == lines.len() { 0 } else { home + 1 };
            }
        }
        new
    }

    fn keep_new_wide(&mut self, states: &mut [u64]) -> usize {
        let (words, mut new) = (self.words, 0);
        let (mut hashes, count) = ([0; 32], states.len() / words);
        for ahead in 0..count + LOOKAHEAD {
            if ahead < count {
                hashes[ahead % 32] = self.hasher.hash(&states[ahead * words..][..words]);
                let home = self.home(hashes[ahead % 32]);
                prefetch(&self.cells, home);
                prefetch(&self.cells, home + LINE);
            }
            let Some(at) = ahead.checked_sub(LOOKAHEAD) else { continue };
            let state = at * words..(at + 1) * words;
            if let Err(place) = self.find(&states[state.clone()], hashes[at % 32]) {
                self.cells[place..place + words].copy_from_slice(&states[state.clone()]);
                states.copy_within(state, new * words);
                new += 1;
            }
        }
        new
    }

    #[inline]
    fn reserve(&mut self, more: usize) -> Result<(), Stop> {
        let words = (self.count + more) * self.words;
        if words * 5 <= self.homes * self.stride * 4 {
            Ok(())
        } else {
            self.grow(self.count + more)
        }
    }

    /// Homes are in the order of hashes, so both tables are swept from start to end.
    #[cold]
    fn grow(&mut self, count: usize) -> Result<(), Stop> {
        let mut nominal = self.nominal * Shard::GROWTH;
        while Pages::<u64>::fitting((nominal * self.words as f64) as usize) * 3
            < count * self.words * 4 + 64
        {
            nominal *= Shard::GROWTH;
        }
        let mut larger = Shard::new(self.words, nominal, self.hasher, self.budget)?;
        let mut batch = vec![0; 512 * self.words];
        for block in self.cells.chunks(batch.len()) {
            let filled = match self.words {
                1 => gather(block, &mut batch, 1),
                2 => gather(block, &mut batch, 2),
                words => gather(block, &mut batch, words),
            };
            larger.keep_new(&mut batch[..filled]);
        }
        *self = larger;
        Ok(())
    }
}

/// Copies the states of a stretch of a table, and returns how many words they fill.
#[inline(always)]
fn gather(block: &[u64], batch: &mut [u64], words: usize) -> usize {
    let mut filled = 0;
    for state in block.chunks_exact(words) {
        batch[filled..filled + words].copy_from_slice(state);
        filled += if state[0] == 0 { 0 } else { words };
    }
    filled
}

/// The low half of a hash picks the shard, and the high half the home.
#[inline(always)]
fn home_among(homes: usize, hash: u64) -> usize {
    (((hash >> 32) * homes as u64) >> 32) as usize
}
