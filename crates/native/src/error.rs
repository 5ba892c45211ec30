use std::fmt;
use std::ops::RangeInclusive;

/// The most threads that anything here is set up for, which keeps a slip from exhausting memory.
pub(crate) const THREAD_LIMIT: usize = 1 << 16;

/// A number of threads or a capacity that the algorithm cannot work with.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SizeError {
    what: &'static str,
    given: usize,
    allowed: RangeInclusive<usize>,
}

impl SizeError {
    pub(crate) fn check(
        what: &'static str,
        given: usize,
        allowed: RangeInclusive<usize>,
    ) -> Result<(), Self> {
        if allowed.contains(&given) { Ok(()) } else { Err(Self { what, given, allowed }) }
    }
}

impl fmt::Display for SizeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { what, given, allowed } = self;
        match (*allowed.start(), *allowed.end()) {
            (least, usize::MAX) => write!(f, "{what} must be at least {least}, not {given}"),
            (least, most) => write!(f, "{what} must be from {least} to {most}, not {given}"),
        }
    }
}

impl std::error::Error for SizeError {}
