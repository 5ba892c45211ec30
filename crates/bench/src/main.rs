//! Measures `conc` against SPIN and against its own targets. `docs/benchmarks.md` gives the method.

mod bench;
mod checker;
mod models;
mod parts;
mod process;
mod spin;
mod table;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use bench::Bench;
use parts::{PARTS, Part};

/// Measures conc against SPIN and against its own targets.
///
/// Exits with 1 if a count or a verdict is wrong, or a program fails. A missed target is only
/// printed.
#[derive(Parser)]
#[command(after_help = parts::summary())]
struct Options {
    /// The parts to run [default: all but those marked "on request"]
    #[arg(value_name = "PART", value_parser = parts::by_name)]
    parts: Vec<&'static Part>,
    /// Keep to these of the models that have a twin for SPIN
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = models::TWINNED)]
    models: Vec<String>,
    /// Use small sizes: checks the counts and verdicts quickly, and judges no target
    #[arg(long)]
    small: bool,
    /// Take the median of this many runs of conc
    #[arg(long, value_name = "N", default_value_t = 3)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..))]
    repeat: u16,
    /// Measure this binary, in place of a fresh release build
    #[arg(long, value_name = "FILE")]
    conc: Option<PathBuf>,
    /// An earlier binary, for the part `regression`
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
}

fn main() -> Result<ExitCode> {
    let options = Options::parse();
    let chosen = match &options.parts[..] {
        [] => PARTS.iter().filter(|part| !part.on_request).collect(),
        named => named.to_vec(),
    };
    let mut bench = Bench::new(options)?;
    let mut failed = Vec::new();
    for part in chosen {
        println!("\n{}: {}", part.name, part.about);
        if let Err(error) = (part.run)(&mut bench) {
            println!("  FAILED: {error:#}");
            failed.push(part.name);
        }
    }
    bench.table.summarise();
    if failed.is_empty() {
        return Ok(ExitCode::SUCCESS);
    }
    println!("Failed: {}", failed.join(", "));
    Ok(ExitCode::FAILURE)
}
