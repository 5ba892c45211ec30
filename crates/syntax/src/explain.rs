//! Says what a syntax error is.

use crate::{Diagnostic, Span};
use conc_grammar::Rule;
use pest::error::{Error, InputLocation};

pub fn explain(error: &Error<Rule>) -> Diagnostic {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    Diagnostic::at(Span::new(at, at), "syntax error").label(error.variant.message())
}
