//! Negation normal form, simplified, with equal subformulas shared.

use indexmap::IndexSet;

use crate::Ltl;
use crate::limits::{Budget, MAX_DEPTH, TooLarge};

/// Names a formula in [`Formulas`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Id(pub(crate) usize);

const TRUE: Id = Id(0);
const FALSE: Id = Id(1);

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Literal(usize, bool),
    /// Sorted, and flat. With no parts it is `true`.
    And(Vec<Id>),
    /// Sorted, and flat. With no parts it is `false`.
    Or(Vec<Id>),
    Next(Id),
    Until(Id, Id),
    /// The right side holds up to and including a position where the left does, or for ever.
    Release(Id, Id),
}

pub(crate) struct Formulas {
    nodes: IndexSet<Node>,
    budget: Budget,
}

pub(crate) fn normalise(formula: &Ltl) -> Result<(Formulas, Id), TooLarge> {
    let nodes = IndexSet::from([Node::And(Vec::new()), Node::Or(Vec::new())]);
    let mut formulas = Formulas { nodes, budget: Budget::default() };
    let root = formulas.add(formula, true, 0)?;
    Ok((formulas, root))
}

impl Formulas {
    pub(crate) fn node(&self, id: Id) -> &Node {
        &self.nodes[id.0]
    }

    pub(crate) fn conjuncts<'a>(&'a self, id: &'a Id) -> &'a [Id] {
        match self.node(*id) {
            Node::And(parts) => parts,
            _ => std::slice::from_ref(id),
        }
    }

    /// For `always(eventually(f))`, gives `eventually(f)` and `f`.
    pub(crate) fn as_recurrence(&self, id: Id) -> Option<(Id, Id)> {
        let Node::Release(FALSE, eventuality) = *self.node(id) else { return None };
        let Node::Until(TRUE, goal) = *self.node(eventuality) else { return None };
        Some((eventuality, goal))
    }

    /// `always(eventually(f))` and `eventually(always(f))` are true everywhere or nowhere.
    fn ignores_prefixes(&self, id: Id) -> bool {
        match *self.node(id) {
            Node::Until(TRUE, inner) => matches!(self.node(inner), Node::Release(FALSE, _)),
            _ => id == TRUE || id == FALSE || self.as_recurrence(id).is_some(),
        }
    }

    fn add(&mut self, formula: &Ltl, positive: bool, depth: usize) -> Result<Id, TooLarge> {
        if depth > MAX_DEPTH {
            return Err(TooLarge::Depth);
        }
        let depth = depth + 1;
        match formula {
            Ltl::True => Ok(if positive { TRUE } else { FALSE }),
            Ltl::False => Ok(if positive { FALSE } else { TRUE }),
            Ltl::Atom(atom) => self.intern(Node::Literal(*atom, positive)),
            Ltl::Not(inner) => self.add(inner, !positive, depth),
            Ltl::And(parts) | Ltl::Or(parts) => {
                let parts = parts.iter().map(|part| self.add(part, positive, depth));
                let parts = parts.collect::<Result<Vec<_>, _>>()?;
                self.junction(matches!(formula, Ltl::And(_)) == positive, &parts)
            }
            Ltl::Always(inner) | Ltl::Eventually(inner) => {
                let inner = self.add(inner, positive, depth)?;
                if matches!(formula, Ltl::Always(_)) == positive {
                    self.always(inner)
                } else {
                    self.until(TRUE, inner)
                }
            }
            Ltl::Next(inner) => match self.add(inner, positive, depth)? {
                inner if self.ignores_prefixes(inner) => Ok(inner),
                inner => self.intern(Node::Next(inner)),
            },
            Ltl::Until(left, right) => {
                let left = self.add(left, positive, depth)?;
                let right = self.add(right, positive, depth)?;
                if positive { self.until(left, right) } else { self.release(left, right) }
            }
        }
    }

    fn junction(&mut self, is_and: bool, parts: &[Id]) -> Result<Id, TooLarge> {
        let mut flat = Vec::new();
        for &part in parts {
            match (self.node(part), is_and) {
                (Node::And(inner), true) | (Node::Or(inner), false) => flat.extend(inner),
                _ => flat.push(part),
            }
        }
        self.budget.spend(flat.len())?;
        flat.sort_unstable();
        flat.dedup();
        let decisive = if is_and { FALSE } else { TRUE };
        match flat[..] {
            _ if flat.contains(&decisive) => Ok(decisive),
            [only] => Ok(only),
            _ => self.intern(if is_and { Node::And(flat) } else { Node::Or(flat) }),
        }
    }

    /// Distributes over `&&`, which brings each `always(eventually(f))` to the surface.
    fn always(&mut self, inner: Id) -> Result<Id, TooLarge> {
        let parts = self.conjuncts(&inner).to_vec();
        let parts = parts.into_iter().map(|part| self.release(FALSE, part));
        let parts = parts.collect::<Result<Vec<_>, _>>()?;
        self.junction(true, &parts)
    }

    fn until(&mut self, left: Id, right: Id) -> Result<Id, TooLarge> {
        let repeats = matches!(*self.node(right), Node::Until(inner, _) if inner == left);
        if left == FALSE || left == right || repeats || self.ignores_prefixes(right) {
            return Ok(right);
        }
        self.intern(Node::Until(left, right))
    }

    fn release(&mut self, left: Id, right: Id) -> Result<Id, TooLarge> {
        let repeats = matches!(*self.node(right), Node::Release(inner, _) if inner == left);
        if left == TRUE || left == right || repeats || self.ignores_prefixes(right) {
            return Ok(right);
        }
        self.intern(Node::Release(left, right))
    }

    fn intern(&mut self, node: Node) -> Result<Id, TooLarge> {
        const HASHING_COST: usize = 40;
        self.budget.spend(HASHING_COST)?;
        Ok(Id(self.nodes.insert_full(node).0))
    }
}
