//! The binary embeds the catalogue, so a new or edited model must rebuild it.

fn main() {
    println!("cargo::rerun-if-changed=models");
}
