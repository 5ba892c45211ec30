//! Telling a model that grows without end from one that is merely large.
//!
//! Each limit has a second, lower form for searches that are already big. Threads that race on a
//! growing variable make states so much faster than values that they would never reach the first.

use crate::Limits;
use conc_explore::ValueTable;
use conc_machine::{Machine, Slot, State, Word};
use conc_results::{StopReason, Stopped, grouped};
use hashbrown::HashMap;
use std::sync::{Mutex, PoisonError};

/// The most distinct values of one variable.
pub const DEFAULT_VALUES: u64 = 1_200_000;
/// The most objects alive at once, beyond those that the model starts with.
pub const DEFAULT_OBJECTS: u32 = 1000;

/// Past `LARGE_SEARCH` states, a variable that has more than `MANY_VALUES` may take no new ones.
const LARGE_SEARCH: u64 = 5_000_000;
const MANY_VALUES: usize = 200;
/// Once states times objects pass `LARGE_HEAPS`, a heap of more than `MANY_OBJECTS` may not grow.
const LARGE_HEAPS: u64 = 30_000_000;
const MANY_OBJECTS: u32 = 16;

pub(crate) struct Growth {
    limits: Limits,
    /// By slot: its contents, and the values of its most varied variable, when last counted.
    counted: Mutex<HashMap<Slot, (usize, usize)>>,
}

impl Growth {
    pub fn new(limits: Limits) -> Growth {
        Growth { limits, counted: Mutex::default() }
    }

    pub fn of_values(
        &self,
        machine: &Machine,
        slot: Slot,
        table: &ValueTable,
        states: u64,
    ) -> Option<Stopped> {
        let limit = self.limits.values.unwrap_or(DEFAULT_VALUES);
        let is_watched =
            self.limits.values.is_none() && states > LARGE_SEARCH && table.count() > MANY_VALUES;
        if !is_watched && table.count() as u64 <= limit {
            return None;
        }
        let mut counted = self.counted.lock().unwrap_or_else(PoisonError::into_inner);
        let earlier = counted.get(&slot).copied();
        // Counting reads every value of the slot, so it waits until there are a good few more.
        if earlier.is_some_and(|(contents, _)| table.count() < contents + contents / 16) {
            return None;
        }
        let quantity = machine.most_varied(slot, table.iter());
        counted.insert(slot, (table.count(), quantity.as_ref().map_or(0, |it| it.values)));
        let quantity = quantity?;
        let how = if quantity.values as u64 > limit {
            format!("has taken more than {} distinct values", grouped(limit))
        } else if is_watched
            && quantity.values > MANY_VALUES
            && earlier.is_some_and(|(_, values)| quantity.values > values)
        {
            format!(
                "has taken more than {MANY_VALUES} distinct values, and still takes new ones after {} states",
                grouped(LARGE_SEARCH)
            )
        } else {
            return None;
        };
        let (name, line) = (&quantity.name, machine.program.source.line(quantity.span));
        let message = format!(
            "`{name}` (line {line}) {how}, so it probably grows without end. Bound it with `assume`, as in \
             `assume({} <= 5);`. If the model is finite, raise the limit with `--max-values`.",
            name.rsplit('.').next().unwrap_or(name)
        );
        Some(Stopped { reason: StopReason::Values, message })
    }

    pub fn of_heap(
        &self,
        machine: &Machine,
        counts: &ValueTable,
        states: u64,
        crowded: &State,
    ) -> Option<Stopped> {
        let count = |value: &[Word]| Word::at(value, 0).index() as u32;
        let initial = machine
            .start
            .states
            .iter()
            .map(|it| machine.map.objects(&it.state) - machine.map.pinned());
        let objects = counts.iter().map(count).max()?.saturating_sub(initial.max()?);
        let limit = self.limits.objects.unwrap_or(DEFAULT_OBJECTS);
        let how = if objects > limit {
            format!("has gained more than {} objects", grouped(limit.into()))
        } else if self.limits.objects.is_none()
            && objects > MANY_OBJECTS
            && states * u64::from(objects) > LARGE_HEAPS
        {
            format!(
                "has gained more than {MANY_OBJECTS} objects, and still grows after {} states",
                grouped(states)
            )
        } else {
            return None;
        };
        let culprit = machine.commonest_class(crowded).filter(|(_, sites)| !sites.is_empty()).map(
            |(class, sites)| {
                let mut lines: Vec<u32> =
                    sites.iter().map(|&span| machine.program.source.line(span)).collect();
                lines.sort_unstable();
                lines.dedup();
                let lines: Vec<String> = lines.iter().map(u32::to_string).collect();
                format!(" Most of them come from the `new {class}` on line {}.", lines.join(" or "))
            },
        );
        let message = format!(
            "The heap {how}, so it probably grows without end.{} Bound the loop, or the size with `assume`. \
             If the model is finite, raise the limit with `--max-objects`.",
            culprit.unwrap_or_default()
        );
        Some(Stopped { reason: StopReason::Objects, message })
    }
}
