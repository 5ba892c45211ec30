//! Checks a model from a Rust test, so that `cargo test` guards a design as well as its code.
//!
//! `cargo run --example check_in_a_test` prints why the lock fails on x86.

use conc::{Check, Error, Memory, Model, Options, Report};

const PETERSON: &str = "
boolean[] wants = {false, false};
int victim;

thread t[me : 2] {
    while (true) {
        noncritical;
        wants[me] = true;
        victim = me;
        await (!wants[1 - me] || victim != me);
        critical { }
        wants[me] = false;
    }
}";

fn check_under(memory: Memory) -> Result<Report, Error> {
    let model = Model::compile_with("peterson.conc", PETERSON, &Options::new().memory(memory))?;
    model.check(&Check::new().properties(["mutual_exclusion"]))
}

fn main() -> Result<(), Error> {
    print!("{}", check_under(Memory::Tso)?);
    Ok(())
}

#[test]
fn the_lock_is_right_on_paper() -> Result<(), Error> {
    let report = check_under(Memory::Sc)?;
    // If it is not, the failure shows the trace.
    assert!(report.passed(), "{report}");
    Ok(())
}

#[test]
fn store_buffers_break_it() -> Result<(), Error> {
    let report = check_under(Memory::Tso)?;
    assert_eq!(report.verdict("mutual_exclusion"), Some(conc::Verdict::Violated));
    Ok(())
}
