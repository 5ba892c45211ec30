//! The search with no observer, and the properties that are read off it.

use super::{Answer, Answers, Cuts, Session, Trouble, settle};
use crate::model::Model;
use crate::property::Property;
use crate::safety::{self, Finding, Goal, Judge};
use crate::trace::Violation;
use crate::{Error, liveness};
use conc_explore::{Search, Stop};
use conc_results::Outcome;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
pub(super) struct Summary {
    pub states: u64,
    pub transitions: u64,
    pub stop: Option<Stop>,
    pub cuts: Cuts,
    pub outcomes: Vec<Outcome>,
}

type Found = BTreeMap<Property, Result<Option<Violation>, Stop>>;

impl Session<'_> {
    pub(super) fn judge_plainly(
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
                if search.stop.is_none() {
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
        let mut stronger =
            std::iter::successors(liveness::stronger(property), |&it| liveness::stronger(it));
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
