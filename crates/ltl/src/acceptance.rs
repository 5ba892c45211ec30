//! Numbers the acceptance sets, and drops the states from which no word is accepted.
//!
//! A run ends up in one strongly connected component, so each component numbers the formulas that
//! it postpones from 0, and edges between components are in no set.

use std::collections::BTreeMap;

use crate::automaton::{Automaton, Components, Edge};
use crate::limits::{MAX_ACCEPTANCE_SETS, TooLarge};
use crate::normal::Id;
use crate::tableau::Move;

pub(crate) fn finish(moves: &[Vec<Move>]) -> Result<Automaton, TooLarge> {
    let arcs = moves.iter().enumerate();
    let arcs = arcs.flat_map(|(source, moves)| moves.iter().map(move |m| (source, m.target)));
    let components = Components::of(moves.len(), arcs);
    let component = &components.of_state;

    let mut eventualities = Vec::new();
    let mut useful = vec![false; moves.len()];
    for (index, members) in components.members.iter().enumerate() {
        let leaving = || members.iter().flat_map(|&state| &moves[state]);
        let inner = eventualities_of(leaving().filter(|m| component[m.target] == index));
        let leads_to_acceptance = inner.is_some() || leaving().any(|m| useful[m.target]);
        members.iter().for_each(|&state| useful[state] = leads_to_acceptance);
        eventualities.push(inner);
    }
    let acceptance_sets = eventualities.iter().flatten().map(Vec::len).fold(1, usize::max);
    if acceptance_sets > MAX_ACCEPTANCE_SETS {
        return Err(TooLarge::AcceptanceSets);
    }

    let kept: Vec<usize> = (0..moves.len()).filter(|&state| state == 0 || useful[state]).collect();
    let mut automaton = Automaton { edges: Vec::new(), acceptance_sets };
    for &source in &kept {
        let mut edges = Vec::new();
        for m in moves[source].iter().filter(|m| useful[m.target]) {
            let accepting = match &eventualities[component[source]] {
                Some(sets) if component[m.target] == component[source] => {
                    automaton.all_sets() & !sets_missed(sets, m)
                }
                _ => 0,
            };
            let target = kept.partition_point(|&state| state < m.target);
            edges.push(Edge { literals: m.literals.clone(), target, accepting });
        }
        edges.sort_unstable();
        edges.dedup();
        automaton.edges.push(edges);
    }
    Ok(automaton)
}

/// What the moves inside a component postpone, or `None` if no cycle of them is accepting.
fn eventualities_of<'a>(inner: impl Iterator<Item = &'a Move>) -> Option<Vec<Id>> {
    let mut postponing = BTreeMap::<Id, usize>::new();
    let mut total = 0;
    for m in inner {
        total += 1;
        m.postponed.iter().for_each(|&id| *postponing.entry(id).or_default() += 1);
    }
    let accepts = total > 0 && postponing.values().all(|&moves| moves < total);
    accepts.then(|| postponing.into_keys().collect())
}

fn sets_missed(sets: &[Id], m: &Move) -> u32 {
    sets.iter().enumerate().map(|(bit, id)| u32::from(m.postponed.contains(id)) << bit).sum()
}
