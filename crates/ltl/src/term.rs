//! The ways to satisfy a formula, in disjunctive normal form.

use crate::limits::{Budget, TooLarge};
use crate::normal::Id;

/// What an allocation costs, in the budget's steps.
const TERM_COST: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Demand {
    /// The atom has this value now.
    Literal(usize, bool),
    /// The formula holds from the next position.
    Later(Id),
    /// This `until` is put off, which an accepting run cannot do for ever.
    Postponed(Id),
}

/// One way to satisfy a formula: all of its demands, sorted and distinct.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(Vec<Demand>);

impl Term {
    /// Gives `None` if the demands contradict each other.
    pub(crate) fn new(mut demands: Vec<Demand>) -> Option<Self> {
        demands.sort();
        demands.dedup();
        let contradicts = demands
            .windows(2)
            .any(|pair| matches!(pair, [Demand::Literal(a, _), Demand::Literal(b, _)] if a == b));
        (!contradicts).then_some(Self(demands))
    }

    pub(crate) fn demands(&self) -> &[Demand] {
        &self.0
    }

    fn asks_no_more_than(&self, other: &Term, budget: &mut Budget) -> Result<bool, TooLarge> {
        let mut rest = other.0.iter();
        let subset = self.0.iter().all(|wanted| rest.find(|held| *held >= wanted) == Some(wanted));
        budget.spend(1 + other.0.len() - rest.len())?;
        Ok(subset)
    }
}

/// The ways to satisfy both sides.
pub(crate) fn both(
    left: &[Term],
    right: &[Term],
    budget: &mut Budget,
) -> Result<Vec<Term>, TooLarge> {
    let mut terms = Vec::new();
    for a in left {
        for b in right {
            budget.spend(TERM_COST + a.0.len() + b.0.len())?;
            terms.extend(Term::new([a.demands(), b.demands()].concat()));
        }
    }
    weakest(terms, budget)
}

/// Drops each term that demands all that another does, and puts the rest in a canonical order.
pub(crate) fn weakest(mut terms: Vec<Term>, budget: &mut Budget) -> Result<Vec<Term>, TooLarge> {
    budget.spend(terms.iter().map(|term| TERM_COST + term.0.len()).sum())?;
    terms.sort_unstable_by(|a, b| (a.0.len(), a).cmp(&(b.0.len(), b)));
    terms.dedup();
    let mut kept: Vec<Term> = Vec::new();
    'terms: for term in terms {
        for shorter in kept.iter().take_while(|other| other.0.len() < term.0.len()) {
            if shorter.asks_no_more_than(&term, budget)? {
                continue 'terms;
            }
        }
        kept.push(term);
    }
    Ok(kept)
}
