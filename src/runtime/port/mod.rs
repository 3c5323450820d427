//! Scheme's ports. A port is a buffer of bytes, with a stream outside the heap behind it if it needs one.
//!
//! All that a program can tell about a port is in the port's fields, so `nd-and` undoes reading and writing as it
//! undoes any other change. The buffer of a textual port is always valid UTF-8.

mod input;
mod output;
mod standard_input;
mod streams;

pub(crate) use input::starts_character;
pub use standard_input::StandardInput;
pub(super) use streams::Streams;

use super::{Heap, Runtime, Tag, Value};
use crate::syntax::Result;

/// A [`Tag::Port`] object, valid until the next collection.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Port(pub(crate) Value);

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Direction {
    Input,
    Output,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Text,
    Bytes,
}

/// The ports that a program uses when it names none.
#[derive(Clone, Copy)]
pub(crate) enum Current {
    Input,
    Output,
    Error,
}

#[derive(Clone, Copy)]
pub(crate) enum Field {
    IsOpen,
    /// A bytevector. What waits to be read, or has been written, lies from `Start` up to `End`.
    Buffer,
    Start,
    End,
    /// The number of a stream, or `#f` if the buffer is all there is.
    Stream,
    /// How many bytes have been taken from the stream.
    Taken,
    /// Whether `read` has met `#!fold-case`.
    FoldsCase,
}

impl Port {
    /// An open port that holds `bytes`.
    pub(crate) fn in_memory(heap: &mut Heap, direction: Direction, content: Content, bytes: &[u8]) -> Port {
        let (buffer, end) = (heap.bytevector(bytes), Value::count(bytes.len()));
        let fields = [Value::TRUE, buffer, Value::ZERO, end, Value::FALSE, Value::ZERO, Value::FALSE];
        Port(heap.object(Tag::Port, Port::label(direction, content), &fields))
    }

    #[inline]
    pub(crate) fn label(direction: Direction, content: Content) -> u32 {
        direction as u32 | (content as u32) << 1
    }

    /// Whether the value, which may be anything, is an open port of this kind.
    #[inline(always)]
    pub(crate) fn is_open_as(self, heap: &Heap, direction: Direction, content: Content) -> bool {
        self.0.is(Tag::Port)
            && heap.label_and_field(self.0, Field::IsOpen as usize) == (Port::label(direction, content), Value::TRUE)
    }

    fn on_stream(heap: &mut Heap, direction: Direction, content: Content, stream: usize) -> Port {
        let port = Port::in_memory(heap, direction, content, &[]);
        heap.set_field_for_good(port.0, Field::Stream as usize, Value::count(stream));
        port
    }

    #[inline]
    pub(crate) fn direction(self, heap: &Heap) -> Direction {
        if heap.label(self.0) & 1 == 0 { Direction::Input } else { Direction::Output }
    }

    #[inline]
    pub(crate) fn content(self, heap: &Heap) -> Content {
        if heap.label(self.0) & 2 == 0 { Content::Text } else { Content::Bytes }
    }

    pub(crate) fn kind_name(direction: Direction, content: Content) -> &'static str {
        [["textual input port", "binary input port"], ["textual output port", "binary output port"]][direction as usize]
            [content as usize]
    }

    #[inline]
    pub(crate) fn is_open(self, heap: &Heap) -> bool {
        self.get(heap, Field::IsOpen) == Value::TRUE
    }

    pub(crate) fn is_in_memory(self, heap: &Heap) -> bool {
        self.stream(heap).is_none()
    }

    pub(crate) fn folds_case(self, heap: &Heap) -> bool {
        self.get(heap, Field::FoldsCase) == Value::TRUE
    }

    pub(crate) fn set_folds_case(self, heap: &mut Heap, folds: bool) {
        self.set(heap, Field::FoldsCase, Value::boolean(folds));
    }

    /// What waits in an input port's buffer, or all that an output port in memory has been given.
    #[inline(always)]
    pub(crate) fn buffered(self, heap: &Heap) -> &[u8] {
        let [_, buffer, start, end] = heap.first_fields(self.0);
        &heap.bytes_of(buffer)[start.as_count()..end.as_count()]
    }

    #[inline]
    fn stream(self, heap: &Heap) -> Option<usize> {
        self.get(heap, Field::Stream).as_small_integer().map(|stream| stream as usize)
    }

    #[inline]
    fn get(self, heap: &Heap, field: Field) -> Value {
        heap.field(self.0, field as usize)
    }

    #[inline]
    fn set(self, heap: &mut Heap, field: Field, value: Value) {
        heap.set_field(self.0, field as usize, value);
    }
}

impl Runtime<'_> {
    pub(crate) fn current_port(&mut self, which: Current) -> Port {
        let ports = self.current_ports();
        Port(self.heap.field(ports, which as usize))
    }

    pub(crate) fn set_current_port(&mut self, which: Current, port: Port) {
        let ports = self.current_ports();
        self.heap.set_field(ports, which as usize, port.0);
    }

    /// A vector, made when first asked for, so that a program without ports pays nothing.
    fn current_ports(&mut self) -> Value {
        if self.streams.current_ports == Value::FALSE {
            let standard = [Direction::Input, Direction::Output, Direction::Output];
            let ports: [Value; 3] = std::array::from_fn(|stream| {
                Port::on_stream(&mut self.heap, standard[stream], Content::Text, stream).0
            });
            self.streams.current_ports = self.heap.object(Tag::Vector, 0, &ports);
        }
        self.streams.current_ports
    }

    /// Closing twice does nothing.
    pub(crate) fn close_port(&mut self, port: Port) -> Result<()> {
        if !port.is_open(&self.heap) {
            return Ok(());
        }
        port.set(&mut self.heap, Field::IsOpen, Value::FALSE);
        port.stream(&self.heap).map_or(Ok(()), |stream| self.close_stream(stream))
    }

    /// Adds to the end of a port's buffer. Bytes before the end never change, so moving the end back undoes this.
    fn extend_buffer(&mut self, port: Port, bytes: &[u8]) -> Result<()> {
        let (mut buffer, mut end) = (port.get(&self.heap, Field::Buffer), port.get(&self.heap, Field::End).as_count());
        if end + bytes.len() > self.heap.bytes_of(buffer).len() {
            end = port.buffered(&self.heap).len();
            let capacity = (2 * end).max(end + bytes.len()).max(64);
            self.make_room(capacity + end)?;
            let kept = port.buffered(&self.heap).to_vec();
            buffer = self.heap.zeroed_bytevector(capacity);
            self.heap.unseen_bytes(buffer)[..end].copy_from_slice(&kept);
            port.set(&mut self.heap, Field::Buffer, buffer);
            port.set(&mut self.heap, Field::Start, Value::ZERO);
        }
        self.heap.unseen_bytes(buffer)[end..][..bytes.len()].copy_from_slice(bytes);
        port.set(&mut self.heap, Field::End, Value::count(end + bytes.len()));
        self.run.meter.work(bytes.len() / 8)
    }
}
