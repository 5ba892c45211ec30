//! What one way through a step assigns.

use crate::expr::{Cell, Expr};

/// Every value and index is over the state before any of them. Of two for one cell, the later wins.
#[derive(Clone, Debug, Default)]
pub struct Writes(pub Vec<(Cell, Expr)>);

impl Writes {
    pub fn set(&mut self, cell: Cell, value: Expr) {
        self.0.retain(|(old, _)| *old != cell);
        self.0.push((cell, value));
    }

    /// What the cell holds afterwards, given what it held before.
    pub fn get(&self, cell: &Cell, before: Expr) -> Expr {
        let own = self.0.iter().filter(|(written, _)| written.variable == cell.variable);
        own.fold(before, |earlier, (written, value)| {
            written.index.equals(cell.index.clone()).choose(value.clone(), earlier)
        })
    }

    pub fn each_read(&self, visit: &mut impl FnMut(&Cell)) {
        for (cell, value) in &self.0 {
            cell.index.each_cell(visit);
            value.each_cell(visit);
        }
    }

    /// The first that can be made without disturbing the others.
    pub fn first_harmless(&self) -> Option<usize> {
        (0..self.0.len()).find(|&at| {
            let cell = &self.0[at].0;
            let mut clashes = self.0[..at].iter().any(|(earlier, _)| may_alias(earlier, cell));
            for (_, (other, value)) in self.0.iter().enumerate().filter(|it| it.0 != at) {
                let mut note = |read: &Cell| clashes |= may_alias(read, cell);
                other.index.each_cell(&mut note);
                value.each_cell(&mut note);
            }
            !clashes
        })
    }
}

pub fn may_alias(one: &Cell, other: &Cell) -> bool {
    one.variable == other.variable && one.index.equals(other.index.clone()).truth() != Some(false)
}
