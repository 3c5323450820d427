//! `subst`: the textbook's substitution. It copies the whole body, giving each binder in it a fresh name and putting
//! the arguments in. It cannot tell that a subterm is closed, so it does the same to the function values it meets.
//!
//! A name is one number: the variable's id in the low bits, and above them how it was last renamed, as in `x__12`.

use super::code::{Code, FUNCTION, STAMP, ScopeId, SiteId, is_node};
use super::store::Store;
use crate::runtime::{Runtime, Tag, Value};
use crate::syntax::{Core, Result, VariableId};

/// The last field of a binding node that has never been renamed.
pub(super) const AS_WRITTEN: Value = Value::tagged(Tag::Mark, 0);

/// Among the pending fields, the end of one variable's scope.
const END_OF_SCOPE: u32 = u32::MAX;

/// How many words are copied between two looks at the limits.
const STRIDE: usize = 1 << 12;

pub(super) struct Named {
    /// What to put for each variable: its argument, or its new name.
    replacements: Vec<Value>,
    /// The replacements that binders have hidden, innermost last.
    hidden: Vec<(VariableId, Value)>,
    /// The addresses of the fields that still hold a subterm of the original.
    pending: Vec<u32>,
    /// The function values met and not yet entered.
    functions: Vec<Value>,
    /// For a trace, each new name with the one it replaced.
    pub(super) renamings: Option<Vec<[Value; 2]>>,
    /// The bits of a name that hold the variable's id. There are a power of two replacements, to match.
    id_mask: u32,
    suffix: u32,
    substitutions: usize,
}

impl Named {
    pub(super) fn new(core: &Core) -> Named {
        let replacements = vec![Value::UNASSIGNED; core.variables.len().next_power_of_two()];
        let (id_mask, hidden, pending, functions) = (replacements.len() as u32 - 1, Vec::new(), Vec::new(), Vec::new());
        Named { replacements, hidden, pending, functions, renamings: None, id_mask, suffix: 0, substitutions: 0 }
    }

    /// A store that lists its renamings, and leaves function values as they are, so that each has one spelling throughout a trace.
    pub(super) fn for_showing(core: &Core) -> Named {
        Named { renamings: Some(Vec::new()), ..Named::new(core) }
    }

    /// The variable that a name is for.
    pub(super) fn variable_of(&self, name: Value) -> VariableId {
        VariableId(name.payload() & self.id_mask)
    }

    /// The number in a name, or in a binding node's mark: 0 as it was written.
    pub(super) fn suffix_of(&self, name: Value) -> u32 {
        name.payload() >> self.id_mask.count_ones()
    }

    /// A renamed copy of `term`, with each free variable replaced.
    #[inline(always)]
    fn copy(&mut self, runtime: &mut Runtime, code: &Code, term: Value) -> Result<Value> {
        // The term gets a field of its own, so that it is copied as any subterm is.
        let heap = runtime.heap.nursery_with_room(1);
        let root = *heap.top;
        *heap.top += 1;
        heap.words[root] = self.copy_field(code, term, root as u32);
        runtime.run.stats.nodes_visited += 1;
        let mut room = self.copy_pending(runtime, code, 0)?;
        while room > 0 {
            let copied = *runtime.heap.nursery().top - root;
            runtime.check_room(8 * copied)?;
            room = self.copy_pending(runtime, code, room)?;
        }
        Ok(runtime.heap.nursery().words[root])
    }

    /// Copies pending subterms, from the top down, with at least `room` words to do it in.
    /// If it stops short, it says how much room it needs.
    fn copy_pending(&mut self, runtime: &mut Runtime, code: &Code, room: usize) -> Result<usize> {
        let heap = runtime.heap.nursery_with_room(room);
        let (words, start) = (heap.words, *heap.top);
        let end = words.len().min(start + room.max(STRIDE));
        let (mut top, mut nodes, mut wanted) = (start, 0, 0);
        while let Some(field) = self.pending.pop() {
            if field == END_OF_SCOPE {
                self.leave_scope();
                continue;
            }
            let original = words[field as usize].payload() as usize;
            let size = 1 + (words[original].bits() >> 32) as usize;
            if top + size > end {
                self.pending.push(field);
                wanted = size.max(STRIDE);
                break;
            }
            words[field as usize] = words[field as usize].with_payload(top as u32);
            let (before, after) = words.split_at_mut(top);
            let (original, copy) = (&before[original..original + size], &mut after[..size]);
            copy[0] = original[0];
            if original[size - 1].is(Tag::Mark) {
                self.enter_scope(code, SiteId(original[0].payload()), original[size - 1]);
            }
            for position in 1..size {
                copy[position] = self.copy_field(code, original[position], (top + position) as u32);
            }
            top += size;
            nodes += 1;
        }
        *heap.top = top;
        runtime.run.stats.nodes_visited += (top - start - nodes) as u64;
        runtime.run.stats.nodes_built += nodes as u64;
        runtime.run.meter.work(top - start).map(|()| wanted)
    }

    /// What the copy of a node has for `term`, in its field at `address`.
    #[inline(always)]
    fn copy_field(&mut self, code: &Code, term: Value, address: u32) -> Value {
        if is_node(term) {
            if term.payload() >= code.first_branch {
                self.pending.push(address);
            }
        } else if term.is(Tag::Variable) {
            return self.replacements[self.variable_of(term).index()];
        } else if term.is(Tag::Closure) {
            self.functions.push(term);
        } else if term.is(Tag::Mark) {
            return term.with_payload(self.suffix);
        }
        term
    }

    /// Gives fresh names to the variables that a node binds, until all its subterms are copied.
    fn enter_scope(&mut self, code: &Code, site: SiteId, mark: Value) {
        self.suffix = self.suffix.wrapping_add(self.id_mask + 1);
        for &variable in code[site].rule.scope().iter().flat_map(|&scope| &code[scope].variables) {
            let fresh = Value::tagged(Tag::Variable, self.suffix | variable.0);
            self.hidden.push((variable, std::mem::replace(&mut self.replacements[variable.index()], fresh)));
            self.pending.push(END_OF_SCOPE);
            if let Some(renamings) = &mut self.renamings {
                renamings.push([fresh.with_payload(mark.payload() | variable.0), fresh]);
            }
        }
    }

    #[inline(always)]
    fn leave_scope(&mut self) {
        if let Some((variable, replacement)) = self.hidden.pop() {
            self.replacements[variable.index()] = replacement;
        }
    }

    /// Copies the function in each value that was met. The value keeps its identity and takes the copy. Its stamp
    /// lets one substitution enter it only once, however many mentions or cycles lead there.
    fn enter_functions(&mut self, runtime: &mut Runtime, code: &Code) -> Result<()> {
        self.substitutions += 1;
        let stamp = Value::count(self.substitutions);
        while let Some(closure) = self.functions.pop() {
            if self.renamings.is_none() && runtime.heap.field(closure, STAMP) != stamp {
                runtime.heap.set_field_for_good(closure, STAMP, stamp);
                let copy = self.copy(runtime, code, runtime.heap.field(closure, FUNCTION))?;
                runtime.heap.set_field_for_good(closure, FUNCTION, copy);
            }
        }
        Ok(())
    }
}

impl Store for Named {
    #[inline]
    fn instantiate(
        &mut self,
        runtime: &mut Runtime,
        code: &Code,
        scope: ScopeId,
        body: Value,
        arguments: &[Value],
    ) -> Result<Value> {
        for (variable, &argument) in code[scope].variables.iter().zip(arguments) {
            self.replacements[variable.index()] = argument;
        }
        let copy = self.copy(runtime, code, body)?;
        if !self.functions.is_empty() {
            self.enter_functions(runtime, code)?;
        }
        Ok(copy)
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.replacements) + 4 * self.pending.capacity() + 16 * self.hidden.capacity()
    }
}
