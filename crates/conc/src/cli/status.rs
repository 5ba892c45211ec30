//! The exit status.

use conc_results::{Report, Verdict};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Passed = 0,
    Violated = 1,
    Error = 2,
    Unknown = 3,
}

impl Status {
    pub fn of<'a>(reports: impl IntoIterator<Item = &'a Report>) -> Status {
        let properties = reports.into_iter().flat_map(|report| &report.properties);
        let verdicts: Vec<Verdict> = properties.map(|property| property.verdict).collect();
        if verdicts.contains(&Verdict::Violated) {
            Status::Violated
        } else if verdicts.contains(&Verdict::Unknown) {
            Status::Unknown
        } else {
            Status::Passed
        }
    }
}
