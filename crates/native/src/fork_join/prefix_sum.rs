use std::ops::Add;

use super::{CUTOFF, sum};

/// The running totals of `items`, each including its own item. `T::default()` must be zero.
///
/// A pass up a tree finds each subtree's total. A pass down tells each what lies to its left.
///
/// **Guarantee:** the sequential result if `+` is associative, in linear work and logarithmic span.
/// Overflow does what it does for `+`.
///
/// **Orderings:** no atomics; tasks write to disjoint slices, and the joins order the passes.
///
/// **Model:** `@tasks/prefix_sum`.
///
/// ```
/// assert_eq!(conc_native::fork_join::prefix_sum(&[2, 7, 1, 4]), [2, 9, 10, 14]);
/// ```
pub fn prefix_sum<T: Copy + Default + Add<Output = T> + Send + Sync>(items: &[T]) -> Vec<T> {
    let mut output = vec![T::default(); items.len()];
    Tree::upward(items).downward(items, &mut output, T::default());
    output
}

struct Tree<T> {
    subtotal: T,
    halves: Option<Box<(Tree<T>, Tree<T>)>>,
}

impl<T: Copy + Default + Add<Output = T> + Send + Sync> Tree<T> {
    fn upward(items: &[T]) -> Self {
        if items.len() <= CUTOFF {
            return Self { subtotal: sum(items), halves: None };
        }
        let (left, right) = items.split_at(items.len() / 2);
        let (left, right) = rayon::join(|| Self::upward(left), || Self::upward(right));
        Self { subtotal: left.subtotal + right.subtotal, halves: Some(Box::new((left, right))) }
    }

    fn downward(&self, items: &[T], output: &mut [T], mut before: T) {
        let Some((left, right)) = self.halves.as_deref() else {
            for (total, &item) in output.iter_mut().zip(items) {
                before = before + item;
                *total = before;
            }
            return;
        };
        let middle = items.len() / 2;
        let (low, high) = output.split_at_mut(middle);
        rayon::join(
            || left.downward(&items[..middle], low, before),
            || right.downward(&items[middle..], high, before + left.subtotal),
        );
    }
}
