//! `conc export`.

use crate::{Folder, conc, conc_on};

#[test]
fn it_writes_the_model_with_the_constants_given() {
    conc("export @mutex/filter --format promela -D n=4").exits(0).prints("short at[4];");
}

#[test]
fn a_refusal_shows_the_line_and_leaves_the_file_alone() {
    let model = "thread t {\n  delay(1);\n}\n";
    let folder = Folder::with(&[("m.conc", model), ("m.pml", "old")]);
    folder.conc("export m.conc -o m.pml").exits(2).complains("export time").complains("m.conc:2:3");
    assert_eq!(folder.read("m.pml"), "old");
}

#[test]
fn what_spin_will_not_check_is_named() {
    let model = "int x; thread t { x = 1; } ltl set: <> x == 1;";
    conc_on(model, "export m.conc --fairness strong")
        .exits(0)
        .complains("`set` is not exported")
        .complains("no strong fairness");
}
