//! Finds the code that only the values of constants keep from running, which earns no warning.

use super::calls::callee;
use crate::lower::Notes;
use crate::program::{Function, FunctionId, Op, Pc, Program, StatementKind, SyncOp};

/// Sets [`crate::program::Statement::switched_off`]. `called` is what the model's text calls.
pub fn mark(program: &mut Program, notes: &[Notes], called: &[FunctionId]) {
    let count = program.functions.len();
    let mut callees = vec![Vec::new(); count];
    let mut keeps_a_call = vec![false; count];
    for (id, (function, notes)) in program.functions.iter().zip(notes).enumerate() {
        let has_switch = !notes.switches.is_empty();
        let reached = has_switch.then(|| reach(function, vec![0]));
        let after_switch = has_switch.then(|| reach(function, notes.switches.clone()));
        for (pc, at) in function.code.iter().enumerate() {
            let is_off = reached.as_ref().is_some_and(|reached| !reached[pc]);
            if let Op::Statement(statement) = at.op {
                let statement = &mut program.statements[statement as usize];
                // An aim that is lost for another reason, such as an endless loop, must be told.
                let is_aim = statement.kind != StatementKind::Other;
                statement.switched_off |=
                    is_off && (!is_aim || after_switch.as_ref().is_some_and(|it| it[pc]));
            } else if let Some(callee) = started(&at.op).filter(|_| !is_off) {
                callees[id].push(callee);
                keeps_a_call[callee as usize] = true;
            }
        }
    }
    let calls = |id: FunctionId| callees[id as usize].clone();
    let roots = program.threads.iter().map(|thread| thread.body).chain([program.setup]);
    let used = closure(count, roots.chain(program.finale).collect(), calls);
    let dropped = called.iter().copied().filter(|&id| !keeps_a_call[id as usize]);
    let dropped = closure(count, dropped.collect(), calls);
    for statement in &mut program.statements {
        let function = statement.function as usize;
        statement.switched_off |= dropped[function] && !used[function];
    }
}

fn started(op: &Op) -> Option<FunctionId> {
    match op {
        Op::Sync(SyncOp::Fork { function, .. }) => Some(*function),
        _ => callee(op),
    }
}

fn reach(function: &Function, from: Vec<Pc>) -> Vec<bool> {
    closure(function.code.len(), from, |pc| function.code[pc as usize].op.successors(pc))
}

/// Which of `count` nodes can be reached from the pending ones.
fn closure(count: usize, mut pending: Vec<u32>, next: impl Fn(u32) -> Vec<u32>) -> Vec<bool> {
    let mut seen = vec![false; count];
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut seen[node as usize], true) {
            pending.extend(next(node));
        }
    }
    seen
}
