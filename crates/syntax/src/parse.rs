//! Runs the grammar.

use crate::limits::{FILE_SIZE, NESTING, REPORTED_ERRORS};
use crate::tokens::tokens;
use crate::tree::Item;
use crate::{Diagnostic, Findings, Source, build, explain};
use conc_grammar::{Grammar, Rule};
use pest::Parser;

/// The items of a model that is known to compile.
pub fn parse(source: &Source) -> Option<Vec<Item>> {
    parse_reporting(source, &mut Findings::default())
}

/// Even after errors this gives the items, if checking them further would find no false errors.
pub fn parse_reporting(source: &Source, findings: &mut Findings) -> Option<Vec<Item>> {
    if let Err(error) = check_limits(source.text()) {
        findings.errors.push(error);
        return None;
    }
    // More errors are found by mending each and parsing again.
    let (mut text, mut is_whole) = (source.text().to_owned(), true);
    loop {
        let error = match Grammar::parse(Rule::model, &text) {
            Ok(pairs) => return build::model(pairs, source, findings).filter(|_| is_whole),
            Err(error) => error,
        };
        let (explained, patch) = explain::explain(&text, &error);
        let errors = &mut findings.errors;
        if errors.last().is_some_and(|last| last.span >= explained.span) {
            return None;
        }
        errors.push(explained);
        let may_go_on =
            errors.len() < REPORTED_ERRORS && (errors.len() + 1) * text.len() <= FILE_SIZE.most;
        let patch = patch.filter(|_| may_go_on)?;
        is_whole &= patch.keeps_declarations;
        let padding = " ".repeat(patch.span.range().len() - 1);
        text.replace_range(patch.span.range(), &format!("{padding};"));
    }
}

fn check_limits(text: &str) -> Result<(), Diagnostic> {
    if text.len() > FILE_SIZE.most {
        return Err(FILE_SIZE.exceeded(None));
    }
    let mut depth = 0usize;
    tokens(text).into_iter().try_for_each(|token| {
        match token.text {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        NESTING.check(depth, token.span)
    })
}
