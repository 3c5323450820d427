//! What lies on the PostFix stack. Values are shared by reference counts; none can contain itself.

use std::cell::Cell;
use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::stuck;
use crate::syntax::postfix::Operation;
use crate::syntax::{Result, Span};

/// A value is also a command: `unpack` and `pack` turn each into the other.
#[derive(Clone)]
pub(crate) enum Value {
    Small(i64),
    /// Never one that fits 64 bits.
    Large(Rc<Large>),
    Sequence(Rc<Sequence>),
    Operation(Operation, Span),
}

impl Value {
    #[inline]
    pub(super) fn is_integer(&self) -> bool {
        matches!(self, Value::Small(_) | Value::Large(_))
    }

    pub(super) fn kind(&self) -> String {
        match self {
            Value::Small(_) | Value::Large(_) => "an integer".to_owned(),
            Value::Sequence(_) => "a sequence".to_owned(),
            Value::Operation(operation, _) => format!("the command `{}`", operation.name()),
        }
    }

    #[inline]
    pub(super) fn require_integer(&self, operation: Operation) -> Result<()> {
        if self.is_integer() {
            return Ok(());
        }
        Err(stuck(format!("`{}` needs an integer, but finds {}", operation.name(), self.kind())))
    }

    /// This value as a number of stack values, from `least` to the `height` of the stack below it.
    #[inline]
    pub(super) fn as_count(&self, operation: Operation, least: usize, height: usize) -> Result<usize> {
        self.require_integer(operation)?;
        let given = match *self {
            Value::Small(count) if (least as i64..=height as i64).contains(&count) => return Ok(count as usize),
            Value::Small(count) if count < least as i64 => {
                return Err(stuck(format!("`{}` needs at least {least}, but is given {count}", operation.name())));
            }
            Value::Small(count) => count.to_string(),
            _ => "a huge integer".to_owned(),
        };
        Err(stuck(format!("`{}` is given {given}, but the stack below holds {height}", operation.name())))
    }
}

pub(crate) struct Large {
    pub(super) integer: BigInt,
    _charge: Charge,
}

pub(crate) struct Sequence {
    pub(super) commands: Vec<Value>,
    _charge: Charge,
}

impl Drop for Sequence {
    /// Empties each inner sequence that dies with this one, so that dropping it does not recurse.
    fn drop(&mut self) {
        while let Some(command) = self.commands.pop() {
            if let Value::Sequence(inner) = command
                && let Some(mut inner) = Rc::into_inner(inner)
            {
                self.commands.append(&mut inner.commands);
            }
        }
    }
}

/// Makes the values that take memory of their own, and knows how much the living ones take.
#[derive(Default)]
pub(super) struct Ledger(Rc<Cell<usize>>);

/// Bytes that are on the ledger until this is dropped.
struct Charge {
    total: Rc<Cell<usize>>,
    bytes: usize,
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.total.update(|total| total - self.bytes);
    }
}

impl Ledger {
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        self.0.get()
    }

    pub(super) fn sequence(&self, commands: Vec<Value>) -> Rc<Sequence> {
        Rc::new(Sequence { _charge: self.charge::<Sequence>(commands.capacity() * size_of::<Value>()), commands })
    }

    pub(super) fn integer(&self, integer: BigInt) -> Value {
        match integer.to_i64() {
            Some(small) => Value::Small(small),
            None => {
                Value::Large(Rc::new(Large { _charge: self.charge::<Large>(integer.bits() as usize / 8), integer }))
            }
        }
    }

    fn charge<T>(&self, contents: usize) -> Charge {
        const REFERENCE_COUNTS: usize = 2 * size_of::<usize>();
        let bytes = REFERENCE_COUNTS + size_of::<T>() + contents;
        self.0.update(|total| total + bytes);
        Charge { total: Rc::clone(&self.0), bytes }
    }
}
