//! What is substituted for a variable: a value, the argument itself by name, a thunk by need, or a location.

use super::code::{RESULT, Rule, SUSPENDED, SiteId, is_value};
use super::objects::suspend;
use super::observer::{Observer, Reduction};
use super::reducer::{Reducer, Waiting, Wanted};
use super::store::Store;
use crate::runtime::{Tag, Value};
use crate::syntax::{Pass, Result};

impl<S: Store, O: Observer> Reducer<'_, S, O> {
    /// Pushes what stands for a variable when `argument` is passed to it, unless that must be waited for.
    #[inline(always)]
    pub(super) fn pass(&mut self, pass: Pass, argument: Value) -> Result<bool> {
        let passed = match pass {
            Pass::Value => self.at_once(argument)?,
            Pass::Name => Some(argument),
            Pass::Need => Some(self.put_off(argument)),
        };
        Ok(passed.map(|passed| self.values.push(passed)).is_some())
    }

    /// A thunk for `argument`. A value needs none, and a thunk is handed on, so that a recursion builds no chain.
    fn put_off(&mut self, argument: Value) -> Value {
        if is_value(argument) {
            return argument;
        }
        match self.code[self.site_of(argument)].rule {
            Rule::Demand => self.child(argument, 0),
            _ => suspend(&mut self.runtime.heap, Tag::Thunk, argument),
        }
    }

    /// Goes on with the content of a location, which is an argument as it was passed until it is assigned.
    pub(super) fn read(&mut self, site: SiteId, content: Value) -> Result<Value> {
        self.observer.reduce(Reduction::Plain, self.waiting.len());
        self.demand(site, content)
    }

    #[inline(always)]
    pub(super) fn demand(&mut self, site: SiteId, passed: Value) -> Result<Value> {
        if passed.is(Tag::Thunk) { self.force(site, passed) } else { Ok(passed) }
    }

    pub(super) fn force_promise(&mut self, force: Waiting, promise: Value) -> Result<Value> {
        self.values.truncate(force.base as usize);
        self.observer.reduce(Reduction::Plain, self.waiting.len());
        self.force(force.site, promise)
    }

    fn force(&mut self, site: SiteId, suspended: Value) -> Result<Value> {
        match self.child(suspended, RESULT) {
            Value::UNASSIGNED => {
                let forced = self.open(site, suspended, Wanted::Forced);
                self.wait(forced, self.child(suspended, SUSPENDED))
            }
            result => Ok(result),
        }
    }

    /// Keeps the first result to arrive, and lets go of the term so that a stream does not leak.
    pub(super) fn remember(&mut self, value: Value) -> Result<Value> {
        let suspended = self.values.pop();
        if self.child(suspended, RESULT) == Value::UNASSIGNED {
            self.runtime.heap.set_field(suspended, RESULT, value);
            self.runtime.heap.set_field(suspended, SUSPENDED, Value::UNSPECIFIED);
        }
        self.reduced(Reduction::Remember, self.child(suspended, RESULT))
    }
}
