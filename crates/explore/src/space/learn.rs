//! Filling the cache, numbering new values, and making room for their numbers.

use super::cache::{Resolved, RuleEdge};
use super::footprint::{Footprint, Touched};
use super::layout::{Demand, Layout, Repacking};
use super::values::movable;
use super::{Lack, Miss, Packed, Space};
use crate::{Expansion, Stop, System, edge, flag};
use conc_machine::{Slot, Slots, Word};

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

/// How many sources a system may have beyond those expanded in every state.
pub(super) const SPARE_SOURCES: usize = 4;
/// Up to this many slots, a scan beats a set.
const FEW: usize = 16;
/// What a label is taken to weigh, with its entry in the index.
const LABEL_BYTES: u64 = 400;

/// Notes which slots the interpreter reads, in order.
struct Recorder<'a> {
    slots: &'a dyn Slots,
    read: RefCell<(Vec<Slot>, BTreeSet<Slot>)>,
}

impl Slots for Recorder<'_> {
    fn get(&self, slot: Slot) -> &[Word] {
        let (order, later) = &mut *self.read.borrow_mut();
        if !order[..order.len().min(FEW)].contains(&slot)
            && (order.len() < FEW || later.insert(slot))
        {
            order.push(slot);
        }
        self.slots.get(slot)
    }
}

impl<S: System> Space<'_, S> {
    /// Returns how to repack every packed state, if the layout had to change.
    pub(crate) fn learn(&mut self, miss: Miss) -> Result<Option<Repacking>, Stop> {
        let repacking = match *miss.0 {
            Lack::Step { source, state } => self.learn_step(source, &state),
            Lack::Values(values) => {
                values.iter().for_each(|(slot, value)| _ = self.intern(*slot, value));
                self.make_room(values.iter().map(|&(slot, _)| slot).collect())
            }
        };
        if let Some(repacking) = &repacking {
            self.unreduced = self.unreduced.iter().map(|state| repacking.applied(state)).collect();
        }
        self.account()?;
        Ok(repacking)
    }

    pub(super) fn account(&mut self) -> Result<(), Stop> {
        // A vector that doubles needs both its old and its new room for a moment.
        self.charge.set(self.value_bytes + self.cache.bytes() * 3 / 2)
    }

    fn learn_step(&mut self, source: usize, state: &[u64]) -> Option<Repacking> {
        let packed = Packed { space: self, state };
        let recorder = Recorder {
            slots: &packed,
            read: RefCell::new((Vec::with_capacity(4), BTreeSet::new())),
        };
        let expansion = self.system.expand(source, &recorder);
        let writes = || expansion.edges.iter().flat_map(|edge| &edge.writes);
        // A successor is an xor, so it depends on the old value even of a slot that is only written.
        writes().for_each(|(slot, _)| _ = recorder.get(*slot));
        let read = recorder.read.into_inner().0;
        let path: Vec<(Slot, u32)> =
            read.iter().map(|&slot| (slot, self.layout.field(slot).get(state))).collect();

        let counts = self.system.map().object_count();
        let most_objects = self.table(counts).count();
        let ids: Vec<u32> = writes().map(|(slot, value)| self.intern(*slot, value)).collect();
        if self.table(counts).count() > most_objects {
            self.crowded = self.unpack(state);
        }
        let label = self.label_ids.get(&expansion.label).copied().unwrap_or_else(|| {
            self.value_bytes += LABEL_BYTES;
            self.label_ids.insert(expansion.label.clone(), self.labels.len() as u32);
            self.labels.push(expansion.label.clone());
            self.labels.len() as u32 - 1
        });
        let step = self.number(&expansion, state, label, ids);
        let repacking = self.make_room(read);
        let budget = self.charge.budget;
        self.overflowed |= self.cache.bytes() >= budget.cache.min(budget.memory / 8);
        if !self.overflowed {
            let footprint = self.footprint(source, &path, &step);
            self.cache.insert(source, &path, &step, footprint, &self.layout);
        }
        repacking
    }

    fn footprint(&mut self, source: usize, path: &[(Slot, u32)], step: &Resolved) -> Footprint {
        // Only renumbering would show how many steps these are.
        if step.edges.iter().any(|edge| edge.may_idle || edge.relinks && step.edges.len() > 1) {
            return Footprint::UNKNOWN;
        }
        let (map, first_object) = (self.system.map(), self.first_object());
        let touched = |slot: Slot| match slot.checked_sub(first_object) {
            Some(object) => Touched::Object(object),
            None if !(map.thread(0)..map.thread(map.threads())).contains(&slot) => {
                Touched::Other(slot)
            }
            None if slot == map.thread(source) => Touched::OwnThread,
            None => Touched::OtherThread,
        };
        let read = path.iter().map(|&(slot, _)| (touched(slot), false));
        let written = step.patches.iter().map(|&(slot, _)| (touched(slot), true));
        // The other's step might end the run, and a step that keeps no run alive would not follow it.
        let lower = if step.flags & flag::ALIVE == 0 { 0 } else { source };
        self.footprints.of(read.chain(written), lower)
    }

    /// Interprets a step without changing the space. `None` if it brings anything new.
    pub(super) fn interpret(&self, source: usize, state: &[u64]) -> Option<Resolved> {
        let expansion = self.system.expand(source, &Packed { space: self, state });
        let known = |(slot, value): &(Slot, conc_machine::Value)| {
            self.table(*slot).find(value).filter(|&id| id <= self.layout.field(*slot).mask)
        };
        let ids = expansion
            .edges
            .iter()
            .flat_map(|edge| &edge.writes)
            .map(known)
            .collect::<Option<_>>()?;
        Some(self.number(&expansion, state, *self.label_ids.get(&expansion.label)?, ids))
    }

    /// `ids` numbers the values written, in order.
    fn number(
        &self,
        expansion: &Expansion<S::Label>,
        state: &[u64],
        label: u32,
        ids: Vec<u32>,
    ) -> Resolved {
        let mut step = Resolved { flags: expansion.flags, label, ..Resolved::default() };
        let mut ids = ids.into_iter();
        let mut targets: BTreeMap<&[(Slot, conc_machine::Value)], Vec<u32>> = BTreeMap::new();
        for edge in &expansion.edges {
            let (start, mut relinks, mut flags) = (step.patches.len() as u32, false, edge.flags);
            let mut shows = edge.flags & edge::MARKED != 0;
            for ((slot, value), new) in edge.writes.iter().zip(&mut ids) {
                let old = self.layout.field(*slot).get(state);
                let table = self.table(*slot);
                relinks |= !movable(value, self.pinned).eq(table.references(old).iter().copied());
                relinks |= *slot == self.system.map().object_count();
                shows |= *slot < self.system.map().observers().start
                    && *slot != self.system.map().object_count()
                    && table.shape(old) != table.shape(new);
                step.patches.push((*slot, old ^ new));
            }
            if expansion.edges.len() > 1 {
                let earlier = targets.entry(&edge.writes).or_default();
                if earlier.contains(&edge.flags) {
                    step.patches.truncate(start as usize);
                    continue;
                }
                flags |= if earlier.is_empty() { 0 } else { edge::DUPLICATE };
                earlier.push(edge.flags);
            }
            step.edges.push(RuleEdge {
                flags,
                relinks,
                may_idle: relinks && !shows,
                patches: start..step.patches.len() as u32,
            });
        }
        step
    }

    pub(super) fn intern(&mut self, slot: Slot, value: &[Word]) -> u32 {
        let slot = self.home(slot);
        let is_root = slot < self.first_object();
        let table = &mut self.tables[slot as usize];
        let (count, had_references) = (table.count() as u32, table.has_references());
        let id = table.intern(value, self.pinned);
        if id == count {
            if slot == self.system.map().object_count() {
                self.object_counts.push(Word::at(value, 0).index() as u32);
            }
            let copies = if table.has_references() { 2 } else { 1 };
            self.value_bytes += copies * 2 * (size_of_val(value) as u64 + 24);
            if id > 0 && !self.grown.ends_with(&[slot]) {
                self.grown.push(slot);
            }
        }
        if is_root && table.has_references() && !had_references {
            self.roots.insert(self.roots.partition_point(|&root| root < slot), slot);
        }
        id
    }

    fn demand(&self, slot: Slot) -> Demand {
        let family =
            if slot < self.first_object() { self.system.family(slot) } else { self.first_object() };
        Demand { slot, family, values: self.table(slot).count() }
    }

    /// Sees to it that these slots, and all that share a table with one, have bits enough for their values.
    pub(super) fn make_room(&mut self, mut slots: Vec<Slot>) -> Option<Repacking> {
        if slots.iter().any(|&slot| slot >= self.first_object()) {
            slots.extend(
                (self.first_object()..).take_while(|&slot| self.layout.field(slot).mask != 0),
            );
        }
        for family in &self.reduction.families {
            let members =
                self.system.map().thread(family.start)..self.system.map().thread(family.end);
            if slots.iter().any(|slot| members.contains(slot)) {
                slots.extend(members);
            }
        }
        let placed = self.layout.placed.len();
        slots.retain(|&slot| {
            !self.layout.holds(slot, self.table(slot).count()) && {
                let demand = self.demand(slot);
                !self.layout.append(&demand)
            }
        });
        let mut repacking = None;
        if !slots.is_empty() {
            slots.extend(&self.layout.placed);
            slots.sort_unstable();
            slots.dedup();
            let layout =
                Layout::plan(&slots.iter().map(|&slot| self.demand(slot)).collect::<Vec<_>>());
            repacking = Some(Repacking::new(&self.layout, &layout));
            self.cache.adopt(&layout);
            self.layout = layout;
            self.generation += 1;
        }
        if repacking.is_some() || self.layout.placed.len() > placed {
            self.observed = vec![0; self.words()];
            for field in self.system.map().observers().map(|slot| self.layout.field(slot)) {
                field.flip(&mut self.observed, field.mask);
            }
        }
        repacking
    }
}
