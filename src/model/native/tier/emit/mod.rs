//! From a graph of actions to Cranelift's IR.
//!
//! The emitter walks the graph with a picture of the frame: what is known of each register, and whether its value is
//! in a machine register. A test of a type is made once along a path, and floats stay unboxed until they are stored.

mod actions;
mod arithmetic;
mod arrays;
mod bits;
mod callees;
mod calls;
mod comparisons;
mod exits;
mod heap;
mod ir;
mod joins;
mod lists;
mod numbers;
mod objects;
mod ports;
mod primitives;
mod slots;
mod strings;
mod thunks;
mod unary;
mod whole;
mod wide;

use cranelift_codegen::ir::{Block, Function, InstBuilder};
use rustc_hash::FxHashMap;

use self::exits::OnMiss;
use self::ir::Ir;
use self::joins::{Edge, Loops};
pub(super) use self::objects::FieldRows;
use self::slots::{Slot, State};
use super::context::{ARGUMENT_REGISTERS, Reason, SPARE_SLOTS};
use super::plan::{Flow, Graph, Known, Place, Scene};
use super::units::UnitId;
use crate::model::closure::action::Register;

/// After this many passes, loops assume nothing.
const MOST_PASSES: usize = 6;

struct Emitter<'e> {
    scene: &'e Scene<'e>,
    flow: &'e Flow,
    graph: &'e Graph,
    field_rows: &'e mut FieldRows,
    loops: &'e mut Loops,
    ir: Ir,

    /// The action being emitted, and the picture of the frame at the end of the open block.
    place: Place,
    state: State,
    on_miss: OnMiss,
    /// The edges that have reached each place ahead, by its position.
    waiting: FxHashMap<usize, Vec<Edge>>,
    /// Where every exit ends.
    leave: Option<Block>,
    makes_calls: bool,
}

/// A loop's head is emitted before the edges that come back to it. So each pass assumes what the passes before saw
/// there, and the last is the one whose assumptions hold.
pub(super) fn unit(scene: &Scene, flow: &Flow, graph: &Graph, field_rows: &mut FieldRows, unit: UnitId) -> Function {
    let mut loops = Loops::default();
    for pass in 1.. {
        loops.begin_pass(pass >= MOST_PASSES);
        let (root, loops) = (graph.places[0], &mut loops);
        let (ir, parameters) = Ir::new(flow.inputs(root.address).unwrap_or(0).min(ARGUMENT_REGISTERS));
        let mut emitter = Emitter {
            scene,
            flow,
            graph,
            field_rows,
            loops,
            ir,
            place: root,
            state: State::new(parameters[0]),
            on_miss: OnMiss::Exit(Reason::Miss),
            waiting: FxHashMap::default(),
            leave: None,
            makes_calls: false,
        };
        for (position, &bits) in parameters[1..].iter().enumerate() {
            emitter.set(Register::FIRST_ARGUMENT.plus(position), Slot::new(Known::Nothing, bits));
        }
        emitter.emit_all(unit);
        if emitter.loops.are_settled {
            return emitter.ir.function;
        }
    }
    unreachable!("loops that assume nothing are settled")
}

impl Emitter<'_> {
    fn emit_all(&mut self, unit: UnitId) {
        let (entry, at_entry, start) = (self.ir.block, self.state.clone(), self.ir.new_block());
        self.ir.block = start;
        self.waiting.insert(0, vec![Edge { block: start, state: self.state.clone() }]);
        for (position, &place) in self.graph.places.iter().enumerate() {
            self.place = place;
            if let Some(edges) = self.waiting.remove(&position) {
                self.join(edges);
                self.action();
            }
        }
        // Only now is it known whether the unit is a leaf, which may do without a poll.
        (self.ir.block, self.state, self.place) = (entry, at_entry, self.graph.places[0]);
        let extent = |&place: &Place| self.graph.offset(place) + self.first_free(place);
        if self.makes_calls || self.graph.places.iter().map(extent).any(|slots| slots + 2 > SPARE_SLOTS / 2) {
            self.poll(true);
        }
        self.ir.ins().jump(start, &[]);
        self.finish_exits(unit);
    }

    fn first_free(&self, place: Place) -> usize {
        self.scene.code.sites[place.address.index()].first_free.index()
    }

    fn is_exact(&self) -> bool {
        self.scene.core.dialect.has_exact_numbers()
    }
}
