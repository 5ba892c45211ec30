//! Algorithms that are wrong on purpose. They use only atomics and guard no data, so they have no
//! undefined behaviour, and each always comes to an end.

mod check_then_flag;
mod left_first;
mod peterson_relaxed;
mod racy_counter;

pub(crate) use check_then_flag::check_then_flag;
pub(crate) use left_first::left_first;
pub(crate) use peterson_relaxed::peterson_relaxed;
pub(crate) use racy_counter::racy_counter;
