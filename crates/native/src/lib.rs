//! Textbook synchronisation algorithms on real threads.
