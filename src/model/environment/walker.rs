//! The machine's state and its loop: evaluate an expression, or return a value to the expression that waits for it.

use super::observer::Observer;
use super::scope::Scope;
use super::shortcut::{Shortcut, Simple};
use crate::runtime::{Generation, Image, Outcome, Roots, Run, Runtime, Stack, Value};
use crate::syntax::{Core, Expr, Pass, Result, Strategy};

/// What every run of one program under one strategy starts from.
pub(super) struct Plan {
    pub(super) image: Image,
    pub(super) strategy: Strategy,
    /// Whether no variable at all is passed by name or by need.
    pub(super) is_all_by_value: bool,
    /// By expression.
    pub(super) shortcuts: Vec<Shortcut>,
}

impl Plan {
    /// For a scope that finds every name itself.
    pub(super) fn new(core: &Core, strategy: Strategy) -> Plan {
        Plan::with_names(core, strategy, |_| None)
    }

    pub(super) fn with_names(core: &Core, strategy: Strategy, of_name: impl Fn(&Expr) -> Option<Simple>) -> Plan {
        let is_all_by_value = strategy.pass() == Pass::Value
            && core.variables.iter().all(|variable| strategy.resolve(variable.passing) == Pass::Value);
        let mut plan = Plan { image: Image::new(core), strategy, is_all_by_value, shortcuts: Vec::new() };
        plan.find_shortcuts(core, of_name);
        plan
    }
}

/// What the machine does next.
#[derive(Clone, Copy)]
pub(super) enum Control<'r> {
    Evaluate(&'r Expr<'r>),
    Return(Value),
}

/// An expression that waits for a value. Its operands so far, and then its environment, are on the value stack.
#[derive(Clone, Copy)]
pub(super) struct Waiting<'r> {
    pub(super) expr: &'r Expr<'r>,
    pub(super) wanted: Wanted,
}

/// A `turn` counts the parts already evaluated. A `height` is that of the value stack under the waiting expression.
#[derive(Clone, Copy)]
pub(super) enum Wanted {
    Operand {
        turn: u32,
    },
    /// The operands of a binary primitive, left to right: the commonest case of all.
    Left,
    Right,
    Callee,
    Argument {
        turn: u32,
    },
    Initialiser {
        turn: u32,
    },
    Test,
    Alternative {
        turn: u32,
    },
    Statement {
        turn: u32,
    },
    /// The result of the thunk or promise that is on the value stack.
    Forced,
    LoopTest {
        height: u32,
    },
    LoopBody {
        height: u32,
    },
    Choice {
        height: u32,
    },
}

pub(super) struct Walker<'r, 'w, S, O> {
    pub(super) runtime: Runtime<'r>,
    pub(super) plan: &'r Plan,
    pub(super) environment: Value,
    pub(super) values: Stack,
    pub(super) waiting: Vec<Waiting<'r>>,
    pub(super) scope: &'w mut S,
    pub(super) observer: &'w mut O,
}

impl<'r, 'w, S: Scope, O: Observer<'r>> Walker<'r, 'w, S, O> {
    pub(super) fn run(
        core: &'r Core<'r>,
        plan: &'r Plan,
        run: Run<'r>,
        scope: &'w mut S,
        observer: &'w mut O,
    ) -> Outcome {
        let mut runtime = Runtime::new(core, &plan.image, run);
        let environment = scope.empty(&mut runtime.heap);
        let (values, waiting) = (Stack::default(), Vec::new());
        let mut walker = Walker { runtime, plan, environment, values, waiting, scope, observer };
        let mut control = Control::Evaluate(core.root);
        let result = loop {
            match walker.walk(control) {
                Ok(value) => break Ok(value),
                Err(error) => match walker.recover(error) {
                    Ok(next) => control = next,
                    Err(error) => break Err(error),
                },
            }
        };
        walker.runtime.finish(result)
    }

    /// Runs until the program has a value, or to the next error.
    fn walk(&mut self, mut control: Control<'r>) -> Result<Value> {
        loop {
            control = match control {
                Control::Evaluate(expr) if const { O::IS_WATCHING } => self.begin(expr)?,
                Control::Evaluate(expr) => self.begin_quickly(expr.id)?,
                Control::Return(mut value) => {
                    if self.runtime.heap.is_due() {
                        value = self.collect(value)?;
                    }
                    self.observer.conclude(&mut self.runtime, value, self.waiting.len())?;
                    let Some(waiting) = self.waiting.pop() else { return Ok(value) };
                    self.environment = self.values.pop();
                    self.resume(waiting, value).map_err(|error| error.at(waiting.expr.span))?
                }
            };
        }
    }

    #[inline(always)]
    pub(super) fn begin(&mut self, expr: &'r Expr<'r>) -> Result<Control<'r>> {
        self.mind_limits(expr).and_then(|()| self.evaluate(expr)).map_err(|error| error.at(expr.span))
    }

    #[inline(always)]
    fn mind_limits(&mut self, expr: &'r Expr<'r>) -> Result<()> {
        if self.runtime.heap.is_due() || self.values.is_due() {
            self.collect(Value::UNSPECIFIED)?;
        }
        // Forcing by name and long bodies spend no fuel, but must notice the time.
        self.runtime.run.meter.work(1 + expr.children.len())?;
        self.observer.begin(&mut self.runtime, expr, self.environment, self.waiting.len())
    }

    /// Evaluates `part`, for which `expr` waits.
    #[inline(always)]
    pub(super) fn wait(&mut self, expr: &'r Expr<'r>, wanted: Wanted, part: &'r Expr<'r>) -> Result<Control<'r>> {
        self.values.push(self.environment);
        self.waiting.push(Waiting { expr, wanted });
        Ok(Control::Evaluate(part))
    }

    /// Between two steps, the machine holds no value but these roots and the one being returned.
    #[cold]
    fn collect(&mut self, returned: Value) -> Result<Value> {
        if !self.values.make_headroom(&mut self.waiting) {
            return Err(self.runtime.run.out_of_memory());
        }
        let mut registers =
            Registers { values: [self.environment, returned], waiting_bytes: size_of_val(&*self.waiting) };
        let mut own = (&mut registers, &mut self.values);
        let collected = self.runtime.collect(&mut (&mut own, &mut (&mut *self.scope, &mut *self.observer)));
        self.environment = registers.values[0];
        collected.map(|()| registers.values[1])
    }
}

struct Registers {
    values: [Value; 2],
    waiting_bytes: usize,
}

impl Roots for Registers {
    fn visit(&mut self, generation: Generation, visit: &mut impl FnMut(&mut Value)) {
        self.values.visit(generation, visit);
    }

    fn bytes(&self) -> usize {
        self.waiting_bytes
    }
}
