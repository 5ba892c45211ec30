//! Each note and hint, where it appears and where it must not.

use super::*;

/// The notes and hints of a check, a line each.
fn remarks(model: &str, flags: &str) -> String {
    let report = conc_on(model, &format!("check m.conc --format json {flags}")).json();
    let hints = report["properties"].as_array().unwrap().iter().map(|it| &it["hint"]);
    let all = report["notes"].as_array().unwrap().iter().chain(hints);
    Vec::from_iter(all.filter_map(Value::as_str)).join("\n")
}

fn catalogue(name: &str) -> String {
    conc(&format!("models {name}")).exits(0).out
}

#[track_caller]
fn says(model: &str, flags: &str, expected: &str) {
    let remarks = remarks(model, flags);
    assert!(remarks.contains(expected), "no `{expected}` in: {remarks}");
}

#[track_caller]
fn is_silent(model: &str, flags: &str) {
    assert_eq!(remarks(model, flags), "");
}

#[test]
fn strong_fairness_is_named_where_it_changes_a_verdict() {
    let weak = catalogue("semaphores/weak_mutex");
    says(&weak, "", "`starvation_free` is not violated with `--fairness strong`");
    is_silent(&weak, "--no-notes");
    is_silent(&weak, "--fairness none");
    is_silent(&catalogue("mutex/polite_retreat"), "");
}

#[test]
fn a_lock_that_needs_every_thread_to_come_back_is_pointed_out() {
    let alternation = "int turn;\nthread t[me : 2] {\n  while (true) {
        await (turn == me); critical { } turn = 1 - me; } }";
    says(alternation, "", "`noncritical;` at the top of the loop on line 3");
    conc_on(alternation, "check m.conc")
        .exits(0)
        .prints("note: `progress` and `starvation_free` are");
    is_silent(&catalogue("mutex/peterson"), "");
    is_silent(&catalogue("mutex/peterson").replace("noncritical;", ""), "");
}

#[test]
fn a_wait_under_if_is_pointed_out() {
    let model = "class Gate { boolean open;
        synchronized void pass() { if (!open) wait(); assert(open); }
        synchronized void lift() { open = true; notifyAll(); } }
        Gate g = new Gate(); thread a { g.pass(); } thread b { g.lift(); }";
    says(model, "", "Guard the wait on line 2 with `while`, not `if`.");
    is_silent(&model.replace("if (", "while ("), "");
    is_silent(model, "--spurious-wakeups");
}

#[test]
fn the_disciplines_that_mend_a_monitor_are_named() {
    let model = catalogue("monitors/if_continue");
    says(&model, "", "`signal_and_wait` and `urgent_signal_and_wait`, but");
    is_silent(&model.replace("monitor class", "monitor(signal_and_continue) class"), "");
    is_silent(&model.replace("if (free == 0) available.wait();", ""), "");
}

#[test]
fn a_stranded_thread_is_named_with_its_run() {
    let model = "Semaphore s = 1; int x; invariant x < 2;
        thread busy { s.down(); while (true) x = 1 - x; }
        thread late { s.down(); s.up(); }";
    says(model, "", "late can be stranded: after steps by busy, it waits on line 3 for a permit");
    is_silent(&model.replace("thread late", "daemon thread late"), "");
    is_silent(&model.replace("s.down(); while", "s.down(); s.up(); while"), "");
    // Where runs are cut, nobody knows what comes next.
    is_silent(&model.replace("while (true) x = 1 - x;", "while (true) assume(x == 1);"), "");
}

#[test]
fn an_endless_server_is_a_daemon() {
    let server = catalogue("messages/counter_server").replace("daemon ", "");
    let server = server.replace("outcome state;", "").replace("expect", "//");
    says(&server, "", "`daemon thread server`");
    is_silent(&server.replace("reply[r.from].send(state);", ""), "");
    is_silent(
        "Lock l; int x; thread a { l.lock(); } thread b { while (true) { l.lock(); x = 1; l.unlock(); } }",
        "",
    );
}

#[test]
fn sections_of_neighbours_name_their_resources() {
    let table =
        "Lock forks[4]; thread p[i : 4] { int a = min(i, (i + 1) % 4), b = max(i, (i + 1) % 4);
        forks[a].lock(); forks[b].lock(); critical { } forks[b].unlock(); forks[a].unlock(); }";
    says(table, "", "`critical(tid, (tid + 1) % 4)`");
    conc_on(&table.replace("critical", "critical(tid, (tid + 1) % 4)"), "check m.conc").exits(0);
    is_silent("Semaphore s = 2; thread t[i : 4] { s.down(); critical { } s.up(); }", "");
}

#[test]
fn sections_of_readers_are_shared() {
    let model = "int readers; boolean writing;
        thread reader[i : 2] { atomic { await (!writing); readers++; } critical { } atomic { readers--; } }
        thread writer { atomic { await (readers == 0); writing = true; } critical { } writing = false; }";
    says(model, "", "the section on line 2 are ever inside together");
    is_silent(&model.replace("await (readers == 0);", ""), "");
}

#[test]
fn a_protocols_own_variables_are_no_result() {
    let model = "boolean wants[2]; int victim, counter;
        thread t[i : 2] { wants[i] = true; victim = i; await (!wants[1 - i] || victim != i);
        counter++; wants[i] = false; }";
    says(model, "", "differ only in `victim`, on which threads wait");
    says(model, "", "add `outcome counter;`");
    is_silent(&model.replace("victim != i", "victim == i"), "");
    is_silent(&format!("{model} outcome victim, counter;"), "");
}

#[test]
fn a_variable_that_a_lock_guards_only_in_part_is_pointed_out() {
    let plain = catalogue("memory/double_checked_plain");
    says(&plain, "", "`cached` is written under a lock but also used without one: a data race");
    says(&plain, "", "Declare it `volatile`, or see the race with `--check data_race_free`.");
    conc_on(&plain, "check m.conc --check data_race_free").exits(1).prints("`cached`");
    let mended = plain.replace("Config cached", "volatile Config cached");
    is_silent(&mended, "");
    conc_on(&mended, "check m.conc --check data_race_free").exits(0);
    is_silent(&plain, "--all");

    let array = "Lock l; int a[1]; invariant a[0] < 2;
        thread w { l.lock(); a[0] = 1; l.unlock(); } thread r { int seen = a[0]; }";
    says(array, "", "Take the lock for every use");
    is_silent(&array.replace("int seen = a[0];", "l.lock(); int seen = a[0]; l.unlock();"), "");
}

#[test]
fn races_that_have_nothing_to_do_with_a_lock_are_not_mentioned() {
    // `total` is read without the lock only once the writer has finished; `turn` races by design.
    let ordered = "Lock l; Semaphore done; int total, turn;
        thread w { synchronized (l) { total = 1; } done.up(); turn = 1; }
        thread r { await (turn == 1); done.down(); int seen = total; assert seen == 1; }";
    is_silent(ordered, "");
    // The two fields have the same place in their objects.
    let fields = "class A { int x; synchronized void set() { x = 1; } } class B { int y; }
        A a = new A(); B b = new B();
        thread w { a.set(); b.y = 1; } thread r { await (b.y == 1); assert a.x == 1; }";
    is_silent(fields, "");
    is_silent(&catalogue("monitors/order_urgent_wait"), "");
}
