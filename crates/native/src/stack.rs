//! A lock-free stack.

use std::fmt;
use std::mem::ManuallyDrop;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};

use crossbeam_epoch::{self as epoch, Owned};

use crate::sync::AtomicLink;

/// Treiber's stack: prepare the change in private, then swing `top` with one compare-and-set.
///
/// A popped node is freed only when no thread can still be looking at it. So its address is not
/// reused too early, which rules out the ABA problem of `@nonblocking/aba_node_pool`.
///
/// **Guarantee:** linearizable and lock-free.
///
/// **Orderings:** `top` is `SeqCst`, as the model's is volatile; that publishes a node with its
/// contents, and puts all operations in one order. A node's `next` is `Relaxed`, because it is
/// written only before the node is published.
///
/// **Model:** `@nonblocking/treiber`.
///
/// ```
/// use conc_native::stack::TreiberStack;
///
/// let stack = TreiberStack::new();
/// std::thread::scope(|scope| {
///     scope.spawn(|| ["first", "second"].map(|word| stack.push(word)));
/// });
/// assert_eq!(stack.pop(), Some("second"));
/// ```
pub struct TreiberStack<T> {
    top: AtomicLink<Node<T>>,
}

struct Node<T> {
    /// Moved out by the thread that pops the node, so freeing a node never drops an item.
    item: ManuallyDrop<T>,
    next: AtomicLink<Node<T>>,
}

// SAFETY: an item is only ever moved in by one thread and out by one thread.
unsafe impl<T: Send> Send for TreiberStack<T> {}
// SAFETY: as above; no `&T` is handed out.
unsafe impl<T: Send> Sync for TreiberStack<T> {}

impl<T> TreiberStack<T> {
    /// An empty stack.
    pub fn new() -> Self {
        Self { top: AtomicLink::null() }
    }

    /// Puts `item` on top.
    pub fn push(&self, item: T) {
        let pin = &epoch::pin();
        let mut fresh =
            Owned::new(Node { item: ManuallyDrop::new(item), next: AtomicLink::null() });
        loop {
            let seen = self.top.load(SeqCst, pin);
            fresh.next.store(seen, Relaxed);
            match self.top.compare_exchange(seen, fresh, SeqCst, SeqCst, pin) {
                Ok(_) => return,
                Err(failure) => fresh = failure.new,
            }
        }
    }

    /// Removes the top item, if there is one.
    pub fn pop(&self) -> Option<T> {
        let pin = &epoch::pin();
        loop {
            let seen = self.top.load(SeqCst, pin);
            // SAFETY: the node was in the stack after we pinned, so it is not freed until we unpin.
            let node = unsafe { seen.as_ref() }?;
            let next = node.next.load(Relaxed, pin);
            if self.top.compare_exchange(seen, next, SeqCst, SeqCst, pin).is_ok() {
                // SAFETY: only one thread unlinks a node, so the item is moved out once and the
                // node is freed once. Threads that pin later cannot reach it.
                unsafe {
                    pin.defer_destroy(seen);
                    return Some(std::ptr::read(&*node.item));
                }
            }
        }
    }
}

impl<T> Default for TreiberStack<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Drop for TreiberStack<T> {
    fn drop(&mut self) {
        while self.pop().is_some() {}
    }
}

impl<T> fmt::Debug for TreiberStack<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TreiberStack").finish_non_exhaustive()
    }
}
