//! Divide and conquer on rayon's current thread pool.
//!
//! The models split down to single elements. These stop at a few thousand, below which a fork
//! costs more than it saves.

mod pack;
mod prefix_sum;
mod sum;

pub use pack::pack;
pub use prefix_sum::prefix_sum;
pub use sum::sum;

/// The longest slice that one task works through alone.
const CUTOFF: usize = 8192;
