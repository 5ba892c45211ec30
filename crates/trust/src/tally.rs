//! How often each verdict came up.

use crate::reference::Answers;
use conc_results::Verdict;
use std::collections::BTreeMap;
use std::fmt;

const VERDICTS: [Verdict; 3] = [Verdict::Holds, Verdict::Bounded, Verdict::Violated];

#[derive(Default)]
pub struct Tally {
    pub models: u64,
    pub states: u64,
    /// By property, in the order of `VERDICTS`.
    verdicts: BTreeMap<String, [u64; 3]>,
    /// By reduction, the models on which it was used.
    reductions: BTreeMap<String, u64>,
}

impl Tally {
    /// `kind` gives the heading under which a property is counted.
    pub fn add(&mut self, answers: &Answers, reductions: &[String], kind: impl Fn(&str) -> &str) {
        self.models += 1;
        self.states += answers.states;
        for (name, verdicts) in answers.verdicts.iter().filter(|(_, it)| it.len() == 1) {
            let counts = self.verdicts.entry(kind(name).to_owned()).or_default();
            for (count, verdict) in counts.iter_mut().zip(VERDICTS) {
                *count += u64::from(verdicts[0] == verdict);
            }
        }
        for reduction in reductions {
            *self.reductions.entry(reduction.clone()).or_default() += 1;
        }
    }

    /// For each property, the per cent of its verdicts that were of this kind.
    pub fn shares(&self, verdict: Verdict) -> impl Iterator<Item = (&str, u64)> {
        let at = VERDICTS.iter().position(|&it| it == verdict).unwrap_or(0);
        self.verdicts.iter().map(move |(name, counts)| (name.as_str(), per_cent(counts, at)))
    }
}

fn per_cent(counts: &[u64; 3], at: usize) -> u64 {
    let all: u64 = counts.iter().sum();
    (100 * counts[at] + all / 2) / all
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{} models with {} states\n", self.models, self.states)?;
        writeln!(out, "| Property | Verdicts | `holds` | `bounded` | `violated` |")?;
        writeln!(out, "|---|--:|--:|--:|--:|")?;
        for (name, counts) in &self.verdicts {
            let [holds, bounded, violated] = [0, 1, 2].map(|at| per_cent(counts, at));
            let all: u64 = counts.iter().sum();
            writeln!(out, "| `{name}` | {all} | {holds}% | {bounded}% | {violated}% |")?;
        }
        self.reductions
            .iter()
            .try_for_each(|(name, models)| write!(out, "\n{name}: {models} models"))
    }
}
