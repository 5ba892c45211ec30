//! `conc check`: flags, exit status and JSON.

use crate::{Folder, HUGE, RACY, conc, conc_on, each, property, run};
use serde_json::json;

#[test]
fn a_long_array_is_whole_in_the_outcome() {
    let model = "int g[2][70]; thread t { int own[70]; own[69] = 3; g[0][1] = 1; g[1][69] = 2; }
        outcome g, g[1], t.own;";
    let report = conc_on(model, "check m.conc --check race_free --format json").exits(0).json();
    let row = |at: usize, value: i32| Vec::from_iter((0..70).map(|k| value * i32::from(k == at)));
    let values = json!({"g": [row(1, 1), row(69, 2)], "g[1]": row(69, 2), "t.own": row(69, 3)});
    assert_eq!(report["outcomes"][0]["values"], values);
}

#[test]
fn the_exit_status_follows_the_verdicts() {
    conc("check @peterson").exits(0).prints("mutual_exclusion  holds");
    conc("check @mutex/check_then_flag").exits(1).prints("mutual_exclusion is violated");
    let cut = "int x; thread t { while (true) { assume(x < 3); x++; } } invariant x <= 3;";
    conc_on(cut, "check m.conc").exits(0).prints("invariant_1    bounded").prints("the `assume`");
    conc_on(HUGE, "check m.conc --max-states 100")
        .exits(3)
        .prints("unknown")
        .prints("--max-states");
}

#[test]
fn bad_usage_names_its_cause() {
    let cases = [
        ("check", "MODEL"),
        ("check missing.conc", "cannot read missing.conc"),
        ("check .", "conc test"),
        ("check peterson", "@mutex/peterson"),
        ("check @petersen", "did you mean @mutex/peterson?"),
        ("check @counter", "@monitors/counter or @races/counter"),
        ("check @peterson -D NOPE=1", "NOPE"),
        ("check @peterson -D N", "NAME=VALUE"),
        ("check @peterson --check nonsense", "nonsense"),
        ("check @peterson --check linearizable", "refines"),
        ("check @peterson --check progress --all", "--all"),
        ("check @peterson --fairness some", "strong"),
        ("check @peterson --max-memory lots", "2G"),
        ("check @peterson --timeout soon", "30s"),
        ("check @peterson --jobs 0", "--jobs"),
        ("check @mutex/filter -D N=2..3 --format html", "range"),
        ("graph @mutex/filter -D N=2..3", "range"),
    ];
    for (arguments, cause) in cases {
        assert_eq!(conc(arguments).exits(2).complains(cause).out, "", "{arguments}");
    }
}

#[test]
fn json_has_the_documented_shape() {
    let report = conc("check @races/counter --format json --reduce none").exits(1).json();
    let summary = ["version", "complete", "states", "transitions", "stopped", "warnings", "notes"];
    assert_eq!(json!(summary.map(|key| &report[key])), json!([1, true, 12, 14, null, [], []]));
    assert_eq!(report["options"]["memory"], "sc");
    assert_eq!(
        *property(&report, "deadlock_free"),
        json!({"name": "deadlock_free", "verdict": "holds"})
    );
    assert_eq!(property(&report, "race_free")["verdict"], "violated");
    assert_eq!(each(&report["outcomes"], "values"), json!([{"counter": 1}, {"counter": 2}]));

    let trace = &report["outcomes"][0]["trace"];
    assert_eq!(json!([trace["initial"], trace["loop_from"]]), json!([0, null]));
    let actions =
        ["read counter = 0", "read counter = 0", "write counter = 1", "write counter = 1"];
    assert_eq!(each(&trace["steps"], "action"), json!(actions));
    assert_eq!(
        json!([trace["steps"][0]["kind"], trace["steps"][0]["choice"]]),
        json!(["thread", 0])
    );
    assert_eq!(trace["steps"][2]["changes"], json!([{"name": "counter", "value": "1"}]));
    assert_eq!(trace["end"]["shared"], json!([{"name": "counter", "value": "1"}]));
}

#[test]
fn outcomes_keep_their_types_and_their_order() {
    let model = "enum E { A, B } int z[2]; boolean b; E a; thread t { z[1] = 4; b = true; a = B; }";
    let ran = conc_on(model, "check m.conc --format json").exits(0);
    assert_eq!(ran.json()["outcomes"][0]["values"], json!({"z": [0, 4], "b": true, "a": "B"}));
    assert!(ran.out.find("\"z\":") < ran.out.find("\"a\":"));
}

#[test]
fn bypass_carries_its_value() {
    for (model, value) in [("peterson_bypass", json!(0)), ("filter_bypass", json!("unbounded"))] {
        let report = conc(&format!("check @{model} --check bypass --format json")).json();
        assert_eq!(each(&report["properties"], "value"), json!([value]));
    }
}

#[test]
fn a_compile_error_has_its_place_in_both_formats() {
    let model = "int x;\nthread t {\n  y = 1;\n}\n";
    conc_on(model, "check m.conc").exits(2).complains("m.conc:3:3").complains("y = 1;");
    let report = conc_on(model, "check m.conc --format json").exits(2).json();
    let error = &report["errors"][0];
    assert_eq!(json!([report["version"], error["line"], error["column"]]), json!([1, 3, 3]));
}

#[test]
fn flags_override_the_model() {
    let flags = "--fairness strong --grain statement --memory pso --store-buffer 2 --max-threads 3";
    let ran = conc_on(RACY, &format!("check --spurious-wakeups m.conc --format json {flags}"));
    let options = json!({"fairness": "strong", "grain": "statement", "memory": "pso",
        "store_buffer": 2, "spurious_wakeups": true, "max_threads": 3});
    assert_eq!(ran.json()["options"], options);
    let model = format!("option spurious_wakeups = true; {RACY}");
    for flag in ["--spurious-wakeups false", "--spurious-wakeups=false"] {
        let report = conc_on(&model, &format!("check {flag} m.conc --format json")).json();
        assert_eq!(report["options"]["spurious_wakeups"], false);
    }
    conc_on(RACY, "check m.conc --grain statement").exits(0).prints("with grain = statement");
}

#[test]
fn check_and_all_pick_the_properties() {
    let names = |flags| {
        each(&conc(&format!("check @peterson --format json {flags}")).json()["properties"], "name")
    };
    assert_eq!(names("--check mutual_exclusion,progress"), json!(["mutual_exclusion", "progress"]));
    let has_races = |flags| names(flags).as_array().unwrap().contains(&json!("data_race_free"));
    assert!(has_races("--all") && !has_races(""));
}

#[test]
fn a_range_gives_a_column_for_each_value() {
    let model = "const N = 9; int x; thread t[i : N] { x++; }";
    let ran = conc_on(model, "check m.conc -D N=1..3 --check race_free").exits(1);
    ran.prints("           N = 1  N = 2     N = 3\nrace_free  holds  violated  violated\n");
    let runs = conc_on(model, "check m.conc -D N=1..2 --format json").json();
    assert_eq!(each(&runs["runs"], "constants"), json!([{"N": 1}, {"N": 2}]));
}

#[test]
fn each_limit_leaves_the_verdicts_unknown_and_names_itself() {
    let counter = "int tally; thread t { while (true) tally++; } invariant tally >= 0;";
    let heap = "class N { N next; } N top;
        thread t { while (true) { N n = new N(); n.next = top; top = n; } }";
    let cases = [
        (HUGE, "--max-states 1k", "max_states"),
        (HUGE, "--max-memory 16M", "max_memory"),
        (HUGE, "--timeout 100ms", "timeout"),
        (counter, "--max-values 100", "max_values"),
        (heap, "--max-objects 10", "max_objects"),
    ];
    for (model, flag, reason) in cases {
        let report = conc_on(model, &format!("check m.conc --format json {flag}")).exits(3).json();
        assert_eq!(
            json!([report["complete"], report["stopped"]["reason"]]),
            json!([false, reason])
        );
        assert_eq!(property(&report, "deadlock_free")["verdict"], "unknown");
    }
}

#[test]
fn warnings_go_to_standard_error_once() {
    let model = "volatile int a[2];\nthread t { a[0] = 1; }\n";
    let ran = conc_on(model, "check m.conc").exits(0).complains("--> m.conc:1");
    assert_eq!((ran.err.matches("warning:").count(), ran.out.contains("warning")), (1, false));
}

#[test]
fn a_store_buffer_trace_shows_what_is_pending_and_what_is_stale() {
    let ran = conc("check @memory/peterson_plain --memory tso --check mutual_exclusion");
    ran.exits(1).prints("pending: ").prints("stale");
    conc("check @memory/store_buffering --memory tso").prints("flush");
}

#[test]
fn a_timed_trace_shows_the_clock() {
    conc("check @fischer -D PAUSE=1 --check mutual_exclusion").exits(1).prints("clock = 1");
}

#[test]
fn a_model_can_come_from_standard_input() {
    let folder = Folder::with(&[("m.conc", RACY)]);
    let input = std::fs::File::open(folder.path("m.conc")).unwrap();
    run(folder.command("check -").stdin(input)).exits(1).prints("race_free is violated");
}

#[test]
fn colour_follows_the_environment() {
    let is_coloured = |variables: &[&str]| {
        let folder = Folder::with(&[]);
        let mut command = folder.command("check @peterson");
        run(command.envs(variables.iter().map(|name| (name, "1")))).out.contains('\u{1b}')
    };
    assert!(!is_coloured(&[]) && is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn a_closed_pipe_is_no_error() {
    for (arguments, status) in [("check @races/counter", 1), ("models", 0), ("completions bash", 0)]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ran = run(Folder::with(&[]).command(arguments).stdout(writer));
        assert_eq!(ran.exits(status).err, "");
    }
}

#[test]
fn a_run_time_error_is_no_way_out_of_an_endless_loop() {
    let model = "int a[2]; thread t { while (true) a[0] = 1 - max(k : 2, a[k]); }";
    let report = conc_on(model, "check m.conc --format json").exits(0).json();
    assert_eq!(
        each(&report["properties"], "name"),
        serde_json::json!(["error_free", "deadlock_free"])
    );
}

#[test]
fn a_run_that_is_left_out_is_not_shown_as_empty() {
    let model = "int count; thread t { while (count < 40000) count++; }";
    let ran = conc_on(model, "check m.conc --verbose").exits(0).prints("The run is left out");
    assert!(!ran.out.contains("No step is needed"));
}
