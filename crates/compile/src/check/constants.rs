//! Constants, and the types and sizes of variables. Shared ones are resolved when first needed.

use super::body::{Body, Role};
use super::hints::nearest;
use super::types::{Declared, Flavour, is_scalar};
use super::{Checked, Checker, Resolution, Shape, names};
use crate::limits::{ARRAY_SIZE, FORWARD_REFERENCES, STACK_BYTES};
use crate::program::{Constant, Type};
use crate::typed::{BOOL, Expr, INT, SharedId, Ty};
use conc_syntax::tree::{self, ExprKind, Variable};
use conc_syntax::{Diagnostic, Span};

impl Checker<'_> {
    pub(super) fn resolve_shared(&mut self) {
        for id in 0..self.shared.len() {
            _ = self.shape(id, self.shared[id].declaration.name.span);
        }
    }

    /// `span` is the use that needs it.
    pub(super) fn shape(&mut self, id: SharedId, span: Span) -> Checked<Shape> {
        let shared = &self.shared[id];
        let declaration = shared.declaration;
        match &shared.resolution {
            Resolution::Done(shape) => return shape.clone(),
            Resolution::Underway => {
                let message = format!("`{}` is defined in terms of itself", declaration.name.text);
                return self.refuse(span, message, "write a number, or another constant");
            }
            Resolution::Pending => {}
        }
        let body = match shared.field_of {
            Some(class) => Body::with_this(Role::Constructor, class, span),
            None => Body::new(Role::Setup, shared.context),
        };
        self.within_limit(FORWARD_REFERENCES, self.resolving, span)?;
        self.shared[id].resolution = Resolution::Underway;
        self.resolving += 1;
        // This stacks the height of the constant's expression on that of the one that needs it.
        let (shape, _) = stacker::maybe_grow(STACK_BYTES / 2, STACK_BYTES, || {
            self.inside(body, |this| this.work_out_shape(id, declaration))
        });
        self.resolving -= 1;
        self.shared[id].resolution = Resolution::Done(shape.clone());
        shape
    }

    fn work_out_shape(&mut self, id: SharedId, declaration: &Variable) -> Checked<Shape> {
        let modifiers = declaration.modifiers;
        if modifiers.is_const.is_some() {
            let value = self.const_value(declaration)?;
            return self.constant_shape(id, value);
        }
        let Some(name) = &declaration.ty else {
            return self.refuse(
                declaration.name.span,
                "`var` is only for locals",
                "write the type, such as `int`",
            );
        };
        let declared = self.resolve_type(name)?;
        self.misplaced(modifiers.is_synchronized, "is for methods and blocks");
        self.misplaced(
            modifiers.is_atomic,
            "is for functions and blocks; `x.getAndIncrement()` works on any shared `int`",
        );
        if !matches!(declared.ty, Type::Lock | Type::Semaphore) {
            self.misplaced(modifiers.is_fair, "is for locks and semaphores");
        }
        let dimensions = self.dimensions(declaration)?;
        let may_be_constant = modifiers.is_final.is_some()
            && dimensions.is_empty()
            && declared.flavour == Flavour::Plain;
        if let Some(value) = declaration
            .value
            .as_ref()
            .filter(|it| may_be_constant && is_scalar(&declared.ty) && !creates(it))
        {
            let value = self.expect(value, &Ty::Of(declared.ty.clone()))?;
            if value.as_constant().is_some() {
                return self.constant_shape(id, value);
            }
        }
        Ok(Shape { declared, dimensions, constant: None })
    }

    /// The value of a variable declared with `const`.
    pub(super) fn const_value(&mut self, declaration: &Variable) -> Checked<Expr> {
        let name = &declaration.name;
        if !declaration.dimensions.is_empty()
            || matches!(declaration.value, Some(tree::Expr { kind: ExprKind::List(_), .. }))
        {
            return self.refuse(
                name.span,
                "an array cannot be a constant",
                format!("write it as in `int[] {} = {{1, 2}};`", name.text),
            );
        }
        let Some(written) = &declaration.value else {
            return self.refuse(
                name.span,
                "a constant needs a value",
                format!("write it as in `const {} = 2;`", name.text),
            );
        };
        let value = match &declaration.ty {
            Some(ty) => self
                .resolve_type(ty)
                .and_then(|declared| self.expect(written, &Ty::Of(declared.ty)))?,
            None => self.expr(written)?,
        };
        if !matches!(&value.ty, Ty::Of(ty) if is_scalar(ty)) {
            return self.refuse(
                value.span,
                "a constant must be an `int`, a `boolean` or a member of an enum",
                "replace `const` with `final` and the type",
            );
        }
        Ok(Expr::constant(
            self.evaluated(&value, &[], "the value of a constant")?,
            value.ty,
            value.span,
        ))
    }

    fn constant_shape(&mut self, id: SharedId, written: Expr) -> Checked<Shape> {
        let value = self.overridden(id, &written.ty).unwrap_or(written);
        let constant = value.as_constant();
        let Ty::Of(ty) = value.ty else { unreachable!("a constant is a scalar") };
        Ok(Shape { declared: Declared::plain(ty), dimensions: Vec::new(), constant })
    }

    /// A static constant also answers to its own name, if nothing at the top level has it.
    fn answers_to(&self, id: SharedId, name: &str) -> bool {
        let shared = &self.shared[id];
        shared.field_of.is_none()
            && (shared.full_name == name
                || (shared.declaration.name.text == name && !self.globals.contains_key(name)))
    }

    fn overridden(&mut self, id: SharedId, ty: &Ty) -> Option<Expr> {
        let (name, given) =
            self.overrides.constants.iter().rev().find(|(name, _)| self.answers_to(id, name))?;
        let span = self.shared[id].declaration.name.span;
        let value = match (given, ty) {
            (Constant::Int(value), &INT) => Some(Expr::constant(*value, INT, span)),
            (Constant::Bool(value), &BOOL) => Some(Expr::constant(i32::from(*value), BOOL, span)),
            (Constant::Member(member), &Ty::Of(Type::Enum(id))) => {
                let enumeration = &self.enums[id as usize];
                let member =
                    member.strip_prefix(&format!("{}.", enumeration.name)).unwrap_or(member);
                enumeration
                    .members
                    .iter()
                    .position(|it| it == member)
                    .map(|at| names::member(id, at as i32, span))
            }
            _ => None,
        };
        if value.is_none() {
            let expected = match *ty {
                INT => "a whole number".to_owned(),
                Ty::Of(Type::Enum(id)) => {
                    format!("one of {}", self.enums[id as usize].members.join(", "))
                }
                _ => "`true` or `false`".to_owned(),
            };
            let error =
                Diagnostic::at(span, format!("the value given for `{name}` has the wrong type"));
            self.report(error.hint(format!("give it {expected}")));
        }
        value
    }

    pub(super) fn constant_of(&self, ty: &Ty, value: i32) -> Constant {
        match ty {
            &BOOL => Constant::Bool(value != 0),
            Ty::Of(Type::Enum(id)) => {
                Constant::Member(self.enums[*id as usize].members[value as usize].clone())
            }
            _ => Constant::Int(value),
        }
    }

    /// The top-level constants. Reports each override that names none.
    pub(super) fn constants(&mut self) -> Vec<(String, Constant)> {
        let mut constants = Vec::new();
        let mut overridable = Vec::new();
        for (id, shared) in
            self.shared.iter().enumerate().filter(|(_, shared)| shared.field_of.is_none())
        {
            match &shared.resolution {
                Resolution::Done(Ok(Shape { constant: None, .. })) => continue,
                Resolution::Done(Ok(Shape { constant: Some(value), declared, .. })) => {
                    constants.push((
                        shared.full_name.clone(),
                        self.constant_of(&Ty::Of(declared.ty.clone()), *value),
                    ));
                }
                _ => {}
            }
            overridable.push(id);
        }
        for (name, _) in &self.overrides.constants {
            if !overridable.iter().any(|&id| self.answers_to(id, name)) {
                let names: Vec<_> = constants.iter().map(|(name, _)| name.as_str()).collect();
                let hint = match names[..] {
                    _ if self.globals.contains_key(name) => {
                        format!("`{name}` is a variable; give it its value from a `const`")
                    }
                    [] => format!("declare it in the model, as in `const {name} = 2;`"),
                    _ => nearest(name, names.iter().copied())
                        .unwrap_or_else(|| format!("its constants are {}", names.join(", "))),
                };
                self.report(
                    Diagnostic::new(format!("the model has no constant `{name}`")).hint(hint),
                );
            }
        }
        constants
    }

    pub(super) fn evaluated(&mut self, value: &Expr, locals: &[i32], what: &str) -> Checked<i32> {
        value.evaluate(locals).map_err(|(span, failure)| {
            self.report(match failure {
                Some(failure) => Diagnostic::at(span, failure).label(format!("in {what}")),
                None => Diagnostic::at(span, format!("{what} must be known before the model runs"))
                    .label("this is not a constant")
                    .hint("use a number, or a name declared as in `const N = 3;`"),
            })
        })
    }

    pub(super) fn constant_int(&mut self, expr: &tree::Expr, what: &str) -> Checked<i32> {
        let value = self.expect(expr, &INT)?;
        self.evaluated(&value, &[], what)
    }

    /// Sizes that the declaration leaves out come from its initialiser.
    pub(super) fn dimensions(&mut self, declaration: &Variable) -> Checked<Vec<u32>> {
        let name = &declaration.name;
        let mut dimensions = Vec::new();
        // The initialiser of the first row, and how many of its dimensions are used up.
        let (mut row, mut used) = (declaration.value.as_ref().map(|value| &value.kind), 0);
        for written in &declaration.dimensions {
            dimensions.push(match (written, row) {
                (Some(size), _) => self.array_size(size)?,
                (None, Some(ExprKind::List(elements))) => elements.len() as u32,
                (None, Some(ExprKind::NewArray(_, sizes)))
                    if matches!(sizes.get(used), Some(Some(_))) =>
                {
                    self.array_size(sizes[used].as_ref().expect("it was just matched"))?
                }
                (None, _) => {
                    let ty = declaration.ty.as_ref().map_or("int", |ty| &ty.name.text);
                    let sizes = "[N]".repeat(declaration.dimensions.len());
                    let hint =
                        format!("give it a constant size, as in `{ty} {}{sizes};`", name.text);
                    return self.refuse(
                        name.span,
                        format!("the array `{}` has no size", name.text),
                        hint,
                    );
                }
            });
            match row {
                Some(ExprKind::List(elements)) => row = elements.first().map(|first| &first.kind),
                Some(ExprKind::NewArray(..)) => used += 1,
                _ => {}
            }
        }
        let cells = dimensions
            .iter()
            .fold(1usize, |cells, &length| cells.saturating_mul(length.max(1) as usize));
        self.within_limit(ARRAY_SIZE, cells, name.span)?;
        Ok(dimensions)
    }

    pub(super) fn array_size(&mut self, size: &tree::Expr) -> Checked<u32> {
        let value = self.constant_int(size, "the size of an array")?;
        u32::try_from(value).or_else(|_| {
            self.refuse(
                size.span,
                format!("an array cannot have {value} elements"),
                "give it a size of 0 or more",
            )
        })
    }

    /// The one value that every `new` passes for a parameter that sizes an array.
    pub(super) fn agreed(
        &mut self,
        values: &[(Option<String>, tree::Expr)],
        span: Span,
    ) -> Checked<Expr> {
        let mut agreed: Option<Expr> = None;
        for (class, written) in values {
            let class = match class.as_ref().and_then(|class| self.types.get(class)) {
                Some(Type::Object(class)) => Some(*class),
                _ => None,
            };
            let body = class.map_or_else(Body::default, |class| {
                Body::with_this(Role::Constructor, class, span)
            });
            let value = self.inside(body, |this| this.expr(written)).0?;
            let number =
                self.evaluated(&value, &[], "an argument that sets the size of an array")?;
            if let Some(earlier) =
                agreed.as_ref().filter(|earlier| earlier.as_constant() != Some(number))
            {
                let line = self.source.line(earlier.span);
                let error = Diagnostic::at(
                    value.span,
                    "all objects of a class must have arrays of one size",
                )
                .label(format!("this differs from the value on line {line}"));
                return self.fail(error.hint("pass the same constant to every `new`"));
            }
            agreed = Some(Expr::constant(number, value.ty, value.span));
        }
        // With no `new` there is no object, and any size will do.
        Ok(Expr { span, ..agreed.unwrap_or(Expr::constant(1, INT, span)) })
    }
}

/// Whether it calls or makes something that no constant could.
fn creates(value: &tree::Expr) -> bool {
    let folds = |call: &tree::Call| {
        ["max", "min", "abs", "length"].iter().any(|name| call.name.text.ends_with(name))
    };
    matches!(value.kind, ExprKind::New(..))
        || value.as_call().is_some_and(|call| !folds(call))
        || value.parts().into_iter().any(creates)
}
