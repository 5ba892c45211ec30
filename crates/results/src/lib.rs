//! Internal to `conc`, with no stable API: the results of a check, as plain data.

mod diagram;
mod fences;
mod numbers;
mod replay;
mod report;
mod snapshot;
mod trace;

pub use diagram::*;
pub use fences::*;
pub use numbers::*;
pub use replay::*;
pub use report::*;
pub use snapshot::*;
pub use trace::*;
