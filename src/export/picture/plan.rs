//! Where the nodes, the labels and the bends of a graph go, in pixels, with no text on other text.
//!
//! A small graph is laid out in [layers](super::layers). That takes cubic time and tangles a dense
//! graph, so a large one is drawn as a listing: the nodes in a column, each with its edges in rows
//! beside it, and on the right one rail per node that carries the edges into it.

use super::layers;

pub(in crate::export) const LINE_HEIGHT: i64 = 16;
/// A little more than a character of a 12-pixel monospaced font takes.
const CHARACTER_WIDTH: i64 = 8;
/// The most nodes and connections together in a graph that is laid out in layers.
const MAX_LAYERED: usize = 48;
/// The most pixels between its leftmost label and its rightmost.
const MAX_LAYERED_WIDTH: i64 = 2400;
/// The most graphs in one file that are laid out in layers.
const MAX_LAYERED_GRAPHS: usize = 64;
pub(super) const GAP: i64 = 16;
const RAIL_GAP: i64 = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::export) struct Point {
    pub(in crate::export) x: i64,
    pub(in crate::export) y: i64,
}

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::export) struct Area {
    /// The top left one.
    pub(in crate::export) corner: Point,
    pub(super) size: Point,
}

pub(in crate::export) struct Connection {
    pub(in crate::export) source: usize,
    pub(in crate::export) target: usize,
    /// The size of its text.
    pub(in crate::export) label: Point,
}

#[derive(Clone, Default)]
pub(in crate::export) struct Route {
    /// The top left corner of the text.
    pub(in crate::export) label: Point,
    /// The points between the source and the target. There is at least one.
    pub(in crate::export) bends: Vec<Point>,
    /// If the line is hard to follow: the top left corner of some room for the target's name.
    pub(super) signpost: Option<Point>,
}

pub(in crate::export) struct Plan {
    pub(in crate::export) nodes: Vec<Area>,
    pub(in crate::export) routes: Vec<Route>,
}

impl Area {
    pub(in crate::export) fn centre(self) -> Point {
        Point { x: self.corner.x + self.size.x / 2, y: self.corner.y + self.size.y / 2 }
    }

    /// The bottom right corner.
    pub(super) fn end(self) -> Point {
        Point { x: self.corner.x + self.size.x, y: self.corner.y + self.size.y }
    }
}

pub(in crate::export) fn text_size<'a>(lines: impl Iterator<Item = &'a String>) -> Point {
    // Many characters outside ASCII are twice as wide.
    let width = |line: &String| line.chars().map(|c| if c.is_ascii() { 1 } else { 2 }).sum::<i64>();
    lines.fold(Point::default(), |size, line| Point {
        x: size.x.max(width(line) * CHARACTER_WIDTH),
        y: size.y + LINE_HEIGHT,
    })
}

impl Plan {
    /// Whether there is time to lay out this many graphs in layers.
    pub(in crate::export) fn are_few(graphs: usize) -> bool {
        graphs <= MAX_LAYERED_GRAPHS
    }

    /// Places nodes of these sizes. In layers, `first` is at the top.
    pub(in crate::export) fn new(
        nodes: &[Point],
        connections: &[Connection],
        first: usize,
        is_one_of_few: bool,
    ) -> Self {
        let is_small = !connections.is_empty() && nodes.len() + connections.len() <= MAX_LAYERED;
        let layered = (is_one_of_few && is_small).then(|| layers::plan(nodes, connections, first));
        let is_narrow = |plan: &Self| {
            let columns = || plan.routes.iter().map(|route| route.label.x);
            columns().max().unwrap_or(0) - columns().min().unwrap_or(0) <= MAX_LAYERED_WIDTH
        };
        layered.filter(is_narrow).unwrap_or_else(|| Self::listing(nodes, connections))
    }

    fn listing(sizes: &[Point], connections: &[Connection]) -> Self {
        let mut leaving = vec![vec![]; sizes.len()];
        connections.iter().enumerate().for_each(|(index, c)| leaving[c.source].push(index));
        let column = sizes.iter().map(|size| size.x).max().unwrap_or(0);
        let (trunk, text) = (column + 2 * GAP, column + 3 * GAP);
        let signposts = text + connections.iter().map(|c| c.label.x).max().unwrap_or(0) + GAP;
        let rails = signposts + column;
        let (mut nodes, mut tops, mut y) = (vec![], vec![0; connections.len()], 0);
        for (&size, leaving) in sizes.iter().zip(&leaving) {
            y += 3 * GAP;
            let node = Area { corner: Point { x: (column - size.x) / 2, y }, size };
            for &index in leaving {
                tops[index] = y;
                y += connections[index].label.y + GAP / 2;
            }
            y = y.max(node.end().y);
            nodes.push(node);
        }
        let route = |(connection, top): (&Connection, i64)| {
            let (from, to) = (nodes[connection.source].centre(), nodes[connection.target]);
            let (under, above) = (top + connection.label.y + 2, to.corner.y - 3 * GAP / 2);
            let rail = rails + connection.target as i64 * RAIL_GAP;
            let bends = [
                (trunk, from.y),
                (trunk, under),
                (rail, under),
                (rail, above),
                (to.centre().x, above),
            ];
            Route {
                label: Point { x: text, y: top },
                signpost: Some(Point { x: signposts, y: under - 2 - LINE_HEIGHT }),
                bends: bends.map(|(x, y)| Point { x, y }).into(),
            }
        };
        Self { routes: connections.iter().zip(tops).map(route).collect(), nodes }
    }
}
