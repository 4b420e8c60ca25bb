//! Couvreur's search for an accepting cycle: the strongly connected components of a graph, merged
//! as a depth-first search finds its edges.

use super::Promises;

/// Nodes are numbered in the order in which the search enters them.
#[derive(Default)]
pub(crate) struct Components {
    /// The components that the search is still inside, outermost first.
    open: Vec<Component>,
    /// Their nodes, in ascending order.
    live: Vec<usize>,
    closed: Vec<bool>,
}

struct Component {
    first: usize,
    /// The promises of the edge by which `first` was entered.
    entry: Promises,
    /// What the edges inside have in common, if there are any.
    common: Option<Promises>,
}

impl Components {
    /// Enters a new node by an edge with these promises, and gives its number.
    pub(crate) fn enter(&mut self, entry: Promises) -> usize {
        let node = self.closed.len();
        self.closed.push(false);
        self.live.push(node);
        self.open.push(Component { first: node, entry, common: None });
        node
    }

    /// Takes an edge from the current node to one that was entered before. Returns whether that
    /// leaves the current component with an accepting cycle.
    pub(crate) fn link(&mut self, target: usize, promises: &Promises) -> bool {
        if self.closed[target] {
            return false;
        }
        let mut common = promises.clone();
        while let Some(component) = self.open.last_mut() {
            if let Some(inside) = &component.common {
                common = common.common(inside);
            }
            if component.first <= target {
                return component.common.insert(common).is_empty();
            }
            common = common.common(&component.entry);
            self.open.pop();
        }
        false
    }

    /// Leaves a node whose edges have all been taken. If that closes a component, gives its nodes.
    pub(crate) fn leave(&mut self, node: usize) -> Vec<usize> {
        if self.open.pop_if(|component| component.first == node).is_none() {
            return Vec::new();
        }
        let members = self.live.split_off(self.live.partition_point(|&other| other < node));
        for &member in &members {
            self.closed[member] = true;
        }
        members
    }

    /// Whether the node is in the component that the search is in now.
    pub(crate) fn is_current(&self, node: usize) -> bool {
        !self.closed[node] && self.open.last().is_some_and(|component| component.first <= node)
    }
}
