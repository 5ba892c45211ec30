//! Whether a saved run violates a formula.

use super::atoms;
use crate::Error;
use crate::liveness;
use crate::model::Model;
use crate::replay::{fair_cycle, follow, harmless, has_cycle};
use crate::trace::Replay;
use conc_compile::program::{Formula, NamedFormula};
use conc_ltl::{Automaton, Ltl};
use conc_machine::{Failure, Machine, State};
use conc_results::{Fate, Trace};
use std::collections::BTreeSet;

struct Conjunct {
    formula: Ltl,
    atoms: Vec<Formula>,
    negation: Automaton,
}

impl Conjunct {
    /// With no `loop_from`: whether every run that starts with these states violates it.
    fn is_false(
        &self,
        machine: &Machine,
        states: &[State],
        loop_from: Option<usize>,
    ) -> Result<bool, Failure> {
        let letter = |state: &State| {
            self.atoms.iter().map(|atom| atoms::evaluate(atom, machine, state)).collect()
        };
        let letters = states.iter().map(letter).collect::<Result<Vec<Vec<bool>>, Failure>>()?;
        if let Some(from) = loop_from {
            return Ok(!self.formula.holds_on_lasso(&letters, from));
        }
        let mut current = BTreeSet::from([0]);
        for letter in &letters {
            let edges = current.iter().flat_map(|&state| &self.negation.edges[state]);
            current = edges.filter(|edge| edge.reads(letter)).map(|edge| edge.target).collect();
        }
        Ok(current.into_iter().any(|state| self.negation.accepts_everything(state)))
    }
}

pub(crate) fn replay(model: &Model, named: &NamedFormula, trace: &Trace) -> Result<Fate, Error> {
    let (machine, mut conjuncts) = (model.machine, Vec::new());
    for conjunct in atoms::conjuncts(&named.formula) {
        let mut atoms = Vec::new();
        let formula = atoms::abstracted(&conjunct, &mut atoms);
        let negation = conc_ltl::translate(&Ltl::Not(Box::new(formula.clone())));
        let negation = negation.map_err(|limit| Error::Refused {
            message: format!("`{}`: {limit}", named.name),
            line: Some(machine.program.source.line(named.span)),
        })?;
        conjuncts.push(Conjunct { formula, atoms, negation });
    }
    let fair = liveness::fair_cycle(machine, machine.mode.settings.fairness);
    Ok(follow(model, trace, &trace.steps, |path, _| {
        let mut states = &path.states[..];
        if has_cycle(trace) {
            fair_cycle(model, path, &fair)?;
            states = &states[..states.len() - 1];
        } else if trace.loop_from.is_some() {
            let ends = Replay::along(model, path).ok().and_then(|mut it| it.end_here());
            ends.ok_or_else(|| harmless("it cannot end there"))?;
        }
        let mut verdicts = conjuncts.iter().map(|it| it.is_false(machine, states, trace.loop_from));
        match verdicts.find(|verdict| *verdict != Ok(false)) {
            Some(Ok(_)) => Ok("the formula is false of this run".to_owned()),
            Some(Err(it)) => Ok(format!("the formula cannot be evaluated: {}", it.message)),
            None => Err(harmless("it does not make the formula false")),
        }
    }))
}
