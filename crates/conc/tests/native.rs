//! `conc native`, as a user runs it.

use serde_json::Value;
use std::process::{Command, Output};

fn native(arguments: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_conc"));
    command.arg("native").args(arguments.split_whitespace()).output().unwrap()
}

fn json(arguments: &str) -> Value {
    let output = native(&format!("{arguments} --format json"));
    assert_eq!(output.status.code(), Some(0), "{output:?}");
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn both_lists_name_every_implementation() {
    let (text, list) = (String::from_utf8(native("").stdout).unwrap(), json(""));
    for (at, entry) in conc_native_load::ENTRIES.iter().enumerate() {
        assert!(text.contains(&format!("  {} ", entry.name)));
        assert_eq!(list["implementations"][at]["name"], entry.name);
    }
}

#[test]
fn a_correct_lock_agrees_with_its_model() {
    let run = json("filter --threads 3 --seconds 0.05");
    assert_eq!(run["verdict"], "holds");
    assert_eq!(run["threads"], 3);
    assert_eq!(run["failures"], 0);
}

#[test]
fn a_predicted_failure_is_no_disagreement() {
    let run = json("peterson-relaxed --seconds 0.05");
    assert_eq!(run["verdict"], "violated");
    assert_eq!(run["agrees"], true);
}

#[test]
fn bad_usage_names_the_cause() {
    for (arguments, cause) in [
        ("petersen", "no native implementation named"),
        ("peterson --threads 3", "exactly 2 threads"),
        ("ticket --seconds -1", "--seconds must be above 0"),
        ("--threads 3", "<NAME>"),
    ] {
        let output = native(arguments);
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause), "{output:?}");
    }
}
