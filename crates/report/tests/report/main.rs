//! One test program, so that the crate is linked once.

mod saved;
mod text;
