//! An order of BDD variables in which those that constrain each other are close.
//!
//! It is the FORCE heuristic of Aloul, Markov and Sakallah, starting from the order of the text:
//! each item moves to the mean of the centres of its groups, while that shortens the groups.

const ROUNDS: usize = 20;
/// Centres are kept as multiples of `1 / PRECISION`.
const PRECISION: usize = 1024;

/// A permutation of `0..items`.
pub(super) fn close_together(items: usize, groups: &[Vec<usize>]) -> Vec<usize> {
    let mut order: Vec<_> = (0..items).collect();
    let mut rank = order.clone();
    let mut best = (span(&rank, groups), order.clone());
    for _ in 0..ROUNDS {
        let mut pulls = vec![(0, 0); items];
        for group in groups {
            let centre =
                PRECISION * group.iter().map(|&item| rank[item]).sum::<usize>() / group.len();
            for &item in group {
                pulls[item] = (pulls[item].0 + centre, pulls[item].1 + 1);
            }
        }
        order.sort_by_key(|&item| {
            pulls[item].0.checked_div(pulls[item].1).unwrap_or(PRECISION * rank[item])
        });
        for (position, &item) in order.iter().enumerate() {
            rank[item] = position;
        }
        let span = span(&rank, groups);
        if span >= best.0 {
            break;
        }
        best = (span, order.clone());
    }
    best.1
}

fn span(rank: &[usize], groups: &[Vec<usize>]) -> usize {
    let width = |group: &Vec<usize>| {
        let ranks = || group.iter().map(|&item| rank[item]);
        Some(ranks().max()? - ranks().min()?)
    };
    groups.iter().filter_map(width).sum()
}
