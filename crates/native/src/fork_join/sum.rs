use std::ops::Add;

use super::CUTOFF;

/// Adds up `items` by summing the two halves in parallel. `T::default()` must be zero.
///
/// **Guarantee:** the sequential result if `+` is associative, in linear work and logarithmic span.
/// Overflow does what it does for `+`.
///
/// **Orderings:** no atomics; a join orders each half's work before the use of its result.
///
/// **Model:** `@tasks/fork_join_sum`.
///
/// ```
/// assert_eq!(conc_native::fork_join::sum(&[3, 1, 2, 5]), 11);
/// ```
pub fn sum<T: Copy + Default + Add<Output = T> + Send + Sync>(items: &[T]) -> T {
    if items.len() <= CUTOFF {
        return items.iter().fold(T::default(), |total, &item| total + item);
    }
    let (left, right) = items.split_at(items.len() / 2);
    let (left, right) = rayon::join(|| sum(left), || sum(right));
    left + right
}
