//! Internal to `conc`, with no stable API: the results of a check, as plain data.

mod diagram;
mod fences;
mod replay;
mod report;
mod snapshot;
mod trace;
mod words;

pub use diagram::*;
pub use fences::*;
pub use replay::*;
pub use report::*;
pub use snapshot::*;
pub use trace::*;
pub use words::*;
