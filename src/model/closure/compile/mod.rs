//! From a core expression to actions, in one pass that is driven by where each value has to go.
//!
//! Registers are allocated like a stack. Each function, thunk and promise is a unit of code, compiled after the unit
//! that makes it.

mod built_in;
mod call;
mod control;
mod demand;
mod expression;
mod facts;
mod floats;
mod function;
mod globals;
mod inline;
mod layout;
mod lazy;
mod primitive;
mod tail_call;
mod variable;

use self::facts::Facts;
use self::function::{Instance, Unit};
use self::inline::Inlining;
use self::lazy::Forced;
use self::variable::Binding;
use super::Code;
use super::action::{Action, Address, Body, Operand, Register, Site};
use super::progress::{Progress, Waits};
use crate::runtime::Image;
use crate::syntax::{Core, PieceTable, Span, Strategy, VariableId};

/// What to do with an expression's value. The code for an expression always ends by going elsewhere.
#[derive(Clone, Copy, Debug)]
enum Destination {
    Return,
    /// `to` may hold a variable that the expression reads, so only its last action may write there.
    Register {
        to: Register,
        next: Address,
    },
    Discard {
        next: Address,
    },
    Test {
        if_true: Address,
        if_false: Address,
    },
}

struct Compiler<'a> {
    core: &'a Core<'a>,
    facts: Facts,
    /// For each expression, whether its value is likely to be a float.
    floats: PieceTable<bool>,
    strategy: Strategy,
    counts_calls: bool,
    image: &'a mut Image,

    actions: Vec<Action>,
    sites: Vec<Site>,
    /// For each label, the index of the action that it stands before.
    labels: Vec<u32>,
    /// The place to blame for the actions now being emitted.
    span: Span,
    progress: Progress,
    waits: &'a mut Waits,
    first_free: Register,
    expects_floats: bool,

    /// Where each variable in scope is, and what its rebinding hid.
    bindings: PieceTable<Binding<'a>>,
    hidden: Vec<(VariableId, Binding<'a>)>,
    /// For each global whose value is always the same: that value. A program that can grow has none.
    fixed_globals: Vec<Option<Binding<'a>>>,
    /// Whether the code now being emitted runs at most once.
    runs_once: bool,
    forced: Forced,
    inlining: Inlining,

    instances: Vec<Instance<'a>>,
    waiting: Vec<Unit>,
    bodies: Vec<Body>,
}

/// Adds to `code` the actions of the latest piece of `core`.
pub(super) fn piece(core: &Core, code: &mut Code) {
    let Code { strategy, counts_calls, ref mut image, ref mut waits, .. } = *code;
    image.add_constants(core);
    waits.tails.extend(core, strategy);
    let facts = Facts::gather(core, strategy);
    // A continuation can run any of the program again.
    let runs_once = !facts.has_capture;
    let mut compiler = Compiler {
        core,
        facts,
        floats: floats::guess(core),
        strategy,
        counts_calls,
        image,
        actions: Vec::new(),
        sites: Vec::new(),
        labels: Vec::new(),
        span: Span::LIBRARY,
        progress: Progress::default(),
        waits,
        first_free: Register::FIRST_ARGUMENT,
        expects_floats: false,
        bindings: core.table_of_variables(Binding::NONE),
        hidden: Vec::new(),
        fixed_globals: Vec::new(),
        runs_once,
        forced: Forced::default(),
        inlining: Inlining::new(core),
        instances: Vec::new(),
        waiting: Vec::new(),
        bodies: Vec::new(),
    };
    compiler.emit(Action::Halt);
    compiler.emit(Action::Underflow);
    compiler.fix_globals();
    compiler.compile(core.root, Destination::Return);
    compiler.runs_once = false;
    compiler.compile_waiting_units();

    let Compiler { mut actions, mut sites, mut labels, image, instances, mut bodies, .. } = compiler;
    layout::resolve(&mut actions, &mut sites, &mut labels, Address::new(code.actions.len()));
    for instance in instances {
        if let Some(closure) = instance.only_closure {
            image.heap.relabel(closure, labels[instance.entry.index()]);
        }
    }
    bodies.iter_mut().for_each(|body| body.start = Address(labels[body.start.index()]));
    code.actions.append(&mut actions);
    code.sites.append(&mut sites);
    code.bodies.append(&mut bodies);
}

impl Compiler<'_> {
    fn emit(&mut self, action: Action) {
        self.emit_below(self.first_free, action);
    }

    /// Emits an action that writes `to`, which may be the first free register.
    fn emit_into(&mut self, to: Register, action: Action) {
        self.emit_below(self.first_free.max(to.plus(1)), action);
    }

    fn emit_below(&mut self, first_free: Register, action: Action) {
        self.actions.push(action);
        self.sites.push(Site {
            span: self.span,
            progress: self.progress,
            first_free,
            expects_floats: self.expects_floats,
        });
    }

    fn emit_move(&mut self, to: Register, from: Operand) {
        if from != Operand::Register(to) {
            self.emit_into(to, Action::Move { to, from });
        }
    }

    fn jump(&mut self, target: Address) {
        self.emit(Action::Jump { target });
    }

    /// Jumps with a value in `to`, which may be the first free register. A collection at the jump must keep it.
    fn jump_with(&mut self, to: Register, target: Address) {
        self.emit_into(to, Action::Jump { target });
    }

    fn new_label(&mut self) -> Address {
        self.labels.push(u32::MAX);
        Address::new(self.labels.len() - 1)
    }

    /// Makes `label` stand for the next action.
    fn place(&mut self, label: Address) {
        self.labels[label.index()] = self.actions.len() as u32;
    }

    /// Takes `count` registers and returns the first.
    fn reserve(&mut self, count: usize) -> Register {
        let first = self.first_free;
        self.first_free = first.plus(count);
        first
    }
}
