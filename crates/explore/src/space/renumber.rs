//! Collecting and renumbering the heap of a packed state, without unpacking it.
//!
//! The order is that of `SlotMap::collect`, which checks it whenever a trace is replayed.

use super::{Miss, Space};
use crate::System;
use conc_machine::{Slot, Value, Word};

const UNREACHED: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Numbering {
    /// By old number.
    new: Vec<u32>,
    /// By new number: the object's value.
    found: Vec<u32>,
}

impl<S: System> Space<'_, S> {
    pub(super) fn renumber(
        &self,
        state: &mut [u64],
        numbering: &mut Numbering,
    ) -> Result<(), Miss> {
        let (first, count_slot) = (self.first_object(), self.system.map().object_count());
        let count_field = self.layout.field(count_slot);
        let count = Word::at(self.table(count_slot).get(count_field.get(state)), 0).index();
        let (Numbering { new, found }, objects) = (numbering, self.table(first));
        new.clear();
        new.resize(count, UNREACHED);
        found.clear();
        let (mut scanned, mut moved) = (0, false);
        for &root in &self.roots {
            let mut references = self.table(root).references(self.layout.field(root).get(state));
            loop {
                for &old in references {
                    if new[old as usize] == UNREACHED {
                        new[old as usize] = found.len() as u32;
                        moved |= old != found.len() as u32;
                        found.push(self.layout.field(first + old).get(state));
                    }
                }
                let Some(&object) = found.get(scanned) else { break };
                references = objects.references(object);
                scanned += 1;
            }
        }

        let mut lacking: Vec<(Slot, Value)> = Vec::new();
        let mut put = |state: &mut [u64], slot: Slot, id: Result<u32, Value>| {
            let field = self.layout.field(slot);
            match id {
                Ok(id) if id <= field.mask => field.set(state, id),
                Ok(id) => lacking.push((slot, Value::from_slice(self.table(slot).get(id)))),
                Err(value) => lacking.push((slot, value)),
            }
        };
        if moved {
            for &root in &self.roots {
                let id = self.layout.field(root).get(state);
                put(state, root, self.table(root).renumbered(id, new, self.pinned));
            }
            for (&object, slot) in found.iter().zip(first..) {
                put(state, slot, objects.renumbered(object, new, self.pinned));
            }
        }
        if found.len() < count {
            (found.len()..count)
                .for_each(|dead| self.layout.field(first + dead as Slot).set(state, 0));
            let alive = Word::trimmed([found.len().into()]);
            put(state, count_slot, self.table(count_slot).find(&alive).ok_or(alive));
        }
        if lacking.is_empty() { Ok(()) } else { Err(Miss::of_values(lacking)) }
    }
}
