//! Internal to `conc`, with no stable API: the properties.

mod request;

pub use request::{Error, Limits, Request};

use conc_compile::program::Program;
use conc_results::{Diagram, Report};

/// Checks the requested properties.
pub fn check(_program: &Program, _request: &Request) -> Result<Report, Error> {
    Err(Error::Internal("no engine".to_owned()))
}

/// The unreduced diagram, with the report's traces marked. With `around`, only that property's
/// trace and its neighbours.
pub fn diagram(
    _program: &Program,
    _report: Option<&Report>,
    _around: Option<&str>,
    _max_states: usize,
) -> Result<Diagram, Error> {
    Err(Error::Internal("no engine".to_owned()))
}
