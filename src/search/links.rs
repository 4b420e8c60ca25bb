//! The edges that a depth-first search has taken, and the short lassos among them.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::product::Promises;
use crate::{Error, Result};

#[derive(Clone)]
pub(super) struct Link {
    pub(super) source: usize,
    /// Which of the source's edges it is.
    pub(super) edge: usize,
    pub(super) target: usize,
    pub(super) promises: Promises,
}

/// Given the links by source: a short path from node 0 into a component that has an accepting
/// cycle, and a short accepting cycle from there.
pub(super) fn lasso(
    links: &[Vec<Link>],
    in_component: impl Fn(usize) -> bool,
) -> Result<(Vec<Link>, Vec<Link>)> {
    let inside = |link: &Link| in_component(link.target);
    let end = |path: &[Link]| path.last().map_or(0, |link| link.target);
    let prefix = if in_component(0) { Vec::new() } else { path(links, 0, |_| true, inside)? };
    let entry = end(&prefix);
    let fewest = links[entry].iter().filter(|link| inside(link)).map(|l| l.promises.len()).min();
    let mut cycle = path(links, entry, inside, |link| Some(link.promises.len()) == fewest)?;
    let mut owed = cycle[0].promises.clone();
    while !owed.is_empty() {
        let more = path(links, end(&cycle), inside, |link| owed.common(&link.promises) != owed)?;
        owed = owed.common(&more[more.len() - 1].promises);
        cycle.extend(more);
    }
    if end(&cycle) != entry {
        cycle.extend(path(links, end(&cycle), inside, |link| link.target == entry)?);
    }
    Ok((prefix, cycle))
}

/// A shortest path of `usable` links whose last is a `goal`.
fn path(
    links: &[Vec<Link>],
    from: usize,
    usable: impl Fn(&Link) -> bool,
    goal: impl Fn(&Link) -> bool,
) -> Result<Vec<Link>> {
    let mut reached_by = FxHashMap::from_iter([(from, None)]);
    let mut waiting = VecDeque::from([from]);
    while let Some(node) = waiting.pop_front() {
        for link in links[node].iter().filter(|link| usable(link)) {
            if goal(link) {
                let backwards = std::iter::successors(Some(link), |l| reached_by[&l.source]);
                let mut path: Vec<_> = backwards.cloned().collect();
                path.reverse();
                return Ok(path);
            }
            reached_by.entry(link.target).or_insert_with(|| {
                waiting.push_back(link.target);
                Some(link)
            });
        }
    }
    Err(Error::bug("an accepting component has no accepting cycle"))
}
