//! What machine code asks of the runtime without an exit. None of it collects, so the code's registers stay good.

use super::Session;
use crate::model::closure::action::{Action, Address, Operand};
use crate::model::native::tier::context::{NO_RESULT, Word, Words};
use crate::runtime::{Runtime, Tag, Value};
use crate::syntax::{Error, Operator, Result};

impl Session<'_, '_, '_> {
    #[inline]
    pub(super) fn run_primitive(&mut self, operator: u64, count: u64, words: Words) -> Value {
        let operands = &words.operands()[..count as usize];
        self.help(words, |runtime| runtime.run_primitive(Operator(operator as u32), operands))
    }

    #[inline]
    pub(super) fn call_primitive(&mut self, callee: u64, count: u64, words: Words) -> Value {
        let operands = &words.operands()[..count as usize];
        self.help(words, |runtime| runtime.call_primitive(Value::from_bits(callee), operands))
    }

    pub(super) fn evaluate(&mut self, address: u64, _: u64, words: Words) -> Value {
        let (code, operands) = (self.machine.code, words.operands());
        self.help(words, |runtime| match code.actions[address as usize] {
            Action::Field { name, .. } => runtime.field(operands[0], name),
            Action::Speculate { ref attempt, .. } => {
                Ok(try_early(runtime, attempt, operands).unwrap_or(Value::UNASSIGNED))
            }
            _ => Ok(Value::boolean(runtime.is_true(operands[0]))),
        })
    }

    /// If a collection is due, or `work` fails, the code must exit.
    #[inline(always)]
    fn help(&mut self, words: Words, work: impl FnOnce(&mut Runtime) -> Result<Value>) -> Value {
        let runtime = &mut *self.machine.runtime;
        words.absorb_heap(&mut runtime.heap);
        if runtime.heap.is_due() {
            return NO_RESULT;
        }
        let result = work(runtime);
        words.publish_heap(&mut runtime.heap);
        result.unwrap_or_else(|error| self.fail(error))
    }

    #[cold]
    fn fail(&mut self, error: Error) -> Value {
        self.failure = Some(error);
        NO_RESULT
    }

    /// It allocates nothing, so the heap need not be told where the code has got to.
    #[inline]
    pub(super) fn buffer_ascii(&mut self, code: u64, port: u64, _: Words) -> Value {
        Value::boolean(self.machine.runtime.buffer_ascii(Value::from_bits(port), code as u8))
    }

    pub(super) fn store(&mut self, address: u64, value: u64, words: Words) -> Value {
        let heap = &mut self.machine.runtime.heap;
        words.absorb_heap(heap);
        heap.store(address as usize, Value::from_bits(value));
        words.publish_heap(heap);
        if heap.is_due() {
            words.set(Word::Ceiling, 0);
        }
        Value::UNSPECIFIED
    }

    pub(super) fn check_word(&mut self, object: u64, word: u64, words: Words) -> Value {
        let (object, nursery) = (Value::from_bits(object), self.machine.runtime.heap.nursery());
        if !crate::model::closure::has_word(object, word as usize, &nursery.words[..words.get(Word::HeapTop)]) {
            // The code that asked would go on to read the word, so this cannot wait for an exit.
            eprintln!("machine code uses word {word} of {object:?}, which has none");
            std::process::abort();
        }
        Value::UNSPECIFIED
    }

    /// Runs a `Speculate`. The interpreter alone would always give up, and a loop would then build a chain of thunks.
    pub(super) fn speculate(&mut self, attempt: &Action, address: Address, otherwise: Address) -> Address {
        let (to, operands) = match *attempt {
            Action::Primitive { to, ref operands, .. } => (to, [operands[0], operands[operands.len() - 1]]),
            Action::Field { to, record, .. } => (to, [Operand::Register(record); 2]),
            _ => return otherwise,
        };
        let operands = operands.map(|operand| self.machine.value_of(operand));
        let Some(value) = try_early(self.machine.runtime, attempt, &operands) else { return otherwise };
        self.machine.frames.set(to, value);
        address.next()
    }
}

/// The result of `attempt`, if its operands show that it is quick, and it does not fail.
fn try_early(runtime: &mut Runtime, attempt: &Action, values: &[Value]) -> Option<Value> {
    let is_small = |&value: &Value| value.is_float() || runtime.heap.as_word_integer(value).is_some();
    match *attempt {
        Action::Field { name, .. } if values[0].is(Tag::Record) => runtime.field(values[0], name).ok(),
        Action::Primitive { operator, ref operands, .. } => {
            let values = &values[..operands.len()];
            let is_quick = match values {
                [only] => only.is(Tag::Pair),
                _ => values.iter().all(is_small) || (joins(operator) && values.iter().all(|value| value.is_text())),
            };
            is_quick.then(|| runtime.run_primitive(operator, values).ok())?
        }
        _ => None,
    }
}

fn joins(operator: Operator) -> bool {
    use crate::runtime::primitive::{self, Arithmetic, Intrinsic};
    primitive::get(operator).intrinsic == Some(Intrinsic::FloatArithmetic(Arithmetic::Add))
}
