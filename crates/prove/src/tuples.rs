//! Sorted tuples of indices.

/// About how many multisets of `size` items from `kinds` kinds there are.
pub(crate) fn multisets(kinds: usize, size: usize) -> f64 {
    (0..size).map(|i| (kinds + i) as f64 / (i + 1) as f64).product()
}

/// All sorted tuples of `size` indices below `end`, the least index varying fastest.
pub(crate) fn sorted_tuples(end: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(Some(vec![0; size]), move |tuple| {
        let place = (0..size).find(|&k| tuple[k] < tuple.get(k + 1).copied().unwrap_or(end - 1))?;
        let mut next = tuple.clone();
        next[..place].fill(0);
        next[place] += 1;
        Some(next)
    })
}
