//! Our time against the other tools', on logarithmic axes.

use crate::Comparison;

/// The powers of ten of seconds that each axis spans, and the pixels per power.
const LEAST: i32 = -3;
const THEIR_MOST: i32 = 3;
const OUR_MOST: i32 = 1;
const STEP: f64 = 100.0;
const MARGIN: f64 = 70.0;
const COLOURS: [&str; 3] = ["#0072b2", "#d55e00", "#888888"];

fn x(power: f64) -> f64 {
    MARGIN + STEP * (power - f64::from(LEAST))
}

fn y(power: f64) -> f64 {
    20.0 + STEP * (f64::from(OUR_MOST) - power)
}

fn line(from: (i32, i32), to: (i32, i32), style: &str) -> String {
    let (x1, y1, x2, y2) = (x(from.0.into()), y(from.1.into()), x(to.0.into()), y(to.1.into()));
    format!(r#"<line x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}" {style}/>"#)
}

fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    format!(r#"<text x="{x}" y="{y}" text-anchor="{anchor}">{words}</text>"#)
}

fn dot(x: f64, y: f64, colour: &str, is_hollow: bool) -> String {
    let fill = if is_hollow { "none" } else { colour };
    format!(
        r#"<circle cx="{x:.1}" cy="{y:.1}" r="3.5" stroke="{colour}" fill="{fill}" fill-opacity="0.5"/>"#
    )
}

pub fn scatter(comparisons: &[Comparison]) -> String {
    let (left, bottom) = (x(LEAST.into()), y(LEAST.into()));
    let (width, height) = (x(THEIR_MOST.into()) + 30.0, bottom + 50.0);
    let mut parts = vec![format!(r#"<rect width="{width}" height="{height}" fill="white"/>"#)];
    let label = |power: i32| format!("{} s", 10_f64.powi(power));
    for power in LEAST..=THEIR_MOST {
        parts.push(line((power, LEAST), (power, OUR_MOST), r##"stroke="#e4e4e4""##));
        parts.push(text(x(power.into()), bottom + 18.0, "middle", &label(power)));
    }
    for power in LEAST..=OUR_MOST {
        parts.push(line((LEAST, power), (THEIR_MOST, power), r##"stroke="#e4e4e4""##));
        parts.push(text(left - 6.0, y(power.into()) + 4.0, "end", &label(power)));
    }
    for (ahead, words) in [(0, "same time"), (2, "100 times faster")] {
        let end = (OUR_MOST + ahead, OUR_MOST);
        parts.push(line((LEAST + ahead, LEAST), end, r#"stroke="black" stroke-dasharray="4 4""#));
        parts.push(text(x(end.0.into()) - 26.0, y(end.1.into()) + 18.0, "end", words));
    }
    let axes = "across: the other tool (hollow: stopped with no verdict); up: mitppl";
    parts.push(text(width / 2.0, bottom + 40.0, "middle", axes));
    for (row, (comparison, colour)) in (0..).zip(comparisons.iter().zip(COLOURS)) {
        let height = 40.0 + 18.0 * f64::from(row);
        parts.push(dot(left + 14.0, height - 4.0, colour, false));
        parts.push(text(left + 24.0, height, "start", comparison.name));
        for pair in &comparison.pairs {
            parts.push(dot(x(pair.theirs.log10()), y(pair.ours.log10()), colour, pair.stopped));
        }
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         font-family=\"sans-serif\" font-size=\"12\">\n{}\n</svg>\n",
        parts.join("\n")
    )
}
