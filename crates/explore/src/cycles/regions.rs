//! Ruling out most states before any is searched, from the cached steps alone.
//!
//! On a cycle every slot comes back to its value. So the cycle uses no step that takes a slot out
//! of a strongly connected component of that slot's own graph of values, and all its states have
//! the slot in one component. Splitting the states by those components leaves fewer steps in each
//! part, and so smaller components. A part whose steps cannot make a fair cycle is dropped.
//!
//! Renumbering the heap changes references without a step, so values count by their shape, and the
//! slots of objects not at all.

use super::{Question, Tally};
use crate::{Space, System, flag};
use conc_machine::Slot;
use hashbrown::HashMap;
use petgraph::graph::DiGraph;
use std::collections::VecDeque;

/// A cached step, with one of its edges or none.
struct Rule {
    actor: usize,
    flags: u32,
    /// The flags of the edge. `None` stands for the state alone.
    edge: Option<u32>,
    /// The nodes of its values before and after, for each slot that it reads.
    values: Vec<(u32, u32)>,
}

/// All the steps of a complete search, or none if they are not all known or not worth the time.
#[derive(Default)]
pub(super) struct Rules {
    rules: Vec<Rule>,
    /// By node: its slot and shape.
    nodes: Vec<(Slot, u32)>,
    /// How many rules may be looked at for one question.
    allowance: usize,
}

impl Rules {
    pub fn new<S: System>(space: &Space<S>, states: u64) -> Rules {
        // With every level on many threads, as in tests, even a small model is split.
        let allowance = if space.budget().narrow == 0 { 20_000 } else { states as usize / 8 };
        let mut all = Rules { allowance, ..Rules::default() };
        if space.overflowed || space.cache.rule_count() * 2 > allowance {
            return all;
        }
        let map = space.system.map();
        let counts = |slot: Slot| slot < map.object(map.pinned()) && slot != map.object_count();
        let mut numbers: HashMap<(Slot, u32), u32> = HashMap::new();
        let mut node = |slot: Slot, id: u32| {
            let key = (slot, space.table(slot).shape(id));
            *numbers.entry(key).or_insert_with(|| {
                all.nodes.push(key);
                all.nodes.len() as u32 - 1
            })
        };
        space.cache.each_leaf(0..space.system.actors(), |actor, path, leaf| {
            let edges = space.cache.rule(leaf).1;
            // An edge that renumbers may turn out to be idle, and then obliges nobody.
            let flags = leaf.flags()
                & if edges.iter().any(|edge| edge.relinks) { !flag::OBLIGED } else { !0 };
            for edge in std::iter::once(None).chain(edges.iter().map(Some)) {
                let patches = edge.map_or(&[][..], |it| {
                    &space.cache.patches[it.patches.start as usize..it.patches.end as usize]
                });
                let change = |&(slot, old): &(Slot, u32)| {
                    let flipped =
                        patches.iter().find(|patch| patch.0 == slot).map_or(0, |patch| patch.1);
                    (node(slot, old), node(slot, old ^ flipped))
                };
                let values = path.iter().filter(|(slot, _)| counts(*slot)).map(change).collect();
                all.rules.push(Rule { actor, flags, edge: edge.map(|edge| edge.flags), values });
            }
        });
        all
    }

    /// Drops the steps that leave a component, until none does. Returns the components, by node.
    fn refine(&self, kept: &mut Vec<u32>, spent: &mut usize) -> Vec<u32> {
        loop {
            *spent += kept.len() + self.nodes.len();
            let mut graph = DiGraph::<(), ()>::with_capacity(self.nodes.len(), 0);
            self.nodes.iter().for_each(|_| _ = graph.add_node(()));
            let changes = kept.iter().flat_map(|&rule| &self.rules[rule as usize].values);
            graph.extend_with_edges(changes.filter(|(old, new)| old != new));
            let mut components = vec![0; self.nodes.len()];
            for (members, number) in petgraph::algo::kosaraju_scc(&graph).into_iter().zip(0..) {
                members.into_iter().for_each(|node| components[node.index()] = number);
            }
            let before = kept.len();
            let stays =
                |&(old, new): &(u32, u32)| components[old as usize] == components[new as usize];
            kept.retain(|&rule| self.rules[rule as usize].values.iter().all(stays));
            if kept.len() == before {
                return components;
            }
        }
    }

    fn could_be_fair(&self, kept: &[u32], question: &Question) -> bool {
        let mut tally = Tally::new(question);
        for rule in kept.iter().map(|&rule| &self.rules[rule as usize]) {
            match rule.edge {
                Some(flags) => tally.add_step(rule.actor, flags),
                None => tally.add_flags(rule.actor, rule.flags),
            }
        }
        let is_anywhere = |actor: usize| tally.ever_obliged[actor] || tally.ever_excused[actor];
        tally.moved.contains(&true)
            && tally.is_weakly_fair()
            && (0..tally.moved.len()).all(is_anywhere)
    }

    /// A slot whose values lie in several components, from the actor that has the fewest rules.
    fn slot_to_split(
        &self,
        kept: &[u32],
        components: &[u32],
        settled: &[Slot],
        question: &Question,
    ) -> Option<Slot> {
        let mut rules_of = vec![0; question.owed.len()];
        kept.iter().for_each(|&rule| rules_of[self.rules[rule as usize].actor] += 1);
        if let Some((actor, _)) = question.throughout {
            rules_of[actor] = 0;
        }
        let mut spans: HashMap<Slot, (u32, bool)> = HashMap::new();
        for (&(slot, _), &component) in self.nodes.iter().zip(components) {
            let (first, several) = spans.entry(slot).or_insert((component, false));
            *several |= *first != component;
        }
        let mut in_use: HashMap<Slot, (u32, bool)> = HashMap::new();
        let mut best: Option<((usize, usize), Slot)> = None;
        for rule in kept.iter().map(|&rule| &self.rules[rule as usize]) {
            for (depth, &(node, _)) in rule.values.iter().enumerate() {
                let (slot, component) = (self.nodes[node as usize].0, components[node as usize]);
                let (first, several) = in_use.entry(slot).or_insert((component, false));
                *several |= *first != component;
                let is_news = *several || spans[&slot].1 && !settled.contains(&slot);
                let rank = ((rules_of[rule.actor], depth), slot);
                if is_news && best.is_none_or(|best| rank < best) {
                    best = Some(rank);
                }
            }
        }
        best.map(|(_, slot)| slot)
    }
}

/// A decision tree from a state to its region. Node 0 is for states that lie on no fair cycle.
pub(super) struct Regions {
    /// A split has its slot, and a child for each of that slot's values.
    nodes: Vec<Option<(Slot, Vec<u32>)>>,
    root: u32,
}

const NONE: u32 = 0;

/// A region that may be split further.
struct Part {
    node: u32,
    kept: Vec<u32>,
    components: Vec<u32>,
    split_on: Vec<Slot>,
}

impl Regions {
    pub fn new<S: System>(space: &Space<S>, rules: &Rules, question: &Question) -> Regions {
        let mut regions = Regions { nodes: vec![None, None], root: 1 };
        if rules.rules.is_empty() {
            return regions;
        }
        let allowed = |rule: &Rule| {
            question.allows_flags(rule.actor, rule.flags)
                && rule.edge.is_none_or(|it| question.allows_step(rule.actor, it))
        };
        let mut kept: Vec<u32> =
            (0..).zip(&rules.rules).filter(|(_, rule)| allowed(rule)).map(|(at, _)| at).collect();
        let mut spent = 0;
        let components = rules.refine(&mut kept, &mut spent);
        if !rules.could_be_fair(&kept, question) {
            regions.root = NONE;
            return regions;
        }
        let mut parts = VecDeque::from([Part { node: 1, kept, components, split_on: Vec::new() }]);
        while let Some(part) = parts.pop_front().filter(|_| spent < rules.allowance) {
            spent += part.kept.len();
            let Some(slot) =
                rules.slot_to_split(&part.kept, &part.components, &part.split_on, question)
            else {
                continue;
            };
            let nodes = rules.nodes.iter().zip(&part.components).filter(|((it, _), _)| *it == slot);
            let component_of: HashMap<u32, u32> =
                nodes.map(|(&(_, shape), &component)| (shape, component)).collect();
            let table = space.table(slot);
            let mut children: HashMap<Option<u32>, u32> = HashMap::new();
            let child = |id: u32| {
                let component = component_of.get(&table.shape(id)).copied();
                *children.entry(component).or_insert_with(|| {
                    if spent >= 2 * rules.allowance {
                        return regions.add();
                    }
                    let inside = |&(node, _): &(u32, u32)| {
                        rules.nodes[node as usize].0 != slot
                            || Some(part.components[node as usize]) == component
                    };
                    let mut kept = part.kept.clone();
                    kept.retain(|&rule| rules.rules[rule as usize].values.iter().all(inside));
                    spent += part.kept.len();
                    let components = rules
                        .could_be_fair(&kept, question)
                        .then(|| rules.refine(&mut kept, &mut spent));
                    let Some(components) =
                        components.filter(|_| rules.could_be_fair(&kept, question))
                    else {
                        return NONE;
                    };
                    let node = regions.add();
                    parts.push_back(Part {
                        node,
                        kept,
                        components,
                        split_on: [&part.split_on[..], &[slot]].concat(),
                    });
                    node
                })
            };
            let children = (0..table.count() as u32).map(child).collect();
            regions.nodes[part.node as usize] = Some((slot, children));
        }
        regions.prune();
        regions
    }

    fn add(&mut self) -> u32 {
        self.nodes.push(None);
        self.nodes.len() as u32 - 1
    }

    /// A split with nothing left in any child is itself nothing. Children come after their parents.
    fn prune(&mut self) {
        let mut is_empty = vec![false; self.nodes.len()];
        is_empty[NONE as usize] = true;
        for (node, split) in self.nodes.iter_mut().enumerate().rev() {
            if let Some((_, children)) = split {
                children
                    .iter_mut()
                    .filter(|child| is_empty[**child as usize])
                    .for_each(|child| *child = NONE);
                is_empty[node] = children.iter().all(|&child| child == NONE);
            }
        }
        if is_empty[self.root as usize] {
            self.root = NONE;
        }
    }

    pub fn is_empty(&self) -> bool {
        self.root == NONE
    }

    #[inline]
    pub fn of<S: System>(&self, space: &Space<S>, state: &[u64]) -> u32 {
        let mut node = self.root;
        while let Some((slot, children)) = &self.nodes[node as usize] {
            node = children[space.layout.field(*slot).get(state) as usize];
        }
        node
    }

    /// The positions, in a stretch of the visited set, of the states that are in some region.
    pub fn candidates<S: System>(&self, space: &Space<S>, cells: &[u64], found: &mut Vec<u32>) {
        found.clear();
        let states = cells.chunks_exact(space.words()).zip(0..);
        found.extend(
            states
                .filter(|(state, _)| state[0] != 0 && self.of(space, state) != NONE)
                .map(|(_, at)| at),
        );
    }
}
