//! Internal to `conc`, with no stable API: text to syntax tree.

mod build;
mod decode;
mod diagnostic;
mod explain;
pub mod limits;
mod parse;
mod render;
mod source;
mod tokens;
pub mod tree;

pub use diagnostic::{Diagnostic, Findings};
pub use parse::{parse, parse_reporting};
pub use render::Severity;
pub use source::{Source, Span};
