//! The results of `conc test`, as text, JSON and JUnit XML.

use crate::json::{Problem, VERSION, pretty};
use crate::text::page::{BAD, FAINT, GOOD, Look, PLAIN, Page};
use crate::words::{self, printable};
use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};
use serde::Serialize;

#[derive(Clone, Debug, Default, Serialize)]
pub struct FileResult {
    pub path: String,
    pub expectations: Vec<ClaimResult>,
    /// Why the file, or one of its `expect` lines, could not be checked.
    pub errors: Vec<Problem>,
}

#[derive(Clone, Debug, Serialize)]
pub struct ClaimResult {
    pub line: u32,
    /// Such as `!progress with N = 3`.
    pub claim: String,
    pub met: bool,
    /// What the check gave, such as `holds` or `{1, 2}`.
    pub found: String,
}

impl FileResult {
    fn unmet(&self) -> impl Iterator<Item = &ClaimResult> {
        self.expectations.iter().filter(|claim| !claim.met)
    }

    pub fn passed(&self) -> bool {
        self.errors.is_empty() && self.unmet().next().is_none()
    }
}

#[derive(Serialize)]
struct Totals {
    passed: usize,
    failed: usize,
    errors: usize,
}

fn totals(files: &[FileResult]) -> Totals {
    let failed = files.iter().flat_map(FileResult::unmet).count();
    Totals {
        passed: files.iter().map(|file| file.expectations.len()).sum::<usize>() - failed,
        failed,
        errors: files.iter().map(|file| file.errors.len()).sum(),
    }
}

fn place(path: &str, problem: &Problem) -> String {
    let numbers = [problem.line, problem.column].into_iter().flatten();
    numbers.fold(path.to_owned(), |place, number| format!("{place}:{number}"))
}

pub fn text(files: &[FileResult], look: Look) -> String {
    let mut page = Page::new(look);
    for file in files {
        let (style, word) = match file {
            _ if !file.errors.is_empty() => (BAD, "ERROR "),
            _ if file.passed() => (GOOD, "ok    "),
            _ => (BAD, "FAILED"),
        };
        page.line(&format!("{} {}", page.paint(style, word), page.paint(PLAIN, &file.path)));
        for claim in file.expectations.iter().filter(|claim| look.verbose || !claim.met) {
            let ClaimResult { line, claim, met, found } = claim;
            let text = format!("  {}:{line}: expected {claim}; found {found}", file.path);
            page.line(&page.paint(if *met { FAINT } else { PLAIN }, &text));
        }
        for problem in &file.errors {
            let text = format!("  {}: {}", place(&file.path, problem), problem.message);
            page.line(&page.paint(PLAIN, &text));
        }
    }
    let Totals { passed, failed, errors } = totals(files);
    let mut summary = format!("{} met", words::counted(passed as u64, "expectation"));
    if failed > 0 {
        summary += &format!(", {failed} not met");
    }
    if errors > 0 {
        summary += &format!(", {}", words::counted(errors as u64, "error"));
    }
    page.gap();
    page.line(&format!("{}: {summary}.", words::counted(files.len() as u64, "file")));
    page.finish()
}

pub fn json(files: &[FileResult]) -> String {
    #[derive(Serialize)]
    struct Suite<'a> {
        version: u32,
        #[serde(flatten)]
        totals: Totals,
        files: &'a [FileResult],
    }
    pretty(&Suite { version: VERSION, totals: totals(files), files })
}

/// A suite for each file, and a case for each claim.
pub fn junit(files: &[FileResult]) -> String {
    let mut report = quick_junit::Report::new("conc");
    for file in files {
        let mut suite = TestSuite::new(printable(&file.path));
        let mut add = |name: &str, trouble: Option<(NonSuccessKind, String)>| {
            let status = trouble.map_or(TestCaseStatus::success(), |(kind, message)| {
                let mut status = TestCaseStatus::non_success(kind);
                status.set_message(printable(&message));
                status
            });
            let mut case = TestCase::new(printable(name), status);
            case.set_classname(printable(&file.path));
            suite.add_test_case(case);
        };
        for ClaimResult { line, claim, met, found } in &file.expectations {
            let failure = (NonSuccessKind::Failure, format!("expected {claim}; found {found}"));
            add(&format!("line {line}: {claim}"), (!met).then_some(failure));
        }
        for problem in &file.errors {
            add(
                &place(&file.path, problem),
                Some((NonSuccessKind::Error, problem.message.clone())),
            );
        }
        report.add_test_suite(suite);
    }
    report.to_string().expect("XML made of strings is written to memory")
}
