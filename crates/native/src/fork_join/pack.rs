use rayon::prelude::*;

use super::{CUTOFF, prefix_sum};

/// The items that pass `keep`, in their order: a parallel filter.
///
/// It tests every item, takes the prefix sum of the answers to give each survivor its place, and
/// copies the survivors there. `keep` is called once for each item.
///
/// **Guarantee:** the sequential result, in linear work.
///
/// **Orderings:** no atomics; tasks write to disjoint slices, and the joins order the passes.
///
/// **Model:** `@tasks/pack`.
///
/// ```
/// assert_eq!(conc_native::fork_join::pack(&[12, 3, 15, 20], |&n| n > 10), [12, 15, 20]);
/// ```
pub fn pack<T: Copy + Send + Sync>(items: &[T], keep: impl Fn(&T) -> bool + Sync) -> Vec<T> {
    let Some(&filler) = items.first() else { return Vec::new() };
    let kept: Vec<_> =
        items.par_iter().with_min_len(CUTOFF).map(|item| usize::from(keep(item))).collect();
    let places = prefix_sum(&kept);
    let mut packed = vec![filler; places[items.len() - 1]];
    scatter(items, &places, &mut packed, 0);
    packed
}

/// `places` counts survivors from the very start, and `before` of them lie left of `items`.
fn scatter<T: Copy + Send + Sync>(items: &[T], places: &[usize], packed: &mut [T], before: usize) {
    if items.len() <= CUTOFF {
        let mut previous = before;
        for (&item, &place) in items.iter().zip(places) {
            if place > previous {
                packed[previous - before] = item;
            }
            previous = place;
        }
        return;
    }
    let middle = items.len() / 2;
    let (low, high) = packed.split_at_mut(places[middle - 1] - before);
    rayon::join(
        || scatter(&items[..middle], &places[..middle], low, before),
        || scatter(&items[middle..], &places[middle..], high, places[middle - 1]),
    );
}
