//! Runs the grammar.

use crate::limits::{FILE_SIZE, NESTING};
use crate::tokens::tokens;
use crate::tree::Item;
use crate::{Diagnostic, Source, build, explain};
use conc_grammar::{Grammar, Rule};
use pest::Parser;

/// The items of a model, or its syntax errors.
pub fn parse(source: &Source) -> Result<Vec<Item>, Vec<Diagnostic>> {
    let text = source.text();
    if text.len() > FILE_SIZE.most {
        return Err(vec![FILE_SIZE.exceeded(None)]);
    }
    let mut depth = 0usize;
    for token in tokens(text) {
        match token.text {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        NESTING.check(depth, token.span).map_err(|error| vec![error])?;
    }
    match Grammar::parse(Rule::model, text) {
        Ok(pairs) => build::model(pairs),
        Err(error) => Err(vec![explain::explain(&error)]),
    }
}
