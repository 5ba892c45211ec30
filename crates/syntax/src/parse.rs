//! Runs the grammar.

use crate::limits::{FILE_SIZE, NESTING, REPORTED_ERRORS};
use crate::tokens::tokens;
use crate::tree::Item;
use crate::{Diagnostic, Source, build, explain};
use conc_grammar::{Grammar, Rule};
use pest::Parser;
use pest::error::Error;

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
        Err(error) => Err(syntax_errors(text.to_owned(), error)),
    }
}

/// Finds more errors by mending each and parsing again.
fn syntax_errors(mut text: String, mut error: Error<Rule>) -> Vec<Diagnostic> {
    let mut errors: Vec<Diagnostic> = Vec::new();
    loop {
        let (explained, patch) = explain::explain(&text, &error);
        if errors.last().is_some_and(|last| last.span >= explained.span) {
            return errors;
        }
        errors.push(explained);
        let may_go_on =
            errors.len() < REPORTED_ERRORS && (errors.len() + 1) * text.len() <= FILE_SIZE.most;
        let Some(patch) = patch.filter(|_| may_go_on) else { return errors };
        let padding = " ".repeat(patch.span.range().len() - patch.text.len());
        text.replace_range(patch.span.range(), &format!("{}{padding}", patch.text));
        match Grammar::parse(Rule::model, &text) {
            Ok(_) => return errors,
            Err(next) => error = next,
        }
    }
}
