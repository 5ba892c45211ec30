//! From pest's pairs to the syntax tree.

mod expressions;
mod foreign;
mod items;
mod literals;
mod properties;
mod statements;

use crate::tree::{Item, Name};
use crate::{Diagnostic, Findings, Source, Span};
use conc_grammar::Rule;
use pest::iterators::Pairs;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;
type Built<T> = Result<T, Diagnostic>;

struct Builder<'a> {
    source: &'a Source,
    findings: &'a mut Findings,
    /// An error has cost the tree a part on which others may depend.
    is_maimed: bool,
    /// How many statements enclose the one being built.
    depth: usize,
}

/// `None` if what is left after the errors would only lead to false ones.
pub fn model(pairs: Pairs<Rule>, source: &Source, findings: &mut Findings) -> Option<Vec<Item>> {
    let mut builder = Builder { source, findings, is_maimed: false, depth: 0 };
    let items = builder.items(pairs.flat_map(Pair::into_inner));
    (!builder.is_maimed).then_some(items)
}

impl Builder<'_> {
    /// For an error after which the rest can still be checked.
    fn refuse(&mut self, span: Span, message: &str, hint: impl Into<String>) {
        self.findings.errors.push(Diagnostic::at(span, message).hint(hint));
    }

    fn lose(&mut self, error: Diagnostic) {
        self.findings.errors.push(error);
        self.is_maimed = true;
    }
}

/// Finds the parts of a pair by their rules, so that punctuation and keywords need no mention.
trait Node<'a> {
    fn all(&self, rule: Rule) -> impl Iterator<Item = Pair<'a>>;
    /// Where it ends in an optional part, this takes in the spaces after it.
    fn span(&self) -> Span;
    fn name(&self) -> Name;

    fn find(&self, rule: Rule) -> Option<Pair<'a>> {
        self.all(rule).next()
    }

    fn has(&self, rule: Rule) -> bool {
        self.find(rule).is_some()
    }

    fn get(&self, rule: Rule) -> Pair<'a> {
        self.find(rule).expect("the grammar requires this part")
    }
}

impl<'a> Node<'a> for Pair<'a> {
    fn all(&self, rule: Rule) -> impl Iterator<Item = Pair<'a>> {
        self.clone().into_inner().filter(move |part| part.as_rule() == rule)
    }

    fn span(&self) -> Span {
        Span::new(self.as_span().start(), self.as_span().end())
    }

    fn name(&self) -> Name {
        Name::new(self.as_str(), self.span())
    }
}

/// The span of a pair, up to the end of its last token.
fn tight_span(pair: &Pair) -> Span {
    let mut last = pair.clone();
    while let Some(part) = last.clone().into_inner().next_back() {
        last = part;
    }
    pair.span().to(last.span())
}
