//! The diagram for Graphviz.

use super::labels::{MARK, StateLabel, colours, described, legend, marked, transition_label};
use crate::words;
use conc_results::Diagram;

const PREAMBLE: &str = r##"digraph states {
  node [shape=box, style="rounded,filled", fontname="Helvetica", fontsize=11, margin="0.12,0.07"];
  edge [fontname="Helvetica", fontsize=10, color="#6b7280", arrowsize=0.8];
"##;

pub fn dot(diagram: &Diagram) -> String {
    let mut out = PREAMBLE.to_owned();
    if let Some(legend) = legend(diagram).map(|text| escaped(&text)) {
        out += &format!(
            "  label=\"{legend}\"; fontname=\"Helvetica\"; fontsize=10; fontcolor=\"{MARK}\";\n"
        );
    }
    for (index, state) in diagram.states.iter().enumerate() {
        let label: String = StateLabel::new(state).lines().map(|it| escaped(it) + "\\l").collect();
        let (fill, outline) = colours(state);
        out += &format!("  s{index} [label=\"{label}\", fillcolor=\"{fill}\", color=\"{outline}\"");
        if state.initial || !state.violations.is_empty() {
            out += ", penwidth=2";
        }
        if state.is_final {
            out += ", peripheries=2";
        }
        out += "];\n";
    }
    for (transition, marked) in diagram.transitions.iter().zip(marked(diagram)) {
        let label = escaped(&transition_label(diagram, transition));
        let tooltip = escaped(&words::clipped(&described(transition), 200));
        let (from, to) = (transition.from, transition.to);
        out += &format!("  s{from} -> s{to} [label=\" {label} \", tooltip=\"{tooltip}\"");
        if marked {
            out += &format!(", color=\"{MARK}\", fontcolor=\"{MARK}\", penwidth=2.5");
        }
        out += "];\n";
    }
    out + "}\n"
}

/// Graphviz reads entities even in quoted strings.
fn escaped(text: &str) -> String {
    words::printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
