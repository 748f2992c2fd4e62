//! Things with weights: the moves of a mixed strategy, or the points that it plays.

/// An item and its weight.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Weighted<T> {
    pub weight: f64,
    pub item: T,
}

pub(crate) fn weighted<T>(weight: f64, item: T) -> Weighted<T> {
    Weighted { weight, item }
}

pub(crate) fn weights<T>(strategy: &[Weighted<T>]) -> Vec<f64> {
    strategy.iter().map(|entry| entry.weight).collect()
}

/// The same strategy, with weights that sum to 1.
pub(crate) fn normalised<T: Clone>(strategy: &[Weighted<T>]) -> Vec<Weighted<T>> {
    let total: f64 = strategy.iter().map(|entry| entry.weight).sum();
    strategy.iter().map(|entry| weighted(entry.weight / total, entry.item.clone())).collect()
}

/// The entries whose weight is above 0.
pub(crate) fn played<T>(strategy: &[Weighted<T>]) -> impl Iterator<Item = &Weighted<T>> {
    strategy.iter().filter(|entry| entry.weight > 0.0)
}
