//! Internal to `conc`, with no stable API: text to syntax tree.

mod diagnostic;
mod source;

pub use diagnostic::Diagnostic;
pub use source::{Source, Span};
