use std::fmt;

use super::Set;
use crate::monitor::enter;
use crate::sync::Mutex;

/// A sorted list with one lock around every operation.
///
/// **Guarantee:** linearizable, with no deadlock. Only one thread works at a time.
///
/// **Orderings:** no atomics; the mutex orders every access.
///
/// **Model:** `@sets/coarse`.
///
/// ```
/// use conc_native::set::{Coarse, Set};
///
/// let set = Coarse::default();
/// std::thread::scope(|scope| {
///     scope.spawn(|| set.add(1));
///     scope.spawn(|| set.add(2));
/// });
/// assert!(set.remove(&1) && set.contains(&2) && !set.contains(&1));
/// ```
pub struct Coarse<K> {
    head: Mutex<Link<K>>,
}

type Link<K> = Option<Box<Node<K>>>;

struct Node<K> {
    key: K,
    next: Link<K>,
}

/// The link at which `key` is or belongs, and whether it is there.
fn locate<'a, K: Ord>(mut link: &'a mut Link<K>, key: &K) -> (&'a mut Link<K>, bool) {
    while link.as_ref().is_some_and(|node| node.key < *key) {
        link = &mut link.as_mut().expect("just seen to be a node").next;
    }
    let present = link.as_ref().is_some_and(|node| node.key == *key);
    (link, present)
}

impl<K: Ord> Set<K> for Coarse<K> {
    fn add(&self, key: K) -> bool {
        let mut head = enter(&self.head);
        let (link, present) = locate(&mut head, &key);
        if !present {
            *link = Some(Box::new(Node { key, next: link.take() }));
        }
        !present
    }

    fn remove(&self, key: &K) -> bool {
        let mut head = enter(&self.head);
        let (link, present) = locate(&mut head, key);
        if let Some(mut node) = link.take_if(|_| present) {
            *link = node.next.take();
        }
        present
    }

    fn contains(&self, key: &K) -> bool {
        locate(&mut enter(&self.head), key).1
    }
}

impl<K> Default for Coarse<K> {
    fn default() -> Self {
        Self { head: Mutex::new(None) }
    }
}

impl<K> Drop for Coarse<K> {
    // The derived drop recurses, and a long list would overflow the stack.
    fn drop(&mut self) {
        let mut link = enter(&self.head).take();
        while let Some(node) = link {
            link = node.next;
        }
    }
}

impl<K> fmt::Debug for Coarse<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Coarse").finish_non_exhaustive()
    }
}
