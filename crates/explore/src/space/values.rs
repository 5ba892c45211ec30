//! Numbering the values of a slot as they appear.

use conc_machine::{Value, Word};
use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use std::hash::BuildHasher;

/// A value with at most this many references, all to objects below 64, has a short key.
const SHORT_REFERENCES: usize = 10;

/// A set of word strings, numbered from 0.
#[derive(Default)]
struct Strings {
    words: Vec<Word>,
    ends: Vec<usize>,
    index: HashTable<(u32, u32)>,
    hasher: DefaultHashBuilder,
}

impl Strings {
    fn get(&self, id: u32) -> &[Word] {
        let start = id.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.words[start..self.ends[id as usize]]
    }

    /// The table keeps 32 bits of each hash, so that growing it reads no string.
    fn spread(short: u32) -> u64 {
        u64::from(short).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    }

    fn find(&self, words: &[Word]) -> Result<u32, u32> {
        let short = self.hasher.hash_one(words) as u32;
        let found = self
            .index
            .find(Strings::spread(short), |&(hash, id)| hash == short && self.get(id) == words);
        found.map(|&(_, id)| id).ok_or(short)
    }

    fn intern(&mut self, words: &[Word]) -> u32 {
        self.find(words).unwrap_or_else(|short| {
            let id = self.ends.len() as u32;
            self.words.extend_from_slice(words);
            self.ends.push(self.words.len());
            self.index.insert_unique(Strings::spread(short), (short, id), |&(hash, _)| {
                Strings::spread(hash)
            });
            id
        })
    }
}

/// The values of one slot, or of all object slots.
///
/// Only references to objects that can be renumbered count here, and those objects are numbered
/// from 0. A value's *shape* is what remains of it when they are all blanked.
#[derive(Default)]
pub struct ValueTable {
    values: Strings,
    /// Absent until some value has a reference.
    linked: Option<Box<Linked>>,
}

#[derive(Default)]
struct Linked {
    references: Vec<u32>,
    /// By value: where its references start and end, and the first value of its shape.
    entries: Vec<(u32, u32, u32)>,
    shapes: Strings,
    first_of_shape: Vec<u32>,
    by_short_key: HashMap<(u32, u64), u32>,
}

pub(crate) fn movable(words: &[Word], pinned: u32) -> impl Iterator<Item = u32> {
    words.iter().filter_map(move |word| word.object()?.checked_sub(pinned))
}

fn short_key(mut references: impl ExactSizeIterator<Item = u32>) -> Option<u64> {
    let fits = references.len() <= SHORT_REFERENCES;
    references
        .try_fold(0, |key, object| (fits && object < 64).then_some(key << 6 | u64::from(object)))
}

fn with_references(words: &[Word], pinned: u32, new: impl Fn(u32) -> u32) -> Value {
    let replace = |word: &Word| match word.object() {
        Some(object) if object >= pinned => Word::reference(pinned + new(object - pinned)),
        _ => *word,
    };
    words.iter().map(replace).collect()
}

impl ValueTable {
    pub fn count(&self) -> usize {
        self.values.ends.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Word]> {
        (0..self.count() as u32).map(|id| self.get(id))
    }

    pub(crate) fn get(&self, id: u32) -> &[Word] {
        self.values.get(id)
    }

    pub(crate) fn find(&self, words: &[Word]) -> Option<u32> {
        self.values.find(words).ok()
    }

    pub(crate) fn intern(&mut self, words: &[Word], pinned: u32) -> u32 {
        let (count, id) = (self.count() as u32, self.values.intern(words));
        if id == count && (self.linked.is_some() || movable(words, pinned).next().is_some()) {
            self.link(id, words, pinned);
        }
        id
    }

    fn link(&mut self, id: u32, words: &[Word], pinned: u32) {
        let linked = self.linked.get_or_insert_with(|| {
            Box::new(Linked {
                entries: (0..id).map(|id| (0, 0, id)).collect(),
                ..Linked::default()
            })
        });
        let start = linked.references.len();
        linked.references.extend(movable(words, pinned));
        let mut shape = id;
        if linked.references.len() > start {
            let number = linked.shapes.intern(&with_references(words, pinned, |_| 0)) as usize;
            if number == linked.first_of_shape.len() {
                linked.first_of_shape.push(id);
            }
            shape = linked.first_of_shape[number];
            if let Some(key) = short_key(linked.references[start..].iter().copied()) {
                linked.by_short_key.insert((shape, key), id);
            }
        }
        linked.entries.push((start as u32, linked.references.len() as u32, shape));
    }

    pub(crate) fn has_references(&self) -> bool {
        self.linked.is_some()
    }

    #[inline]
    pub(crate) fn references(&self, id: u32) -> &[u32] {
        self.linked.as_ref().map_or(&[], |linked| {
            let (start, end, _) = linked.entries[id as usize];
            &linked.references[start as usize..end as usize]
        })
    }

    /// The first value of the same shape.
    #[inline]
    pub(crate) fn shape(&self, id: u32) -> u32 {
        self.linked.as_ref().map_or(id, |linked| linked.entries[id as usize].2)
    }

    /// The value with its references renumbered: its number, or the value if it has none yet.
    #[inline]
    pub(crate) fn renumbered(&self, id: u32, new: &[u32], pinned: u32) -> Result<u32, Value> {
        let references = self.references(id);
        if references.iter().all(|&old| new[old as usize] == old) {
            return Ok(id);
        }
        let key = short_key(references.iter().map(|&old| new[old as usize]));
        let known =
            key.and_then(|key| self.linked.as_ref()?.by_short_key.get(&(self.shape(id), key)));
        known.copied().map(Ok).unwrap_or_else(|| {
            let value = with_references(self.get(id), pinned, |old| new[old as usize]);
            self.find(&value).ok_or(value)
        })
    }
}
