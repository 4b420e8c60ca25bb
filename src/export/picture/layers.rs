//! A layered layout, from the `layout` crate.
//!
//! Each label is a node of its own, between the two ends of its edge, so it is given room. The
//! edge runs down its left side. A loop's label hangs under its node.

use layout::adt::dag::NodeHandle;
use layout::core::base::Orientation::TopToBottom;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::{Point as Real, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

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
    let mut recorder = Recorder::default();
    graph.do_it(false, false, false, &mut recorder);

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
    let mut passes = recorder.passes.into_iter();
    let mut next_pass =
        || -> Vec<_> { passes.next().into_iter().flatten().flat_map(through).collect() };
    let route = |(connection, label): (&Connection, &Area)| {
        let (x, y) = (label.corner.x + GAP, label.centre().y);
        let mut bends = next_pass();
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
            bends.extend(next_pass());
        }
        if !is_downward(connection) {
            bends.reverse();
        }
        Route { label: Point { x: x + GAP / 2, y: label.corner.y }, bends, signpost: None }
    };
    let routes = connections.iter().zip(&labels).map(route).collect();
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

/// Learns where each edge passes the layers between its ends, which the crate tells only by drawing.
#[derive(Default)]
struct Recorder {
    passes: Vec<Vec<Point>>,
}

impl RenderBackend for Recorder {
    fn draw_arrow(
        &mut self,
        path: &[(Real, Real)],
        _: bool,
        _: (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        self.passes.push(path[1..path.len() - 1].iter().map(|(_, point)| whole(*point)).collect());
    }

    fn draw_rect(
        &mut self,
        _: Real,
        _: Real,
        _: &StyleAttr,
        _: Option<String>,
        _: Option<ClipHandle>,
    ) {
    }
    fn draw_line(&mut self, _: Real, _: Real, _: &StyleAttr, _: Option<String>) {}
    fn draw_circle(&mut self, _: Real, _: Real, _: &StyleAttr, _: Option<String>) {}
    fn draw_text(&mut self, _: Real, _: &str, _: &StyleAttr) {}

    fn create_clip(&mut self, _: Real, _: Real, _: usize) -> ClipHandle {
        0
    }
}
