//! The diagram as a picture. Its classes and `data-` attributes let the HTML report restyle it.

mod curves;
mod layout;

use super::labels::{MARK, StateLabel, colours, described, marked, transition_label};
use crate::words::{markup, printable};
use conc_results::{Diagram, DiagramState, Transition};
use curves::Rect;
use layout::{Edge, MARGIN, Point, Size};
use std::collections::BTreeMap;
use textwrap::core::display_width;

/// A monospaced font, so that widths are known without measuring.
const FONT: &str = r#"font-family="Menlo,'DejaVu Sans Mono',Consolas,monospace" font-size="12""#;
const CHARACTER: f64 = 7.25;
const LINE: f64 = 15.0;
const PADDING: f64 = 9.0;
const LOOP_REACH: f64 = 30.0;

pub fn svg(diagram: &Diagram) -> String {
    picture(diagram, &marked(diagram))
}

/// With the transitions for which `marked` is true standing out.
pub(crate) fn picture(diagram: &Diagram, marked: &[bool]) -> String {
    let labels: Vec<StateLabel> = diagram.states.iter().map(StateLabel::new).collect();
    let sizes: Vec<Size> = labels.iter().map(box_size).collect();
    let text = |index: usize| transition_label(diagram, &diagram.transitions[index]);
    let mut loops: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    let (mut edges, mut edge_transitions) = (Vec::new(), Vec::new());
    for (index, &Transition { from, to, .. }) in diagram.transitions.iter().enumerate() {
        if from == to {
            loops.entry(from).or_default().push(index);
        } else {
            let (upper, lower) = (from.min(to), from.max(to));
            edges.push(Edge {
                upper,
                lower,
                label: label_size(&text(index)),
                weight: if from < to { 3 } else { 1 },
            });
            edge_transitions.push(index);
        }
    }

    // A box's loops and their labels take room on its right.
    let loop_room = |state: usize| {
        let rooms = loops.get(&state).into_iter().flatten();
        rooms.map(|&index| LOOP_REACH + label_size(&text(index)).width).fold(0.0, f64::max)
    };
    let with_room =
        |(state, size): (usize, &Size)| Size { width: size.width + loop_room(state), ..*size };
    let layout = layout::layout(&Vec::from_iter(sizes.iter().enumerate().map(with_room)), &edges);
    let place = |(state, centre): (usize, &Point)| Rect {
        centre: Point { x: centre.x - loop_room(state) / 2.0, ..*centre },
        size: sizes[state],
    };
    let boxes: Vec<Rect> = layout.centres.iter().enumerate().map(place).collect();

    let mut canvas = Canvas::default();
    let mut arrows = Vec::new();
    let waypoints = curves::waypoints(&boxes, &edges, &layout.routes);
    for ((&index, mut points), route) in edge_transitions.iter().zip(waypoints).zip(&layout.routes)
    {
        points.iter().for_each(|point| canvas.include(point.x, point.y));
        if diagram.transitions[index].from > diagram.transitions[index].to {
            points.reverse();
        }
        arrows.push((index, curves::arrow(&points), route.label));
    }
    for (&state, indexes) in &loops {
        for (row, &index) in indexes.iter().enumerate() {
            let x = boxes[state].right() + LOOP_REACH + label_size(&text(index)).width / 2.0;
            let y = boxes[state].centre.y + LINE * (row as f64 - (indexes.len() - 1) as f64 / 2.0);
            arrows.push((index, curves::self_loop(boxes[state], LOOP_REACH), Point { x, y }));
        }
    }
    // The marked ones last, so that they lie on top.
    arrows.sort_by_key(|(index, ..)| marked[*index]);
    for (index, paths, at) in arrows {
        let transition = (index, &diagram.transitions[index]);
        canvas.transition(transition, marked[index], &paths, (&text(index), at));
    }
    for (index, state) in diagram.states.iter().enumerate() {
        canvas.state((index, state), &labels[index], boxes[index]);
    }
    canvas.finish()
}

fn text_width(text: &str) -> f64 {
    display_width(text) as f64 * CHARACTER
}

fn label_size(text: &str) -> Size {
    Size { width: text_width(text) + 6.0, height: LINE }
}

fn box_size(label: &StateLabel) -> Size {
    Size {
        width: label.lines().map(|line| text_width(line)).fold(0.0, f64::max) + 2.0 * PADDING,
        height: label.lines().count() as f64 * LINE + 1.5 * PADDING,
    }
}

#[derive(Default)]
struct Canvas {
    body: String,
    /// The bottom right corner of all that is drawn.
    extent: Point,
}

impl Canvas {
    fn include(&mut self, x: f64, y: f64) {
        self.extent = Point { x: self.extent.x.max(x), y: self.extent.y.max(y) };
    }

    fn transition(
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

    fn state(&mut self, (index, state): (usize, &DiagramState), label: &StateLabel, rect: Rect) {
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

    fn finish(self) -> String {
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
