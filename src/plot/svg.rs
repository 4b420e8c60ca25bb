//! The few shapes that a timeline needs. All text passes through [`escaped`].

use crate::text;

/// About the width of a character of the 12-pixel monospace font.
pub(super) const CHARACTER_WIDTH: f64 = 7.3;

/// Elements in painting order. A `style` is a list of presentation attributes.
#[derive(Default)]
pub(super) struct Svg(String);

impl Svg {
    pub(super) fn line(&mut self, (x1, y1): (f64, f64), (x2, y2): (f64, f64), style: &str) {
        self.0 += &format!("<path d=\"M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}\" {style}/>\n");
    }

    pub(super) fn path(&mut self, steps: &str, style: &str) {
        self.0 += &format!("<path d=\"{steps}\" fill=\"none\" {style}/>\n");
    }

    pub(super) fn rectangle(&mut self, (x1, y1): (f64, f64), (x2, y2): (f64, f64), style: &str) {
        let size = format!("width=\"{:.1}\" height=\"{:.1}\"", x2 - x1, y2 - y1);
        self.0 += &format!("<rect x=\"{x1:.1}\" y=\"{y1:.1}\" {size} {style}/>\n");
    }

    pub(super) fn dot(&mut self, (x, y): (f64, f64), radius: f64, style: &str) {
        self.0 += &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\" {style}/>\n");
    }

    /// `y` is the middle of the line of text.
    pub(super) fn text(&mut self, (x, y): (f64, f64), text: &str, style: &str) {
        let (y, text) = (y + 4.0, escaped(text));
        self.0 += &format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {style}>{text}</text>\n");
    }

    pub(super) fn append(&mut self, other: &Self) {
        self.0 += &other.0;
    }

    pub(super) fn finish(self, width: f64, height: f64, title: &str) -> String {
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" \
             viewBox=\"0 0 {width:.0} {height:.0}\" role=\"img\" font-size=\"12\" fill=\"#1f2328\" \
             font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\">\n\
             <title>{}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}</svg>\n",
            escaped(title),
            self.0
        )
    }
}

fn escaped(text: &str) -> String {
    quick_xml::escape::partial_escape(text::escape(text)).into_owned()
}

pub(super) fn width_of(text: &str) -> f64 {
    text::escape(text).chars().count() as f64 * CHARACTER_WIDTH
}

/// The text, cut to a width. Empty if hardly anything would be left.
pub(super) fn fitted(text: &str, width: f64) -> String {
    let (text, room) = (text::escape(text), (width / CHARACTER_WIDTH + 0.01) as usize);
    match text.chars().count() {
        count if count <= room => text,
        _ if room < 3 => String::new(),
        _ => text.chars().take(room - 1).chain(['…']).collect(),
    }
}

/// The text, broken at blanks into lines that fit a width.
pub(super) fn wrapped(text: &str, width: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if width_of(line) + width_of(word) + CHARACTER_WIDTH <= width => {
                line.extend([" ", word]);
            }
            _ => lines.push(fitted(word, width)),
        }
    }
    lines
}
