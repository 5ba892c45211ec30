//! The step cache: for each source, a decision tree over the slots that its step reads.
//!
//! The interpreter runs only to fill a missing leaf, as in a lazy DFA.

use super::footprint::Footprint;
use super::layout::{Field, Layout, NARROW};
use crate::Sight;
use conc_machine::Slot;
use hashbrown::HashMap;
use smallvec::SmallVec;
use std::ops::Range;

/// Every leaf is at least this deep, so the first look-ups of a step need no test.
pub(crate) const LEAST_DEPTH: usize = 2;
/// Stands for no slot in the branches that pad a path to that depth.
const PADDING: Slot = Slot::MAX;
/// The entry that stands for every child that a branch has no room for.
const NOWHERE: u32 = 0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Kind {
    /// A leaf with no edge.
    Still = 0,
    /// A leaf with one edge, whose successor is the state xor `bits`.
    Plain = 1,
    /// As `Plain`, but the heap may then need renumbering. It cannot turn out to be idle.
    Relinking,
    /// Any other leaf.
    Complex,
    Branch,
    #[default]
    Missing,
}

/// A node of a tree. Half a cache line serves both kinds, so each field has two meanings.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(32))]
pub(crate) struct Entry {
    /// Leaf: what to xor the state with, and after one word its footprint. Branch: its own number and
    /// slot, and then the first value of its row and its field's word.
    bits: [u64; NARROW],
    /// Leaf: the source's flags. Branch: its field's mask.
    mask: u32,

    /// Leaf: its label. Branch: how many children lie in a row. A missing one follows them.
    length: u32,
    /// Leaf: its rule. Branch: its first child.
    first: u32,
    shift: u8,
    /// Branch: some of its children are not in the row.
    scatters: bool,
    pub kind: Kind,
}

impl Entry {
    #[inline(always)]
    pub fn xor(&self) -> [u64; NARROW] {
        self.bits
    }

    #[inline(always)]
    pub fn flags(&self) -> u32 {
        self.mask
    }

    #[inline(always)]
    pub fn sight(&self) -> Sight {
        Sight { flags: self.mask, label: self.length }
    }

    /// Of a plain leaf. `by_rule` has those that the entry has no room for.
    #[inline(always)]
    pub fn footprint<const W: usize>(&self, by_rule: &[Footprint]) -> Footprint {
        if W == 1 { Footprint(self.bits[1]) } else { by_rule[self.rule()] }
    }

    #[inline(always)]
    pub fn rule(&self) -> usize {
        self.first as usize
    }

    fn number(&self) -> u32 {
        (self.bits[0] >> 32) as u32
    }

    fn slot(&self) -> Slot {
        self.bits[0] as u32
    }

    #[inline(always)]
    fn value<const W: usize>(&self, state: &[u64]) -> u32 {
        let word = match W {
            1 => state[0],
            2 => state[self.bits[1] as usize & 1],
            _ => state[self.bits[1] as u32 as usize],
        };
        (word >> (self.shift & 63)) as u32 & self.mask
    }

    /// Where the child for this state is, if it is among those in a row.
    #[inline(always)]
    pub fn child<const W: usize>(&self, state: &[u64]) -> usize {
        self.in_row(self.value::<W>(state))
    }

    #[inline(always)]
    fn in_row(&self, value: u32) -> usize {
        (self.first + value.wrapping_sub(self.lowest()).min(self.length)) as usize
    }

    #[inline(always)]
    fn lowest(&self) -> u32 {
        (self.bits[1] >> 32) as u32
    }

    fn aim(&mut self, field: Field) {
        self.bits[1] = u64::from(self.lowest()) << 32 | u64::from(field.word);
        (self.shift, self.mask) = (field.shift as u8, field.mask);
    }
}

/// One way in which a cached step can go.
#[derive(Clone, Debug)]
pub(crate) struct RuleEdge {
    pub flags: u32,
    /// It changes a reference, so the heap may need renumbering.
    pub relinks: bool,
    /// Renumbering may bring it back to the state that it left, and then it is no step.
    pub may_idle: bool,
    pub patches: Range<u32>,
}

/// A slot, and what to xor the number of its value with.
pub(crate) type Patch = (Slot, u32);

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    /// Before the edges add theirs.
    pub flags: u32,
    pub edges: Range<u32>,
}

/// A step with its values numbered.
#[derive(Default)]
pub(crate) struct Resolved {
    pub flags: u32,
    pub label: u32,
    pub edges: SmallVec<[RuleEdge; 2]>,
    pub patches: SmallVec<[Patch; 8]>,
}

pub(crate) struct Cache {
    /// After `NOWHERE` come the roots, one for each source.
    pub entries: Vec<Entry>,
    /// By branch and value: the children that are not in a row.
    scattered: HashMap<(u32, u32), u32>,
    branches: u32,
    rules: Vec<Rule>,
    /// By rule.
    pub footprints: Vec<Footprint>,
    edges: Vec<RuleEdge>,
    pub patches: Vec<Patch>,
}

impl Cache {
    pub fn new(sources: usize) -> Cache {
        let entries = vec![Entry::default(); sources + 1];
        Cache {
            entries,
            scattered: HashMap::new(),
            branches: 0,
            rules: Vec::new(),
            footprints: Vec::new(),
            edges: Vec::new(),
            patches: Vec::new(),
        }
    }

    pub fn bytes(&self) -> u64 {
        let rules = (size_of::<Rule>() + size_of::<Footprint>()) * self.rules.capacity()
            + size_of::<RuleEdge>() * self.edges.capacity();
        let entries =
            size_of::<Entry>() * self.entries.capacity() + self.scattered.allocation_size();
        (rules + entries + size_of::<Patch>() * self.patches.capacity()) as u64
    }

    pub fn rule_count(&self) -> usize {
        self.rules.len()
    }

    #[inline(always)]
    pub fn root(source: usize) -> usize {
        source + 1
    }

    #[inline]
    fn child_for(&self, branch: &Entry, value: u32) -> usize {
        let in_row = branch.in_row(value);
        if self.entries[in_row].kind != Kind::Missing || !branch.scatters {
            return in_row;
        }
        self.scattered.get(&(branch.number(), value)).map_or(in_row, |&at| at as usize)
    }

    /// The leaf for this state, or a missing entry.
    #[inline]
    pub fn find(&self, source: usize, state: &[u64]) -> &Entry {
        let mut entry = &self.entries[Cache::root(source)];
        while entry.kind == Kind::Branch {
            entry = &self.entries[self.child_for(entry, entry.value::<0>(state))];
        }
        entry
    }

    #[inline]
    pub fn rule(&self, leaf: &Entry) -> (u32, &[RuleEdge]) {
        let Rule { flags, edges } = &self.rules[leaf.rule()];
        (*flags, &self.edges[edges.start as usize..edges.end as usize])
    }

    /// What the edge xors the slot's number with.
    pub fn flipped(&self, edge: &RuleEdge, slot: Slot) -> u32 {
        let patches = &self.patches[edge.patches.start as usize..edge.patches.end as usize];
        patches.iter().find(|patch| patch.0 == slot).map_or(0, |patch| patch.1)
    }

    /// Adds the leaf for a step that read these slots and found these values.
    pub fn insert(
        &mut self,
        source: usize,
        path: &[(Slot, u32)],
        step: &Resolved,
        footprint: Footprint,
        layout: &Layout,
    ) {
        let padding = std::iter::repeat_n((PADDING, 0), LEAST_DEPTH.saturating_sub(path.len()));
        let mut at = Cache::root(source);
        for (depth, (slot, value)) in path.iter().copied().chain(padding).enumerate() {
            if self.entries[at].kind == Kind::Missing {
                self.branches += 1;
                let bits = [u64::from(self.branches) << 32 | u64::from(slot), 0];
                self.entries[at] =
                    Entry { bits, first: NOWHERE, kind: Kind::Branch, ..Entry::default() };
                self.entries[at].aim(layout.field(slot));
            }
            at = self.make_child(at, value, depth == 0);
        }
        let (first_edge, first_patch) = (self.edges.len() as u32, self.patches.len() as u32);
        self.patches.extend_from_slice(&step.patches);
        self.edges.extend(step.edges.iter().map(|edge| RuleEdge {
            patches: first_patch + edge.patches.start..first_patch + edge.patches.end,
            ..*edge
        }));
        self.entries[at] = Entry {
            mask: crate::system::with_edges(step.flags, step.edges.iter().map(|edge| edge.flags)),
            first: self.rules.len() as u32,
            length: step.label,
            ..Entry::default()
        };
        self.footprints.push(footprint);
        self.rules.push(Rule { flags: step.flags, edges: first_edge..self.edges.len() as u32 });
        self.compile_leaf(at, layout);
    }

    fn make_child(&mut self, parent: usize, value: u32, is_root: bool) -> usize {
        let branch = self.entries[parent];
        let found = self.child_for(&branch, value);
        let (lowest, end) = (branch.lowest(), self.entries.len());
        if (lowest..lowest + branch.length).contains(&value)
            || self.entries[found].kind != Kind::Missing
        {
            return found;
        }
        let new_lowest = if branch.length == 0 { value } else { lowest.min(value) };
        let span = (value + 1).max(lowest + branch.length) - new_lowest;
        // A row with many gaps is worth its room only while the whole cache is small.
        let longest_row = 2 * branch.length + if end < 1 << 19 { 512 } else { 8 };
        if !is_root && span > longest_row {
            self.entries.push(Entry::default());
            self.scattered.insert((branch.number(), value), end as u32);
            self.entries[parent].scatters = true;
            return end;
        }
        let length = span.max(branch.length * 3 / 2);
        let new_lowest =
            if value < lowest { new_lowest.saturating_sub(length - span) } else { new_lowest };
        self.entries.resize(end + length as usize + 1, Entry::default());
        for at in 0..branch.length {
            self.entries
                .swap((branch.first + at) as usize, end + (lowest - new_lowest + at) as usize);
        }
        let branch = &mut self.entries[parent];
        (branch.first, branch.length) = (end as u32, length);
        branch.bits[1] = u64::from(new_lowest) << 32 | u64::from(branch.bits[1] as u32);
        branch.in_row(value)
    }

    fn compile_leaf(&mut self, at: usize, layout: &Layout) {
        let mut bits = [0; NARROW];
        let kind = match self.rule(&self.entries[at]).1 {
            [] => Kind::Still,
            [edge] if layout.words <= NARROW && !edge.may_idle => {
                for &(slot, flipped) in
                    &self.patches[edge.patches.start as usize..edge.patches.end as usize]
                {
                    layout.field(slot).flip(&mut bits, flipped);
                }
                if edge.relinks { Kind::Relinking } else { Kind::Plain }
            }
            _ => Kind::Complex,
        };
        if layout.words == 1 {
            bits[1] = self.footprints[self.entries[at].rule()].0;
        }
        (self.entries[at].kind, self.entries[at].bits) = (kind, bits);
    }

    pub fn adopt(&mut self, layout: &Layout) {
        for at in 0..self.entries.len() {
            let entry = &mut self.entries[at];
            match entry.kind {
                Kind::Missing => {}
                Kind::Branch => entry.aim(layout.field(entry.slot())),
                _ => self.compile_leaf(at, layout),
            }
        }
    }

    /// Calls `visit` with each leaf of a source, and the slots and values that lead to it.
    pub fn each_leaf(
        &self,
        sources: Range<usize>,
        mut visit: impl FnMut(usize, &[(Slot, u32)], &Entry),
    ) {
        let mut scattered: HashMap<u32, Vec<(u32, u32)>> = HashMap::new();
        for (&(branch, value), &at) in &self.scattered {
            scattered.entry(branch).or_default().push((value, at));
        }
        let mut path = Vec::new();
        for source in sources {
            let mut pending = vec![(0, (PADDING, 0), Cache::root(source) as u32)];
            while let Some((depth, test, at)) = pending.pop() {
                path.truncate(depth);
                path.extend((test.0 != PADDING).then_some(test));
                let entry = &self.entries[at as usize];
                match entry.kind {
                    Kind::Missing => {}
                    Kind::Branch => {
                        let row =
                            (0..entry.length).map(|at| (entry.lowest() + at, entry.first + at));
                        let children = row
                            .chain(scattered.get(&entry.number()).into_iter().flatten().copied());
                        pending.extend(
                            children.map(|(value, at)| (path.len(), (entry.slot(), value), at)),
                        );
                    }
                    _ => visit(source, &path, entry),
                }
            }
        }
    }
}
