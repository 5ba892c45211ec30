//! The two kinds of deadlock.

use super::space::{Node, Space};
use conc_machine::{Actor, End, Marks, Outcome, Wait};
use hashbrown::HashSet;
use petgraph::algo::is_cyclic_directed;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

pub fn exists(space: &Space) -> bool {
    let mut unfinished = space.graph.node_indices().filter(|&at| !space.graph[at].is_final);
    unfinished.any(|at| all_are_stuck(space, at) || has_circle(space, &space.graph[at]))
}

fn all_are_stuck(space: &Space, at: NodeIndex) -> bool {
    let (machine, node) = (space.machine, &space.graph[at]);
    space.threads().all(|thread| {
        !machine.has_pending_writes(thread, &node.state)
            && !machine.delay_is_running(thread, &node.state)
            && is_stuck(space, thread, at)
    })
}

/// Follows the thread alone. Time passes while it is in a `delay`.
fn is_stuck(space: &Space, thread: usize, start: NodeIndex) -> bool {
    let useful = Marks::NEVER_IDLE | Marks::CHANGES_SHARED | Marks::FINISHES;
    let (mut seen, mut pending) = (HashSet::<NodeIndex>::from([start]), vec![start]);
    while let Some(at) = pending.pop() {
        let node = &space.graph[at];
        let delayed = space.machine.delay_is_running(thread, &node.state);
        let ends_run = node.attempts_of(Actor::Thread(thread)).any(|it| it.failure().is_some());
        if ends_run || delayed && !node.is_enabled(Actor::Clock) {
            return false;
        }
        for edge in space.graph.edges(at) {
            let step = edge.weight();
            let own = step.actor == Actor::Thread(thread) && !step.marks.contains(Marks::SPURIOUS);
            if own && step.marks.intersects(useful) {
                return false;
            }
            if (own || delayed && step.actor == Actor::Clock) && seen.insert(edge.target()) {
                pending.push(edge.target());
            }
        }
    }
    true
}

fn has_circle(space: &Space, node: &Node) -> bool {
    let holder = |outcome: &Outcome| match outcome.end {
        End::Blocked(Wait::Lock { holder, certain: true, .. }) => holder,
        _ => None,
    };
    let waits = space.threads().filter_map(|thread| {
        let holders = || node.attempts_of(Actor::Thread(thread)).map(holder);
        let first = holders().next()??;
        holders().all(|it| it == Some(first)).then_some((thread as u32, first as u32))
    });
    is_cyclic_directed(&DiGraph::<(), ()>::from_edges(waits))
}
