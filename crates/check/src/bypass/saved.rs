//! Whether one thread overtakes another in a saved run.

use super::{FIRST_CAP, OVERTAKES, overtaking, pairs};
use crate::Limits;
use crate::model::{Model, Observer, flag};
use crate::replay::{follow, harmless};
use crate::trace::Replay;
use conc_explore::{Need, Owed, Question};
use conc_machine::Machine;
use conc_results::{Bound, Fate, Trace};

/// `claim` is the value of `bypass`. For `fcfs` there is none, and once is enough.
pub(crate) fn replay(machine: &Machine, claim: Option<Bound>, trace: &Trace) -> Fate {
    let (cap, how_often) = match claim {
        None => (1, String::new()),
        Some(Bound::AtMost(1)) => (1, ", once".to_owned()),
        Some(Bound::AtMost(times)) => (times, format!(", {times} times")),
        Some(Bound::Unbounded) => (FIRST_CAP, ", any number of times".to_owned()),
    };
    let missed = harmless(&format!("no thread overtakes another{how_often}"));
    let mut fate = Fate::NotShown(missed.clone());
    for pair in pairs(machine, cap) {
        let model = Model::observed(machine, &pair, Limits::default());
        let endless = Question {
            owed: vec![Owed::Nothing; machine.actors.len()],
            banned: vec![Some(0); machine.actors.len()],
            throughout: Some((pair.waiter, flag::WAITING)),
            needs: vec![Need { edge: OVERTAKES, ..Need::default() }],
        };
        fate = follow(&model, trace, &trace.steps, |path, _| {
            let is_shown = match claim {
                Some(Bound::Unbounded) => Replay::around(&model, path, &endless).is_ok(),
                _ => path.states.iter().any(|state| pair.judge(state) == cap),
            };
            is_shown.then(|| overtaking(&pair, &how_often)).ok_or_else(|| missed.clone())
        });
        if !matches!(fate, Fate::NotShown(_)) {
            break;
        }
    }
    fate
}
