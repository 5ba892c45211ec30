//! The tests that run under shuttle, in one program so that it is linked once.

mod conformance;
mod linearizable;
mod recorder;
mod workloads;
