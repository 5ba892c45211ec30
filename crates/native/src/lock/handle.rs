use std::fmt;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use super::Lock;
use crate::sync::UnsafeCell;

struct Shared<L, T> {
    protocol: L,
    /// Touched only between `acquire` and `release`.
    value: UnsafeCell<T>,
}

// SAFETY: the protocol lets one thread at a time reach `value`, so the value is sent between
// threads but never shared by them.
unsafe impl<L: Sync, T: Send> Sync for Shared<L, T> {}

/// One thread's way into a lock, from [`Lock::share`].
///
/// It cannot be cloned and [`lock`](Self::lock) borrows it exclusively, so no two threads can use
/// one number, and no thread can take the lock twice:
///
/// ```compile_fail,E0499
/// use conc_native::lock::{Lock, Peterson};
///
/// let mut handle = Peterson::share(0, 2).unwrap().remove(0);
/// let first = handle.lock();
/// let second = handle.lock();
/// ```
pub struct Handle<L: Lock, T> {
    shared: Arc<Shared<L, T>>,
    me: usize,
    /// Stays true if a guard is leaked, since no protocol may be entered twice.
    holding: bool,
}

impl<L: Lock, T> Handle<L, T> {
    pub(super) fn for_each_thread(value: T, threads: usize) -> Vec<Self> {
        let shared = Arc::new(Shared { protocol: L::new(threads), value: UnsafeCell::new(value) });
        (0..threads).map(|me| Self { shared: Arc::clone(&shared), me, holding: false }).collect()
    }

    /// Waits for the lock, and holds it until the guard is dropped.
    pub fn lock(&mut self) -> Guard<'_, L, T> {
        if !self.holding {
            self.shared.protocol.acquire(self.me);
            self.holding = true;
        }
        Guard { handle: self, _access: PhantomData }
    }
}

impl<L: Lock, T> fmt::Debug for Handle<L, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Handle").field("thread", &self.me).finish_non_exhaustive()
    }
}

/// Access to a lock's value. Dropping it releases the lock.
///
/// It can be shared between threads only if the value can:
///
/// ```compile_fail,E0277
/// use conc_native::lock::{Guard, Ticket};
///
/// fn shareable<T: Sync>() {}
/// shareable::<Guard<'static, Ticket, std::cell::Cell<u8>>>();
/// ```
#[must_use = "the lock is released at once if the guard is not kept"]
pub struct Guard<'a, L: Lock, T> {
    handle: &'a mut Handle<L, T>,
    _access: PhantomData<&'a mut T>,
}

impl<L: Lock, T> Deref for Guard<'_, L, T> {
    type Target = T;

    fn deref(&self) -> &T {
        // SAFETY: the lock is held for as long as the guard lives.
        self.handle.shared.value.with(|value| unsafe { &*value })
    }
}

impl<L: Lock, T> DerefMut for Guard<'_, L, T> {
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: the lock is held, and its only guard is borrowed exclusively.
        self.handle.shared.value.with_mut(|value| unsafe { &mut *value })
    }
}

impl<L: Lock, T> Drop for Guard<'_, L, T> {
    fn drop(&mut self) {
        self.handle.holding = false;
        self.handle.shared.protocol.release(self.handle.me);
    }
}

impl<L: Lock, T: fmt::Debug> fmt::Debug for Guard<'_, L, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(self, f)
    }
}
