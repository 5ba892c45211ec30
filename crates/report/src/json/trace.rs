//! Runs and histories as JSON.

use super::state::{Bindings, StateJson};
use crate::story;
use conc_results::{History, StepKind, Trace};
use serde::Serialize;

#[derive(Serialize)]
pub(crate) struct TraceJson<'a> {
    initial: usize,
    start: StateJson<'a>,
    steps: Vec<StepJson<'a>>,
    loop_from: Option<usize>,
    end: Option<StateJson<'a>>,
    remarks: &'a [String],
}

#[derive(Serialize)]
struct StepJson<'a> {
    thread: &'a str,
    line: u32,
    action: &'a str,
    kind: &'static str,
    choice: usize,
    stale: bool,
    changes: Bindings<'a>,
}

impl<'a> TraceJson<'a> {
    pub fn new(trace: &'a Trace) -> TraceJson<'a> {
        let steps = trace.steps.iter().map(|step| StepJson {
            thread: &step.thread,
            line: step.line,
            action: &step.action,
            kind: step_kind(step.kind),
            choice: step.choice,
            stale: step.stale,
            changes: Bindings(&step.changes),
        });
        TraceJson {
            initial: trace.initial,
            start: StateJson::new(&trace.start),
            steps: steps.collect(),
            loop_from: trace.loop_from,
            end: story::last_state(trace).map(StateJson::new),
            remarks: &trace.remarks,
        }
    }
}

pub(crate) fn step_kind(kind: StepKind) -> &'static str {
    match kind {
        StepKind::Thread => "thread",
        StepKind::Flush => "flush",
        StepKind::Tick => "tick",
        StepKind::Failure => "failure",
    }
}

#[derive(Serialize)]
pub(crate) struct HistoryJson<'a> {
    operations: Vec<OperationJson<'a>>,
    reason: &'a str,
}

#[derive(Serialize)]
struct OperationJson<'a> {
    thread: &'a str,
    call: &'a str,
    result: Option<&'a str>,
    start: usize,
    end: Option<usize>,
}

impl<'a> HistoryJson<'a> {
    pub fn new(history: &'a History) -> HistoryJson<'a> {
        let operations = history.operations.iter().map(|operation| OperationJson {
            thread: &operation.thread,
            call: &operation.call,
            result: operation.result.as_deref(),
            start: operation.start,
            end: operation.end,
        });
        HistoryJson { operations: operations.collect(), reason: &history.reason }
    }
}
