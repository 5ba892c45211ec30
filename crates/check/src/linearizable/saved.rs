//! Whether a saved run has a history that is not linearizable.

use super::{Linearizer, Refusal, history};
use crate::Limits;
use crate::model::Model;
use crate::replay::{Reached, follow, harmless};
use crate::trace::Replay;
use conc_machine::Machine;
use conc_results::{Fate, Trace};

pub(crate) fn replay(machine: &Machine, trace: &Trace) -> Fate {
    let linearizer = Linearizer::new(machine);
    if let Some(message) = at_start(&linearizer).filter(|_| trace.steps.is_empty()) {
        return Fate::Shown(message);
    }
    let model = Model::observed(machine, &linearizer, Limits::default());
    follow(&model, trace, &trace.steps, |path, reached| {
        let goes_wrong =
            |it: &Replay| reached == Reached::Objection || machine.is_final(&it.stepper.state);
        let replay = Replay::along(&model, path).ok().filter(goes_wrong);
        let violation = replay.and_then(|replay| history::explain(replay, &path.states));
        violation.map(|it| it.message).ok_or_else(|| harmless("its history is linearizable"))
    })
}

/// A violation by the operations of `init` alone.
fn at_start(linearizer: &Linearizer) -> Option<String> {
    let machine = linearizer.machine;
    let at = machine.start.states.iter().position(|initial| {
        let tracked = linearizer.track(&initial.state, None, &initial.events);
        matches!(tracked, Err(Refusal::Unexplained { .. }))
    })?;
    history::explain_start(machine, at).map(|violation| violation.message)
}
