//! The step at which each call returns: the last one whose redex lies where the call stood.

use bindery::Step;
use serde::Serialize;

/// Steps are counted from 0.
#[derive(Serialize)]
pub struct Call {
    start: usize,
    /// A call that the run ended in never returns.
    end: Option<usize>,
}

/// Where a redex lies in its term: how deep, and with how many bytes before and after it.
#[derive(Clone, Copy)]
struct Place {
    depth: usize,
    margins: Option<[usize; 2]>,
}

impl Place {
    /// Depth alone cannot tell one operand from the next. A margin may lose a parenthesis as the call is reduced.
    fn contains(self, inner: Place) -> bool {
        let fits = |([before, after], inner): ([usize; 2], [usize; 2])| inner[0] + 1 >= before && inner[1] + 1 >= after;
        inner.depth >= self.depth && self.margins.zip(inner.margins).is_none_or(fits)
    }
}

#[derive(Default)]
pub struct Calls {
    calls: Vec<Call>,
    /// The calls that have not returned, innermost last.
    running: Vec<(usize, Place)>,
    steps: usize,
    /// The length of PostFix's commands, which take the place of a term: its stack is no part of the margin.
    commands_length: Option<usize>,
}

impl Calls {
    pub fn add(&mut self, step: &Step) {
        let margins = step.before().mark().map(|mark| match self.commands_length {
            Some(length) => [0, length.saturating_sub(mark.len())],
            None => [mark.start, step.before().text().len() - mark.end],
        });
        let place = Place { depth: step.depth(), margins };
        while let Some((returned, _)) = self.running.pop_if(|(_, call)| !call.contains(place)) {
            self.calls[returned].end = Some(self.steps - 1);
        }
        if step.is_call() {
            self.running.push((self.calls.len(), place));
            self.calls.push(Call { start: self.steps, end: None });
        }
        self.steps += 1;
        self.commands_length = step.configuration().map(|configuration| configuration.commands().len());
    }

    pub fn finish(mut self, has_value: bool) -> Vec<Call> {
        for (call, _) in self.running {
            self.calls[call].end = has_value.then(|| self.steps - 1);
        }
        self.calls
    }
}
