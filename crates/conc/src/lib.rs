//! A model checker for the concurrent programs of textbooks.
