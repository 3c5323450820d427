//! A run that can grow. For `eval` it halts with its continuation in the heap, the front end lowers one more piece, and
//! the machine starts on that piece in that continuation.

use super::{GLOBALS, Generation, Heap, Image, Paused, Roots, Run, Runtime, Tag, Value};
use crate::syntax::{ConstantId, Error, ErrorKind, Result, Symbol, Symbols};

/// About what an expression costs in the tables of a front end and a machine together.
const BYTES_PER_EXPRESSION: usize = 256;

/// What a program has asked to have evaluated.
#[derive(Clone, Copy)]
pub(crate) struct Request {
    pub(crate) expression: Value,
    pub(crate) environment: Value,
}

#[derive(Default)]
pub(super) struct Growth {
    /// Whether anyone will answer a request.
    is_served: bool,
    request: Option<Request>,
    continuation: Option<Value>,
    /// Values that the next piece mentions, each with the constant vector of one item that is to hold it.
    held: Vec<(ConstantId, Value)>,
    /// Why the request could not be lowered.
    refusal: Option<Error>,
    /// Where the words of the image that the heap has already end.
    adopted: usize,
    pub(super) code_bytes: usize,
}

impl Roots for Growth {
    fn visit(&mut self, _: Generation, visit: &mut impl FnMut(&mut Value)) {
        self.continuation.iter_mut().chain(self.held.iter_mut().map(|(_, value)| value)).for_each(visit);
    }
}

impl Runtime<'_> {
    /// The error with which to halt for `request`. The machine stops as it does at a limit, which nothing catches.
    pub(crate) fn ask_to_grow(&mut self, continuation: Value, request: Request) -> Error {
        if self.growth.is_served {
            (self.growth.continuation, self.growth.request) = (Some(continuation), Some(request));
        }
        Error::new(ErrorKind::Limit, "`eval` adds code to a program, which this view of it cannot follow")
            .with_help("`run`, `compare`, `bench` and the prompt can")
    }

    pub(crate) fn has_request(&self) -> bool {
        self.growth.request.is_some()
    }

    pub(crate) fn take_request(&mut self) -> Option<Request> {
        self.growth.request.take()
    }

    pub(crate) fn take_refusal(&mut self) -> Option<Error> {
        self.growth.refusal.take()
    }

    /// Drops what a piece that has failed was in the middle of, so that another can run.
    pub(crate) fn abandon_work(&mut self) {
        self.choices.clear();
        self.heap.end_trail();
        self.heap.expect_garbage();
    }

    /// Brings the heap up to date with `image`, and gives the continuation in which the new piece is to run.
    /// As after a collection, every reference outside `roots` is then stale.
    pub(crate) fn adopt(&mut self, image: &Image, roots: &mut impl Roots) -> Result<Option<Value>> {
        let own = &mut (&mut self.exception, &mut self.streams.current_ports);
        let adopted = self.growth.adopted;
        self.growth.adopted = self.heap.adopt(&image.heap, adopted, &mut (roots, &mut (own, &mut self.growth)));
        for (constant, value) in std::mem::take(&mut self.growth.held) {
            self.heap.set_field_for_good(image.constant(constant), 0, value);
        }
        let (continuation, room) = (self.growth.continuation.take(), self.heap.field_count(GLOBALS));
        if self.core.globals.len() > room {
            return Err(Error::new(ErrorKind::Limit, format!("size limit reached: this run may have {room} globals")));
        }
        self.growth.code_bytes = BYTES_PER_EXPRESSION * self.core.expressions.len()
            + size_of_val(&*self.core.constants)
            + 2 * image.heap.bytes();
        self.check_room(0)?;
        self.run.meter.check_clock().map(|()| continuation)
    }
}

impl Paused {
    /// The state of a program that has no piece yet.
    pub(crate) fn empty(run: &Run) -> Paused {
        let mut paused = Paused::new(&Heap::default(), run);
        paused.growth.is_served = true;
        paused
    }

    /// Moves the symbols that the program has made to the end of `symbols`, where they keep their numbers.
    pub(crate) fn hand_over_symbols(&mut self, symbols: &mut Symbols) {
        let made = std::mem::take(&mut self.made_symbols);
        (0..made.len()).for_each(|symbol| _ = symbols.intern_from(&made, Symbol::new(symbol)));
    }

    pub(crate) fn heap(&self) -> &Heap {
        &self.heap
    }

    pub(crate) fn string_units(&mut self, string: Value) -> Result<Box<[u32]>> {
        let content = self.heap.field(string, 0);
        if content.is(Tag::Vector) {
            return Ok(self.heap.fields(content).iter().map(|character| character.payload()).collect());
        }
        let flat = self.heap.already_flat(content).map_or_else(|| self.heap.flatten_rope(content, || Ok(())), Ok)?;
        Ok(self.heap.text_units(flat).collect())
    }

    /// Has the constant vector `holder` hold `value` when the next piece runs.
    pub(crate) fn hold(&mut self, holder: ConstantId, value: Value) {
        self.growth.held.push((holder, value));
    }

    pub(crate) fn refuse(&mut self, error: Error) {
        self.growth.refusal = Some(error);
    }
}
