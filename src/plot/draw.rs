//! Draws a [`Scene`] from top to bottom: the caption, the rows, the windows, the times, a legend.

use indexmap::IndexMap;
use mitppl_oracle::{Bound, Value};

use super::axis::{Axis, approximate};
use super::svg::{CHARACTER_WIDTH, Svg, fitted, width_of, wrapped};
use super::{MAX_ROWS, Row, Scene};
use crate::Result;
use crate::eval::Window;

const MARGIN: f64 = 16.0;
const PLOT_WIDTH: f64 = 760.0;
const MAX_LABEL_WIDTH: f64 = 36.0 * CHARACTER_WIDTH;
const ROW_HEIGHT: f64 = 26.0;
const LANE_HEIGHT: f64 = 14.0;

/// How many windows of one operator may lie above each other.
const MAX_LANES: usize = 5;

const MUTED: &str = "fill=\"#59636e\"";
const RULE: &str = "stroke=\"#d1d9e0\"";
const INK: &str = "#0550ae";

/// How a window turned out. Those that matter most come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Broken,
    Open,
    Met,
    Neutral,
}

impl Status {
    fn of(window: &Window) -> Self {
        match window.is_met {
            Some(true) => Self::Met,
            Some(false) if window.is_open => Self::Open,
            Some(false) => Self::Broken,
            None => Self::Neutral,
        }
    }

    /// The colour and the legend.
    fn look(self) -> (&'static str, &'static str) {
        match self {
            Self::Broken => ("#cf222e", "broken"),
            Self::Open => ("#bf8700", "still open at the end"),
            Self::Met => ("#1a7f37", "met"),
            Self::Neutral => ("#818b98", "part of a condition"),
        }
    }
}

struct Canvas<'a> {
    scene: &'a Scene,
    axis: Axis,
    svg: Svg,
    /// The top of what is drawn next.
    y: f64,
}

pub(super) fn scene(scene: &Scene) -> Result<String> {
    let mut operators: IndexMap<&str, Vec<&Window>> = IndexMap::new();
    for window in &scene.windows {
        operators.entry(&window.label).or_default().push(window);
    }
    operators.truncate(MAX_ROWS);
    let names = scene.rows.iter().map(|(Row::Prop(name) | Row::Signal(name))| name.as_str());
    let widest =
        names.chain(operators.keys().copied()).chain(["time"]).map(width_of).fold(0.0, f64::max);
    let left = MARGIN + widest.min(MAX_LABEL_WIDTH) + 10.0;
    let (axis, width) =
        (Axis::new(&scene.events, left, left + PLOT_WIDTH)?, left + PLOT_WIDTH + MARGIN);

    let mut canvas = Canvas { scene, axis, svg: Svg::default(), y: MARGIN };
    canvas.caption(width - 2.0 * MARGIN);
    let top = canvas.y;
    canvas.y += if scene.turn.is_some() { 20.0 } else { 0.0 };
    for row in &scene.rows {
        match row {
            Row::Prop(name) => canvas.prop(name),
            Row::Signal(name) => canvas.signal(name),
        }
    }
    for (label, windows) in &operators {
        canvas.windows(label, windows)?;
    }
    let mut svg = canvas.backdrop(top);
    canvas.times();
    canvas.legend();
    svg.append(&canvas.svg);
    Ok(svg.finish(width, canvas.y + MARGIN, scene.caption.first().map_or("Timeline", |line| line)))
}

impl Canvas<'_> {
    fn caption(&mut self, width: f64) {
        for (index, paragraph) in self.scene.caption.iter().enumerate() {
            let is_headline = index == 0 && self.scene.violation.is_some();
            for line in wrapped(paragraph, width) {
                let style = if is_headline { "font-weight=\"bold\"" } else { MUTED };
                self.svg.text((MARGIN, self.y + 6.0), &line, style);
                self.y += 18.0;
            }
        }
        self.y += if self.scene.caption.is_empty() { 0.0 } else { 8.0 };
    }

    /// Labels a row of this height and moves past it. Gives its top.
    fn row(&mut self, label: &str, height: f64) -> f64 {
        let (top, Axis { left, right, .. }) = (self.y, &self.axis);
        self.y += height;
        let label = fitted(label, MAX_LABEL_WIDTH);
        self.svg.text((left - 10.0, top + height / 2.0), &label, "text-anchor=\"end\"");
        self.svg.line((*left, self.y), (*right, self.y), RULE);
        top
    }

    /// A mark at each event where the proposition is true. It has no value between events.
    fn prop(&mut self, name: &str) {
        let y = self.row(name, ROW_HEIGHT) + ROW_HEIGHT / 2.0;
        let events = self.scene.events.iter().enumerate();
        let mut marks: Vec<_> = events
            .filter(|(_, event)| event.props.contains(name))
            .map(|(i, _)| self.axis.event(i))
            .collect();
        marks.dedup_by_key(|x| x.round());
        for x in marks {
            if self.axis.is_dense() {
                self.svg.line(
                    (x, y - 7.0),
                    (x, y + 7.0),
                    &format!("stroke=\"{INK}\" stroke-width=\"2\""),
                );
            } else {
                self.svg.dot((x, y), 4.5, &format!("fill=\"{INK}\""));
            }
        }
    }

    /// Numbers as a step curve and texts as a level line, with the values where there is room.
    /// A crowded curve gets its extremes beside its name.
    fn signal(&mut self, name: &str) {
        let values = self.scene.events.iter().map(|event| event.values.get(name));
        let mut changes: Vec<_> = values.enumerate().collect();
        changes.dedup_by_key(|&mut (_, value)| value);
        let level =
            |value: &Value| if let Value::Number(n) = value { Some(approximate(*n)) } else { None };
        let levels = || changes.iter().filter_map(|&(_, value)| level(value?));
        let (low, high) = (levels().fold(f64::MAX, f64::min), levels().fold(f64::MIN, f64::max));
        let swing = if high > low { 30.0 } else { 0.0 };
        let base = self.row(name, ROW_HEIGHT + swing) + swing + 20.0;
        let (mut steps, mut pen) = (String::new(), 'M');
        for (change, &(index, value)) in changes.iter().enumerate() {
            let next = changes.get(change + 1).map_or(usize::MAX, |&(next, _)| next);
            let (from, to) = (self.axis.event(index), self.axis.event(next));
            let Some(value) = value else {
                pen = 'M';
                continue;
            };
            let share = level(value).filter(|_| high > low).map(|at| (at - low) / (high - low));
            let y = base - swing * share.unwrap_or(0.0);
            steps += &format!("{pen}{from:.1} {y:.1}H{to:.1}");
            pen = 'L';
            let text = match value {
                Value::Number(n) if width_of(&n.to_string()) + 4.0 > to - from => String::new(),
                Value::Number(number) => number.to_string(),
                Value::Text(text) => {
                    steps += &format!("M{from:.1} {:.1}v8", y - 4.0);
                    pen = 'M';
                    fitted(text, to - from - 4.0)
                }
            };
            if !text.is_empty() {
                self.svg.text((from + 3.0, y - 9.0), &text, MUTED);
            }
        }
        self.svg.path(&steps, &format!("stroke=\"{INK}\" stroke-width=\"1.5\""));
        if self.axis.is_dense() && high > low {
            for (extreme, y) in [(high, base - swing - 8.0), (low, base - 2.0)] {
                let text = fitted(&extreme.to_string(), self.axis.left - MARGIN - 10.0);
                self.svg.text(
                    (self.axis.left - 10.0, y),
                    &text,
                    &format!("text-anchor=\"end\" font-size=\"10\" {MUTED}"),
                );
            }
        }
    }

    /// A bar for each window, tied to its event. Where they crowd, the broken ones are kept.
    fn windows(&mut self, label: &str, windows: &[&Window]) -> Result<()> {
        let mut windows = windows.to_vec();
        windows.sort_by_key(|w| (Some(w.position) != self.scene.violation, Status::of(w)));
        let mut lanes: Vec<Vec<Bar>> = Vec::new();
        for window in windows {
            let bar = self.bar(window)?;
            match lanes.iter().position(|lane| !lane.iter().any(|other| bar.overlaps(other))) {
                Some(lane) => lanes[lane].push(bar),
                None if lanes.len() < MAX_LANES => lanes.push(vec![bar]),
                None => {}
            }
        }
        let top = self.row(label, ROW_HEIGHT + LANE_HEIGHT * (lanes.len() - 1) as f64);
        for (lane, bars) in lanes.iter().enumerate() {
            let y = top + ROW_HEIGHT / 2.0 + LANE_HEIGHT * lane as f64;
            bars.iter().for_each(|bar| bar.draw(y, &mut self.svg));
        }
        Ok(())
    }

    fn bar(&self, window: &Window) -> Result<Bar> {
        let Axis { left, right, .. } = self.axis;
        let end = |end: Option<Bound>, is_upper: bool, edge: f64| {
            let Some(Bound { value, closed }) = end else { return Ok((edge, None)) };
            let x = self.axis.time(value, closed == is_upper)?;
            Result::<_>::Ok((x, (left < x && x < right).then_some(closed)))
        };
        let (from, to) = (end(window.span.from, false, left)?, end(window.span.to, true, right)?);
        let event = self.axis.event(window.position - self.scene.first);
        Ok(Bar { event, ends: [from, (to.0.max(from.0), to.1)], status: Status::of(window) })
    }

    /// What lies behind the rows, from `top` down: the loop, a line for each event, the violation.
    fn backdrop(&self, top: f64) -> Svg {
        let (mut svg, scene) = (Svg::default(), self.scene);
        let x_of = |position: usize| match position.checked_sub(scene.first) {
            Some(index) => self.axis.event(index),
            None => self.axis.left,
        };
        if let Some((turn, label)) = &scene.turn {
            let (from, to) = (x_of(turn.start), x_of(turn.end));
            svg.rectangle((to, top), (self.axis.right, self.y), "fill=\"#fbf8ff\"");
            svg.rectangle((from, top), (to, self.y), "fill=\"#efe4ff\"");
            let x = (from + 5.0).min(self.axis.right - width_of(label) - 6.0 * CHARACTER_WIDTH);
            svg.text((x, top + 10.0), &format!("loop: {label}"), "fill=\"#6639ba\"");
        }
        let top = top + if scene.turn.is_some() { 20.0 } else { 0.0 };
        for x in
            (0..scene.events.len()).filter(|_| !self.axis.is_dense()).map(|i| self.axis.event(i))
        {
            svg.line((x, top), (x, self.y + 4.0), RULE);
        }
        if let Some(x) = scene.violation.map(x_of) {
            let style = format!("stroke=\"{}\" stroke-width=\"1.5\"", Status::Broken.look().0);
            svg.line((x, top), (x, self.y + 4.0), &style);
        }
        svg
    }

    /// The times of as many events as there is room for: the violation's, then the roundest.
    fn times(&mut self) {
        let (scene, y) = (self.scene, self.y + 14.0);
        self.svg.text((self.axis.left - 10.0, y), "time", &format!("text-anchor=\"end\" {MUTED}"));
        let spacing = if self.axis.is_dense() { 40.0 } else { 6.0 };
        let violation = scene.violation.and_then(|position| position.checked_sub(scene.first));
        let mut taken: Vec<(f64, f64)> = Vec::new();
        let mut order: Vec<_> = (0..scene.events.len()).collect();
        order.sort_by_key(|&index| {
            let time = scene.events[index].time;
            (
                Some(index) != violation,
                time.denominator(),
                -time.numerator().trailing_zeros().cast_signed(),
            )
        });
        for index in order {
            let (x, text) = (self.axis.event(index), scene.events[index].time.to_string());
            let half = width_of(&text) / 2.0;
            let is_free = taken.iter().all(|(other, its)| (x - other).abs() > half + its + spacing);
            if is_free && x - half > self.axis.left - 6.0 && x + half < self.axis.right + MARGIN {
                taken.push((x, half));
                self.svg.line((x, self.y), (x, self.y + 5.0), "stroke=\"#59636e\"");
                self.svg.text((x, y), &text, &format!("text-anchor=\"middle\" {MUTED}"));
            }
        }
        self.y += 20.0;
    }

    fn legend(&mut self) {
        let mut statuses: Vec<_> = self.scene.windows.iter().map(Status::of).collect();
        statuses.sort_unstable();
        statuses.dedup();
        let (mut x, y) = (self.axis.left + 4.0, self.y + 16.0);
        for status in statuses {
            let ends = [(x + 12.0, Some(true)), (x + 36.0, Some(true))];
            Bar { event: x, ends, status }.draw(y, &mut self.svg);
            self.svg.text((x + 46.0, y), status.look().1, MUTED);
            (x, self.y) = (x + 72.0 + width_of(status.look().1), y + 6.0);
        }
    }
}

/// A window, in pixels.
struct Bar {
    event: f64,
    /// Each end, and whether it is closed; `None` if it lies outside the picture.
    ends: [(f64, Option<bool>); 2],
    status: Status,
}

impl Bar {
    fn overlaps(&self, other: &Self) -> bool {
        let extent = |bar: &Self| (bar.ends[0].0.min(bar.event), bar.ends[1].0.max(bar.event));
        let ((from, to), (other_from, other_to)) = (extent(self), extent(other));
        from < other_to + 6.0 && other_from < to + 6.0
    }

    /// A closed end is a bracket and an open end a bow, as in the interval.
    fn draw(&self, y: f64, svg: &mut Svg) {
        let (colour, [(from, _), (to, _)]) = (self.status.look().0, self.ends);
        let (fill, stroke) = (format!("fill=\"{colour}\""), format!("stroke=\"{colour}\""));
        let tie = format!("{stroke} stroke-dasharray=\"2 2\"");
        svg.line((self.event, y), (self.event.clamp(from, to), y), &tie);
        svg.rectangle((from, y - 5.0), (to, y + 5.0), &format!("{fill} fill-opacity=\"0.3\""));
        for ((x, closed), inward) in self.ends.into_iter().zip([3.0, -3.0]) {
            let shape = match closed {
                Some(true) => format!("h{}v10h{inward}", -inward),
                Some(false) => format!("q{} 5 0 10", -2.0 * inward),
                None => continue,
            };
            let steps = format!("M{:.1} {:.1}{shape}", x + inward, y - 5.0);
            svg.path(&steps, &format!("{stroke} stroke-width=\"1.5\""));
        }
        svg.dot((self.event, y), 2.5, &fill);
    }
}
