//! Sorting by a number.
//!
//! The standard sort is compiled anew for each comparison, at some 15 kB a time. Here one serves all.

pub trait SortByValue<T> {
    /// Ascending and stable. Each item's value is worked out once.
    fn sort_by_value(&mut self, value: impl FnMut(&T) -> f64);
}

impl<T> SortByValue<T> for [T] {
    fn sort_by_value(&mut self, value: impl FnMut(&T) -> f64) {
        for (a, b) in swaps(self.iter().map(value).collect()).into_iter().enumerate() {
            self.swap(a, b);
        }
    }
}

/// For each place in turn, the one to swap it with.
fn swaps(values: Vec<f64>) -> Vec<usize> {
    let mut order: Vec<(f64, usize)> = values.into_iter().zip(0..).collect();
    order.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut swaps = Vec::with_capacity(order.len());
    for (place, (_, mut source)) in order.into_iter().enumerate() {
        // An item that stood at an earlier place has been swapped on from there.
        while source < place {
            source = swaps[source];
        }
        swaps.push(source);
    }
    swaps
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::random::SplitMix64;

    #[test]
    fn it_agrees_with_the_standard_stable_sort() {
        let mut random = SplitMix64::new(1);
        let mut items: Vec<(usize, usize)> = (0..500).map(|index| (random.below(40), index)).collect();
        let mut sorted = items.clone();
        sorted.sort_unstable();
        items.sort_by_value(|item| item.0 as f64);
        assert_eq!(items, sorted);
    }
}
