//! Draws graphs as one SVG picture, each under the one before.

use super::plan::{Area, Connection, GAP, LINE_HEIGHT, Plan, Point, text_size};
use super::{Graph, Node};
use crate::budget::Budget;
use crate::export::document::{Document, put};
use crate::export::names::xml;
use crate::{Error, Result};

/// The most lines of text in a picture.
const MAX_PICTURE_LINES: usize = 10_000;
/// The length of the arrow into an initial node.
const ENTRY: i64 = 22;
/// How far from a bend a line starts to turn.
const TURN: f64 = 10.0;

const STYLE: &str = r##"<style>
text { font: 12px monospace; fill: #1b1f24; white-space: pre }
.title { font-weight: bold }
.signpost { fill: #24466f }
.node { fill: #eaf1fb; stroke: #24466f; stroke-width: 1.3 }
.edge { fill: none; stroke: #667085; stroke-width: 1.2; marker-end: url(#head) }
</style>
<marker id="head" markerUnits="userSpaceOnUse" markerWidth="10" markerHeight="8" refX="10" refY="4" orient="auto">
<path d="M0 0L10 4L0 8z" fill="#344054"/></marker>
<rect width="100%" height="100%" fill="white"/>"##;

pub(in crate::export) fn svg(graphs: &[Graph], budget: &Budget) -> Result<String> {
    let lines = |graph: &Graph| {
        let nodes = graph.nodes.iter().map(|node| &node.lines);
        nodes.chain(graph.arrows.values()).map(Vec::len).sum::<usize>()
    };
    if graphs.iter().map(lines).sum::<usize>() > MAX_PICTURE_LINES {
        let message = format!("the picture is past the limit of {MAX_PICTURE_LINES} lines of text");
        return Err(Error::limit(message).help("try `--layout network`, or `--to dot`"));
    }
    let (mut body, mut size) = (Document::new(budget), Point { x: 2 * GAP, y: GAP });
    for graph in graphs {
        text(&mut body, &graph.title, Point { x: GAP, y: size.y }, r#" class="title""#)?;
        let title = text_size(graph.title.iter());
        let (plan, bounds) = place(graph, Plan::are_few(graphs.len()));
        let top = size.y + title.y + GAP;
        put!(
            body,
            r#"<g transform="translate({} {})">"#,
            GAP - bounds.corner.x,
            top - bounds.corner.y
        );
        draw(&mut body, graph, &plan)?;
        put!(body, "</g>");
        size.x = size.x.max(title.x.max(bounds.size.x) + 2 * GAP);
        size.y = top + bounds.size.y + 2 * GAP;
    }
    let Point { x, y } = size;
    Ok(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{x}\" height=\"{y}\" \
         viewBox=\"0 0 {x} {y}\" xml:space=\"preserve\">\n{STYLE}\n{}</svg>\n",
        body.text
    ))
}

/// The plan, and the area that it takes.
fn place(graph: &Graph, is_one_of_few: bool) -> (Plan, Area) {
    let padded = |node: &Node| {
        let Point { x, y } = text_size(node.lines.iter());
        Point { x: (x + 3 * GAP / 2).max(3 * GAP), y: y + GAP }
    };
    let connection = |(&(source, target), lines): (_, &Vec<String>)| Connection {
        source,
        target,
        label: text_size(lines.iter()),
    };
    let connections: Vec<_> = graph.arrows.iter().map(connection).collect();
    let first = graph.nodes.iter().position(|node| node.is_initial).unwrap_or(0);
    let sizes: Vec<_> = graph.nodes.iter().map(padded).collect();
    let plan = Plan::new(&sizes, &connections, first, is_one_of_few);

    let mut points = vec![];
    for node in &plan.nodes {
        points.extend([Point { x: node.corner.x - ENTRY, ..node.corner }, node.end()]);
    }
    for (route, connection) in plan.routes.iter().zip(&connections) {
        points.extend(&route.bends);
        points.extend([route.label, Area { corner: route.label, size: connection.label }.end()]);
    }
    let extreme = |pick: fn(i64, i64) -> i64| {
        let both = |a: Point, b: Point| Point { x: pick(a.x, b.x), y: pick(a.y, b.y) };
        points.iter().copied().reduce(both).unwrap_or_default()
    };
    let (corner, end) = (extreme(i64::min), extreme(i64::max));
    (plan, Area { corner, size: Point { x: end.x - corner.x, y: end.y - corner.y } })
}

fn draw(out: &mut Document, graph: &Graph, plan: &Plan) -> Result<()> {
    for ((&(source, target), lines), route) in graph.arrows.iter().zip(&plan.routes) {
        let start = border(plan.nodes[source], route.bends[0]);
        let end = border(plan.nodes[target], route.bends[route.bends.len() - 1]);
        let points = [&[start], &route.bends[..], &[end]].concat();
        put!(out, r#"<path class="edge" d="{}"/>"#, rounded(points));
        text(out, lines, route.label, "")?;
        if let Some(place) = route.signpost {
            let name = format!("→ {}", graph.nodes[target].lines[0]);
            text(out, &[name], place, r#" class="signpost""#)?;
        }
    }
    for (node, area) in graph.nodes.iter().zip(&plan.nodes) {
        let (Point { x, y }, centre) = (area.corner, area.centre());
        for inset in if node.is_final { &[0, 3][..] } else { &[0] } {
            let (width, height) = (area.size.x - 2 * inset, area.size.y - 2 * inset);
            let place = format!(r#"x="{}" y="{}" rx="{}""#, x + inset, y + inset, 10 - inset);
            put!(out, r#"<rect class="node" {place} width="{width}" height="{height}"/>"#);
        }
        if node.is_initial {
            put!(out, r#"<path class="edge" d="M{} {}h{ENTRY}"/>"#, x - ENTRY, centre.y);
        }
        text(out, &node.lines, Point { x: centre.x, y: y + GAP / 2 }, r#" text-anchor="middle""#)?;
    }
    Ok(())
}

fn text(out: &mut Document, lines: &[String], top: Point, attributes: &str) -> Result<()> {
    for (row, line) in (1..).zip(lines) {
        let baseline = top.y + row * LINE_HEIGHT - 4;
        put!(out, r#"<text x="{}" y="{baseline}"{attributes}>{}</text>"#, top.x, xml(line));
    }
    Ok(())
}

/// Where the line from the middle of `area` to `outside` leaves it.
fn border(area: Area, outside: Point) -> Point {
    let centre = area.centre();
    let (dx, dy) = ((outside.x - centre.x) as f64, (outside.y - centre.y) as f64);
    let share = (area.size.x as f64 / dx.abs()).min(area.size.y as f64 / dy.abs()) / 2.0;
    towards(centre, outside, share.min(1.0))
}

/// The path through the points, with round corners.
fn rounded(mut points: Vec<Point>) -> String {
    points.dedup();
    let mut path = format!("M{} {}", points[0].x, points[0].y);
    for &[before, bend, after] in points.array_windows() {
        let near = |other: Point| {
            let distance = ((other.x - bend.x) as f64).hypot((other.y - bend.y) as f64);
            towards(bend, other, (TURN / distance).min(0.5))
        };
        let (from, to) = (near(before), near(after));
        path += &format!("L{} {}Q{} {} {} {}", from.x, from.y, bend.x, bend.y, to.x, to.y);
    }
    let last = points[points.len() - 1];
    format!("{path}L{} {}", last.x, last.y)
}

fn towards(from: Point, to: Point, share: f64) -> Point {
    let along = |from: i64, to: i64| from + ((to - from) as f64 * share).round() as i64;
    Point { x: along(from.x, to.x), y: along(from.y, to.y) }
}
