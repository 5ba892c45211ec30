//! The choices inside the loops of one step.
//!
//! Ways that meet again at a choice are followed once, so `do x = any(…) while (…)` ends. A choice
//! from which no way leads to the end of the step is an endless loop.

use hashbrown::HashMap;
use std::hash::Hash;

struct Junction<R> {
    /// The junctions from which a way leads straight here.
    earlier: Vec<usize>,
    /// A run that came here a second time.
    repeated: Option<Box<R>>,
    has_exit: bool,
}

pub(super) struct Loops<K, R> {
    known: HashMap<K, usize>,
    junctions: Vec<Junction<R>>,
}

impl<K, R> Default for Loops<K, R> {
    fn default() -> Self {
        Loops { known: HashMap::new(), junctions: Vec::new() }
    }
}

impl<K: Hash + Eq, R> Loops<K, R> {
    /// A run comes to a choice. Gives its number, unless its ways are being followed already.
    pub fn arrive(
        &mut self,
        from: Option<usize>,
        key: K,
        run: impl FnOnce() -> R,
    ) -> Option<usize> {
        let fresh = self.junctions.len();
        let at = *self.known.entry(key).or_insert(fresh);
        if at == fresh {
            self.junctions.push(Junction { earlier: Vec::new(), repeated: None, has_exit: false });
        } else {
            self.junctions[at].repeated.get_or_insert_with(|| Box::new(run()));
        }
        self.junctions[at].earlier.extend(from);
        (at == fresh).then_some(at)
    }

    /// A way from that junction came to the end of the step.
    pub fn leave(&mut self, from: Option<usize>) {
        from.into_iter().for_each(|at| self.junctions[at].has_exit = true);
    }

    /// A run that goes round for ever, whatever it chooses.
    pub fn trapped(mut self) -> Option<R> {
        let exits = self.junctions.iter().filter(|junction| junction.has_exit);
        let mut pending: Vec<usize> = exits.flat_map(|it| it.earlier.iter().copied()).collect();
        while let Some(at) = pending.pop() {
            if !std::mem::replace(&mut self.junctions[at].has_exit, true) {
                pending.append(&mut self.junctions[at].earlier);
            }
        }
        let mut traps = self.junctions.into_iter().filter(|junction| !junction.has_exit);
        traps.find_map(|junction| junction.repeated).map(|run| *run)
    }
}
