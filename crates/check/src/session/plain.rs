//! The search with no observer, and the properties that are read off it.

use super::{Answer, Answers, Cuts, Session, Trouble, settle};
use crate::model::Model;
use crate::property::Property;
use crate::reduce::Reductions;
use crate::safety::{self, Finding, Goal, Judge};
use crate::trace::Violation;
use crate::{Error, liveness};
use conc_explore::{Budget, Search, Stop};
use conc_results::Outcome;
use std::collections::{BTreeMap, BTreeSet};

/// A model this small is not reduced, so that its counts and traces are those of its diagram.
const TINY: u64 = 2000;
/// Merging makes steps read more, so it is kept only if a state has this many merged ones on average.
const LEAST_MERGED: f64 = 0.5;
/// In a deeper search, an outcome that is the only one comes without its run.
const DEEPEST_LONE_OUTCOME: u64 = 100_000;

#[derive(Default)]
pub(super) struct Summary {
    pub states: u64,
    pub transitions: u64,
    pub stop: Option<Stop>,
    merged_a_state: f64,
    pub cuts: Cuts,
    pub outcomes: Vec<Outcome>,
    pub reductions: Vec<String>,
    pub prevented_reductions: Vec<String>,
}

type Found = BTreeMap<Property, Result<Option<Violation>, Stop>>;

impl Session<'_> {
    /// Tries the reductions, and drops those that turn out to be of no use.
    pub(super) fn judge_reduced(
        &self,
        model: &mut Model,
        may_stop_early: bool,
        answers: &mut Answers,
    ) -> Result<Summary, Error> {
        let eager = self.request.limits.always_reduce;
        if self.request.reduce {
            model.reductions = Reductions::plan(model, eager);
        }
        if model.reductions.is_any() && !eager && self.is_tiny(model) {
            let prevented = vec![format!("No reduction pays on a model of at most {TINY} states.")];
            model.reductions = Reductions { prevented, ..Reductions::default() };
        }
        loop {
            let summary = self.judge_plainly(model, may_stop_early, answers)?;
            let reductions = &mut model.reductions;
            match summary.stop {
                Some(Stop::Unprofitable) => {
                    reductions.engine.stubborn_sets = false;
                    reductions.prevented.push("Partial-order reduction switched itself off, as it left out too few steps.".to_owned());
                    if summary.merged_a_state < LEAST_MERGED && !eager {
                        reductions.independence = None;
                        reductions.engine.needs_acyclic &= !reductions.engine.families.is_empty();
                        reductions.prevented.push(
                            "Step merging switched itself off, as it merged too few.".to_owned(),
                        );
                    }
                }
                Some(Stop::Cyclic) => {
                    let prevented = vec![
                        "Every reduction is prevented by a cycle, which liveness must see whole."
                            .to_owned(),
                    ];
                    *reductions = Reductions { prevented, ..Reductions::default() };
                }
                _ => {
                    return Ok(Summary {
                        prevented_reductions: reductions.prevented.clone(),
                        ..summary
                    });
                }
            }
        }
    }

    fn is_tiny(&self, model: &Model) -> bool {
        let (plain, mut budget) =
            (Model::new(model.machine, Vec::new(), self.limits()), Budget::default());
        (budget.states, budget.memory, budget.cache) =
            (TINY.min(self.budget.states), self.budget.memory, self.budget.cache);
        (budget.deadline, budget.cancel) = (self.budget.deadline, self.budget.cancel.clone());
        Search::run(&plain, &Judge::new(&plain, Goal::Everything), &budget)
            .is_ok_and(|search| search.stop.is_none())
    }

    fn judge_plainly(
        &self,
        model: &Model,
        may_stop_early: bool,
        answers: &mut Answers,
    ) -> Result<Summary, Error> {
        let goal = if may_stop_early && !self.request.exhaustive {
            Goal::Verdicts
        } else {
            Goal::Everything
        };
        let (mut summary, mut found) = (Summary::default(), Found::new());
        match settle(self.search(model, goal, &mut summary.cuts))? {
            Ok(mut search) => {
                (summary.states, summary.transitions, summary.stop) =
                    (search.states, search.transitions, search.stop.clone());
                summary.reductions = model.reductions.names(search.pruned);
                summary.merged_a_state = search.merged_a_state;
                if matches!(search.stop, Some(Stop::Unprofitable | Stop::Cyclic)) {
                    return Ok(summary);
                }
                if search.stop.is_none() && !model.reductions.engine.needs_acyclic {
                    judge_cycles(model, &mut search, &mut found)?;
                }
                summary.outcomes = judge_states(model, &mut search, &mut found)?;
            }
            Err(stop) => summary.stop = Some(stop),
        }
        for &property in &model.properties {
            let at_start =
                Finding::against(property).and_then(|it| safety::explain_start(model.machine, &it));
            let otherwise = || summary.stop.clone().map_or(Ok(None), Err);
            let violation = at_start
                .map(|it| Ok(Some(it)))
                .or(found.remove(&property))
                .unwrap_or_else(otherwise);
            answers.insert(
                property,
                violation.map(|violation| Answer {
                    violation,
                    cuts: summary.cuts.clone(),
                    ..Answer::default()
                }),
            );
        }
        Ok(summary)
    }
}

/// The stronger properties go first, since one that holds answers for the weaker.
fn judge_cycles<'s>(
    model: &Model,
    search: &mut Search<'s, Model<'s>, Finding>,
    found: &mut Found,
) -> Result<(), Error> {
    for &property in model.properties.iter().rev().filter(|property| property.needs_cycles()) {
        let next = |it: &Property| liveness::stronger(model.machine, *it);
        let mut stronger = std::iter::successors(next(&property), next);
        let is_implied = stronger.any(|it| matches!(found.get(&it), Some(Ok(None))));
        if !Finding::against(property).is_some_and(|finding| search.findings.contains(&finding)) {
            let violation = if is_implied { Ok(None) } else { find_cycle(model, search, property) };
            found.insert(property, settle(violation)?);
        }
    }
    Ok(())
}

fn find_cycle<'s>(
    model: &Model,
    search: &mut Search<'s, Model<'s>, Finding>,
    property: Property,
) -> Result<Option<Violation>, Trouble> {
    let asked = liveness::questions(model.machine, property);
    let questions: Vec<_> = asked.iter().map(|(_, question)| question.clone()).collect();
    let Some(at) = search.first_with_cycle(&questions)? else { return Ok(None) };
    Ok(Some(liveness::explain(model, property, &asked[at], &search.lasso(&questions[at])?)?))
}

fn judge_states<'s>(
    model: &'s Model<'s>,
    search: &mut Search<'s, Model<'s>, Finding>,
    found: &mut Found,
) -> Result<Vec<Outcome>, Error> {
    let shown = |&property: &Property| {
        Some((property, Finding::against(property).filter(|it| search.findings.contains(it))?))
    };
    let violated: Vec<(Property, Finding)> = model.properties.iter().filter_map(shown).collect();
    let outcomes = search.findings.iter().filter(|finding| matches!(finding, Finding::Outcome(_)));
    let wanted: BTreeSet<Finding> =
        violated.iter().map(|(_, finding)| finding).chain(outcomes).cloned().collect();
    if wanted.is_empty() {
        return Ok(Vec::new());
    }
    if let (1, Some(Finding::Outcome(values))) = (wanted.len(), wanted.first())
        && search.stop.is_none()
        && search.depth > DEEPEST_LONE_OUTCOME
    {
        return Ok(vec![safety::without_run(model.machine, values)]);
    }
    let paths = match settle(search.paths(&Judge::thorough(model), wanted).map_err(Trouble::from))?
    {
        Ok(paths) => paths,
        Err(stop) => {
            let unshown =
                violated.iter().map(|&(property, _)| property).chain([Property::RaceFree]);
            found.extend(unshown.map(|property| (property, Err(stop.clone()))));
            return Ok(Vec::new());
        }
    };
    let (outcomes, race) = safety::judge_outcomes(model, &paths)?;
    found.extend(race.map(|violation| (Property::RaceFree, Ok(Some(violation)))));
    for (property, finding) in violated {
        found.insert(property, Ok(Some(safety::explain(model, &finding, &paths[&finding])?)));
    }
    Ok(outcomes)
}
