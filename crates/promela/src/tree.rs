//! The cases of one step.

use crate::expr::{Cell, Expr};
use crate::writes::Writes;

/// Its conditions are all over one state: nothing is written before a leaf.
#[derive(Debug)]
pub enum Tree {
    If(Expr, Box<Tree>, Box<Tree>),
    Choice(Vec<Tree>),
    Blocked,
    Fails(Failure),
    Leaf(Leaf),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Error,
    Assertion,
    Cut,
}

#[derive(Debug)]
pub struct Leaf {
    pub writes: Writes,
    pub end: End,
}

#[derive(Debug)]
pub enum End {
    /// The thread comes to its next action, with these locals live.
    Rests { live: Vec<Cell>, member: Expr, served: bool },
    /// `init`, `final` or an invariant is over.
    Returns,
    /// The step goes on with another segment. First `any`, if given, is raised by any amount, as
    /// far as [`crate::storage::Key::Last`].
    GoesOn { segment: usize, any: Option<Cell> },
}

impl Tree {
    /// Whether it has a way that is not blocked.
    pub fn enabled(&self) -> Expr {
        match self {
            Tree::If(test, yes, no) => test.clone().choose(yes.enabled(), no.enabled()),
            Tree::Choice(ways) => Expr::any(ways.iter().map(Tree::enabled)),
            Tree::Blocked => false.into(),
            Tree::Fails(_) | Tree::Leaf(_) => true.into(),
        }
    }

    /// This tree and all within it.
    pub fn parts(&self) -> Vec<&Tree> {
        let mut parts = vec![self];
        match self {
            Tree::If(_, yes, no) => parts.extend(yes.parts().into_iter().chain(no.parts())),
            Tree::Choice(ways) => parts.extend(ways.iter().flat_map(Tree::parts)),
            _ => {}
        }
        parts
    }

    pub fn leaves(&self) -> impl Iterator<Item = &Leaf> {
        self.parts().into_iter().filter_map(|part| match part {
            Tree::Leaf(leaf) => Some(leaf),
            _ => None,
        })
    }

    pub fn change_leaves(&mut self, change: &mut impl FnMut(&mut Leaf)) {
        match self {
            Tree::If(_, yes, no) => {
                yes.change_leaves(change);
                no.change_leaves(change);
            }
            Tree::Choice(ways) => ways.iter_mut().for_each(|way| way.change_leaves(change)),
            Tree::Leaf(leaf) => change(leaf),
            Tree::Blocked | Tree::Fails(_) => {}
        }
    }

    pub fn next_segments(&self) -> impl Iterator<Item = usize> {
        self.leaves().filter_map(|leaf| match leaf.end {
            End::GoesOn { segment, .. } => Some(segment),
            _ => None,
        })
    }

    pub fn has_choice(&self) -> bool {
        self.parts().into_iter().any(|part| {
            matches!(
                part,
                Tree::Choice(_) | Tree::Leaf(Leaf { end: End::GoesOn { any: Some(_), .. }, .. })
            )
        })
    }
}
