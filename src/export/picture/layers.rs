//! A layered layout, from the `layout` crate.
//!
//! Each label is a node of its own, between the two ends of its edge, so it is given room. The
//! edge runs down its left side. A loop's label hangs under its node.

use std::iter::successors;

use layout::adt::dag::{DAG, NodeHandle};
use layout::core::base::Orientation::TopToBottom;
use layout::core::format::Visible;
use layout::core::geometry::{Point as Real, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use layout::topo::placer::Placer;

use super::plan::{Area, Connection, GAP, Plan, Point, Route};

pub(super) fn plan(sizes: &[Point], connections: &[Connection], first: usize) -> Plan {
    let rank = breadth_first(sizes.len(), connections, first);
    let is_downward = |connection: &Connection| rank[connection.source] <= rank[connection.target];
    let mut graph = VisualGraph::new(TopToBottom);
    let nodes: Vec<_> = sizes.iter().map(|&size| add(&mut graph, size, 0, 3 * GAP)).collect();
    let mut labels = vec![];
    for connection in connections {
        let size = Point { x: connection.label.x + 2 * GAP, y: connection.label.y };
        let label = add(&mut graph, size, GAP - size.x / 2, 2 * GAP);
        let (from, to) = (nodes[connection.source], nodes[connection.target]);
        let (upper, lower) = if is_downward(connection) { (from, to) } else { (to, from) };
        graph.add_edge(Arrow::simple(""), upper, label);
        if upper != lower {
            graph.add_edge(Arrow::simple(""), label, lower);
        }
        labels.push(label);
    }
    place(&mut graph);
    let passes = labels.iter().map(|&label| passes(&graph, label));

    let area = |&handle: &NodeHandle| {
        let position = graph.pos(handle);
        Area { corner: whole(position.bbox(false).0), size: whole(position.size(false)) }
    };
    let (nodes, labels): (Vec<_>, Vec<_>) =
        (nodes.iter().map(area).collect(), labels.iter().map(area).collect());
    // An edge crosses a layer straight down, so that it keeps clear of the text there.
    let through = |Point { x, y }: Point| {
        let in_layer = nodes.iter().chain(&labels).filter(|area| (area.centre().y - y).abs() <= 2);
        let half = in_layer.map(|area| area.size.y / 2).max().unwrap_or(0);
        [Point { x, y: y - half }, Point { x, y: y + half }]
    };
    let route = |((connection, label), [above, below]): ((&Connection, &Area), [Vec<Point>; 2])| {
        let (x, y) = (label.corner.x + GAP, label.centre().y);
        let mut bends: Vec<_> = above.into_iter().flat_map(through).collect();
        if connection.source == connection.target {
            let (top, bottom) = (through(Point { x, y })[0].y, label.end().y);
            let back = bends.iter().rev().map(|&Point { x, y }| Point { x: x - GAP / 2, y });
            let turn = [(x, top), (x, bottom), (x - GAP, bottom), (x - GAP, top)];
            bends = bends
                .iter()
                .copied()
                .chain(turn.map(|(x, y)| Point { x, y }))
                .chain(back)
                .collect();
        } else {
            bends.extend(through(Point { x, y }));
            bends.extend(below.into_iter().flat_map(through));
        }
        if !is_downward(connection) {
            bends.reverse();
        }
        Route { label: Point { x: x + GAP / 2, y: label.corner.y }, bends, signpost: None }
    };
    let routes = connections.iter().zip(&labels).zip(passes).map(route).collect();
    Plan { nodes, routes }
}

/// The order in which a search from `first` finds the nodes.
fn breadth_first(count: usize, connections: &[Connection], first: usize) -> Vec<usize> {
    let mut order = indexmap::IndexSet::from([first]);
    let mut done = 0;
    while let Some(&at) = order.get_index(done) {
        order.extend(connections.iter().filter(|c| c.source == at).map(|c| c.target));
        done += 1;
    }
    (0..count).map(|node| order.insert_full(node).0).collect()
}

/// Adds a box whose edges meet `shift` to the right of its middle.
fn add(graph: &mut VisualGraph, size: Point, shift: i64, margin: i64) -> NodeHandle {
    let size = Real::new(size.x as f64, size.y as f64);
    let mut element =
        Element::create(ShapeKind::new_box(""), StyleAttr::simple(), TopToBottom, size);
    let centre = Real::new(shift as f64, 0.0);
    element.pos = Position::new(Real::zero(), size, centre, Real::splat(margin as f64));
    graph.add_node(element)
}

fn whole(point: Real) -> Point {
    Point { x: point.x.round() as i64, y: point.y.round() as i64 }
}

/// Gives each element its place. The crate's own entry point goes on to draw curves, which panics
/// if two bends of an edge fall on one point.
fn place(graph: &mut VisualGraph) {
    graph.to_valid_dag();
    graph.split_long_edges(false);
    graph.iter_nodes().for_each(|handle| graph.element_mut(handle).resize());
    Placer::new(graph).layout(false);
}

/// Where the edge of `label` passes the layers above it and below it, each from the top.
fn passes(graph: &VisualGraph, label: NodeHandle) -> [Vec<Point>; 2] {
    let [mut above, below] = [DAG::single_pred, DAG::single_succ].map(|next| {
        let onward = successors(next(&graph.dag, label), |&at| next(&graph.dag, at));
        let bends = onward.take_while(|&at| graph.is_connector(at));
        bends.map(|at| whole(graph.pos(at).center())).collect::<Vec<_>>()
    });
    above.reverse();
    [above, below]
}

#[test]
fn any_small_graph_gets_a_place_for_each_node_and_a_route_for_each_edge() {
    for seed in 0..crate::test_support::cases(150) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let (count, widest) = (random.usize(1..=12), [0, 3, 20, 100][random.usize(..4)]);
        let text = |random: &mut fastrand::Rng, margin| Point {
            x: 8 * random.i64(0..=widest) + margin,
            y: 16 * random.i64(0..=widest.min(3)) + margin,
        };
        let sizes: Vec<_> = (0..count).map(|_| text(random, 40)).collect();
        let connections: Vec<_> = (0..random.usize(1..=48 - count))
            .map(|_| Connection {
                source: random.usize(..count),
                target: random.usize(..count),
                label: text(random, 0),
            })
            .collect();
        let Plan { nodes, routes } = plan(&sizes, &connections, 0);
        assert!(routes.len() == connections.len() && routes.iter().all(|r| !r.bends.is_empty()));
        for (index, a) in nodes.iter().enumerate() {
            let is_before = |a: &Area, b: &Area| a.end().x <= b.corner.x || a.end().y <= b.corner.y;
            assert!(nodes[..index].iter().all(|b| is_before(a, b) || is_before(b, a)), "{seed}");
        }
    }
}
