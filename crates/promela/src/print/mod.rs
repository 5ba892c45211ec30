//! The text of the export.

mod page;
mod processes;
mod steps;

use crate::model::Model;
use crate::storage::{Key, Variable};
use conc_syntax::Diagnostic;
use page::{Page, comment};

/// SPIN refuses an `inline` of more than 64 KiB.
const LONGEST_INLINE: usize = 60_000;

pub fn model(model: &Model) -> Result<String, Diagnostic> {
    let mut page = Page::new(&model.storage);
    page.state_checks(model);
    let mut code = vec![page.take()];
    if code[0].len() > LONGEST_INLINE {
        return Err(Diagnostic::new("cannot export so many checks on each state to Promela")
            .hint("use fewer threads, or fewer invariants"));
    }
    for family in &model.families {
        page.family(model, family);
        code.push(page.take());
    }
    code.push(include_str!("observer.pml").to_owned());
    page.init(model);
    code.push(page.take());
    if !model.contenders.is_empty() {
        page.claims(model);
        code.push(page.take());
    }
    let ends = ends(&mut page, model);
    let start = [
        header(&page, model),
        include_str!("prelude.pml").to_owned(),
        declarations(&page, model),
        ends,
    ];
    Ok([&start[..], &code].concat().join("\n"))
}

fn header(page: &Page, model: &Model) -> String {
    let threads = model.program.threads.len();
    let cells: usize = page.used.iter().map(|&it| model.storage.variables[it].length).sum();
    let bytes = (4 * cells + 16 * threads + 64).next_multiple_of(1024);
    let gcc = format!("gcc -O2 -DNOREDUCE -DVECTORSZ={bytes}");
    let mut text = comment(&format!("{}, exported by conc.", model.program.source.name()));
    text += &format!(
        "\n/* Each option of a thread's `if` is one step. A failed assertion names the property violated.
 *
 *   spin -a FILE && {gcc} -DSAFETY -o pan pan.c && ./pan -n -m1000000\n"
    );
    if !model.contenders.is_empty() {
        // Each byte counts four processes: the threads, `init`, the observer, the claim and two more.
        let counters = (threads + 5).div_ceil(4) + 1;
        text += &format!(
            " *
 * Under weak fairness, with `-N starvation_free` or `-N progress`:
 *
 *   spin -DLIVENESS -a FILE && {gcc} -DNFAIR={counters} -o pan pan.c
 *   ./pan -n -m1000000 -a -f -N starvation_free\n"
        );
    }
    text + " */\n"
}

fn declarations(page: &Page, model: &Model) -> String {
    let declared = |is_local: bool| -> String {
        let used = page.used.iter().filter(|&&it| model.storage.is_local(it) == is_local);
        used.map(|&it| declaration(&model.storage.variables[it])).collect()
    };
    let names = ["error_free", "deadlock_free", "assertions", "mutual_exclusion"].into_iter();
    let names = names.chain(page.counts_rounds.then_some("rounds_suffice"));
    let names: Vec<&str> = names.chain(model.invariants.iter().map(|(name, _)| &**name)).collect();
    let mut text = format!("hidden byte {}; /* always 0 */\n", names.join(", "));
    if page.held > 0 {
        text += &format!("hidden int held[{}];\n", page.held);
    }
    if page.counts_rounds {
        text += "int rounds; /* of the loops within one step */\n";
        text += "#ifndef ROUNDS\n#define ROUNDS 10000\n#endif\n";
    }
    text += &format!("\n{}", declared(false));
    let locals = declared(true);
    if !locals.is_empty() {
        text +=
            &format!("\n/* Locals, and values on their way. They are 0 while dead. */\n{locals}");
    }
    text
}

fn declaration(Variable { key, name, length, is_bool, .. }: &Variable) -> String {
    let size = if *length == 1 { String::new() } else { format!("[{length}]") };
    match key {
        Key::At => {
            format!("short {name}{size}; /* where each thread rests; 1 once it has finished */\n")
        }
        _ => format!("{} {name}{size};\n", if *is_bool { "bool" } else { "int" }),
    }
}

/// The two ways in which a run ends for good.
fn ends(page: &mut Page, model: &Model) -> String {
    let threads: Vec<String> =
        (0..model.program.threads.len() as i32).map(|tid| page.at(tid.into())).collect();
    format!(
        "#define FINAL ({})\n#define STOPPED ({} == 0)\n#define stop_all() {} = 0\n",
        page.condition(&model.is_final),
        threads[0],
        threads.join(" = 0; ")
    )
}
