//! The diagram as a Mermaid flowchart, for Markdown pages.

use super::labels::{MARK, StateLabel, colours, marked, transition_label};
use conc_results::Diagram;

pub fn mermaid(diagram: &Diagram) -> String {
    let mut out = "flowchart TD\n".to_owned();
    for (index, state) in diagram.states.iter().enumerate() {
        let label: Vec<String> = StateLabel::new(state).lines().map(|it| escaped(it)).collect();
        out += &format!("  s{index}(\"{}\")\n", label.join("<br>"));
        if state.initial || state.is_final || !state.violations.is_empty() {
            let (fill, outline) = colours(state);
            out += &format!(
                "  style s{index} fill:{fill},stroke:{outline},stroke-width:2px,color:#111\n"
            );
        }
    }
    for (index, (transition, marked)) in diagram.transitions.iter().zip(marked(diagram)).enumerate()
    {
        let label = escaped(&transition_label(diagram, transition));
        out += &format!("  s{} -->|\"{label}\"| s{}\n", transition.from, transition.to);
        if marked {
            out += &format!("  linkStyle {index} stroke:{MARK},stroke-width:3px\n");
        }
    }
    out
}

/// Mermaid reads HTML, Markdown, formulas and directives inside labels, so any sign that could
/// start one becomes a code.
fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '#' | '&' | '<' | '>' | '`' | '\\' | '|' | '%' | '*' | '$' => {
            format!("#{};", c as u32)
        }
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}
