//! Unfolds formulas into what they demand now and what they leave for later.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use indexmap::IndexSet;

use crate::limits::{Budget, MAX_STATES, TooLarge};
use crate::normal::{Formulas, Id, Node};
use crate::term::{Demand, Term, both, weakest};

/// An edge, before acceptance sets are numbered.
pub(crate) struct Move {
    pub(crate) literals: Vec<(usize, bool)>,
    pub(crate) postponed: Vec<Id>,
    pub(crate) target: usize,
}

/// The moves of each state that `root` leads to. State 0 is `root`.
pub(crate) fn build(formulas: &Formulas, root: Id) -> Result<Vec<Vec<Move>>, TooLarge> {
    let mut tableau = Tableau {
        formulas,
        budget: Budget::default(),
        unfolded: HashMap::new(),
        state_of: HashMap::new(),
        states: IndexSet::new(),
    };
    tableau.state(formulas.conjuncts(&root).to_vec())?;
    let mut moves = Vec::new();
    while let Some(terms) = tableau.states.get_index(moves.len()).cloned() {
        moves.push(terms.iter().map(|term| tableau.follow(term)).collect::<Result<_, _>>()?);
    }
    Ok(moves)
}

struct Tableau<'a> {
    formulas: &'a Formulas,
    budget: Budget,
    unfolded: HashMap<Id, Rc<[Term]>>,
    state_of: HashMap<Vec<Id>, usize>,
    /// Sets of formulas that unfold alike are one state.
    states: IndexSet<Rc<[Term]>>,
}

impl Tableau<'_> {
    fn follow(&mut self, term: &Term) -> Result<Move, TooLarge> {
        const MOVE_COST: usize = 100;
        self.budget.spend(MOVE_COST + term.demands().len())?;
        let (mut literals, mut later, mut postponed) = (Vec::new(), Vec::new(), Vec::new());
        for demand in term.demands() {
            match *demand {
                Demand::Literal(atom, value) => literals.push((atom, value)),
                Demand::Later(id) => later.push(id),
                Demand::Postponed(id) => postponed.push(id),
            }
        }
        Ok(Move { literals, postponed, target: self.state(later)? })
    }

    fn state(&mut self, obligations: Vec<Id>) -> Result<usize, TooLarge> {
        if let Some(&state) = self.state_of.get(&obligations) {
            return Ok(state);
        }
        let terms = self.unfold_all(&obligations)?;
        let state = self.states.insert_full(terms.into()).0;
        self.state_of.insert(obligations, state);
        if state < MAX_STATES { Ok(state) } else { Err(TooLarge::States) }
    }

    fn unfold(&mut self, id: Id) -> Result<Rc<[Term]>, TooLarge> {
        if let Some(terms) = self.unfolded.get(&id) {
            return Ok(terms.clone());
        }
        let formulas = self.formulas;
        let terms = match formulas.node(id) {
            Node::Literal(atom, value) => only(vec![Demand::Literal(*atom, *value)]),
            Node::And(parts) => self.unfold_all(parts)?,
            Node::Or(parts) => {
                let mut terms = Vec::new();
                for &part in parts {
                    let ways = self.unfold(part)?;
                    self.budget.spend(size(&ways))?;
                    terms.extend_from_slice(&ways);
                }
                terms
            }
            Node::Next(inner) => {
                only(formulas.conjuncts(inner).iter().copied().map(Demand::Later).collect())
            }
            Node::Until(left, right) => {
                let postpone = only(vec![Demand::Later(id), Demand::Postponed(id)]);
                let waiting = both(&self.unfold(*left)?, &postpone, &mut self.budget)?;
                [&waiting[..], &self.unfold(*right)?].concat()
            }
            Node::Release(..) if formulas.as_recurrence(id).is_some() => self.unfold_all(&[id])?,
            Node::Release(left, right) => {
                let ends_or_goes_on =
                    [&self.unfold(*left)?[..], &only(vec![Demand::Later(id)])].concat();
                both(&self.unfold(*right)?, &ends_or_goes_on, &mut self.budget)?
            }
        };
        let terms: Rc<[Term]> = weakest(terms, &mut self.budget)?.into();
        self.unfolded.insert(id, terms.clone());
        Ok(terms)
    }

    fn unfold_all(&mut self, parts: &[Id]) -> Result<Vec<Term>, TooLarge> {
        let (mut recurrences, mut forced, mut choices) = (Vec::new(), Vec::new(), Vec::new());
        for part in self.without_implied(parts)? {
            if let Some((eventuality, goal)) = self.formulas.as_recurrence(part) {
                forced.push(Demand::Later(part));
                recurrences.push((eventuality, goal));
                continue;
            }
            let ways = self.unfold(part)?;
            self.budget.spend(size(&ways))?;
            match &ways[..] {
                [way] => forced.extend(way.demands()),
                _ => choices.push(ways),
            }
        }
        choices.push(self.take_turns(&recurrences)?.into());
        choices.iter().try_fold(only(forced), |terms, ways| both(&terms, ways, &mut self.budget))
    }

    /// Goals that each recur can be seen one at a time: n + 1 ways for n of them, not 2^n.
    fn take_turns(&mut self, recurrences: &[(Id, Id)]) -> Result<Vec<Term>, TooLarge> {
        let postpone_all_but = |met: Option<Id>| {
            let others = recurrences.iter().map(|pair| pair.0).filter(|&id| Some(id) != met);
            only(others.map(Demand::Postponed).collect())
        };
        let mut terms = postpone_all_but(None);
        for &(eventuality, goal) in recurrences {
            self.budget.spend(recurrences.len())?;
            let others = postpone_all_but(Some(eventuality));
            terms.extend(both(&self.unfold(goal)?, &others, &mut self.budget)?);
        }
        Ok(terms)
    }

    /// A release demands its right side now, so that side need not be listed beside it.
    fn without_implied(&mut self, parts: &[Id]) -> Result<Vec<Id>, TooLarge> {
        let mut implied = BTreeSet::<Id>::new();
        for &part in parts {
            if let Node::Release(_, right) = self.formulas.node(part) {
                let conjuncts = self.formulas.conjuncts(right);
                self.budget.spend(conjuncts.len())?;
                implied.extend(conjuncts);
            }
        }
        Ok(parts.iter().copied().filter(|part| !implied.contains(part)).collect())
    }
}

fn only(demands: Vec<Demand>) -> Vec<Term> {
    Term::new(demands).into_iter().collect()
}

fn size(terms: &[Term]) -> usize {
    terms.iter().map(|term| 1 + term.demands().len()).sum()
}
