//! Passing by name and by need. A lazy variable holds a thunk, or a value when the argument needed no work.

use smallvec::smallvec;

use super::function::Role;
use super::primitive::intrinsic_of;
use super::variable::{Binding, Place};
use super::{Compiler, Destination};
use crate::model::closure::action::{Action, Address, Condition, Operand, Register};
use crate::model::closure::progress::Progress;
use crate::runtime::Tag;
use crate::runtime::primitive::Intrinsic;
use crate::syntax::{Expr, Kind, Pass, index_type};

/// The largest argument that is tried at once instead of being suspended.
const LARGEST_SPECULATION: usize = 24;

index_type! {
    /// One register that may hold a thunk passed by need.
    SharedId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Laziness {
    Evaluated,
    /// Perhaps a thunk that remembers its result.
    Shared(SharedId),
    /// Perhaps a thunk of either kind.
    Repeated,
}

/// The registers whose thunks have been replaced by their results, on every path to the code now being emitted.
#[derive(Default)]
pub(super) struct Forced {
    is_forced: Vec<bool>,
    in_order: Vec<SharedId>,
}

impl Forced {
    pub(super) fn new_shared(&mut self) -> Laziness {
        self.is_forced.push(false);
        Laziness::Shared(SharedId::new(self.is_forced.len() - 1))
    }

    pub(super) fn point(&self) -> usize {
        self.in_order.len()
    }

    pub(super) fn forget_since(&mut self, point: usize) {
        self.in_order.drain(point..).for_each(|shared| self.is_forced[shared.index()] = false);
    }
}

impl<'a> Compiler<'a> {
    pub(super) fn laziness_of(&mut self, pass: Pass) -> Laziness {
        match pass {
            Pass::Value => Laziness::Evaluated,
            Pass::Need => self.forced.new_shared(),
            Pass::Name => Laziness::Repeated,
        }
    }

    pub(super) fn with_forcing_noted(&self, binding: Binding<'a>) -> Binding<'a> {
        match binding.laziness {
            Laziness::Shared(shared) if self.forced.is_forced[shared.index()] => {
                Binding { laziness: Laziness::Evaluated, ..binding }
            }
            _ => binding,
        }
    }

    /// Replaces a thunk in a register by its result, unless a rollback or a second copy could bring the thunk back.
    pub(super) fn force_in_place(&mut self, binding: Binding<'a>) -> Binding<'a> {
        if let (Laziness::Shared(shared), Place::Direct(Operand::Register(from))) = (binding.laziness, binding.place)
            && !self.facts.has_rollback
            && !self.runs_once
            && binding.copy.is_none()
        {
            let base = self.first_free;
            self.emit_into(base, Action::ForceShared { to: from, from, tag: Tag::Thunk, base });
            self.forced.is_forced[shared.index()] = true;
            self.forced.in_order.push(shared);
        }
        self.with_forcing_noted(binding)
    }

    /// Reads a lazy variable.
    pub(super) fn force(&mut self, binding: Binding<'a>, destination: Destination) {
        let scratch = self.first_free;
        let is_tail = matches!(destination, Destination::Return);
        let binding = if is_tail { binding } else { self.force_in_place(binding) };
        let from = self.fetch(binding);
        if binding.laziness == Laziness::Evaluated {
            return self.deliver(from, destination);
        }
        let from = self.in_register(from);
        if is_tail || binding.laziness == Laziness::Repeated {
            let base = self.base_unless_tail(destination);
            self.emit(Action::Force { from, base });
            return self.receive(base, destination);
        }
        let base = self.reserve(1);
        self.produce(scratch, destination, |to| Action::ForceShared { to, from, tag: Tag::Thunk, base });
    }

    /// What to pass for an argument that needs no code: a value, or a thunk that serves as it is.
    pub(super) fn ready(&self, argument: &Expr, pass: Pass) -> Option<Binding<'a>> {
        self.find(argument).filter(|binding| match binding.laziness {
            Laziness::Evaluated => true,
            Laziness::Shared(_) => pass != Pass::Value,
            Laziness::Repeated => pass == Pass::Name,
        })
    }

    /// A function needs no thunk, unless each use must give one with an identity of its own.
    fn is_evaluated_at_once(&self, argument: &Expr, pass: Pass) -> bool {
        pass == Pass::Value
            || (matches!(argument.kind, Kind::Function(_)) && !(pass == Pass::Name && self.core.has_identity))
    }

    /// Passes an argument to a variable. It ends up as a constant or in a register, which is reserved if it is new.
    pub(super) fn pass(&mut self, argument: &'a Expr<'a>, pass: Pass) -> Binding<'a> {
        if self.is_evaluated_at_once(argument, pass) {
            return self.evaluate(argument);
        }
        if let Some(mut binding) = self.ready(argument, pass) {
            if let (Laziness::Shared(_), Place::Captured { .. } | Place::Permanent { .. }) =
                (binding.laziness, binding.place)
            {
                binding.laziness = self.forced.new_shared();
            }
            return Binding { place: Place::Direct(self.fetch(binding)), ..binding };
        }
        self.pass_into(self.first_free, argument, pass);
        Binding { laziness: self.laziness_of(pass), ..Binding::register(self.reserve(1)) }
    }

    pub(super) fn pass_into(&mut self, to: Register, argument: &'a Expr<'a>, pass: Pass) {
        if let Some(binding) = self.ready(argument, pass) {
            return self.fetch_into(to, binding);
        }
        if self.is_evaluated_at_once(argument, pass) {
            return self.compile_into(to, argument);
        }
        let done = self.new_label();
        if pass == Pass::Need && !argument.children.is_empty() && self.is_worth_trying(argument) {
            let (first_free, otherwise) = (self.first_free, self.new_label());
            self.speculate(Some(to), argument, otherwise);
            self.jump_with(to, done);
            self.place(otherwise);
            self.first_free = first_free;
        }
        let thunk = self.instantiate(argument, if pass == Pass::Need { Role::ByNeed } else { Role::ByName });
        self.close_into(to, thunk);
        self.place(done);
    }

    /// Whether `argument` is a little arithmetic, or reads data that never changes. If its operands turn out to be
    /// ready and of the right types, nobody can tell that it ran early, and it is cheaper than a thunk.
    fn is_worth_trying(&self, argument: &'a Expr<'a>) -> bool {
        self.facts.size(argument) <= LARGEST_SPECULATION
            && argument.descendants().all(|expr| match intrinsic_of(expr) {
                Some(Intrinsic::Arithmetic(_) | Intrinsic::FloatArithmetic(_)) => expr.children.len() >= 2,
                Some(Intrinsic::PairPath(_)) => !self.facts.changes_pairs,
                _ => matches!(expr.kind, Kind::Field(_)) || self.find(expr).is_some(),
            })
    }

    fn speculate(&mut self, to: Option<Register>, expr: &'a Expr<'a>, otherwise: Address) -> Operand {
        if let Some(binding) = self.find(expr) {
            return self.fetch(binding);
        }
        let mut total = self.speculate(None, expr.children[0], otherwise);
        // Arithmetic on more than two operands folds from the left.
        let steps = 1.max(expr.children.len() - 1);
        for step in 1..=steps {
            let operand = expr.children.get(step).map(|child| self.speculate(None, child, otherwise));
            let to = to.filter(|_| step == steps).unwrap_or_else(|| self.reserve(1));
            let attempt = match expr.kind {
                Kind::Primitive(operator) => {
                    let operands = self.encodable(operator, [total].into_iter().chain(operand).collect());
                    Action::Primitive { to, operator, operands }
                }
                Kind::Field(name) => Action::Field { to, record: self.in_register(total), name },
                _ => unreachable!("nothing else is worth trying"),
            };
            self.emit_into(to, Action::Speculate { attempt: Box::new(attempt), otherwise });
            total = Operand::Register(to);
        }
        total
    }

    /// A call that does not know its callee suspends every argument. This code then asks the callee what it wanted.
    pub(super) fn adapt_arguments(&mut self, callee: Register, first: Register, exprs: &[&Expr]) {
        let (passed, done, count) = (self.facts.unknown_pass, self.new_label(), exprs.len());
        let condition = Condition::TakesAll { callee, argument_count: count as u32, pass: passed };
        self.emit(Action::Branch { condition, jumps_if: true, target: done });
        let spare = self.reserve(1);
        for position in self.in_order(count) {
            let argument = first.plus(position);
            self.if_taken(callee, position, Pass::Value, |compiler| {
                let force = Action::Force { from: argument, base: Some(spare) };
                compiler.within(exprs[position], |compiler| compiler.emit(force));
                compiler.emit_move(argument, Operand::Register(spare));
            });
            if (passed, self.strategy.pass()) == (Pass::Name, Pass::Need) {
                self.if_taken(callee, position, Pass::Need, |compiler| compiler.share(argument, exprs[position]));
            }
        }
        self.place(done);
    }

    fn if_taken(&mut self, callee: Register, position: usize, pass: Pass, then: impl FnOnce(&mut Self)) {
        let (condition, skip) =
            (Condition::TakesArgument { callee, position: position as u32, pass }, self.new_label());
        self.emit(Action::Branch { condition, jumps_if: false, target: skip });
        then(self);
        self.place(skip);
    }

    /// Wraps a thunk passed by name in one that remembers its result. The wrapper's code stands here, jumped over.
    fn share(&mut self, argument: Register, expr: &Expr) {
        let (entry, after) = (self.new_label(), self.new_label());
        let (thunk, result) = (Register::FIRST_ARGUMENT, Register::FIRST_ARGUMENT.plus(1));
        self.emit(Action::Close {
            to: argument,
            tag: Tag::Thunk,
            entry,
            captured: smallvec![Operand::Register(argument)],
        });
        self.jump(after);
        self.place(entry);
        self.emit(Action::Entry { source: self.core.root.id, arity: None });
        self.emit(Action::ReadCaptured { to: result, closure: thunk, field: 1 });
        let progress = self.waits.force(Progress::default(), expr, true);
        self.at_progress(progress, |compiler| compiler.emit(Action::Force { from: result, base: Some(result) }));
        self.emit(Action::Remember { thunk, result });
        self.place(after);
    }

    pub(super) fn compile_delay(&mut self, body: &'a Expr<'a>, destination: Destination) {
        let promise = self.instantiate(body, Role::Promise);
        self.close(promise, destination);
    }
}
