//! Nodes and functions as terms, under the names that renaming has given their variables.

use super::reader::Reader;
use crate::model::substitution::code::{FUNCTION, Rule, STAMP, SiteId};
use crate::runtime::{Tag, Value};
use crate::syntax::term::{Name, Term, TermKind};
use crate::syntax::{Dialect, Expr};

impl<'r> Reader<'_, 'r> {
    pub(super) fn whole_node(&mut self, node: Value) -> Option<Term> {
        let heap = &self.machine.runtime.heap;
        let (site, fields) = (SiteId::of(heap, node), heap.fields(node).to_vec());
        self.node(site, &fields, None)
    }

    /// The node with these fields, one of which may be `plugged` with a term that has been read already.
    pub(super) fn node(&mut self, site: SiteId, fields: &[Value], mut plugged: Option<(usize, Term)>) -> Option<Term> {
        let (rule, expr) = (self.machine.code[site].rule, self.expr(site));
        let mark = fields.last().copied().filter(|last| last.is(Tag::Mark));
        let bundled: Vec<Value>;
        let fields = match rule {
            Rule::Fetch(_) | Rule::Demand => return self.term(fields[0]),
            Rule::Recursive(_) => {
                bundled = self.machine.runtime.heap.fields(fields[0]).to_vec();
                &bundled
            }
            _ => &fields[..fields.len() - usize::from(mark.is_some())],
        };
        let children = fields.iter().enumerate().map(|(position, &field)| {
            plugged.take_if(|(hole, _)| *hole == position).map(|(_, term)| term).or_else(|| self.term(field))
        });
        let mut children = children.collect::<Option<Vec<Term>>>()?;
        if let Rule::AssignLocal = rule {
            children.reverse();
            return Some(Term::written_as(expr.form, TermKind::Assign, children));
        }
        let term = Term::like(self.machine.runtime.core, expr, children);
        let Some(mark) = mark else { return Some(term) };
        let mut kind = term.kind().clone();
        for (binder, variable) in kind.binders_mut().iter_mut().zip(expr.binders_over(expr.children.len() - 1)) {
            binder.name = self.name(mark.with_payload(mark.payload() | variable.0));
        }
        Some(Term::written_as(expr.form, kind, term.children().to_vec()))
    }

    /// Scheme shows every renaming, as L3's evaluator makes it. JavaScripty's handouts rename only to avoid capture,
    /// which the printer does by itself.
    pub(super) fn name(&self, name: Value) -> Name {
        let (core, store) = (self.machine.runtime.core, &self.machine.store);
        let written = Name::of(&core.symbols, core[store.variable_of(name)].name);
        let suffix = store.suffix_of(name);
        if suffix == 0 || written.is_private || core.dialect == Dialect::JavaScripty {
            return written;
        }
        let mut text = format!("{}__{suffix}", written.text);
        while core.symbols.find(&text).is_some() {
            text.push('_');
        }
        text.as_str().into()
    }

    /// A closure of a recursive group is shown as the group, with its own name for the body.
    pub(super) fn closure(&mut self, closure: Value) -> Option<Term> {
        let (core, site) = (self.machine.runtime.core, SiteId::of(&self.machine.runtime.heap, closure));
        if let Some(&global) = self.memory.library.get(&site) {
            return Some(Term::leaf(TermKind::Global(Name::of(&core.symbols, core[global].name))));
        }
        let group = self.machine.child(closure, STAMP);
        if !group.is(Tag::Vector) {
            return self.term(self.machine.child(closure, FUNCTION));
        }
        self.open_groups.insert(group);
        let members = self.machine.runtime.heap.fields(group).iter();
        let functions: Vec<Value> = members.map(|&member| self.machine.child(member, FUNCTION)).collect();
        let mut children = self.terms(&functions)?;
        children.extend(self.member_of_open_group(closure));
        self.open_groups.remove(&group);
        Some(Term::like(core, self.expr(SiteId::of(&self.machine.runtime.heap, group)), children))
    }

    /// Inside its own group, a closure goes by its variable.
    pub(super) fn member_of_open_group(&self, word: Value) -> Option<Term> {
        let (core, heap) = (self.machine.runtime.core, &self.machine.runtime.heap);
        let group =
            word.is(Tag::Closure).then(|| heap.field(word, STAMP)).filter(|it| self.open_groups.contains(it))?;
        let position = heap.fields(group).iter().position(|&member| member == word)?;
        let variable = self.expr(SiteId::of(heap, group)).binders_over(0)[position];
        Some(Term::leaf(TermKind::Local(Name::of(&core.symbols, core[variable].name))))
    }

    fn expr(&self, site: SiteId) -> &'r Expr<'r> {
        self.machine.runtime.core.expr(self.machine.code.origins[site.index()])
    }
}
