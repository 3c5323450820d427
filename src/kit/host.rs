//! The rules that do not depend on how variables are bound, and the limits of a run.

use std::fmt;

use smallvec::SmallVec;

use super::{Evaluator, Expr, Value};
use crate::runtime::{self, Image, Outcome, Run, RunOptions, Runtime, Tag};
use crate::syntax::{Core, Error, Kind};

/// The native stack grows by a segment when less than the margin is left.
const STACK_MARGIN: usize = 128 << 10;
const STACK_SEGMENT: usize = 4 << 20;

/// One run's heap, globals, output and limits.
///
/// Limits are checked in [`Host::enter`], [`Host::turn`] and [`Host::nested`], so a model must call those.
/// Nothing is reclaimed unless the model calls [`Host::collect_if_due`].
pub struct Host<'r> {
    pub(super) runtime: Runtime<'r>,
    image: &'r Image,
    stack_bytes: usize,
}

impl<'r> Host<'r> {
    pub(crate) fn run<E: Evaluator>(
        (evaluator, code): (&E, &E::Code),
        (core, image): (&'r Core<'r>, &'r Image),
        options: &'r RunOptions,
    ) -> Outcome {
        let mut host = Host { runtime: Runtime::new(core, image, Run::new(options, None)), image, stack_bytes: 0 };
        let result = evaluator.run(code, Expr::root(core), &mut host);
        host.runtime.finish(result.map(|value| value.word))
    }

    /// The expression with this [`Expr::id`].
    ///
    /// # Panics
    /// If the program has none.
    #[inline]
    pub fn expr(&self, id: usize) -> Expr<'r> {
        Expr { core: self.runtime.core, node: self.runtime.core.expressions[id] }
    }

    /// Finishes an expression whose [kind](super::Kind) is the host's, given the values of its children.
    ///
    /// # Errors
    /// The program's own error or a limit, or [`Expr::unsupported`] for any other kind.
    ///
    /// # Panics
    /// Unless there is one operand for each child.
    #[inline]
    pub fn operate(&mut self, expr: Expr<'r>, operands: &[Value<'r>]) -> Result<Value<'r>, Error> {
        assert_eq!(operands.len(), expr.node.children.len(), "one operand for each child");
        let (runtime, unspecified) = (&mut self.runtime, runtime::Value::UNSPECIFIED);
        let result = match expr.node.kind {
            Kind::Constant(constant) => Ok(self.image.constant(constant)),
            Kind::Global(global) => runtime.global(global),
            Kind::Primitive(operator) => runtime.run_primitive(operator, &words(operands)),
            Kind::Record(shape) => Ok(runtime.heap.object(Tag::Record, shape.0, &words(operands))),
            Kind::Field(name) => runtime.field(operands[0].word, name),
            Kind::AssignGlobal(global) => runtime.assign_global(global, operands[0].word).map(|()| unspecified),
            Kind::Define(global) => {
                runtime.define_global(global, operands[0].word);
                Ok(unspecified)
            }
            _ => Err(expr.unsupported()),
        };
        result.map(Value::new).map_err(|error| error.at(expr.node.span))
    }

    /// Whether a test takes `value` as true, by the rules of the program's language.
    #[inline]
    pub fn is_true(&self, value: Value<'r>) -> bool {
        self.runtime.is_true(value.word)
    }

    /// Starts a call of a [function](Host::function): counts it, and turns `arguments` into one value for each of
    /// the function's [binders](Expr::binders), as its language pads, drops or gathers them.
    ///
    /// # Errors
    /// An `arity` error, a `type` error if `callee` is no such function, or a limit.
    #[inline]
    pub fn enter(&mut self, callee: Value<'r>, arguments: &mut Vec<Value<'r>>) -> Result<(), Error> {
        let Some(Kind::Function(function)) = self.as_function(callee).map(|(expr, _)| expr.node.kind) else {
            return Err(self.runtime.not_a_function(callee.word));
        };
        self.runtime.check_argument_count(function, arguments.len())?;
        self.runtime.run.meter.call()?;
        let count = function.parameters().len();
        let rest = function.has_rest.then(|| self.runtime.heap.list(&words(&arguments[count..])));
        arguments.resize(count, Value::UNSPECIFIED);
        arguments.extend(rest.map(Value::new));
        if function.binds_own_name {
            arguments.insert(0, callee);
        }
        self.check_memory()
    }

    /// Calls a value that is not a [function](Host::function): a primitive, or something that cannot be called.
    ///
    /// # Errors
    /// The program's own error, or a limit.
    pub fn call_primitive(&mut self, callee: Value<'r>, arguments: &[Value<'r>]) -> Result<Value<'r>, Error> {
        self.runtime.call_primitive(callee.word, &words(arguments)).map(Value::new)
    }

    /// The items of a list, as the arguments of an `Apply`.
    ///
    /// # Errors
    /// A `type` error if it is not a list, or a limit.
    pub fn spread(&mut self, list: Value<'r>) -> Result<Vec<Value<'r>>, Error> {
        Ok(self.runtime.spread(list.word)?.into_iter().map(Value::new).collect())
    }

    /// Counts one turn of a loop.
    ///
    /// # Errors
    /// A limit.
    #[inline]
    pub fn turn(&mut self) -> Result<(), Error> {
        self.runtime.run.meter.turn()?;
        self.check_memory()
    }

    /// Runs one level of a recursive evaluator. The native stack grows as needed, and counts as the run's memory.
    ///
    /// # Errors
    /// That of `level`, or a limit.
    #[inline]
    pub fn nested<T>(&mut self, level: impl FnOnce(&mut Host<'r>) -> Result<T, Error>) -> Result<T, Error> {
        self.runtime.run.meter.work(1)?;
        if stacker::remaining_stack().is_some_and(|left| left >= STACK_MARGIN) {
            return level(self);
        }
        self.stack_bytes += STACK_SEGMENT;
        let result = self.check_memory().and_then(|()| stacker::grow(STACK_SEGMENT, || level(self)));
        self.stack_bytes -= STACK_SEGMENT;
        result
    }

    /// Adds to the counters of term nodes that the model has walked and allocated.
    #[inline]
    pub fn count_nodes(&mut self, visited: u64, built: u64) {
        self.runtime.run.stats.nodes_visited += visited;
        self.runtime.run.stats.nodes_built += built;
    }

    #[inline]
    fn check_memory(&mut self) -> Result<(), Error> {
        self.runtime.run.hold_memory(self.runtime.heap.bytes() + self.stack_bytes)
    }
}

#[inline]
fn words(values: &[Value<'_>]) -> SmallVec<[runtime::Value; 4]> {
    values.iter().map(|value| value.word).collect()
}

impl fmt::Debug for Host<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Host").finish_non_exhaustive()
    }
}
