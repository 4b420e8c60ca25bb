//! Families of queries that grow in one way each.

use std::fs;

use crate::Result;
use crate::query::{Query, folder};

/// The general intervals of a chain, in turn.
const WINDOWS: [(u64, u64); 5] = [(1, 2), (2, 5), (3, 4), (5, 7), (4, 6)];

fn sat(name: String, spec: String, verdict: &str) -> Query {
    Query { name, spec, is_finite: false, model: None, verdict: verdict.to_owned(), paper: None }
}

/// Each of `length` events answers the one before. The conflict spans the whole chain.
fn chain(length: usize, scale: u64) -> [Query; 2] {
    let (mut spec, mut longest) = ("G F p0".to_owned(), 0);
    for (link, (lower, upper)) in WINDOWS.iter().cycle().take(length).enumerate() {
        spec +=
            &format!(" && G (p{link} -> F[{}, {}] p{})", lower * scale, upper * scale, link + 1);
        longest += upper * scale;
    }
    let conflict = format!("{spec} && G (p0 -> G[0, {longest}] !p{length})");
    let name = format!("chain of {length}, constants × {scale}");
    [sat(name.clone(), spec, "sat"), sat(format!("{name}, conflict"), conflict, "unsat")]
}

/// A response in a window of width 1, so that `u / (u − l)` is `upper`.
fn narrow(upper: u64) -> [Query; 2] {
    let spec = format!("G (p -> F[{}, {upper}] q) && G F p", upper - 1);
    let conflict = format!("{spec} && G (p -> G[0, {upper}] !q)");
    let name = format!("window [{}, {upper}]", upper - 1);
    [sat(name.clone(), spec, "sat"), sat(format!("{name}, conflict"), conflict, "unsat")]
}

/// One of the paper's five properties, stated for each of the processes.
fn fischer(property: u32, processes: u32) -> Result<Query> {
    let two = fs::read_to_string(folder().join(format!("specs/fischer-{property}-n2.mitl")))?;
    let first = two.lines().next().unwrap_or_default();
    let of = |process| {
        first.replace("cs1", &format!("cs{process}")).replace("req1", &format!("req{process}"))
    };
    let spec = (1..=processes).map(of).collect::<Vec<_>>().join(" && ");
    let verdict = if property == 4 { "holds" } else { "violated" };
    let query = sat(format!("fischer-{property}, {processes} processes"), spec, verdict);
    Ok(Query { model: Some((format!("fischer-{processes}"), None)), ..query })
}

pub fn queries() -> Result<Vec<Query>> {
    let chains = [(5, 1), (10, 1), (20, 1), (20, 1000), (20, 1_000_000), (40, 1)];
    let mut queries: Vec<_> = chains.into_iter().flat_map(|(n, scale)| chain(n, scale)).collect();
    queries.extend([2, 10, 100, 1001, 1_000_001].into_iter().flat_map(narrow));
    let holding = [2, 3, 4, 5, 6, 8].map(|processes| (4, processes));
    for (property, processes) in
        holding.into_iter().chain([1, 2, 3, 5].map(|property| (property, 8)))
    {
        queries.push(fischer(property, processes)?);
    }
    Ok(queries)
}
