//! The slots that a run has written so far.

use crate::{Slot, Value, Writes};
use std::collections::BTreeMap;

/// The most that are kept in a sorted list, as nearly every step's are.
const FEW: usize = 32;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Changes {
    Few(Writes),
    Many(BTreeMap<Slot, Value>),
}

impl Default for Changes {
    fn default() -> Changes {
        Changes::Few(Writes::new())
    }
}

impl Changes {
    pub fn len(&self) -> usize {
        match self {
            Changes::Few(list) => list.len(),
            Changes::Many(map) => map.len(),
        }
    }

    #[inline]
    pub fn get(&self, slot: Slot) -> Option<&Value> {
        match self {
            Changes::Few(list) => list.iter().find(|it| it.0 == slot).map(|it| &it.1),
            Changes::Many(map) => map.get(&slot),
        }
    }

    #[inline]
    pub fn set(&mut self, slot: Slot, value: Value) {
        let list = match self {
            Changes::Few(list) => list,
            Changes::Many(map) => return drop(map.insert(slot, value)),
        };
        match list.binary_search_by_key(&slot, |it| it.0) {
            Ok(at) => list[at].1 = value,
            Err(at) => list.insert(at, (slot, value)),
        }
        if list.len() > FEW {
            *self = Changes::Many(list.drain(..).collect());
        }
    }

    pub fn into_writes(self) -> Writes {
        match self {
            Changes::Few(list) => list,
            Changes::Many(map) => map.into_iter().collect(),
        }
    }
}
