//! Builds and runs SPIN's verifier for an export.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

/// The verifier exits with 0 after a search that was cut short, so only its text tells.
const CUT_SHORT: [&str; 4] = ["too small", "out of memory", "MEMLIM", "too many processes"];

/// Compiling verifiers is most of the comparison's time, and `tcc` is far quicker at it.
static COMPILER: LazyLock<&str> =
    LazyLock::new(|| if run(Path::new("."), "tcc", &["-v"]).is_ok() { "tcc" } else { "gcc" });

pub struct Safety {
    /// What it reported, as the name of a property or else in its own words.
    pub violated: BTreeSet<String>,
    pub states: u64,
}

pub struct Verifier(tempfile::TempDir);

impl Verifier {
    fn build(promela: &str, spin: &[&str], mode: &str) -> Result<Verifier, String> {
        let folder = tempfile::tempdir().map_err(|error| error.to_string())?;
        std::fs::write(folder.path().join("model.pml"), promela).map_err(|it| it.to_string())?;
        // `-o2` keeps a variable in the state even if nothing reads it, as conc does.
        run(folder.path(), "spin", &[spin, &["-o2", "-a", "model.pml"]].concat())?;
        let common = ["-w", "-DNOREDUCE", "-DVECTORSZ=4096", "-DMEMLIM=1000"];
        run(folder.path(), &COMPILER, &[&common[..], &[mode, "-o", "pan", "pan.c"]].concat())?;
        Ok(Verifier(folder))
    }

    fn search(&self, flags: &[&str]) -> Result<String, String> {
        let pan = self.0.path().join("pan");
        let flags = [&["-n", "-w18", "-m400000"], flags].concat();
        let output = run(self.0.path(), &pan.to_string_lossy(), &flags)?;
        if CUT_SHORT.iter().any(|sign| output.contains(sign)) || !output.contains("errors: ") {
            return Err(format!("the search was cut short:\n{output}"));
        }
        Ok(output)
    }

    /// One search that goes on past every violation.
    pub fn safety(promela: &str) -> Result<Safety, String> {
        let output = Verifier::build(promela, &["-DROUNDS=200"], "-DSAFETY")?.search(&["-c0"])?;
        let reports =
            output.lines().filter_map(|line| line.strip_prefix("pan:")?.split_once(" (at depth"));
        let name = |report: &str| report.rsplit("assertion violated ").next().unwrap().to_owned();
        let stored = output.lines().find_map(|line| line.split_once(" states, stored"));
        let states = stored.and_then(|(count, _)| count.trim().parse().ok());
        match states.filter(|_| !output.contains("not completed")) {
            Some(states) => Ok(Safety { violated: reports.map(|it| name(it.0)).collect(), states }),
            None => Err(format!("the search did not end:\n{output}")),
        }
    }

    pub fn liveness(promela: &str) -> Result<Verifier, String> {
        Verifier::build(promela, &["-DLIVENESS", "-DROUNDS=200"], "-DNFAIR=5")
    }

    /// Whether some weakly fair run violates the property.
    pub fn violates(&self, property: &str) -> Result<bool, String> {
        let output = self.search(&["-a", "-f", "-N", property])?;
        let found = output.contains("pan:1: acceptance cycle");
        if found == output.contains("errors: 0") {
            return Err(format!("the search found something else:\n{output}"));
        }
        Ok(found)
    }
}

fn run(folder: &Path, program: &str, arguments: &[&str]) -> Result<String, String> {
    let output = Command::new(program).args(arguments).current_dir(folder).output();
    let output = output.map_err(|error| format!("cannot run {program}: {error}"))?;
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    if output.status.success() { Ok(text) } else { Err(format!("{program} failed:\n{text}")) }
}
