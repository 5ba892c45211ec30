//! Draws the diagram of two racing increments, with the run that loses one marked on it.
//!
//! `cargo run --example export_diagram > counter.svg`

use conc::{Check, DiagramFormat, Error, Model};

const COUNTER: &str = "
int counter = 0;
thread t { counter = counter + 1; }
thread u { counter = counter + 1; }";

fn main() -> Result<(), Error> {
    let report = Model::compile("counter.conc", COUNTER)?.check(&Check::new())?;
    let diagram = report.graph(100)?;
    eprintln!("{} states, {} transitions", diagram.states(), diagram.transitions());
    print!("{}", diagram.render(DiagramFormat::Svg));
    Ok(())
}

#[test]
fn it_runs() -> Result<(), Error> {
    main()
}
