//! One test program, so that the workloads are linked once.

mod report;
mod stress;
