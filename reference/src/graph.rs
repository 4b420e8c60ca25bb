//! Untimed reachability. A graph is the list of each node's successors.

pub(crate) fn reversed(graph: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut reversed = vec![Vec::new(); graph.len()];
    for (source, targets) in graph.iter().enumerate() {
        targets.iter().for_each(|&target| reversed[target].push(source));
    }
    reversed
}

/// Marks all that the `starts` reach through unmarked nodes. Returns them, each after those that the
/// search entered from it.
pub(crate) fn visit(
    graph: &[Vec<usize>],
    starts: impl IntoIterator<Item = usize>,
    marked: &mut [bool],
) -> Vec<usize> {
    let (mut finished, mut path) = (Vec::new(), Vec::new());
    for start in starts {
        let mut next = Some(start);
        loop {
            match next {
                Some(node) if marked[node] => {}
                Some(node) => {
                    marked[node] = true;
                    path.push((node, graph[node].iter()));
                }
                None => finished.extend(path.pop().map(|(node, _)| node)),
            }
            let Some((_, successors)) = path.last_mut() else { break };
            next = successors.next().copied();
        }
    }
    finished
}

/// The strongly connected components that have a cycle and meet each of the Büchi sets, by
/// Kosaraju's algorithm. Each comes before those that it can reach.
pub(crate) fn accepting_components(
    graph: &[Vec<usize>],
    sets: usize,
    is_in_set: impl Fn(usize, usize) -> bool,
) -> Vec<Vec<usize>> {
    let order = visit(graph, 0..graph.len(), &mut vec![false; graph.len()]);
    let (backwards, mut marked) = (reversed(graph), vec![false; graph.len()]);
    let components = order.into_iter().rev().map(|node| visit(&backwards, [node], &mut marked));
    components
        .filter(|nodes| nodes.len() > 1 || nodes.iter().any(|&node| graph[node].contains(&node)))
        .filter(|nodes| (0..sets).all(|set| nodes.iter().any(|&node| is_in_set(node, set))))
        .collect()
}
