//! The models in the repository, under every engine and against the naive checker.

use conc_trust::{expectations, files};

fn verify_all(folder: &str) {
    let models = files::models_in(folder);
    assert!(!models.is_empty(), "{folder} has models");
    let failure = |file: &files::ModelFile| {
        expectations::verify(&file.text).err().map(|error| format!("{}: {error}", file.name))
    };
    let failures: Vec<String> = models.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn the_corners_of_the_language_mean_what_the_manual_says() {
    verify_all("tests/semantics");
}

#[test]
fn the_catalogue_agrees_with_the_naive_checker() {
    verify_all("models");
}
