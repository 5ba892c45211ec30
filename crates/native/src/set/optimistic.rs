use std::ptr;

use crossbeam_epoch::{self as epoch, Guard};

use super::Set;
use super::list::{List, Node, Window};

/// A sorted list that searches without locks, locks the two nodes that it found, and walks from the
/// head again to see that they are still there.
///
/// **Guarantee:** linearizable, with no deadlock. A thread can fail its validation for ever.
///
/// **Orderings:** links are `SeqCst`, as the model's are volatile. Searches read them without
/// locks, so a link must publish the node that it leads to.
///
/// **Model:** `@sets/optimistic`.
///
/// ```
/// use conc_native::set::{Optimistic, Set};
///
/// let set = Optimistic::default();
/// std::thread::scope(|scope| {
///     scope.spawn(|| set.add(1));
///     scope.spawn(|| set.add(2));
/// });
/// assert!(set.remove(&1) && set.contains(&2) && !set.contains(&1));
/// ```
#[derive(Debug)]
pub struct Optimistic<K> {
    list: List<K>,
}

impl<K> Default for Optimistic<K> {
    fn default() -> Self {
        Self { list: List::default() }
    }
}

impl<K: Ord + Send + 'static> Optimistic<K> {
    fn couple<'g>(&'g self, key: &K, pin: &'g Guard) -> Window<'g, K> {
        loop {
            let (before, at) = self.list.locate(key, pin);
            let (before, at) = (before.lock(), at.lock());
            if self.still_there(before.node, at.node, pin) {
                // SAFETY: validated while locked, and changing either fact takes these locks.
                return unsafe { Window::new(before, at, pin) };
            }
        }
    }

    fn still_there(&self, before: &Node<K>, at: &Node<K>, pin: &Guard) -> bool {
        let mut node = &self.list.head;
        while node.key() <= before.key() {
            if ptr::eq(node, before) {
                return ptr::eq(before.next(pin), at);
            }
            node = node.next(pin);
        }
        false
    }
}

impl<K: Ord + Send + 'static> Set<K> for Optimistic<K> {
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
