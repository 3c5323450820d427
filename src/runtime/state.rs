//! The state of a running core program, apart from its machine: the heap, the names and the memory limit.

use super::choice::Choice;
use super::exception::Exception;
use super::growth::Growth;
use super::port::Streams;
use super::primitive::{self, Primitive};
use super::run::ASSUMED_BYTES;
use super::{Answer, Heap, Image, Outcome, Roots, Run, Tag, Value, print};
use crate::syntax::{Core, Dialect, Error, ErrorKind, ExprId, Function, Kind, Result, Symbol, Symbols};

/// What is this small waits for the next collection to be counted, as a pair does.
const UNCHECKED_BYTES: usize = 512;
const CACHED_SPELLINGS: usize = 128;

pub(crate) struct Runtime<'r> {
    pub(crate) core: &'r Core<'r>,
    pub(crate) heap: Heap,
    pub(crate) run: Run<'r>,
    /// From a closure's label to its function's expression. Unless a machine says otherwise, they are the same.
    pub(crate) function_site: Box<dyn Fn(u32) -> ExprId + 'r>,
    pub(super) primitives: &'static [&'static Primitive],
    pub(super) choices: Vec<Choice>,
    /// How many operands of `nd-and` have begun.
    pub(super) operands_begun: usize,
    pub(super) exception: Exception,
    pub(super) streams: Streams,
    pub(super) growth: Growth,
    /// Symbols that the program made while running. Their numbers follow those of the source.
    made_symbols: Symbols,
    made_symbol_bytes: usize,
    /// A direct-mapped cache of symbols' texts, which a collection empties.
    spellings: Vec<Option<(Symbol, Value)>>,
    /// What the machine held outside the heap at the last collection.
    machine_bytes: usize,
    has_exited: bool,
    /// Whether the language's own system prints the final value. EOPL's does not.
    pub(super) shows_value: bool,
}

/// What lasts of a runtime while its program gains a piece.
pub(crate) struct Paused {
    pub(super) heap: Heap,
    choices: Vec<Choice>,
    operands_begun: usize,
    exception: Exception,
    streams: Streams,
    pub(super) growth: Growth,
    pub(super) made_symbols: Symbols,
    made_symbol_bytes: usize,
}

impl Paused {
    pub(super) fn new(heap: &Heap, run: &Run) -> Paused {
        let heap = heap.start_run(run.max_bytes(), run.options.collects_eagerly);
        let (choices, operands_begun, exception, growth, made_symbols, made_symbol_bytes) = Default::default();
        let streams = Streams::new();
        Paused { heap, choices, operands_begun, exception, streams, growth, made_symbols, made_symbol_bytes }
    }
}

impl<'r> Runtime<'r> {
    pub(crate) fn new(core: &'r Core<'r>, image: &Image, run: Run<'r>) -> Runtime<'r> {
        Runtime::resume(core, Paused::new(&image.heap, &run), run)
    }

    pub(crate) fn resume(core: &'r Core<'r>, paused: Paused, run: Run<'r>) -> Runtime<'r> {
        Runtime {
            core,
            heap: paused.heap,
            run,
            function_site: Box::new(ExprId),
            primitives: primitive::table(),
            choices: paused.choices,
            operands_begun: paused.operands_begun,
            exception: paused.exception,
            streams: paused.streams,
            growth: paused.growth,
            made_symbols: paused.made_symbols,
            made_symbol_bytes: paused.made_symbol_bytes,
            spellings: Vec::new(),
            machine_bytes: 0,
            has_exited: false,
            shows_value: true,
        }
    }

    pub(crate) fn pause(mut self) -> (Paused, Run<'r>) {
        self.run.note_peak(self.heap.bytes() + self.bytes_outside_heap());
        let Runtime {
            heap,
            run,
            choices,
            operands_begun,
            exception,
            streams,
            growth,
            made_symbols,
            made_symbol_bytes,
            ..
        } = self;
        (Paused { heap, choices, operands_begun, exception, streams, growth, made_symbols, made_symbol_bytes }, run)
    }

    /// Ends the program early and well. The machine stops as it does at a limit, which nothing catches.
    pub(crate) fn exit(&mut self) -> Error {
        self.has_exited = true;
        Error::new(ErrorKind::Limit, "the program called `exit`")
    }

    pub(crate) fn finish(mut self, result: Result<Value>) -> Outcome {
        let answer = self.conclude(result);
        self.run.finish(answer)
    }

    /// Prints the final value, if there is one and it is wanted.
    pub(crate) fn conclude(&mut self, result: Result<Value>) -> Result<Option<Answer>> {
        self.run.note_peak(self.heap.bytes() + self.machine_bytes + self.run.kept_output().len());
        let result = if self.has_exited { Ok(Value::UNSPECIFIED) } else { result };
        let written = self.finish_streams();
        result.and_then(|value| {
            written?;
            self.run.options.wants_value.then(|| self.answer(value)).transpose()
        })
    }

    fn answer(&mut self, value: Value) -> Result<Answer> {
        let shown = match self.core.dialect {
            _ if !self.shows_value => Some(String::new()),
            Dialect::Racket => Some(print::module_result(self, value)?),
            _ => None,
        };
        Ok(Answer { text: print::final_value(self, value)?, is_unspecified: value == Value::UNSPECIFIED, shown })
    }

    /// Reclaims what `roots` cannot reach, and checks the limits. Every reference outside `roots` is then stale,
    /// unless it came from the image.
    #[inline(never)]
    pub(crate) fn collect(&mut self, roots: &mut (impl Roots + ?Sized)) -> Result<()> {
        self.machine_bytes = roots.bytes();
        let outside = self.bytes_outside_heap();
        self.run.note_peak(self.heap.bytes() + outside);
        self.run.stats.collections += 1;
        self.spellings.clear();
        if !self.heap.collect(&mut (roots, &mut (&mut self.exception, &mut self.streams.current_ports)), outside) {
            return Err(self.run.out_of_memory());
        }
        if !self.heap.open_nursery() {
            return Err(self.run.refused_memory());
        }
        self.run.meter.check_clock()
    }

    /// Notes the most that the machine has held outside the heap since the last collection, for `peak_bytes`.
    pub(crate) fn note_machine_bytes(&mut self, bytes: usize) {
        self.machine_bytes = bytes;
    }

    fn bytes_outside_heap(&self) -> usize {
        let choices = size_of_val(self.choices.as_slice());
        self.machine_bytes
            + self.run.kept_output().len()
            + self.made_symbol_bytes
            + choices
            + self.streams.bytes()
            + self.growth.code_bytes
    }

    /// Fails if `bytes` more cannot fit. A primitive asks before it builds anything whose size the program chooses.
    #[inline]
    pub(crate) fn make_room(&mut self, bytes: usize) -> Result<()> {
        if bytes > UNCHECKED_BYTES {
            self.make_much_room(bytes)?;
        }
        self.run.meter.work(bytes / 8)
    }

    fn make_much_room(&mut self, bytes: usize) -> Result<()> {
        self.check_room(bytes)?;
        if bytes > ASSUMED_BYTES && !self.heap.reserve(bytes) { Err(self.run.refused_memory()) } else { Ok(()) }
    }

    /// Fails if `bytes`, which a primitive holds outside the heap, do not fit.
    pub(crate) fn check_room(&self, bytes: usize) -> Result<()> {
        if bytes.saturating_add(self.heap.live_bytes() + self.bytes_outside_heap()) > self.run.max_bytes() {
            return Err(self.run.out_of_memory());
        }
        self.run.check_system(bytes)
    }

    /// Two texts as one, in constant time.
    #[inline]
    pub(crate) fn concatenate(&mut self, left: Value, right: Value) -> Result<Value> {
        let length = self.heap.text_length(left) + self.heap.text_length(right);
        if length > u32::MAX as usize {
            let message = format!("size limit reached: a string may have {} characters", u32::MAX);
            return Err(Error::new(ErrorKind::Limit, message));
        }
        Ok(self.heap.join_texts(left, right))
    }

    /// `text` in the form that can be read unit by unit. A rope is flattened only once.
    #[inline]
    pub(crate) fn flatten(&mut self, text: Value) -> Result<Value> {
        if let Some(flat) = self.heap.already_flat(text) {
            return Ok(flat);
        }
        self.make_room(self.heap.text_length(text).saturating_mul(4))?;
        self.heap.flatten_rope(text, || self.run.meter.check_clock())
    }

    pub(crate) fn symbol_text(&self, symbol: Symbol) -> &str {
        self.core.symbols.text_or_in(&self.made_symbols, symbol)
    }

    /// Strings share their text, so a symbol's is made once between two collections.
    #[inline]
    pub(crate) fn symbol_to_string(&mut self, symbol: Symbol) -> Result<Value> {
        let text = match self.spellings.get(symbol.index() % CACHED_SPELLINGS) {
            Some(&Some((cached, text))) if cached == symbol => text,
            _ => self.spell(symbol)?,
        };
        Ok(self.heap.object(Tag::String, 0, &[text]))
    }

    #[inline(never)]
    fn spell(&mut self, symbol: Symbol) -> Result<Value> {
        let text = self.heap.text_of(self.core.symbols.text_or_in(&self.made_symbols, symbol));
        self.spellings.resize(CACHED_SPELLINGS, None);
        self.spellings[symbol.index() % CACHED_SPELLINGS] = Some((symbol, text));
        self.run.meter.work(self.heap.text_length(text)).map(|()| text)
    }

    pub(crate) fn intern(&mut self, name: &str) -> Result<Symbol> {
        if let Some(symbol) = self.core.symbols.find(name) {
            return Ok(symbol);
        }
        if self.made_symbols.find(name).is_none() {
            self.made_symbol_bytes += name.len() + 24;
            self.check_room(0)?;
        }
        Ok(Symbol::new(self.core.symbols.len() + self.made_symbols.intern(name).index()))
    }

    /// The name that a closure prints with.
    pub(crate) fn function_name(&self, closure: Value) -> Option<&'r str> {
        self.function_of(closure)?.name.map(|name| self.core.symbols.text(name))
    }

    pub(crate) fn function_of(&self, closure: Value) -> Option<&'r Function<'r>> {
        debug_assert!(closure.is(Tag::Closure));
        match self.core.expr((self.function_site)(self.heap.label(closure))).kind {
            Kind::Function(function) => Some(function),
            _ => None,
        }
    }
}
