//! Every node that a linked structure allocates is freed, and every item is dropped once.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::AtomicIsize;
use std::sync::atomic::Ordering::SeqCst;

use conc_native::queue::MichaelScottQueue;
use conc_native::set::{Coarse, HandOverHand, Lazy, LockFree, Optimistic, Set};
use conc_native::stack::TreiberStack;

/// Nothing else in the process has this alignment, so it tells the structures' nodes apart.
const ALIGNMENT: usize = 256;

static ITEMS: AtomicIsize = AtomicIsize::new(0);
static NODES: AtomicIsize = AtomicIsize::new(0);

#[derive(PartialEq, Eq, PartialOrd, Ord)]
#[repr(align(256))]
struct Item(u32);

impl Item {
    fn new(number: u32) -> Self {
        ITEMS.fetch_add(1, SeqCst);
        Self(number)
    }
}

impl Drop for Item {
    fn drop(&mut self) {
        ITEMS.fetch_sub(1, SeqCst);
    }
}

struct Counting;

// SAFETY: both methods pass their arguments on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        NODES.fetch_add((layout.align() == ALIGNMENT).into(), SeqCst);
        // SAFETY: the caller's promise is the one that `System` needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        NODES.fetch_sub((layout.align() == ALIGNMENT).into(), SeqCst);
        // SAFETY: the pointer came from `System`, with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn assert_reclaimed<S: Default + Sync>(put: fn(&S, Item), take: fn(&S, u32)) {
    let structure = S::default();
    std::thread::scope(|scope| {
        let work = || {
            for n in 0..3000 {
                put(&structure, Item::new(n % 8));
                take(&structure, (n + 5) % 8);
            }
        };
        // An explicit join also waits for the thread to hand over its garbage.
        [(); 6].map(|()| scope.spawn(work)).into_iter().for_each(|thread| thread.join().unwrap());
    });
    put(&structure, Item::new(9));
    assert!(NODES.load(SeqCst) > 0, "the allocator does not see the nodes");
    drop(structure);

    let live = || (ITEMS.load(SeqCst), NODES.load(SeqCst));
    for _ in (0..100_000).take_while(|_| live() != (0, 0)) {
        crossbeam_epoch::pin().flush();
    }
    assert_eq!(live(), (0, 0), "items and nodes left by {}", std::any::type_name::<S>());
}

fn assert_set_reclaimed<S: Set<Item> + Default + Sync>() {
    assert_reclaimed::<S>(|set, key| _ = set.add(key), |set, key| _ = set.remove(&Item::new(key)));
}

/// One test, because the counts are global.
#[test]
fn nothing_leaks_and_nothing_is_dropped_twice() {
    assert_reclaimed(TreiberStack::push, |stack, _| drop(stack.pop()));
    assert_reclaimed(MichaelScottQueue::enqueue, |queue, _| drop(queue.dequeue()));
    assert_set_reclaimed::<Coarse<_>>();
    assert_set_reclaimed::<HandOverHand<_>>();
    assert_set_reclaimed::<Optimistic<_>>();
    assert_set_reclaimed::<Lazy<_>>();
    assert_set_reclaimed::<LockFree<_>>();
}
