//! One test program, so that the checker is linked once.

mod random;
