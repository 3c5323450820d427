//! Both scopes at once, to find where they part. Until then they run alike, so one run serves for the two.
//!
//! An environment is `[static environment, dynamic environment]`. Values live in the static one. The dynamic one binds
//! each name to `[static frame]`, labelled with the variable: that says which binding dynamic scope would find.

use smallvec::SmallVec;

use super::call::suspended_parts;
use super::dynamic::{DynamicScope, Names, name_in};
use super::lexical::{Addresses, LexicalScope};
use super::observer::Unobserved;
use super::scope::Scope;
use super::walker::{Plan, Walker};
use crate::runtime::{Generation, Heap, Roots, Run, RunOptions, Runtime, Tag, Value, print};
use crate::syntax::{Core, Error, ErrorKind, Expr, ExprId, GlobalId, Kind, Result, Span, Strategy, Symbol, VariableId};

const STATIC: usize = 0;
const DYNAMIC: usize = 1;

/// The message of the error that ends the run at the first difference.
const PARTED: &str = "the scopes differ";

/// A mention of a name, and what it means under each scope.
pub(crate) struct Difference {
    pub(crate) name: Symbol,
    pub(crate) mention: Span,
    pub(crate) statically: Option<Resolved>,
    pub(crate) dynamically: Option<Resolved>,
}

pub(crate) struct Resolved {
    /// The library's span, if the name is built in.
    pub(crate) declaration: Span,
    pub(crate) value: Option<String>,
    /// In place of a value, an argument that was passed by name or by need.
    pub(crate) argument: Option<ExprId>,
}

/// The first assignment to different bindings, or reading of different bindings that do not hold the very same value.
pub(crate) fn first_difference(core: &Core, strategy: Strategy, options: &RunOptions) -> Option<Difference> {
    let (plan, addresses, names) = (Plan::new(core, strategy), Addresses::new(core), Names::new(core));
    let mut both = BothScopes { lexical: LexicalScope(&addresses), dynamic: DynamicScope::new(&names), found: None };
    let (options, mut sink) = (options.clone().with_value(false), std::io::sink());
    let outcome = Walker::run(core, &plan, Run::new(&options, Some(&mut sink)), &mut both, &mut Unobserved);
    // The machine may look at a name before its turn, and then fail for another reason.
    both.found.filter(|_| outcome.error().is_some_and(|error| error.message() == PARTED))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Local { variable: VariableId, frame: Value, field: usize },
    Global(GlobalId),
    Nowhere,
}

impl Place {
    fn content(self, runtime: &mut Runtime) -> Option<Value> {
        match self {
            Place::Local { frame, field, .. } => Some(runtime.heap.field(frame, field)),
            Place::Global(global) => runtime.global(global).ok(),
            Place::Nowhere => None,
        }
    }

    fn describe(self, runtime: &mut Runtime) -> Option<Resolved> {
        let (core, content) = (runtime.core, self.content(runtime)?);
        let declaration = match self {
            Place::Local { variable, .. } => core[variable].span,
            _ => {
                let defines =
                    |expr: &&&Expr| matches!(expr.kind, Kind::Define(global) if self == Place::Global(global));
                core.root.statements().iter().find(defines).map_or(Span::LIBRARY, |definition| definition.span)
            }
        };
        let argument = content.is(Tag::Thunk).then(|| suspended_parts(&runtime.heap, content).0);
        let value = (argument.is_none() && content != Value::UNASSIGNED).then(|| print::excerpt(runtime, content));
        Some(Resolved { declaration, value, argument })
    }
}

struct BothScopes<'p> {
    lexical: LexicalScope<'p>,
    dynamic: DynamicScope<'p>,
    found: Option<Difference>,
}

impl BothScopes<'_> {
    fn local_place(&self, heap: &Heap, static_environment: Value, variable: VariableId) -> Place {
        let (frame, field) = self.lexical.locate(heap, static_environment, variable);
        Place::Local { variable, frame, field }
    }

    fn dynamic_place(&mut self, runtime: &mut Runtime, environment: Value, name: Symbol) -> Result<Place> {
        let binding = self.dynamic.local(runtime, runtime.heap.field(environment, DYNAMIC), name)?;
        let heap = &runtime.heap;
        Ok(match binding {
            Some(binding) => self.local_place(heap, heap.field(binding, 0), VariableId(heap.label(binding))),
            None => self.dynamic.global(runtime, name).map_or(Place::Nowhere, Place::Global),
        })
    }

    /// Ends the run if the scopes part at `mention`. If they do not, it gives the static environment.
    fn compare(&mut self, runtime: &mut Runtime, environment: Value, mention: &Expr) -> Result<Value> {
        let static_environment = runtime.heap.field(environment, STATIC);
        let name = name_in(runtime.core, mention).expect("only names are resolved");
        let statically = match mention.kind {
            Kind::Local(variable) | Kind::AssignLocal(variable) => {
                self.local_place(&runtime.heap, static_environment, variable)
            }
            Kind::Global(global) | Kind::AssignGlobal(global) => Place::Global(global),
            _ => Place::Nowhere,
        };
        let dynamically = self.dynamic_place(runtime, environment, name)?;
        let is_read = mention.children.is_empty();
        if statically == dynamically
            || mention.span.is_library()
            || (is_read && statically.content(runtime) == dynamically.content(runtime))
        {
            return Ok(static_environment);
        }
        let (statically, dynamically) = (statically.describe(runtime), dynamically.describe(runtime));
        self.found = Some(Difference { name, mention: mention.span, statically, dynamically });
        Err(Error::new(ErrorKind::Limit, PARTED))
    }
}

impl Scope for BothScopes<'_> {
    fn empty(&mut self, heap: &mut Heap) -> Value {
        let halves = [self.lexical.empty(heap), self.dynamic.empty(heap)];
        heap.object(Tag::Frame, 0, &halves)
    }

    fn close(&self, heap: &mut Heap, function: &Expr, environment: Value) -> Value {
        self.lexical.close(heap, function, heap.field(environment, STATIC))
    }

    fn environment_of_call(&self, heap: &mut Heap, closure: Value, caller: Value) -> Value {
        let halves = [
            self.lexical.environment_of_call(heap, closure, heap.field(caller, STATIC)),
            self.dynamic.environment_of_call(heap, closure, heap.field(caller, DYNAMIC)),
        ];
        heap.object(Tag::Frame, 0, &halves)
    }

    fn bind(&mut self, runtime: &mut Runtime, parent: Value, ids: &[VariableId], values: &[Value]) -> Result<Value> {
        let frame = self.lexical.bind(runtime, runtime.heap.field(parent, STATIC), ids, values)?;
        let bindings: SmallVec<[_; 4]> =
            ids.iter().map(|id| runtime.heap.object(Tag::Vector, id.0, &[frame])).collect();
        let dynamic = self.dynamic.bind(runtime, runtime.heap.field(parent, DYNAMIC), ids, &bindings)?;
        Ok(runtime.heap.object(Tag::Frame, 0, &[frame, dynamic]))
    }

    fn tie(&mut self, heap: &mut Heap, environment: Value, position: usize, variable: VariableId, function: Value) {
        self.lexical.tie(heap, heap.field(environment, STATIC), position, variable, function);
    }

    fn read(&mut self, runtime: &mut Runtime, environment: Value, mention: &Expr) -> Result<Value> {
        let environment = self.compare(runtime, environment, mention)?;
        self.lexical.read(runtime, environment, mention)
    }

    fn assign(&mut self, runtime: &mut Runtime, environment: Value, assignment: &Expr, value: Value) -> Result<()> {
        let environment = self.compare(runtime, environment, assignment)?;
        self.lexical.assign(runtime, environment, assignment, value)
    }

    /// A name that the scopes resolve differently gets a thunk, so it counts only if it is read.
    fn is_fixed(&mut self, runtime: &mut Runtime, environment: Value, variable: VariableId) -> Result<bool> {
        let statically = self.local_place(&runtime.heap, runtime.heap.field(environment, STATIC), variable);
        let dynamically = self.dynamic_place(runtime, environment, runtime.core[variable].name)?;
        Ok(statically == dynamically && !runtime.core[variable].is_assigned)
    }
}

impl Roots for BothScopes<'_> {
    fn visit(&mut self, generation: Generation, visit: &mut impl FnMut(&mut Value)) {
        self.dynamic.visit(generation, visit);
    }

    fn bytes(&self) -> usize {
        self.dynamic.bytes()
    }
}
