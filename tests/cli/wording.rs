//! What traces, diagrams and warnings say, in the model's own words.

use crate::{Ran, conc_on};

fn check(model: &str) -> Ran {
    conc_on(model, "check m.conc --reduce none")
}

fn table(model: &str) -> Ran {
    conc_on(model, "graph m.conc --format table").exits(0)
}

impl Ran {
    #[track_caller]
    fn omits(self, text: &str) -> Ran {
        assert!(!self.out.contains(text) && !self.err.contains(text), "`{text}` in {self:?}");
        self
    }
}

#[test]
fn a_trace_shows_the_statement_that_ran() {
    let ran = check("int x, y; thread t { x = 1; if (x == 1) y = 2; assert(y == 0); }");
    ran.prints("1: x = 1;").prints("1: if (x == 1) ").prints("1: y = 2;").omits("1; if");
}

#[test]
fn a_temporary_is_named_by_its_expression() {
    table("int x; thread t { int seen = x; x = seen + 1; }").prints("(seen + 1) = 1");
    table("int x, y; thread t { x += y + 2; }").prints("(x) = 0").prints("(x + (y + 2)) = 2");
    table("int x; thread t { x--; }").prints("(x - 1) = -1");
    table("boolean a, b; thread t { a = !b; }").prints("(!b) = true");
    table("enum E { A, B } E e = B, f; thread t { f = e; }").prints("(e) = B");
    let sum = table("int a[2] = 1; int x; thread t { x = sum(k : 2, a[k]); }");
    sum.prints("a[k]) so far) = 1").prints("(sum(k : 2, a[k])) = 2");
}

#[test]
fn a_temporary_that_says_nothing_is_left_out() {
    table("int a[2]; thread t[i : 2] { a[1 - i] = i + 1; }").omits(") =");
    let copy = "Lock l[2]; int x; thread t { int k = x; synchronized (l[k]) { x = k; } x = k; }";
    table(copy).prints("k = 0").omits("(k)");
}

#[test]
fn locals_of_one_name_are_told_apart() {
    let model = |argument: &str| {
        format!("int x; void f(int k) {{ x = k; }} thread t {{ int k = x; f({argument}); x = k; }}")
    };
    table(&model("k")).prints("k = 0").omits("k = 0, k = 0");
    table(&model("k + 1")).prints("t's k = 0, k = 1");
}

#[test]
fn actions_use_the_words_of_the_model() {
    let java =
        check("Semaphore s = 1; thread t { s.acquire(); s.release(); assert(s.count() == 0); }");
    java.prints("acquire s").prints("release s");
    check("Semaphore s = 1; thread t { s.down(); s.down(); }").prints("down s");
    let choice = "void f() { skip; } thread t { either { f(); } or { } }";
    conc_on(choice, "graph m.conc").prints("choose `f()`").prints("choose the empty branch");
    check("int x; thread t { atomic { x = 1; assert(x == 0); } }").prints("nothing is written");
}

#[test]
fn a_violated_invariant_gives_its_values() {
    check("int a, b = 1; thread t { a = 2; } invariant a <= b;").prints("with a = 2 and b = 1");
    check("int x; thread t { int r = 0; x = 1; r = 3; } invariant t.r < 3;").prints("with t.r = 3");
}

#[test]
fn sleepers_are_listed_once() {
    let model = "Object o = new Object(); thread t[i : 2] { synchronized (o) { o.wait(); } }";
    conc_on(model, "check m.conc --format json").prints("nobody is left to notify them");
}

#[test]
fn code_that_a_constant_switches_off_earns_no_warning() {
    let model = "const FAST = true; int x;
        void help() { x = 3; }
        void slow() { help(); }
        void other() { x = 4; }
        void set() { if (FAST) { x = 1; return; } x = 2; slow(); assert(x == 3); }
        thread t { if (FAST) set(); else other(); }";
    check(model).exits(0).omits("never");
    check(&format!("{model} void idle() {{ x = 5; }}")).complains("`idle` never runs");
    let lost = "const A = true; thread t { if (A) skip; while (true) skip; critical { } }";
    conc_on(lost, "check m.conc --check mutual_exclusion").complains("is never reached");
}

#[test]
fn code_that_says_it_cannot_happen_earns_no_warning() {
    let model = |impossible: &str| {
        format!(
            "int x; void fail() {{ assert false; }}
            int get() {{ if (x == 0) return 1; {impossible} }}
            thread t {{ int y = get(); assert y == 1; }}"
        )
    };
    for impossible in [
        "assert false;",
        "assert(false);",
        "assert(false, \"why\");",
        "assert false : \"why\"; return -1;",
        "x = 2; if (x == 2) assert false; else assert 0 == 1;",
        "fail(); return -1;",
    ] {
        check(&model(impossible)).exits(0).omits("never");
        check(&model(impossible).replace("int x;", "int x = 1;")).exits(1);
    }
    check(&model("assert x == 1; return 0;")).complains("this `assert` is never reached");
    check(&model("critical { } assert false;")).complains("`critical` block is never reached");
    check(&model("if (x == 2) assert false; return 0;")).complains("`x == 2` never runs");
}

#[test]
fn only_overridden_constants_are_listed() {
    let model = "const EMPTY = -1; const N = 1; int x = EMPTY; thread t { x = N; }";
    check(model).omits(", with");
    conc_on(model, "check m.conc -D N=2").prints("with N = 2.").omits("EMPTY");
}
