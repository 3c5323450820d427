//! One rule for each kind of expression, and the ways to ask for an expression's value.

use super::lazy::Laziness;
use super::variable::{Binding, Place};
use super::{Compiler, Destination};
use crate::model::closure::action::{Action, Condition, Operand, Operands, Register};
use crate::model::closure::progress::Progress;
use crate::runtime::{Tag, Value};
use crate::syntax::{Expr, Kind, ShapeId, with_stack};

impl<'a> Compiler<'a> {
    /// Emits the code of `expr`. The registers and the variables that it takes are given back.
    pub(super) fn compile(&mut self, expr: &'a Expr<'a>, destination: Destination) {
        let (first_free, scope, outer_span) = (self.first_free, self.hidden.len(), self.span);
        if !expr.span.is_library() {
            self.span = expr.span;
        }
        self.within(expr, |compiler| with_stack(|| compiler.compile_kind(expr, destination)));
        self.leave_scope(scope);
        (self.first_free, self.span) = (first_free, outer_span);
    }

    /// Emits code that runs while `expr` is in progress.
    pub(super) fn within<T>(&mut self, expr: &Expr, emit: impl FnOnce(&mut Self) -> T) -> T {
        let progress = self.waits.begin(self.progress, expr.id);
        self.at_progress(progress, emit)
    }

    pub(super) fn at_progress<T>(&mut self, progress: Progress, emit: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.progress, progress);
        let result = emit(self);
        self.progress = outer;
        result
    }

    pub(super) fn leave_scope(&mut self, scope: usize) {
        for (variable, binding) in self.hidden.drain(scope..).rev() {
            self.bindings[variable.index()] = binding;
        }
    }

    fn compile_kind(&mut self, expr: &'a Expr<'a>, destination: Destination) {
        if let Some(binding) = self.find(expr) {
            return self.read(binding, destination);
        }
        let scratch = self.first_free;
        let children = expr.children;
        match expr.kind {
            Kind::Constant(_) => unreachable!("a constant is always found"),
            Kind::Local(variable) => self.read_assigned(variable, destination),
            Kind::Global(global) => self.produce(scratch, destination, |to| Action::ReadGlobal { to, global }),
            Kind::Function(_) => {
                let function = self.instantiate_function(expr);
                self.close(function, destination);
            }
            Kind::Call => self.compile_call(expr, destination),
            Kind::Apply => self.compile_apply(children[0], children[1], destination),
            Kind::Primitive(operator) => self.compile_primitive(operator, children, destination),
            Kind::Record(shape) => self.compile_record(shape, children, destination),
            Kind::Field(name) => {
                let record = self.assigned_register(children[0]).unwrap_or_else(|| self.register_of(children[0]));
                self.produce(scratch, destination, |to| Action::Field { to, record, name });
            }
            Kind::If => self.compile_if(children, destination),
            Kind::And => self.compile_logic(children, false, destination),
            Kind::Or => self.compile_logic(children, true, destination),
            Kind::Sequence => {
                children[..children.len() - 1].iter().for_each(|statement| self.discard(statement));
                self.compile(expr.body(), destination);
            }
            Kind::Let(variables) => self.compile_let(variables, expr, destination),
            Kind::Recursive(variables) => self.compile_recursive(variables, expr, destination),
            Kind::AssignLocal(variable) => self.assign_local(variable, children[0], destination),
            Kind::AssignGlobal(global) | Kind::Define(global) => self.write_global(global, expr, destination),
            Kind::Delay => self.compile_delay(children[0], destination),
            Kind::Force => {
                let from = self.register_of(children[0]);
                let base = self.reserve(1);
                self.produce(scratch, destination, |to| Action::ForceShared { to, from, tag: Tag::Promise, base });
            }
            Kind::While => self.compile_while(children, destination),
            Kind::Break => {
                let from = self.operand(children[0]);
                self.emit(Action::Break { from });
            }
            Kind::Continue => self.emit(Action::Continue),
            Kind::NdAnd => self.compile_choice(children[0], children[1], destination),
            Kind::Try => self.compile_try(children[0], children[1], destination),
            Kind::Capture => {
                let base = self.reserve(1);
                self.emit(Action::Capture { base });
                self.receive(Some(base), destination);
            }
            Kind::Resume => {
                let (continuation, from) = (self.register_of(children[0]), self.operand(children[1]));
                self.emit(Action::Resume { continuation, from });
            }
        }
    }

    fn compile_record(&mut self, shape: ShapeId, fields: &[&'a Expr<'a>], destination: Destination) {
        let scratch = self.first_free;
        let fields: Operands = fields.iter().map(|field| self.operand(field)).collect();
        // Unless records have an identity, one of constants is a constant.
        if !self.core.has_identity
            && let Some(constants) = fields.iter().map(|field| field.constant()).collect::<Option<Vec<Value>>>()
        {
            let record = self.image.heap.object(Tag::Record, shape.0, &constants);
            return self.deliver(Operand::Constant(record), destination);
        }
        let fields = self.in_registers(fields);
        self.produce(scratch, destination, |to| Action::Allocate { to, tag: Tag::Record, label: shape.0, fields });
    }

    /// Emits the one action that computes a value, and sends the value on. From `scratch` up, registers are its own.
    pub(super) fn produce(
        &mut self,
        scratch: Register,
        destination: Destination,
        action: impl FnOnce(Register) -> Action,
    ) {
        let to = if let Destination::Register { to, .. } = destination { to } else { scratch };
        self.emit_into(to, action(to));
        self.first_free = self.first_free.max(to.plus(1));
        self.deliver(Operand::Register(to), destination);
    }

    /// Sends on a value that is ready.
    pub(super) fn deliver(&mut self, from: Operand, destination: Destination) {
        match (destination, from) {
            (Destination::Return, _) => self.emit(Action::Return { from }),
            (Destination::Register { to, next }, _) => {
                self.emit_move(to, from);
                self.jump_with(to, next);
            }
            (Destination::Discard { next }, _) => self.jump(next),
            (Destination::Test { if_true, .. }, Operand::Constant(Value::TRUE)) => self.jump(if_true),
            (Destination::Test { if_false, .. }, Operand::Constant(Value::FALSE)) => self.jump(if_false),
            (Destination::Test { .. }, _) => {
                let value = self.in_register(from);
                self.decide(Condition::IsTrue(value), destination);
            }
        }
    }

    pub(super) fn compile_into(&mut self, to: Register, expr: &'a Expr<'a>) {
        let next = self.new_label();
        self.compile(expr, Destination::Register { to, next });
        self.place(next);
    }

    pub(super) fn discard(&mut self, expr: &'a Expr<'a>) {
        let next = self.new_label();
        self.compile(expr, Destination::Discard { next });
        self.place(next);
    }

    /// Evaluates `expr` to a constant or a register, which it reserves if the value is not in one already.
    pub(super) fn evaluate(&mut self, expr: &'a Expr<'a>) -> Binding<'a> {
        if let Some(binding) = self.find(expr).map(|binding| self.within(expr, |it| it.force_in_place(binding)))
            && binding.laziness == Laziness::Evaluated
        {
            return Binding { place: Place::Direct(self.fetch(binding)), ..binding };
        }
        if let Kind::Function(_) = expr.kind {
            let function = self.instantiate_function(expr);
            return self.closure_of(function);
        }
        self.compile_into(self.first_free, expr);
        Binding::register(self.reserve(1))
    }

    pub(super) fn operand(&mut self, expr: &'a Expr<'a>) -> Operand {
        let binding = self.evaluate(expr);
        self.fetch(binding)
    }

    pub(super) fn register_of(&mut self, expr: &'a Expr<'a>) -> Register {
        let operand = self.operand(expr);
        self.in_register(operand)
    }

    /// Evaluates `exprs` in the strategy's order.
    pub(super) fn operands(&mut self, exprs: &[&'a Expr<'a>]) -> Operands {
        let mut operands = Operands::from_elem(Operand::Constant(Value::UNASSIGNED), exprs.len());
        // An assigned variable needs no copy if nothing can assign it before the operands are used.
        let is_steady = !exprs.iter().any(|expr| self.facts.assigns(expr));
        for position in self.in_order(exprs.len()) {
            let in_place = self.assigned_register(exprs[position]).filter(|_| is_steady);
            operands[position] = in_place.map_or_else(|| self.operand(exprs[position]), Operand::Register);
        }
        operands
    }

    pub(super) fn in_registers(&mut self, operands: Operands) -> Operands {
        operands.into_iter().map(|operand| Operand::Register(self.in_register(operand))).collect()
    }

    /// The positions of `count` operands, in the order in which they are evaluated.
    pub(super) fn in_order(&self, count: usize) -> impl Iterator<Item = usize> + Clone + use<> {
        let order = self.strategy.order();
        (0..count).map(move |turn| order.position(turn, count))
    }
}
