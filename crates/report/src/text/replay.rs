//! What came of running a report's traces again.

use super::page::{BAD, GOOD, Look, PLAIN, Page, WARY};
use crate::{Subject, words};
use conc_results::{Fate, Replayed};

/// A part for each check of the report.
pub fn replay(checks: &[(Subject, Vec<Replayed>)], look: Look) -> String {
    let mut page = Page::new(look);
    for (subject, replayed) in checks {
        page.gap();
        let particulars = subject.particulars();
        if !particulars.is_empty() {
            page.sentence(0, &format!("With {}:", particulars.join(", ")));
        }
        if replayed.is_empty() {
            page.sentence(0, "The report has no trace to replay.");
        }
        replayed.iter().for_each(|it| line(&mut page, it));
    }
    let mut all = checks.iter().flat_map(|(_, replayed)| replayed);
    if all
        .any(|it| it.is_violation && matches!(it.fate, Fate::NotShown(_) | Fate::Impossible { .. }))
    {
        page.gap();
        page.sentence(0, "Another run may still be a violation; `conc check` tries them all.");
    }
    page.finish()
}

fn line(page: &mut Page, Replayed { subject, is_violation, fate }: &Replayed) {
    let (style, verdict, detail) = match fate {
        Fate::Shown(message) if *is_violation => (BAD, "is still violated".to_owned(), message),
        Fate::Shown(message) => (PLAIN, "is still reached".to_owned(), message),
        Fate::NotShown(reason) => (GOOD, "is no longer shown".to_owned(), reason),
        Fate::Impossible { step, reason } => {
            (GOOD, format!("stops being possible at step {step}"), reason)
        }
        Fate::Unknown(reason) => (WARY, "cannot be replayed".to_owned(), reason),
    };
    let subject = match fate {
        Fate::Impossible { .. } => format!("The run for {subject}"),
        _ => subject.clone(),
    };
    match detail.as_str() {
        "" => page.paragraph(0, (style, &format!("{subject} {verdict}.")), ""),
        _ => page.paragraph(0, (style, &format!("{subject} {verdict}:")), &words::stopped(detail)),
    }
}
