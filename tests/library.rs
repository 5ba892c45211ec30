//! The public API.

use conc::{Bound, Check, DiagramFormat, ErrorKind, Grain, Model, Options, Value, Verdict};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

const COUNTER: &str = "const N = 2;\nint counter;\nthread t[i : N] { counter = counter + 1; }";
const ENDLESS: &str = "int tally; thread t { while (true) tally++; } invariant tally >= 0;";

#[test]
fn a_report_has_verdicts_outcomes_and_traces() -> Result<(), conc::Error> {
    let report = Model::compile("counter", COUNTER)?.check(&Check::new().reduce(false))?;
    assert!(report.complete && !report.passed());
    assert_eq!((report.states, report.transitions), (12, 14));
    assert_eq!(report.verdict("race_free"), Some(Verdict::Violated));
    assert_eq!(report.verdict("mutual_exclusion"), None);
    let lost = &report.outcomes[0];
    assert_eq!(lost.values, [("counter".to_owned(), Value::Int(1))]);
    let step = &lost.trace.steps[0];
    assert_eq!((step.line, step.action.as_str()), (Some(3), "read counter = 0"));
    assert!(report.to_string().contains("race_free is violated"));
    assert!(report.to_json().contains(r#""states": 12"#));
    assert!(report.to_html().contains(r#"data-state="11""#));
    Ok(())
}

#[test]
fn options_override_the_model() -> Result<(), conc::Error> {
    let options = Options::new().int("N", 3).grain(Grain::Statement);
    let report = Model::compile_with("counter", COUNTER, &options)?.check(&Check::new())?;
    assert!(report.passed());
    assert_eq!(report.outcomes[0].values[0].1.to_string(), "3");
    Ok(())
}

#[test]
fn bypass_has_a_value() -> Result<(), conc::Error> {
    let model =
        Model::compile("peterson", include_str!("../models/fairness/peterson_bypass.conc"))?;
    let report = model.check(&Check::new().properties(["bypass"]))?;
    assert_eq!(report.properties[0].value, Some(Bound::AtMost(0)));
    Ok(())
}

#[test]
fn a_stopped_search_does_not_pass() -> Result<(), conc::Error> {
    let model = Model::compile("endless", ENDLESS)?;
    let cancelled = Check::new().cancel_on(Arc::new(AtomicBool::new(true)));
    for check in [Check::new().max_states(100), Check::new().max_values(100), cancelled] {
        let report = model.check(&check)?;
        assert!(!report.passed() && report.stopped.is_some());
        assert_eq!(report.verdict("invariant_1"), Some(Verdict::Unknown));
    }
    Ok(())
}

#[test]
fn errors_have_a_kind_and_a_place() -> Result<(), conc::Error> {
    let error = Model::compile("typo.conc", "int x;\nthread t { y = 1; }").unwrap_err();
    let first = &error.diagnostics()[0];
    assert_eq!((error.kind(), first.line, first.column), (ErrorKind::Compile, Some(2), Some(12)));
    assert!(error.to_string().contains("typo.conc:2:12"));

    let model = Model::compile("counter", COUNTER)?;
    let refused = model.check(&Check::new().properties(["fcfs"])).unwrap_err();
    assert_eq!(refused.kind(), ErrorKind::Refused);
    assert_eq!(model.graph(11).unwrap_err().kind(), ErrorKind::TooManyStates);
    let diagram = model.graph(12)?;
    assert_eq!((diagram.states(), diagram.transitions()), (12, 14));
    assert!(diagram.render(DiagramFormat::Dot).starts_with("digraph"));
    Ok(())
}
