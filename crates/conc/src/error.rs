//! Why there is no report.

use conc_syntax::{Severity, Source};
use std::fmt;

/// Why a model could not be compiled, checked or drawn. It displays as the command prints it.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    diagnostics: Vec<Diagnostic>,
    rendered: String,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The model does not compile.
    Compile,
    /// A property is unknown or does not apply, or the model is past a stated limit.
    Refused,
    /// The diagram has more states than allowed.
    TooManyStates,
    /// A fault of `conc` itself.
    Internal,
}

/// An error or a warning about a model.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What is wrong.
    pub message: String,
    /// From 1, if it has a place.
    pub line: Option<u32>,
    /// From 1, in characters, if its place is that exact.
    pub column: Option<u32>,
}

impl Error {
    /// Its kind.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Each thing that is wrong; at least one.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub(crate) fn compiling(source: &Source, errors: &[conc_syntax::Diagnostic]) -> Error {
        let diagnostics = errors.iter().map(|error| Diagnostic {
            message: error.message.clone(),
            line: error.span.map(|span| source.line(span)),
            column: error.span.map(|span| source.column(span)),
        });
        let rendered = errors.iter().map(|error| error.render(source, Severity::Error, false));
        Error {
            kind: ErrorKind::Compile,
            diagnostics: diagnostics.collect(),
            rendered: rendered.collect::<Vec<_>>().join("\n"),
        }
    }

    pub(crate) fn checking(error: conc_check::Error) -> Error {
        let (kind, message, line) = match error {
            conc_check::Error::Refused { message, line } => (ErrorKind::Refused, message, line),
            conc_check::Error::TooManyStates => {
                (ErrorKind::TooManyStates, "the diagram has too many states".to_owned(), None)
            }
            conc_check::Error::Internal(message) => (ErrorKind::Internal, message, None),
        };
        let rendered = line.map_or(message.clone(), |line| format!("line {line}: {message}"));
        Error { kind, diagnostics: vec![Diagnostic { message, line, column: None }], rendered }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.rendered)
    }
}

/// As it displays, since `unwrap` and `?` in a test print this form.
impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for Error {}
