//! Writes boxes, arrows and their labels as SVG.

use super::curves::Rect;
use super::layout::{MARGIN, Point, Size};
use crate::graph::labels::{MARK, StateLabel, colours, described};
use crate::words::{markup, printable};
use conc_results::{DiagramState, Transition};
use textwrap::core::display_width;

/// A monospaced font, so that widths are known without measuring.
const FONT: &str = r#"font-family="Menlo,'DejaVu Sans Mono',Consolas,monospace" font-size="12""#;
const CHARACTER: f64 = 7.25;
pub const LINE: f64 = 15.0;
const PADDING: f64 = 9.0;

fn text_width(text: &str) -> f64 {
    display_width(text) as f64 * CHARACTER
}

pub fn label_size(text: &str) -> Size {
    Size { width: text_width(text) + 6.0, height: LINE }
}

pub fn box_size(label: &StateLabel) -> Size {
    Size {
        width: label.lines().map(|line| text_width(line)).fold(0.0, f64::max) + 2.0 * PADDING,
        height: label.lines().count() as f64 * LINE + 1.5 * PADDING,
    }
}

#[derive(Default)]
pub struct Canvas {
    body: String,
    /// The bottom right corner of all that is drawn.
    extent: Point,
}

impl Canvas {
    pub fn include(&mut self, x: f64, y: f64) {
        self.extent = Point { x: self.extent.x.max(x), y: self.extent.y.max(y) };
    }

    pub fn transition(
        &mut self,
        (index, transition): (usize, &Transition),
        marked: bool,
        (line, head): &(String, String),
        (label, centre): (&str, Point),
    ) {
        let (stroke, ink, thickness) =
            if marked { (MARK, MARK, 2.6) } else { ("#8a919c", "#374151", 1.1) };
        let rect = Rect { centre, size: label_size(label) };
        self.include(rect.right(), rect.bottom());
        self.body += &format!(
            r##"<g class="transition" data-transition="{index}"><title>{}</title><path class="line" d="{line}" fill="none" stroke="{stroke}" stroke-width="{thickness}"/><path class="head" d="{head}" fill="{stroke}"/>{}<text x="{:.1}" y="{:.1}" text-anchor="middle" fill="{ink}">{}</text></g>"##,
            markup(&printable(&described(transition))),
            rectangle(rect, 0.0, r##"fill="#ffffff""##),
            centre.x,
            centre.y + 4.0,
            markup(label),
        );
        self.body.push('\n');
    }

    pub fn state(
        &mut self,
        (index, state): (usize, &DiagramState),
        label: &StateLabel,
        rect: Rect,
    ) {
        self.include(rect.right(), rect.bottom());
        let (fill, outline) = colours(state);
        let violating = !state.violations.is_empty();
        let roles =
            [(state.initial, " initial"), (state.is_final, " final"), (violating, " violating")];
        let roles: String = roles.iter().filter(|(is, _)| *is).map(|(_, role)| *role).collect();
        let thickness = if state.initial || violating { 2 } else { 1 };
        self.body += &format!(r#"<g class="state{roles}" data-state="{index}">"#);
        let paint = format!(r#"fill="{fill}" stroke="{outline}" stroke-width="{thickness}""#);
        self.body += &rectangle(rect, 0.0, &paint);
        if state.is_final {
            self.body += &rectangle(rect, 3.0, &format!(r#"fill="none" stroke="{outline}""#));
        }
        let parts = [
            (&label.captions, format!(r#"class="caption" fill="{outline}" font-style="italic""#)),
            (&label.shared, r##"fill="#111827" font-weight="bold""##.to_owned()),
            (&label.threads, r##"fill="#374151""##.to_owned()),
        ];
        let lines = parts.iter().flat_map(|(lines, paint)| lines.iter().map(move |it| (it, paint)));
        for (row, (line, paint)) in lines.enumerate() {
            let text = line.trim_start();
            let x = rect.left() + PADDING + text_width(line) - text_width(text);
            let y = rect.top() + 0.75 * PADDING + LINE * (row as f64 + 0.77);
            self.body += &format!(r#"<text x="{x:.1}" y="{y:.1}" {paint}>{}</text>"#, markup(text));
        }
        self.body += "</g>\n";
    }

    pub fn footnote(&mut self, text: &str) {
        let y = self.extent.y + 1.6 * LINE;
        self.include(MARGIN + text_width(text), y);
        self.body +=
            &format!("<text x=\"{MARGIN}\" y=\"{y:.1}\" fill=\"{MARK}\">{}</text>\n", markup(text));
    }

    pub fn finish(self) -> String {
        let (width, height) = ((self.extent.x + MARGIN).ceil(), (self.extent.y + MARGIN).ceil());
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" {FONT} role=\"img\" aria-label=\"State diagram\">\n\
             <rect class=\"paper\" width=\"100%\" height=\"100%\" fill=\"#ffffff\"/>\n{}</svg>\n",
            self.body
        )
    }
}

fn rectangle(rect: Rect, inset: f64, paint: &str) -> String {
    format!(
        r#"<rect x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}" rx="{}" {paint}/>"#,
        rect.left() + inset,
        rect.top() + inset,
        rect.size.width - 2.0 * inset,
        rect.size.height - 2.0 * inset,
        7.0 - inset,
    )
}
