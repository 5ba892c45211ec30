mod random;
mod shapes;

use conc_ltl::Ltl::{self, Always, Eventually, Next, Not, Or, Until};

fn not(f: Ltl) -> Ltl {
    Not(Box::new(f))
}

fn always(f: Ltl) -> Ltl {
    Always(Box::new(f))
}

fn eventually(f: Ltl) -> Ltl {
    Eventually(Box::new(f))
}

fn next(f: Ltl) -> Ltl {
    Next(Box::new(f))
}

fn until(f: Ltl, g: Ltl) -> Ltl {
    Until(Box::new(f), Box::new(g))
}

fn implies(f: Ltl, g: Ltl) -> Ltl {
    Or(vec![not(f), g])
}
