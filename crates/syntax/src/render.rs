//! A diagnostic as the terminal shows it.

use crate::{Diagnostic, Source, Span};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// How many characters of a long line are shown on each side of where the span starts.
const CONTEXT: usize = 80;
/// Messages quote the model, whose names can be of any length.
const LONGEST_MESSAGE: usize = 400;

impl Diagnostic {
    /// The message, the first line of the span and the hint, with no line break at the end.
    pub fn render(&self, source: &Source, severity: Severity, colour: bool) -> String {
        let level = match severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let mut group = Group::with_title(level.primary_title(shortened(&self.message)));
        let mut columns = None;
        if let Some(span) = self.span {
            let excerpt = Excerpt::new(source, span);
            let line = source.line(span);
            let place = |column| format!("{}:{line}:{column}", source.name());
            let shown = excerpt.text[..excerpt.marked.start].chars().count() as u32 + 1;
            columns = Some((place(shown), place(source.column(span))));
            let mark = AnnotationKind::Primary.span(excerpt.marked);
            let mark = mark.label(self.label.as_deref().map(shortened));
            let snippet = Snippet::source(excerpt.text).line_start(line as usize);
            group = group.element(snippet.path(source.name()).annotation(mark));
        }
        if let Some(hint) = &self.hint {
            group = group.element(Level::HELP.with_name("hint").message(shortened(hint)));
        }
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        let text = renderer.term_width(4 * CONTEXT).render(&[group]);
        match columns {
            // The renderer counts the column from the start of the excerpt.
            Some((shown, actual)) => text.replacen(&shown, &actual, 1),
            None => text,
        }
    }
}

/// The part of one line that lies around a span.
struct Excerpt {
    text: String,
    marked: Range<usize>,
}

impl Excerpt {
    fn new(source: &Source, span: Span) -> Excerpt {
        let line = source.line_text(source.line(span));
        let column = source.column(span) as usize - 1;
        let skipped =
            if line.chars().count() > 2 * CONTEXT { column.saturating_sub(CONTEXT) } else { 0 };
        let mut characters = line.chars().skip(skipped);
        let mut text = String::from(if skipped > 0 { "..." } else { "" });
        text.extend(characters.by_ref().take(column - skipped));
        let start = text.len();
        text.extend(characters.by_ref().take(2 * CONTEXT - (column - skipped)));
        let end = text.len().min(start + span.range().len());
        if characters.next().is_some() {
            text.push_str("...");
        }
        Excerpt { text, marked: start..end }
    }
}

fn shortened(text: &str) -> String {
    let length = text.chars().count();
    if length <= LONGEST_MESSAGE {
        return text.to_owned();
    }
    let half = LONGEST_MESSAGE / 2;
    text.chars().take(half).chain("...".chars()).chain(text.chars().skip(length - half)).collect()
}
