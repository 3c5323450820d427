//! Orders a body's definitions so that as few as possible need assignment.
//!
//! Making a function has no effect, so it can move. Everything else keeps its order. A value is bound by a plain `let`
//! unless its own or an earlier statement can reach it, directly or through functions.

use crate::syntax::{Expr, Kind, Tables, VariableId};

/// A lowered statement of a body.
pub(super) struct Item<'a> {
    pub(super) variable: Option<VariableId>,
    pub(super) value: &'a Expr<'a>,
    /// The positions of the definitions that it mentions.
    pub(super) mentions: Vec<usize>,
}

/// Each list has an entry for each item.
pub(super) struct Schedule {
    /// Whether it defines a function, under a name that is never assigned.
    pub(super) is_function: Vec<bool>,
    /// Whether its variable must exist before its value does.
    pub(super) is_needed_early: Vec<bool>,
    /// The functions that are bound together just before it.
    pub(super) functions_before: Vec<Vec<usize>>,
}

impl Schedule {
    pub(super) fn new(items: &[Item], tables: &Tables) -> Schedule {
        let is_function = |item: &Item| {
            matches!(item.value.kind, Kind::Function(_))
                && item.variable.is_some_and(|variable| !tables.variables[variable.index()].is_assigned)
        };
        let mut schedule = Schedule {
            is_function: items.iter().map(is_function).collect(),
            is_needed_early: vec![false; items.len()],
            functions_before: vec![Vec::new(); items.len()],
        };
        schedule.find_early_needs(items);
        schedule.place_functions(items);
        schedule
    }

    fn find_early_needs(&mut self, items: &[Item]) {
        let mut is_followed = vec![false; items.len()];
        let mut pending: Vec<usize> = Vec::new();
        for position in (0..items.len()).filter(|&position| !self.is_function[position]) {
            pending.extend(&items[position].mentions);
            while let Some(reached) = pending.pop() {
                if !self.is_function[reached] {
                    self.is_needed_early[reached] |= reached >= position;
                } else if !std::mem::replace(&mut is_followed[reached], true) {
                    pending.extend(&items[reached].mentions);
                }
            }
        }
    }

    /// A function comes straight after the last `let` that it can reach, or else first.
    fn place_functions(&mut self, items: &[Item]) {
        let functions = || (0..items.len()).filter(|&position| self.is_function[position]);
        let mut mentioners = vec![Vec::new(); items.len()];
        for function in functions() {
            items[function].mentions.iter().for_each(|&mentioned| mentioners[mentioned].push(function));
        }
        let mut places = vec![0; items.len()];
        for bound in (0..items.len()).rev().filter(|&item| !self.is_function[item] && !self.is_needed_early[item]) {
            let mut pending = std::mem::take(&mut mentioners[bound]);
            while let Some(function) = pending.pop() {
                if places[function] == 0 {
                    places[function] = bound + 1;
                    pending.append(&mut mentioners[function]);
                }
            }
        }
        for function in functions() {
            self.functions_before[places[function]].push(function);
        }
    }
}
