//! Sets as sorted linked lists, from one lock for everything to no lock at all.

mod coarse;
mod hand_over_hand;
mod lazy;
mod list;
mod lock_free;
mod optimistic;

pub use coarse::Coarse;
pub use hand_over_hand::HandOverHand;
pub use lazy::Lazy;
pub use lock_free::LockFree;
pub use optimistic::Optimistic;

/// A linearizable set. [`Default`] makes an empty one.
///
/// A removed key may be dropped later and on another thread, once nobody can be looking at it. That
/// is why most sets here want keys that are `Send` and `'static`.
pub trait Set<K> {
    /// Adds `key`, and says whether it was absent.
    fn add(&self, key: K) -> bool;

    /// Removes `key`, and says whether it was present.
    fn remove(&self, key: &K) -> bool;

    /// Says whether `key` is present.
    fn contains(&self, key: &K) -> bool;
}
