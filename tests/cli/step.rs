//! `conc step`.

use super::*;

fn script(model: &str, flags: &str, commands: &str) -> Ran {
    let folder = Folder::with(&[("m.conc", model), ("script", commands)]);
    let input = fs::File::open(folder.path("script")).unwrap();
    run(folder.command(&format!("step m.conc {flags}")).stdin(input))
}

/// What the last command printed.
fn last(ran: Ran) -> String {
    ran.out.rsplit("\n> ").next().unwrap().split_once('\n').unwrap().1.to_owned()
}

const LOCKS: &str = "Lock a, b;
    thread left { a.lock(); b.lock(); b.unlock(); a.unlock(); }
    thread right { b.lock(); a.lock(); a.unlock(); b.unlock(); }";

#[test]
fn steps_are_picked_by_number_or_by_thread() {
    let lost = last(script(RACY, "", "1\n2 # the other reads too\nt[1]; t[0]\n").exits(0));
    assert!(lost.contains("shared: counter = 1") && lost.contains("in a final state"), "{lost}");
    assert!(last(script(RACY, "", "1;1;1;1")).contains("shared: counter = 2"));
}

#[test]
fn undo_and_redo_move_along_the_run() {
    let state = |commands: &str| last(script(RACY, "", &format!("{commands}; state")).exits(0));
    assert_eq!(state("1; 2; 1; undo 2; redo 2"), state("1; 2; 1"));
    assert_eq!(state("2; undo; 1"), state("1"));
    assert!(state("2; 1; start").contains("* 2  t[1]"));
    script(RACY, "", "2; undo; 1; redo").exits(2).complains("no step to redo");
}

#[test]
fn a_seed_decides_the_random_run() {
    let run = |flags: &str, commands: &str| last(script(RACY, flags, commands));
    assert_eq!(run("--seed 7", "random 9"), run("", "seed 7; random 9"));
    assert!((0..8).any(|seed| run(&format!("--seed {seed}"), "random 9") != run("", "random 9")));
}

#[test]
fn a_violation_is_named_and_stops_a_random_run() {
    script(LOCKS, "", "left; right")
        .exits(1)
        .prints("deadlock_free is violated: left and right wait");
    let climbing = "int x; thread t { while (true) x++; } invariant x < 2;";
    script(climbing, "", "random 50").exits(1).prints("After step 4:").prints("`x < 2` is false");
    let failing = "int x; thread t { assert(x == 1); }";
    script(failing, "", "").exits(0);
    script(failing, "", "1").exits(1).prints("assertions is violated").prints("ends the run");
}

#[test]
fn it_starts_from_a_counterexample() {
    script(LOCKS, "--trace deadlock_free", "").exits(1).prints("After step 2:");
    script(LOCKS, "--trace deadlock_free", "undo; left; random 9")
        .exits(0)
        .prints("Step 2, left: lock b");
    script(LOCKS, "--trace error_free", "").exits(2).complains("nothing violates it");
    conc("step @mutex/polite_retreat --trace progress").prints("the same state as after step");
}

#[test]
fn any_initial_state_can_be_picked() {
    let model = "int x = any(4, 5); thread t { x++; }";
    assert!(last(script(model, "", "start 2").prints("state 1 of 2")).contains("x = 5"));
    script(model, "", "start 3").exits(2).complains("2 initial states");
    script("int x = 1; init { x /= x - 1; } thread t { }", "", "")
        .exits(2)
        .complains("no initial state");
}

#[test]
fn a_mistake_ends_a_script_and_names_its_line() {
    script(RACY, "", "1\n7\n1").exits(2).complains("line 2 of the script: there is no step 7");
    script(RACY, "", "0").exits(2).complains("pick from 1 to 2");
    script(RACY, "", "jump").exits(2).complains("`help`");
    script(RACY, "", "quit\njump").exits(0);
}
