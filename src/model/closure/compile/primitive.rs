//! Applications of primitives: tests become branches, and long forms become chains of short ones.

use smallvec::smallvec;

use super::lazy::Laziness;
use super::variable::{Binding, Place};
use super::{Compiler, Destination};
use crate::model::closure::action::{Action, Condition, Operand, Operands, Register};
use crate::runtime::primitive::{self, Arithmetic, Intrinsic};
use crate::runtime::{Tag, Value};
use crate::syntax::{Dialect, Expr, Kind, Operator, Order};

/// The largest expression that is searched for a reason not to check something.
const SEARCHED_SIZE: usize = 24;
/// The largest vector or record that is made in line, which takes a register for each field.
const MOST_FIELDS: usize = 64;

impl<'a> Compiler<'a> {
    pub(super) fn compile_primitive(&mut self, operator: Operator, exprs: &[&'a Expr<'a>], destination: Destination) {
        let scratch = self.first_free;
        let primitive = primitive::get(operator);
        let operands = match (primitive.intrinsic, exprs) {
            (Some(Intrinsic::Not), [negated]) => {
                return self.as_test(destination, |compiler, if_false, if_true| {
                    compiler.compile(negated, Destination::Test { if_true, if_false });
                });
            }
            (Some(Intrinsic::Identity), [only]) if !matches!(destination, Destination::Return) => {
                return self.compile(only, destination);
            }
            (Some(Intrinsic::Identity), [only]) => {
                let value = self.operand(only);
                return self.deliver(value, destination);
            }
            (_, [left, right]) if primitive.refuses_function_early() && self.strategy.order() == Order::LeftToRight => {
                let first = self.operand(left);
                if !self.is_quiet(right) && !is_arithmetic(left) {
                    let operand = self.in_register(first);
                    self.emit(Action::RefuseFunction { operand, operator });
                }
                smallvec![first, self.operand(right)]
            }
            _ => self.operands(exprs),
        };
        self.expects_floats = exprs.iter().any(|expr| self.floats[expr.id.index()]);
        self.apply_primitive(operator, operands, scratch, destination);
        self.expects_floats = false;
    }

    /// From `scratch` up, registers are its own.
    pub(super) fn apply_primitive(
        &mut self,
        operator: Operator,
        operands: Operands,
        scratch: Register,
        destination: Destination,
    ) {
        match (primitive::get(operator).intrinsic, &operands[..]) {
            (Some(Intrinsic::Not), &[negated]) => self.as_test(destination, |compiler, if_false, if_true| {
                compiler.deliver(negated, Destination::Test { if_true, if_false });
            }),
            (Some(Intrinsic::MakeArray), _) if let Destination::Discard { next } = destination => self.jump(next),
            (Some(Intrinsic::Arithmetic(_)), [first, others @ ..]) if others.len() > 1 => {
                self.fold(operator, *first, others.iter().copied(), false, scratch, destination);
            }
            (Some(Intrinsic::List), [_, ..]) if let Some(cons) = primitive::with_intrinsic(Intrinsic::Cons) => {
                let empty = Operand::Constant(Value::EMPTY_LIST);
                self.fold(cons, empty, operands.iter().rev().copied(), true, scratch, destination);
            }
            (Some(intrinsic @ (Intrinsic::MakeInstance | Intrinsic::MakeVector)), [_, ..])
                if operands.len() <= MOST_FIELDS =>
            {
                let tag = if intrinsic == Intrinsic::MakeVector { Tag::Vector } else { Tag::Instance };
                let fields = self.in_registers(operands);
                self.produce(scratch, destination, |to| Action::Allocate { to, tag, label: 0, fields });
            }
            (Some(intrinsic), _) if intrinsic.is_test() => {
                let operands = self.encodable(operator, operands);
                self.decide(Condition::Primitive { operator, operands }, destination);
            }
            (Some(intrinsic), _) if intrinsic.is_change() => {
                let operands = self.encodable(operator, operands);
                self.emit_into(scratch, Action::Primitive { to: scratch, operator, operands });
                self.deliver(Operand::Constant(Value::UNSPECIFIED), destination);
            }
            (Some(Intrinsic::Keeps(tag)), &[only])
                if let Some(test) = primitive::with_intrinsic(Intrinsic::HasTag(tag)) =>
            {
                let (operands, target) = (self.encodable(operator, operands), self.new_label());
                let condition = Condition::Primitive { operator: test, operands: operands.clone() };
                self.emit(Action::Branch { condition, jumps_if: false, target });
                self.deliver(only, destination);
                self.place(target);
                self.produce(scratch, destination, |to| Action::Primitive { to, operator, operands });
            }
            (Some(Intrinsic::ElementSet | Intrinsic::FieldSet), _) => {
                let operands = self.encodable(operator, operands);
                let content = operands[2];
                self.emit_into(scratch, Action::Primitive { to: scratch, operator, operands });
                self.deliver(content, destination);
            }
            _ => {
                let operands = self.encodable(operator, operands);
                self.produce(scratch, destination, |to| Action::Primitive { to, operator, operands });
            }
        }
    }

    /// Combines each of `items` with a running total, which is the second operand if `total_is_second`.
    fn fold(
        &mut self,
        operator: Operator,
        mut total: Operand,
        items: impl ExactSizeIterator<Item = Operand>,
        total_is_second: bool,
        scratch: Register,
        destination: Destination,
    ) {
        let (partial, count) = (self.reserve(1), items.len());
        for (position, item) in items.enumerate() {
            let operands = if total_is_second { smallvec![item, total] } else { smallvec![total, item] };
            let operands = self.encodable(operator, operands);
            if position + 1 == count {
                return self.produce(scratch, destination, |to| Action::Primitive { to, operator, operands });
            }
            self.emit(Action::Primitive { to: partial, operator, operands });
            (total, self.first_free) = (Operand::Register(partial), partial.plus(1));
        }
    }

    /// Loads the constants that the primitive's instruction has no room for.
    pub(super) fn encodable(&mut self, operator: Operator, mut operands: Operands) -> Operands {
        let Some(intrinsic) = primitive::get(operator).intrinsic else { return operands };
        let kept_constants: &[usize] = match (intrinsic, &operands[..]) {
            (Intrinsic::InstanceRef | Intrinsic::InstanceSet, _) => &[0, 1, 3],
            (Intrinsic::IsInstance, _) => &[0],
            (Intrinsic::FieldSet, _) => &[1],
            (
                Intrinsic::MakeInstance
                | Intrinsic::MakeVector
                | Intrinsic::Search { .. }
                | Intrinsic::ByteSet
                | Intrinsic::StringSet,
                _,
            ) => return operands,
            (Intrinsic::MakeArray, items) if items.len() > 3 => return operands,
            (Intrinsic::MakeArray | Intrinsic::Push, _) => &[],
            _ if intrinsic.is_change() => &[],
            (Intrinsic::Extreme(_) | Intrinsic::CharacterComparison(_) | Intrinsic::StringRef, _) => &[],
            (_, [_, Operand::Constant(_)]) => &[1],
            (Intrinsic::Cons | Intrinsic::VectorRef | Intrinsic::ElementRef | Intrinsic::Bitwise(_), _) => &[],
            (Intrinsic::Arithmetic(kind) | Intrinsic::FloatArithmetic(kind), _) if kind.is_integral() => &[],
            (_, [Operand::Constant(_), _]) => &[0],
            _ => &[],
        };
        for (position, operand) in operands.iter_mut().enumerate() {
            if !kept_constants.contains(&position) {
                *operand = Operand::Register(self.in_register(*operand));
            }
        }
        operands
    }

    /// Whether evaluating `expr` can neither fail nor be seen. Then it can change places with anything.
    pub(super) fn is_quiet(&self, expr: &Expr) -> bool {
        match expr.kind {
            Kind::Function(_) => true,
            _ if self.facts.size(expr) > SEARCHED_SIZE => false,
            // JavaScript's arithmetic may read an array, or fail.
            _ if self.core.dialect == Dialect::JavaScripty
                && (is_arithmetic(expr) || matches!(expr.kind, Kind::Record(_))) =>
            {
                expr.children.iter().all(|child| self.is_quiet(child))
            }
            _ if let Some(Intrinsic::Arithmetic(Arithmetic::Add | Arithmetic::Subtract)) = intrinsic_of(expr) => {
                expr.children.iter().all(|child| self.is_known_number(child))
            }
            _ => self.find(expr).is_some_and(|binding| binding.laziness == Laziness::Evaluated),
        }
    }

    /// Notes the variables that `test` has just compared, if it would have failed on anything but numbers.
    pub(super) fn note_numbers(&mut self, test: &Expr) {
        let is_comparison = matches!(intrinsic_of(test), Some(Intrinsic::Comparison(_) | Intrinsic::Sign(_)));
        if !is_comparison || test.children.len() > 2 || !self.core.dialect.has_exact_numbers() {
            return;
        }
        for operand in test.children {
            if let Kind::Local(variable) = operand.kind
                && let Some(binding) = self.find(operand).filter(|binding| binding.laziness == Laziness::Evaluated)
            {
                self.locate(variable, Binding { is_number: true, ..binding });
            }
        }
    }

    fn is_known_number(&self, expr: &Expr) -> bool {
        let is_literal =
            |binding: Binding| matches!(binding.place, Place::Direct(Operand::Constant(value)) if value.is_number());
        self.find(expr).is_some_and(|binding| binding.is_number || is_literal(binding))
    }

    /// The value of a minus sign before a number.
    pub(super) fn negative_literal(&self, expr: &Expr) -> Option<Value> {
        let Kind::Constant(constant) = expr.children.first()?.kind else { return None };
        let number = self.image.constant(constant).as_float()?;
        (intrinsic_of(expr) == Some(Intrinsic::FloatNegate)).then(|| Value::float(-number))
    }

    /// Whether `expr` can only be true or false.
    pub(super) fn is_boolean(&self, expr: &Expr) -> bool {
        match expr.kind {
            Kind::And | Kind::Or => {
                self.facts.size(expr) <= SEARCHED_SIZE && expr.children.iter().all(|child| self.is_boolean(child))
            }
            _ => intrinsic_of(expr).is_some_and(Intrinsic::is_test),
        }
    }
}

pub(super) fn intrinsic_of(expr: &Expr) -> Option<Intrinsic> {
    if let Kind::Primitive(operator) = expr.kind { primitive::get(operator).intrinsic } else { None }
}

fn is_arithmetic(expr: &Expr) -> bool {
    matches!(intrinsic_of(expr), Some(Intrinsic::FloatArithmetic(_) | Intrinsic::FloatNegate))
}
