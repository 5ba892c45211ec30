//! Internal to `conc`, with no stable API: syntax tree to register code.

pub mod program;

use conc_syntax::{Diagnostic, Source};
use program::{Overrides, Program};

/// Compiles a model, or gives every error found.
pub fn compile(_source: &Source, _overrides: &Overrides) -> Result<Program, Vec<Diagnostic>> {
    Err(vec![Diagnostic::new("no front end")])
}
