//! Internal to `conc`, with no stable API: the properties.
//!
//! A `Model` shows a machine to the search. Most properties are read off one search of
//! it. The others wrap it in an observer.

mod bypass;
mod diagram;
mod fences;
mod linearizable;
mod liveness;
mod model;
mod notes;
mod property;
mod reduce;
mod replay;
mod request;
mod safety;
mod session;
mod temporal;
mod trace;
mod walk;
mod warnings;

pub use diagram::diagram;
pub use fences::fences;
pub use model::growth::{DEFAULT_OBJECTS, DEFAULT_VALUES};
pub use replay::replay;
pub use request::{Error, Limits, Request};
pub use session::check;
pub use trace::{Move, Stepper};
pub use walk::Walk;
