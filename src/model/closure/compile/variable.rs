//! Where variables live, and the code that binds, reads and assigns them.

use smallvec::smallvec;

use super::function::InstanceId;
use super::lazy::Laziness;
use super::{Compiler, Destination};
use crate::model::closure::action::{Action, Address, Operand, Register};
use crate::runtime::{Tag, Value};
use crate::syntax::{Expr, GlobalId, Kind, Pass, VariableId};

#[derive(Clone, Copy, Debug)]
pub(super) enum Place<'a> {
    /// In a register, or a constant.
    Direct(Operand),
    Captured {
        closure: Register,
        field: u32,
    },
    /// In a location of the image, for a variable that is bound only once. No closure needs to capture it.
    Permanent {
        location: Value,
        variable: VariableId,
    },
    /// A function that is only ever called, and has no closure: its body is compiled at each call.
    Inlined(&'a Expr<'a>),
    /// A function that is being compiled in place, inside its own body: a call jumps back.
    Loop {
        head: Address,
        first_parameter: Register,
        parameters: &'a [VariableId],
        body: &'a Expr<'a>,
    },
}

/// What the compiler knows about a value that it can get at without running anything.
#[derive(Clone, Copy, Debug)]
pub(super) struct Binding<'a> {
    pub(super) place: Place<'a>,
    /// The function that the value is a closure of.
    pub(super) function: Option<InstanceId>,
    pub(super) laziness: Laziness,
    /// Whether a comparison has shown that the value is a number.
    pub(super) is_number: bool,
    /// A permanent location that holds the same value.
    pub(super) copy: Option<Value>,
}

impl<'a> Binding<'a> {
    pub(super) const NONE: Binding<'a> = Binding::constant(Value::UNASSIGNED);

    pub(super) const fn at(place: Place<'a>) -> Binding<'a> {
        Binding { place, function: None, laziness: Laziness::Evaluated, is_number: false, copy: None }
    }

    pub(super) const fn constant(value: Value) -> Binding<'a> {
        Binding::at(Place::Direct(Operand::Constant(value)))
    }

    pub(super) const fn register(register: Register) -> Binding<'a> {
        Binding::at(Place::Direct(Operand::Register(register)))
    }

    /// The register that getting at the value reads.
    pub(super) fn source(&self) -> Option<Register> {
        match self.place {
            Place::Direct(Operand::Register(register)) | Place::Captured { closure: register, .. } => Some(register),
            _ => None,
        }
    }
}

impl<'a> Compiler<'a> {
    pub(super) fn pass_of(&self, variable: VariableId) -> Pass {
        self.strategy.resolve(self.core[variable].passing)
    }

    /// Says where `variable` is, until the expression being compiled ends.
    pub(super) fn locate(&mut self, variable: VariableId, binding: Binding<'a>) {
        let hidden = std::mem::replace(&mut self.bindings[variable.index()], binding);
        self.hidden.push((variable, hidden));
    }

    /// Gives a new variable its value. An assigned variable names a location, which holds the value, unless it can
    /// have a register to itself.
    pub(super) fn bind(&mut self, variable: VariableId, mut binding: Binding<'a>) {
        let is_shared_forever = self.runs_once && self.facts.uses(variable).is_captured;
        if self.is_kept_in_register(variable) {
            let to = self.reserve(1);
            self.fetch_into(to, binding);
            binding = Binding::register(to);
        } else if self.core[variable].is_assigned {
            let content = self.fetch(binding);
            binding = if is_shared_forever {
                Binding::constant(self.permanent_location(content))
            } else {
                let content = Operand::Register(self.in_register(content));
                let to = self.reserve(1);
                self.emit(Action::Allocate { to, tag: Tag::Location, label: 0, fields: smallvec![content] });
                Binding::register(to)
            };
        } else if is_shared_forever && let Place::Direct(content @ Operand::Register(_)) = binding.place {
            binding.copy = binding.copy.or_else(|| Some(self.permanent_location(content)));
        }
        self.locate(variable, binding);
    }

    /// Whether `variable` is assigned, and yet only its own frame can ever see it, and only with a value.
    fn is_kept_in_register(&self, variable: VariableId) -> bool {
        let uses = self.facts.uses(variable);
        self.core[variable].is_assigned
            && self.pass_of(variable) == Pass::Value
            && !(uses.is_captured || uses.starts_unassigned || self.facts.has_capture || self.facts.has_rollback)
    }

    /// The register of the assigned variable that `expr` is.
    pub(super) fn assigned_register(&self, expr: &Expr) -> Option<Register> {
        let Kind::Local(variable) = expr.kind else { return None };
        self.register_of_assigned(variable)
    }

    fn register_of_assigned(&self, variable: VariableId) -> Option<Register> {
        self.bindings[variable.index()].source().filter(|_| self.is_kept_in_register(variable))
    }

    fn permanent_location(&mut self, content: Operand) -> Value {
        let location = self.image.heap.object(Tag::Location, 0, &[Value::UNASSIGNED]);
        let from = self.in_register(content);
        self.emit(Action::WriteLocation { location: Operand::Constant(location), from });
        location
    }

    /// The binding of an expression that is a literal, or a name whose content never changes.
    pub(super) fn find(&self, expr: &Expr) -> Option<Binding<'a>> {
        match expr.kind {
            Kind::Constant(constant) => Some(Binding::constant(self.image.constant(constant))),
            Kind::Primitive(_) if let Some(number) = self.negative_literal(expr) => Some(Binding::constant(number)),
            Kind::Global(global) => self.fixed_global(global),
            Kind::Local(variable) if !self.core[variable].is_assigned => {
                Some(self.with_forcing_noted(self.bindings[variable.index()]))
            }
            _ => None,
        }
    }

    /// Copies what `binding` holds, thunk or not.
    pub(super) fn fetch_into(&mut self, to: Register, binding: Binding) {
        match binding.place {
            Place::Direct(from) => self.emit_move(to, from),
            Place::Captured { closure, field } => self.emit_into(to, Action::ReadCaptured { to, closure, field }),
            Place::Permanent { location, variable } => {
                let (location, name) = (Operand::Constant(location), self.core[variable].name);
                self.emit_into(to, Action::ReadLocation { to, location, name });
            }
            Place::Inlined(_) | Place::Loop { .. } => unreachable!("a function without a closure is only called"),
        }
    }

    pub(super) fn fetch(&mut self, binding: Binding) -> Operand {
        if let Place::Direct(operand) = binding.place {
            return operand;
        }
        let to = self.reserve(1);
        self.fetch_into(to, binding);
        Operand::Register(to)
    }

    pub(super) fn in_register(&mut self, operand: Operand) -> Register {
        match operand {
            Operand::Register(register) => register,
            Operand::Constant(_) => {
                let to = self.reserve(1);
                self.emit_move(to, operand);
                to
            }
        }
    }

    pub(super) fn read(&mut self, binding: Binding<'a>, destination: Destination) {
        match (binding.laziness, destination) {
            (Laziness::Evaluated, Destination::Register { to, next }) => {
                self.fetch_into(to, binding);
                self.jump_with(to, next);
            }
            (Laziness::Evaluated, _) => {
                let operand = self.fetch(binding);
                self.deliver(operand, destination);
            }
            _ => self.force(binding, destination),
        }
    }

    pub(super) fn read_assigned(&mut self, variable: VariableId, destination: Destination) {
        if let Some(register) = self.register_of_assigned(variable) {
            return self.deliver(Operand::Register(register), destination);
        }
        let scratch = self.first_free;
        let (location, name) = (self.fetch(self.bindings[variable.index()]), self.core[variable].name);
        if self.pass_of(variable) == Pass::Value {
            return self.produce(scratch, destination, |to| Action::ReadLocation { to, location, name });
        }
        let to = self.reserve(1);
        self.emit(Action::ReadLocation { to, location, name });
        let laziness = self.laziness_of(self.pass_of(variable));
        self.force(Binding { laziness, ..Binding::register(to) }, destination);
    }

    pub(super) fn assign_local(&mut self, variable: VariableId, value: &'a Expr<'a>, destination: Destination) {
        if let Some(register) = self.register_of_assigned(variable) {
            self.compile_into(register, value);
        } else {
            let from = self.register_of(value);
            let location = self.fetch(self.bindings[variable.index()]);
            self.emit(Action::WriteLocation { location, from });
        }
        self.deliver(Operand::Constant(Value::UNSPECIFIED), destination);
    }

    pub(super) fn write_global(&mut self, global: GlobalId, expr: &'a Expr<'a>, destination: Destination) {
        let from = match self.fixed_global(global) {
            Some(binding) => self.fetch(binding),
            None => self.operand(expr.body()),
        };
        let from = self.in_register(from);
        self.emit(Action::WriteGlobal { global, from, must_exist: matches!(expr.kind, Kind::AssignGlobal(_)) });
        self.deliver(Operand::Constant(Value::UNSPECIFIED), destination);
    }

    pub(super) fn compile_let(&mut self, variables: &[VariableId], expr: &'a Expr<'a>, destination: Destination) {
        let mut values = vec![Binding::NONE; variables.len()];
        for position in self.in_order(variables.len()) {
            let (variable, value) = (variables[position], expr.children[position]);
            values[position] = match self.without_closure(variable, value) {
                Some(binding) => binding,
                None => self.pass(value, self.pass_of(variable)),
            };
        }
        for (&variable, value) in variables.iter().zip(values) {
            self.bind(variable, value);
        }
        self.compile(expr.body(), destination);
    }
}
