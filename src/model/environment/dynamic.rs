//! Dynamic scope: a function captures nothing, and a name means its innermost live binding, or else the global.

use smallvec::SmallVec;

use super::scope::Scope;
use super::shallow::{CellId, NO_BINDING, ShallowBindings};
use crate::runtime::{Generation, Heap, Roots, Runtime, Tag, Value};
use crate::syntax::{Core, Expr, GlobalId, Kind, Result, Symbol, VariableId};

/// The most names that a thunk copies the bindings of, instead of keeping its whole environment.
const FEW_NAMES: usize = 4;

type FewCells = SmallVec<[CellId; FEW_NAMES]>;

/// Each name has one cell, whose number is its symbol's.
fn cell_of(name: Symbol) -> CellId {
    CellId(name.0)
}

/// What is known about names before a run.
pub(super) struct Names {
    /// For each variable, the cell that binding it sets.
    cells: Vec<CellId>,
    /// For each cell, the global of the same name.
    globals: Vec<Option<GlobalId>>,
    /// For each cell, whether any assignment has its name. Every binding of such a name is a location.
    is_assigned: Vec<bool>,
    /// For each expression that calls nothing and mentions few names, their cells.
    few_cells: Vec<Option<FewCells>>,
}

impl Names {
    pub(super) fn new(core: &Core) -> Names {
        // Of two equal names that are bound together the later wins, and the earlier goes to a spare cell.
        let spare = CellId::new(core.symbols.len());
        let mut names = Names {
            cells: core.variables.iter().map(|variable| cell_of(variable.name)).collect(),
            globals: vec![None; spare.index() + 1],
            is_assigned: vec![false; spare.index() + 1],
            few_cells: Vec::with_capacity(core.expressions.len()),
        };
        for (index, global) in core.globals.iter().enumerate() {
            names.globals[global.name.index()] = Some(GlobalId::new(index));
        }
        let mut last_binder = vec![None; spare.index()];
        for expr in &core.expressions {
            for &variable in expr.binders_over(expr.children.len().saturating_sub(1)).iter().rev() {
                if last_binder[core[variable].name.index()].replace(expr.id) == Some(expr.id) {
                    names.cells[variable.index()] = spare;
                }
            }
            if let (Kind::AssignLocal(_) | Kind::AssignGlobal(_), Some(name)) = (expr.kind, name_in(core, expr)) {
                names.is_assigned[name.index()] = true;
            }
            names.few_cells.push(names.find_few_cells(core, expr));
        }
        names
    }

    fn find_few_cells(&self, core: &Core, expr: &Expr) -> Option<FewCells> {
        let mut cells: FewCells = name_in(core, expr).map(cell_of).into_iter().collect();
        match expr.kind {
            Kind::Call | Kind::Apply => return None,
            Kind::Function(_) => return Some(cells),
            _ => {}
        }
        for child in expr.children {
            for cell in self.few_cells[child.id.index()].as_ref()? {
                if !cells.contains(cell) {
                    (cells.len() < FEW_NAMES).then(|| cells.push(*cell))?;
                }
            }
        }
        Some(cells)
    }
}

/// The name that `expr` reads or assigns. Whether it is statically local makes no difference here.
#[inline(always)]
pub(super) fn name_in(core: &Core, expr: &Expr) -> Option<Symbol> {
    match expr.kind {
        Kind::Local(variable) | Kind::AssignLocal(variable) => Some(core[variable].name),
        Kind::Global(global) | Kind::AssignGlobal(global) => Some(core[global].name),
        _ => None,
    }
}

pub(super) struct DynamicScope<'p> {
    names: &'p Names,
    bindings: ShallowBindings,
}

impl DynamicScope<'_> {
    pub(super) fn new(names: &Names) -> DynamicScope<'_> {
        DynamicScope { names, bindings: ShallowBindings::new(names.globals.len()) }
    }

    #[inline(always)]
    fn look_up(&mut self, runtime: &mut Runtime, environment: Value, name: Symbol) -> Result<Value> {
        self.bindings.switch_to(runtime, environment)?;
        Ok(self.bindings.get(cell_of(name)))
    }

    /// What the innermost live binding of `name` holds.
    #[inline(always)]
    pub(super) fn local(&mut self, runtime: &mut Runtime, environment: Value, name: Symbol) -> Result<Option<Value>> {
        Ok(match self.look_up(runtime, environment, name)? {
            NO_BINDING => None,
            location if location.is(Tag::Location) => Some(runtime.heap.field(location, 0)),
            bound => Some(bound),
        })
    }

    #[inline]
    pub(super) fn global(&self, runtime: &Runtime, name: Symbol) -> Result<GlobalId> {
        self.names.globals[name.index()].ok_or_else(|| runtime.unbound(name))
    }
}

impl Scope for DynamicScope<'_> {
    fn empty(&mut self, heap: &mut Heap) -> Value {
        self.bindings.start(heap)
    }

    #[inline]
    fn close(&self, heap: &mut Heap, function: &Expr, _: Value) -> Value {
        heap.object(Tag::Closure, function.id.0, &[])
    }

    #[inline]
    fn environment_of_call(&self, _: &mut Heap, _closure: Value, caller: Value) -> Value {
        caller
    }

    #[inline]
    fn bind(
        &mut self,
        runtime: &mut Runtime,
        parent: Value,
        variables: &[VariableId],
        values: &[Value],
    ) -> Result<Value> {
        self.bindings.switch_to(runtime, parent)?;
        let heap = &mut runtime.heap;
        let cells = variables.iter().map(|variable| self.names.cells[variable.index()]);
        let environment = self.bindings.branch(heap, cells.clone());
        for (cell, &value) in cells.zip(values) {
            let is_assigned = self.names.is_assigned[cell.index()];
            self.bindings.set(cell, if is_assigned { heap.object(Tag::Location, 0, &[value]) } else { value });
        }
        Ok(environment)
    }

    fn tie(&mut self, heap: &mut Heap, _: Value, _: usize, variable: VariableId, function: Value) {
        let cell = self.names.cells[variable.index()];
        match self.bindings.get(cell) {
            location if location.is(Tag::Location) => heap.set_field_for_good(location, 0, function),
            _ => self.bindings.set(cell, function),
        }
    }

    #[inline(always)]
    fn read(&mut self, runtime: &mut Runtime, environment: Value, mention: &Expr) -> Result<Value> {
        let name = name_in(runtime.core, mention).expect("only names are read");
        let Some(bound) = self.local(runtime, environment, name)? else {
            return runtime.global(self.global(runtime, name)?);
        };
        if bound == Value::UNASSIGNED { Err(runtime.used_too_early(name)) } else { Ok(bound) }
    }

    fn assign(&mut self, runtime: &mut Runtime, environment: Value, assignment: &Expr, value: Value) -> Result<()> {
        let name = name_in(runtime.core, assignment).expect("only assignments assign");
        match self.look_up(runtime, environment, name)? {
            NO_BINDING => runtime.assign_global(self.global(runtime, name)?, value)?,
            location => runtime.heap.set_field(location, 0, value),
        }
        Ok(())
    }

    #[inline]
    fn is_fixed(&mut self, runtime: &mut Runtime, environment: Value, variable: VariableId) -> Result<bool> {
        let binding = self.look_up(runtime, environment, runtime.core[variable].name)?;
        Ok(binding != NO_BINDING && !binding.is(Tag::Location))
    }

    /// A body that calls nothing sees only the names it mentions. With a copy of their bindings it can be evaluated
    /// on top of any environment, however far from this one.
    #[inline]
    fn keep(&mut self, runtime: &mut Runtime, environment: Value, body: &Expr) -> Result<Value> {
        let Some(cells) = &self.names.few_cells[body.id.index()] else { return Ok(environment) };
        self.bindings.switch_to(runtime, environment)?;
        Ok(self.bindings.copy(&mut runtime.heap, cells.iter().copied()))
    }

    #[inline]
    fn reopen(&mut self, heap: &mut Heap, kept: Value) -> Value {
        if kept.is(Tag::Frame) { kept } else { self.bindings.overlay(heap, kept) }
    }
}

impl Roots for DynamicScope<'_> {
    fn visit(&mut self, generation: Generation, visit: &mut impl FnMut(&mut Value)) {
        self.bindings.visit(generation, visit);
    }

    fn bytes(&self) -> usize {
        self.bindings.bytes()
    }
}
