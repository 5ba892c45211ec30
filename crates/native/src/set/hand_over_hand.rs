use crossbeam_epoch::{self as epoch, Guard};

use super::Set;
use super::list::{Key, List, Window};

/// A sorted list with a lock in each node. A thread takes the next lock before it lets go of the
/// one that it holds, so threads follow each other down the list.
///
/// **Guarantee:** linearizable, with no deadlock, because locks are taken in list order.
///
/// **Orderings:** links are `SeqCst`, as the model's are volatile, though here the locks already
/// order every access.
///
/// **Model:** `@sets/hand_over_hand`.
///
/// ```
/// use conc_native::set::{HandOverHand, Set};
///
/// let set = HandOverHand::default();
/// std::thread::scope(|scope| {
///     scope.spawn(|| set.add(1));
///     scope.spawn(|| set.add(2));
/// });
/// assert!(set.remove(&1) && set.contains(&2) && !set.contains(&1));
/// ```
#[derive(Debug)]
pub struct HandOverHand<K> {
    list: List<K>,
}

impl<K> Default for HandOverHand<K> {
    fn default() -> Self {
        Self { list: List::default() }
    }
}

impl<K: Ord + Send + 'static> HandOverHand<K> {
    fn couple<'g>(&'g self, key: &K, pin: &'g Guard) -> Window<'g, K> {
        let mut before = self.list.head.lock();
        let mut at = before.node.next(pin).lock();
        while at.node.key() < Key::Is(key) {
            before = at;
            at = before.node.next(pin).lock();
        }
        // SAFETY: removing a node or changing its link takes its lock. We locked each node while
        // its predecessor was locked and led to it.
        unsafe { Window::new(before, at, pin) }
    }
}

impl<K: Ord + Send + 'static> Set<K> for HandOverHand<K> {
    fn add(&self, key: K) -> bool {
        self.couple(&key, &epoch::pin()).add(key)
    }

    fn remove(&self, key: &K) -> bool {
        self.couple(key, &epoch::pin()).remove(key)
    }

    fn contains(&self, key: &K) -> bool {
        self.couple(key, &epoch::pin()).holds(key)
    }
}
