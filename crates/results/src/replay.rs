//! What comes of running a saved trace again.

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Replayed {
    /// A property's name, or such as `outcome counter = 1`.
    pub subject: String,
    /// False for the run of an outcome, and for one that reaches a finite `bypass`.
    pub is_violation: bool,
    pub fate: Fate,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fate {
    /// The run still shows what it did, which the sentence says.
    Shown(String),
    /// It does not, for the reason given.
    NotShown(String),
    /// The step with this number, from 1, cannot be taken.
    Impossible { step: usize, reason: String },
    /// There is no trace, or too many runs fit it.
    Unknown(String),
}
