//! Unknown functions and methods.

use super::with_article;
use crate::check::paths::Located;
use crate::check::types::Flavour;
use crate::check::{Checker, Reported};
use crate::program::{FunctionId, Type};
use crate::typed::Ty;
use conc_syntax::tree::{self, Call, Name};
use conc_syntax::{Diagnostic, Span};

const BUILT_IN_FUNCTIONS: [&str; 13] = [
    "await",
    "assert",
    "assume",
    "delay",
    "any",
    "max",
    "min",
    "abs",
    "wait",
    "notify",
    "notifyAll",
    "always",
    "eventually",
];

fn without_case(name: &str) -> String {
    name.to_lowercase().replace('_', "")
}

/// What the notations of other books call the methods of a built-in type.
fn own_method(ty: &Type, foreign: &str) -> Option<&'static str> {
    Some(match (ty, without_case(foreign).as_str()) {
        (
            Type::Semaphore,
            "wait" | "p" | "down" | "acquire" | "semwait" | "lock" | "acquireuninterruptibly",
        ) => "down()",
        (
            Type::Semaphore,
            "signal" | "v" | "up" | "release" | "sempost" | "post" | "notify" | "unlock",
        ) => "up()",
        (Type::Semaphore, "availablepermits") => "count()",
        (
            Type::Lock,
            "lock" | "acquire" | "wait" | "p" | "down" | "lockinterruptibly" | "pthreadmutexlock",
        ) => "lock()",
        (Type::Lock, "unlock" | "release" | "signal" | "v" | "up" | "pthreadmutexunlock") => {
            "unlock()"
        }
        (Type::Condition, "wait" | "waitc" | "await" | "awaituninterruptibly") => "await()",
        (Type::Condition, "signal" | "signalc" | "notify") => "signal()",
        (Type::Condition, "signalall" | "notifyall" | "broadcast") => "signalAll()",
        (Type::Condition, "empty") => "isEmpty()",
        (Type::Channel(_) | Type::Mailbox(_), "put" | "offer" | "add" | "send") => "send(v)",
        (Type::Channel(_) | Type::Mailbox(_), "take" | "poll" | "recv" | "receive") => "receive()",
        _ => return None,
    })
}

impl Checker<'_> {
    pub(in crate::check) fn wrong_count(
        &mut self,
        name: &Name,
        function: FunctionId,
        given: usize,
    ) -> Reported {
        let declaration = self.signatures[function as usize].declaration;
        let names: Vec<_> =
            declaration.parameters.iter().map(|parameter| parameter.name.text.as_str()).collect();
        let plural = if names.len() == 1 { "" } else { "s" };
        let message =
            format!("`{}` takes {} argument{plural}, not {given}", name.text, names.len());
        let line = self.source.line(declaration.name.span);
        self.report(Diagnostic::at(name.span, message).hint(format!(
            "call it as `{}({})`, as declared on line {line}",
            name.text,
            names.join(", ")
        )))
    }

    pub(in crate::check) fn unknown_function(&mut self, call: &Call, span: Span) -> Reported {
        let name = &call.name;
        if let Some(&function) = self.functions_named(&name.text).first() {
            return self.wrong_count(name, function, call.arguments.len());
        }
        if let ("always" | "eventually" | "next", 1) | ("until", 2) =
            (name.text.as_str(), call.arguments.len())
            && self.sees_threads()
        {
            return self.temporal_out_of_place::<()>(span).unwrap_err();
        }
        let message = if BUILT_IN_FUNCTIONS.contains(&name.text.as_str()) {
            format!("`{}` cannot be used like this", name.text)
        } else {
            format!("unknown function `{}`", name.text)
        };
        let hint = self
            .hint_for_operand(call)
            .or_else(|| self.is_worth_a_search().then(|| self.hint_for_function(call)));
        self.report(Diagnostic::at(name.span, message).maybe_hint(hint))
    }

    /// For `wait(S)`, `P(S)` and the like.
    fn hint_for_operand(&mut self, call: &Call) -> Option<String> {
        let operand = call.arguments.first()?;
        let known = self.errors.len();
        let path = self.path(operand);
        self.errors.truncate(known);
        let Ok(crate::check::paths::Path::Place(variable)) = path else { return None };
        let (text, name) = (self.quote(operand.span), &call.name.text);
        match own_method(&variable.declared.ty, name) {
            Some(method) => Some(format!("write `{text}.{method}`")),
            None if variable.declared.ty == Type::Int && variable.shared_id().is_some() => {
                let method =
                    own_method(&Type::Semaphore, name).filter(|_| !name.ends_with("lock"))?;
                Some(format!("declare `{text}` as a `Semaphore`, and write `{text}.{method}`"))
            }
            None => None,
        }
    }

    fn hint_for_function(&self, call: &Call) -> String {
        let name = call.name.text.as_str();
        let first = call.arguments.first().map_or("x", |first| self.quote(first.span));
        let hint = match (without_case(name).as_str(), call.arguments.len()) {
            (
                "think" | "noncritical" | "noncriticalsection" | "remainder" | "remaindersection"
                | "ncs",
                _,
            ) => "write `noncritical;`",
            ("eat", _) => "write `critical(left, right) { }`, with the numbers of the two forks",
            ("criticalsection" | "cs" | "critical", _) => "write `critical { }`",
            ("skip" | "sleep" | "yield", _) => "write `skip;`",
            ("fence" | "mfence" | "memorybarrier", _) => "write `fence;`",
            ("progress", _) => "write `progress;`",
            ("print" | "println" | "printf", _) => "drop it: the trace shows every value",
            ("random" | "rand" | "any", _) => {
                "write `any(0..3)` or `any(true, false)`: every choice is explored"
            }
            ("wait" | "notify" | "notifyall", 0) => {
                "call it on an object, as in `synchronized (o) { o.wait(); }`"
            }
            ("wait", _) if self.body.class.is_some() => {
                "write `wait()`: there are no timeouts, but `option spurious_wakeups = true;` lets a waiter wake by itself"
            }
            ("wait" | "p" | "signal" | "v", 1) => {
                return format!(
                    "declare `Semaphore {first} = 1;`, and write `{first}.down()` and `{first}.up()`"
                );
            }
            ("await" | "assume" | "delay", _) => {
                return format!("write `{name} (…);` as a statement of its own, with one argument");
            }
            ("max" | "min", _) => {
                return format!("write `{name}(a, b)`, or over an array `{name}(k : N, a[k])`");
            }
            ("forall" | "exists" | "count" | "sum", _) => {
                return format!("write it as in `{name}(k : N, …)`");
            }
            ("testandset" | "tas", _) => return format!("write `{first}.testAndSet()`"),
            ("cas" | "compareandswap" | "compareandset", _) => {
                return format!("write `{first}.compareAndSet(old, new)`, which gives a `boolean`");
            }
            ("fetchandadd" | "faa" | "getandadd", _) => {
                return format!("write `{first}.getAndAdd(d)`");
            }
            ("fetchandincrement" | "getandincrement", _) => {
                return format!("write `{first}.getAndIncrement()`");
            }
            ("swap" | "exchange" | "getandset", _) => {
                return format!("write `old = {first}.getAndSet(v)`");
            }
            ("super", _) => "drop it: classes have no inheritance",
            ("this", _) => {
                "only a constructor can call another, and there must be one with as many parameters"
            }
            _ => "",
        };
        if !hint.is_empty() {
            return hint.to_owned();
        }
        let declared = self
            .signatures
            .iter()
            .map(|signature| (signature.declaration.name.text.as_str(), signature.context));
        if let Some((_, Some(class))) = declared.clone().find(|(other, _)| *other == name) {
            return format!(
                "it is a method of `{}`: name the object or the class, as in `object.{name}(…)`",
                self.class(class).full_name
            );
        }
        if self.find_type(name).is_some() || crate::check::types::BUILT_IN_TYPES.contains(&name) {
            return format!("write `new {name}(…)`");
        }
        let near = self.near(name, declared.map(|(name, _)| name).chain(BUILT_IN_FUNCTIONS));
        near.unwrap_or_else(|| format!("declare it, as in `void {name}(…) {{ … }}`; for work that touches nothing shared, write `skip;`"))
    }

    /// On a value, or on the name of a type.
    pub(in crate::check) fn unknown_method(
        &mut self,
        ty: &Ty,
        receiver: &tree::Expr,
        call: &Call,
    ) -> Reported {
        let (name, owner, text) =
            (call.name.text.as_str(), self.describe(ty), self.quote(receiver.span));
        let class = if let Ty::Of(Type::Object(class)) = ty { Some(*class) } else { None };
        if let Some(&method) =
            class.map(|class| self.methods_named(class, name)).unwrap_or_default().first()
        {
            if self.signatures[method as usize].parameters.len() != call.arguments.len() {
                return self.wrong_count(&call.name, method, call.arguments.len());
            }
            return self.report(
                Diagnostic::at(call.name.span, format!("`{name}` is static"))
                    .hint(format!("write `{owner}.{name}(…)`")),
            );
        }
        let argument = call.arguments.first().map_or("v", |first| self.quote(first.span));
        let built_in = if let Ty::Of(ty) = ty { self.method_forms(ty) } else { Vec::new() };
        let form = built_in.iter().find(|form| form.starts_with(&format!("{name}(")));
        let hint = match (name, class) {
            ("hashCode", _) => format!("use `int` items as their own keys: write `{text}` alone"),
            ("intValue" | "longValue" | "booleanValue", None) => format!("write `{text}` alone"),
            ("equals", _) => format!("write `{text} == {argument}`"),
            ("compareTo", None) => format!("compare with `<`, as in `{text} < {argument}`"),
            ("get", _) => format!("write `{text}` alone, or declare it as an atomic"),
            ("set", _) => format!("write `{text} = {argument}`, or declare it as an atomic"),
            ("lock" | "unlock" | "tryLock", Some(_)) => format!("add `Lock lock;` to `{owner}`, and call `{text}.lock.{name}()`"),
            ("lock" | "unlock" | "tryLock", None) => format!("declare `{text}` as a `Lock`"),
            ("wait", Some(_)) => "write `wait()`: there are no timeouts".to_owned(),
            ("wait" | "notify" | "notifyAll", None) => "call it on an object, such as `Object o = new Object();`, inside `synchronized (o) { … }`".to_owned(),
            ("down" | "up" | "acquire" | "release", None) => format!("declare `{text}` as a `Semaphore`"),
            ("start", Some(_)) => format!("write `Thread h = fork {text}.run();`"),
            ("start", None) => "drop it: `fork` has started the thread".to_owned(),
            _ if form.is_some() => {
                format!("`{}` is for a shared variable, element or field, named in place", form.map_or(name, String::as_str))
            }
            _ => {
                let declared = class.into_iter().flat_map(|class| self.class(class).methods.keys().copied());
                let near = self.near(name, declared.chain(built_in.iter().filter_map(|form| form.split('(').next())));
                near.unwrap_or_else(|| match class {
                    Some(_) => format!("declare it in `{owner}`, as in `void {name}(…) {{ … }}`"),
                    None if *ty == Ty::Of(Type::Thread) => "a forked thread has only `join()`".to_owned(),
                    None => format!("a shared `{owner}` has {}", built_in.join(", ")),
                })
            }
        };
        self.report(
            Diagnostic::at(call.name.span, format!("`{owner}` has no method `{name}`")).hint(hint),
        )
    }

    pub(in crate::check) fn unknown_built_in_method(
        &mut self,
        variable: &Located,
        call: &Call,
    ) -> Reported {
        let (name, text, ty) =
            (call.name.text.as_str(), self.quote(variable.span), &variable.declared.ty);
        let mut forms = match variable.declared.flavour {
            Flavour::Atomic | Flavour::ThreadLocal => {
                vec!["get()".to_owned(), format!("set({})", self.type_name(ty))]
            }
            _ => Vec::new(),
        };
        if variable.declared.flavour != Flavour::ThreadLocal {
            forms.extend(self.method_forms(ty));
        }
        let owner = with_article(&self.declared_name(&variable.declared));
        if let Some(form) = forms.iter().find(|form| form.starts_with(&format!("{name}("))) {
            let message = format!("`{name}` of {owner} does not take these arguments");
            let again = if *ty == Type::Semaphore { ", once for each permit" } else { "" };
            return self.report(
                Diagnostic::at(call.name.span, message)
                    .hint(format!("call it as `{text}.{form}`{again}")),
            );
        }
        let hint = match (ty, name, own_method(ty, name)) {
            (Type::Lock, "wait" | "notify" | "notifyAll" | "await" | "signalAll", _) => {
                format!(
                    "declare `Condition c = {text}.newCondition();`, with `c.await()` and `c.signal()`; `{text}.lock()` takes the lock"
                )
            }
            (_, "lazySet" | "setRelease" | "setPlain", _) => format!("write `{text}.set(v)`"),
            (_, "intValue" | "longValue" | "getAcquire" | "getPlain", _) => {
                format!("write `{text}.get()`")
            }
            (_, "updateAndGet" | "getAndUpdate" | "accumulateAndGet" | "getAndAccumulate", _) => {
                format!("write it as one step, as in `atomic {{ {text}.set({text}.get() * 2); }}`")
            }
            (Type::Lock, "newCondition", _) => format!(
                "give it to a top-level variable or a field, as in `Condition c = {text}.newCondition();`"
            ),
            (.., Some(method)) => format!("write `{text}.{method}`"),
            _ => {
                let near = self.near(name, forms.iter().filter_map(|form| form.split('(').next()));
                near.unwrap_or_else(|| format!("it has {}", forms.join(", ")))
            }
        };
        self.report(
            Diagnostic::at(call.name.span, format!("{owner} has no method `{name}`")).hint(hint),
        )
    }
}
