//! Register code.
//!
//! A thread rests just before an action ([`Op::is_action`]), and its state is its call stack with
//! the live registers. So that equal situations are equal states, the code of a condition is never
//! duplicated, and nothing but the value computed so far stays live across an action.
//! An action checks its own [`Place`]: a null or a bad index fails that step, not the one before.

use super::{Access, ClassId, ScopeId, StatementId, Temporary, Type, Variable};
use conc_syntax::Span;

pub type FunctionId = u32;
pub type Register = u32;
/// An index into [`Function::code`].
pub type Pc = u32;

#[derive(Clone, Debug)]
pub struct Function {
    /// As written, without its class.
    pub name: String,
    pub span: Span,
    /// For a method or constructor. Register 0 is then `this`, and the first parameter. In a class
    /// with `refines` it is live throughout.
    pub class: Option<ClassId>,
    /// They arrive in the first registers. The other registers start as 0.
    pub parameters: Vec<Type>,
    pub results: Vec<Type>,
    pub registers: u32,
    /// The named locals and parameters. No two share a register.
    pub locals: Vec<Variable>,
    /// The other registers, in the order of the code.
    pub temporaries: Vec<Temporary>,
    /// Declared `atomic`. Its code is wrapped in [`Op::BeginAtomic`] and [`Op::EndAtomic`].
    pub atomic: bool,
    /// For a method of a class with `refines`: its namesake in the specification.
    pub specification: Option<FunctionId>,
    pub code: Vec<Instruction>,
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub op: Op,
    /// The expression or statement. For leaving a block by its end, the closing brace.
    pub span: Span,
    /// The innermost label or doorway around it in the source.
    pub scope: Option<ScopeId>,
    /// In ascending order. For an action or [`Op::Halt`]: the registers live before it. For a
    /// call: those live after it, less its results. Otherwise empty. A thread's local that a
    /// property names is live everywhere in its body. [`Op::Delay`] does not keep its operand live.
    pub live: Box<[Register]>,
    /// For [`Op::Load`] and [`Op::Store`]: the name of the variable or field where it is declared.
    pub declaration: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Constant(i32),
    Register(Register),
    Tid,
    /// `i` in `thread p[i : N]`.
    FamilyIndex,
}

/// A cell of shared memory.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    /// `None` for a top-level variable.
    pub object: Option<Operand>,
    /// The first cell of the variable. In an object, 0 is its monitor.
    pub first: u32,
    pub indexes: Vec<Index>,
}

/// One subscript of an array, outermost first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Index {
    pub value: Operand,
    pub length: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Negate,
    Not,
    Complement,
    Abs,
}

/// The bit operators also serve booleans, and `Equal` also references.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Min,
    Max,
}

/// A read-modify-write.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Update {
    /// Gives whether it wrote.
    CompareAndSet {
        expected: Operand,
        new: Operand,
    },
    GetAndSet(Operand),
    GetAndAdd(Operand),
    AddAndGet(Operand),
    /// On a pair. Gives whether it wrote. `attemptMark` and `attemptStamp` expect no tag.
    ComparePair {
        expected: Operand,
        expected_tag: Option<Operand>,
        new: Operand,
        new_tag: Operand,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AtomicKind {
    /// An `atomic` block or function.
    Block,
    /// `new`, after its arguments: [`Op::Allocate`], the initialisers and the constructor.
    New,
    /// The `await` that opens a branch of `either`.
    Guard,
    /// An `assert` or `assume` whose condition, callees included, names shared state.
    Snapshot,
}

/// Something that threads wait on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum WaitSet {
    /// Java's `wait()` and `notify()` on an object.
    Object(Operand),
    /// A condition that [`SyncOp::BindCondition`] has tied to a lock.
    Explicit(Place),
    /// A condition that is a field of a classical monitor.
    Classical(Place),
}

/// An operation on a lock, semaphore, condition, channel or thread. Some take several steps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SyncOp {
    /// The `Make` operations and `BindCondition` reset a cell. They belong in the setup or in a
    /// constructor. A cell that has had none is an unfair lock, or an unfair semaphore at 0.
    MakeLock {
        lock: Place,
        fair: Operand,
    },
    MakeSemaphore {
        semaphore: Place,
        permits: Operand,
        fair: Operand,
        binary: bool,
    },
    /// For a mailbox too.
    MakeChannel {
        channel: Place,
        capacity: Operand,
    },
    BindCondition {
        condition: Place,
        lock: Place,
    },
    /// Also enters `synchronized`: on an object, the place is its cell 0.
    Lock(Place),
    Unlock(Place),
    TryLock {
        result: Register,
        lock: Place,
    },
    /// At the start and at every exit of a classical monitor's method.
    EnterMonitor(Operand),
    LeaveMonitor(Operand),
    Down(Place),
    Up(Place),
    Count {
        result: Register,
        semaphore: Place,
    },
    /// The whole wait: release, sleep, retake.
    Wait(WaitSet),
    Signal(WaitSet),
    SignalAll(WaitSet),
    IsEmpty {
        result: Register,
        set: WaitSet,
    },
    Send {
        channel: Place,
        value: Operand,
    },
    Receive {
        result: Register,
        channel: Place,
    },
    Post {
        mailbox: Place,
        value: Operand,
    },
    /// The filter only reads. It takes the operands given here and then the message.
    Collect {
        result: Register,
        mailbox: Place,
        filter: Option<(FunctionId, Vec<Operand>)>,
    },
    Fork {
        result: Register,
        function: FunctionId,
        arguments: Vec<Operand>,
    },
    Join(Operand),
}

/// Where a property asks whether a thread rests.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Position {
    Critical,
    Noncritical,
    Trying,
    Done,
    Label(String),
}

/// A thread named in a property: `threads[first + member]`, if `member` is below `count`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ThreadName {
    pub first: u32,
    pub count: u32,
    /// Counted from 0, whatever the family's range.
    pub member: Operand,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Op {
    // Local work.
    /// Starts every simple statement, and every evaluation of a statement's condition.
    Statement(StatementId),
    Move {
        to: Register,
        from: Operand,
    },
    Unary {
        to: Register,
        op: Unary,
        value: Operand,
    },
    Binary {
        to: Register,
        op: Binary,
        left: Operand,
        right: Operand,
    },
    /// An element of a local array, which lies in the registers from `first` on.
    LoadLocal {
        to: Register,
        first: Register,
        indexes: Vec<Index>,
    },
    StoreLocal {
        first: Register,
        indexes: Vec<Index>,
        value: Operand,
    },
    /// Every value from `low` to `high`. An empty range is a run-time error.
    AnyInRange {
        to: Register,
        low: Operand,
        high: Operand,
    },
    AnyOf {
        to: Register,
        values: Vec<Operand>,
    },
    Jump(Pc),
    /// Jumps if the condition equals `when`, and otherwise falls through.
    Branch {
        condition: Operand,
        when: bool,
        target: Pc,
    },
    /// Ends the test of an `await`, or of a `while` with an empty body. If the condition is false
    /// it blocks an atomic step, and elsewhere jumps to `retry`.
    Await {
        condition: Operand,
        retry: Pc,
    },
    /// A null `this` is a run-time error.
    Call {
        function: FunctionId,
        arguments: Vec<Operand>,
        results: Vec<Register>,
    },
    /// Also ends the setup, `final`, a query and a forked function.
    Return(Vec<Operand>),
    /// The last instruction of a declared thread's body, and the only way out of it.
    Halt,
    /// An object with every cell 0.
    Allocate {
        to: Register,
        class: ClassId,
    },
    Assert {
        condition: Operand,
        message: Option<String>,
    },
    Assume(Operand),
    /// A run-time error.
    Fail(String),
    /// Every way out of the block passes one.
    EndAtomic,
    /// No resources means the one resource of plain `critical`.
    EnterCritical {
        shared: bool,
        resources: Vec<Operand>,
    },
    /// Every way out of a `doorway` passes one.
    LeaveDoorway,
    /// Every way out of a branch of `either` passes one first, before any `finally` outside it.
    LeaveBranch,
    /// If the block opens with an `await`, this comes after it, with `running` set. Otherwise the
    /// count starts at the thread's next step.
    BeginWithin {
        ticks: Operand,
        running: bool,
    },
    /// Every way out of the block passes one.
    EndWithin,
    /// The running thread's element of a `ThreadLocal`: its `tid`, or in `init` and `final` the
    /// number of declared threads. It is a run-time error in a forked thread.
    ThreadLocalIndex(Register),
    /// Makes `tid` give this value, or again its own, around the initialiser of a `ThreadLocal`.
    ActAs(Option<Operand>),

    // Only in properties.
    RestsAt {
        to: Register,
        thread: ThreadName,
        position: Position,
    },
    /// An outermost local of a thread, or an element of it.
    LocalOf {
        to: Register,
        thread: ThreadName,
        first: Register,
        indexes: Vec<Index>,
    },

    // Actions, unless the access is frozen or private.
    Load {
        to: Register,
        place: Place,
        access: Access,
    },
    Store {
        place: Place,
        value: Operand,
        access: Access,
    },

    // Actions.
    LoadPair {
        to: Register,
        tag_to: Register,
        place: Place,
    },
    StorePair {
        place: Place,
        value: Operand,
        tag: Operand,
    },
    Update {
        to: Register,
        place: Place,
        update: Update,
        access: Access,
    },
    Sync(SyncOp),
    BeginAtomic(AtomicKind),
    /// Where each branch starts.
    Either(Vec<Pc>),
    Noncritical,
    /// Every way out of the block passes one.
    LeaveCritical,
    Progress,
    Skip,
    Fence,
    Delay(Operand),
}

impl Op {
    /// Whether a thread may rest before it.
    pub fn is_action(&self) -> bool {
        match self {
            Op::Load { access, .. } | Op::Store { access, .. } => {
                matches!(access, Access::Plain | Access::Volatile)
            }
            Op::LoadPair { .. }
            | Op::StorePair { .. }
            | Op::Update { .. }
            | Op::Sync(_)
            | Op::BeginAtomic(_)
            | Op::Either(_)
            | Op::Noncritical
            | Op::LeaveCritical
            | Op::Progress
            | Op::Skip
            | Op::Fence
            | Op::Delay(_) => true,
            _ => false,
        }
    }

    /// The function that it runs in the same thread.
    pub fn callee(&self) -> Option<FunctionId> {
        match self {
            Op::Call { function, .. }
            | Op::Sync(SyncOp::Collect { filter: Some((function, _)), .. }) => Some(*function),
            _ => None,
        }
    }

    /// The function that it runs, in the same thread or in a new one.
    pub fn started(&self) -> Option<FunctionId> {
        match self {
            Op::Sync(SyncOp::Fork { function, .. }) => Some(*function),
            _ => self.callee(),
        }
    }

    /// The instructions of the same function that can follow this one, which is at `pc`.
    pub fn successors(&self, pc: Pc) -> Vec<Pc> {
        match self {
            Op::Jump(target) => vec![*target],
            Op::Branch { target, .. } | Op::Await { retry: target, .. } => vec![pc + 1, *target],
            Op::Either(branches) => branches.clone(),
            Op::Return(_) | Op::Halt | Op::Fail(_) => Vec::new(),
            _ => vec![pc + 1],
        }
    }
}
