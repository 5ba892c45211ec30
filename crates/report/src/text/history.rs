//! Operations as bars, with time running to the right.

use super::page::{PLAIN, Page, STRONG};
use crate::words;
use conc_results::{History, Operation};
use textwrap::core::display_width;

pub(super) fn history(page: &mut Page, history: &History) {
    let operations = &history.operations;
    let events = operations.iter().map(|it| it.end.unwrap_or(it.start) + 1).max().unwrap_or(0);
    let columns = columns(operations, events);
    let mut threads: Vec<&str> = operations.iter().map(|it| it.thread.as_str()).collect();
    threads.sort_by_key(|name| (*name != "init", *name == "final", name.len(), *name));
    threads.dedup();
    let margin = threads.iter().map(|name| display_width(name) + 4).max().unwrap_or(0);
    let rows: Vec<Vec<String>> = if margin + columns[events] < page.look.width {
        let lane = |name: &&str| {
            let own = operations.iter().filter(|operation| operation.thread == *name);
            vec![page.paint(STRONG, name), page.paint(PLAIN, &bars(own, &columns))]
        };
        threads.iter().map(lane).collect()
    } else {
        operations.iter().map(|operation| compact_row(page, operation, events)).collect()
    };
    page.grid(2, &rows);
    page.gap();
    if operations.iter().any(|operation| operation.end.is_none()) {
        page.sentence(2, "An operation that ends in ┄ has not returned yet.");
    }
}

/// The column of each event, and of the right edge, such that every label fits in its bar.
fn columns(operations: &[Operation], events: usize) -> Vec<usize> {
    let mut columns = vec![0; events + 1];
    for event in 1..=events {
        let ending = operations.iter().filter(|it| it.end.unwrap_or(events) == event);
        let needed = ending.map(|it| columns[it.start] + display_width(&words::operation(it)) + 5);
        columns[event] = needed.fold(columns[event - 1] + 2, usize::max);
    }
    columns
}

fn bars<'a>(operations: impl Iterator<Item = &'a Operation>, columns: &[usize]) -> String {
    let mut lane = String::new();
    for operation in operations {
        let (from, to) =
            (columns[operation.start], columns[operation.end.unwrap_or(columns.len() - 1)]);
        let label = format!(" {} ", words::operation(operation));
        let spare = (to - from - 1).saturating_sub(display_width(&label));
        let (line, cap) = if operation.end.is_some() { ("─", '┤') } else { ("┄", '┄') };
        lane += &" ".repeat(from.saturating_sub(display_width(&lane)));
        lane +=
            &format!("├{}{label}{}{cap}", "─".repeat(spare / 2), line.repeat(spare - spare / 2));
    }
    lane
}

/// A row for one operation, with its label beside its bar.
fn compact_row(page: &Page, operation: &Operation, events: usize) -> Vec<String> {
    let bar = match operation.end {
        Some(end) => format!("├{}┤", "─".repeat(2 * (end - operation.start) - 1)),
        None => format!("├{}", "┄".repeat(2 * (events - operation.start))),
    };
    vec![
        page.paint(STRONG, &operation.thread),
        page.paint(PLAIN, &words::operation(operation)),
        " ".repeat(2 * operation.start) + &bar,
    ]
}
