//! Where paths meet. The pictures of the frame that arrive are merged, and each path is made to fit the result.

use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Block, BlockArg, InstBuilder};
use rustc_hash::FxHashMap;

use super::Emitter;
use super::exits::OnMiss;
use super::ir::Ssa;
use super::slots::{Slot, State};
use crate::model::closure::action::{Action, Condition, Operand, Register};
use crate::model::native::tier::context::Reason;
use crate::model::native::tier::plan::{Known, Place};
use crate::runtime::{Tag, Value};

/// A path whose block is still open.
pub(super) struct Edge {
    pub(super) block: Block,
    pub(super) state: State,
}

/// How one register is held at a join.
#[derive(Clone, Copy)]
struct Held {
    index: usize,
    known: Known,
    is_loaded: bool,
    is_unboxed: bool,
    is_stored: bool,
}

enum Form {
    Bits,
    Float,
    Whole,
}

type Shape = Vec<Held>;

#[derive(Default)]
pub(super) struct Loops {
    /// For each head: the merged pictures of all the edges that have come back to it, in any pass.
    returning: FxHashMap<Place, Shape>,
    /// The heads that this pass has emitted.
    open: FxHashMap<Place, (Block, Shape)>,
    assume_nothing: bool,
    pub(super) are_settled: bool,
}

impl Loops {
    pub(super) fn begin_pass(&mut self, assume_nothing: bool) {
        self.open.clear();
        (self.assume_nothing, self.are_settled) = (assume_nothing, true);
    }
}

impl Held {
    fn of(index: usize, slot: Slot) -> Held {
        let is_unboxed = slot.float.is_some() || slot.known == Known::WholeFloat;
        Held { index, known: slot.known, is_loaded: slot.is_loaded(), is_unboxed, is_stored: slot.is_stored }
    }

    /// The form of the join's parameter for it, if there is one.
    fn parameter(&self) -> Option<Form> {
        match self.known {
            Known::Constant(_) => None,
            _ if self.is_stored && !self.is_loaded => None,
            Known::WholeFloat => Some(Form::Whole),
            known if self.is_unboxed && known.class() == Known::Float => Some(Form::Float),
            _ => Some(Form::Bits),
        }
    }
}

fn shape_of(state: &State) -> Shape {
    state.slots.iter().map(|&(index, slot)| Held::of(index, slot)).collect()
}

/// Each register of either shape, as the one has it and as the other does.
fn side_by_side(one: &Shape, other: &Shape) -> Vec<[Held; 2]> {
    let find = |shape: &Shape, index| shape.iter().copied().find(|held| held.index == index);
    let indices = one.iter().chain(other.iter().filter(|held| find(one, held.index).is_none())).map(|held| held.index);
    let unlisted = |index| Held::of(index, Slot::in_memory(Known::Nothing));
    indices.map(|index| [one, other].map(|shape| find(shape, index).unwrap_or(unlisted(index)))).collect()
}

/// A value that only one path has loaded stays loaded in a loop, whose other paths are taken to be rare.
fn merge(one: &Shape, other: &Shape, is_loop: bool) -> Shape {
    let merge = |[one, other]: [Held; 2]| Held {
        index: one.index,
        known: one.known.or(other.known),
        is_loaded: if is_loop { one.is_loaded || other.is_loaded } else { one.is_loaded && other.is_loaded },
        is_unboxed: one.is_unboxed || other.is_unboxed,
        is_stored: one.is_stored && other.is_stored,
    };
    side_by_side(one, other).into_iter().map(merge).collect()
}

impl Emitter<'_> {
    /// Ends the open block with a jump to `place`.
    pub(super) fn go_to(&mut self, place: Place) -> Option<()> {
        let place = self.past_known_test(place);
        self.drop_dead(place);
        self.state.exit = None;
        match (self.graph.position(place), self.loops.open.get(&place).cloned()) {
            (_, Some((head, shape))) => self.close_loop(place, head, &shape),
            (position @ Some(ahead), _) if position > self.graph.position(self.place) => {
                let edge = Edge { block: self.ir.block, state: self.state.clone() };
                self.waiting.entry(ahead).or_default().push(edge);
            }
            _ => self.exit_at(place, Reason::Miss),
        }
        Some(())
    }

    /// Jump threading: an edge that brings a constant to a test goes straight to its outcome, and no join forgets it.
    fn past_known_test(&self, place: Place) -> Place {
        let &Action::Branch { condition: Condition::IsTrue(tested), jumps_if, target } =
            self.scene.action(place.address)
        else {
            return place;
        };
        let holds = match self.state.get(self.graph.offset(place) + tested.index()).known {
            Known::Constant(value) if value.is_boolean() => value == Value::TRUE,
            known if known.class() == Known::tag(Tag::Pair) && !self.scene.core.dialect.converts_tests() => true,
            _ => return place,
        };
        let outcome = if holds == jumps_if { place.at(target) } else { place.next() };
        let is_ahead = |place| self.graph.position(place) > self.graph.position(self.place);
        if is_ahead(place) && is_ahead(outcome) && !self.graph.is_head_of_loop(place) { outcome } else { place }
    }

    /// Goes on from the edges that have reached the current place.
    pub(super) fn join(&mut self, mut edges: Vec<Edge>) {
        if edges.len() == 1
            && let Some(edge) = edges.pop()
        {
            (self.ir.block, self.state) = (edge.block, edge.state);
        } else {
            let shapes = edges.iter().map(|edge| shape_of(&edge.state));
            let shape = shapes.reduce(|one, other| merge(&one, &other, false)).unwrap_or_default();
            let layout = &self.ir.function.layout;
            self.ir.block = edges.iter().find(|edge| !layout.is_cold(edge.block)).unwrap_or(&edges[0]).block;
            let block = self.ir.new_block();
            for edge in edges {
                (self.ir.block, self.state) = (edge.block, edge.state);
                self.jump_as(block, &shape);
            }
            self.begin_as(block, &shape);
        }
        self.drop_dead(self.place);
        self.limit_slots();
        if self.graph.is_head_of_loop(self.place) {
            self.begin_loop();
        }
    }

    /// A type that every turn of the loop ends with is tested once, on the way in.
    fn begin_loop(&mut self) {
        let returning = self.loops.returning.get(&self.place).cloned();
        let mut shape = Shape::new();
        for [entering, back] in side_by_side(&shape_of(&self.state), returning.as_ref().unwrap_or(&Shape::new())) {
            let known = match entering.known {
                _ if self.loops.assume_nothing => Known::Nothing,
                known if returning.is_none() => known,
                _ => self.assume(back.index, back.known).or(back.known),
            };
            // In memory a whole float would have to be converted both ways, so the first pass tries it in a register.
            let is_kept = returning.is_none() && known == Known::WholeFloat;
            shape.push(Held { known, ..if is_kept { entering } else { back } });
        }
        let head = self.ir.new_block();
        self.jump_as(head, &shape);
        self.begin_as(head, &shape);
        self.loops.open.insert(self.place, (head, shape));
    }

    /// Guards that a register has the type that it has after each turn, if that is worth a try, and gives what is then
    /// known of it.
    fn assume(&mut self, index: usize, after_turn: Known) -> Known {
        let (entering, class) = (self.state.get(index).known, after_turn.class());
        let register = index.checked_sub(self.graph.offset(self.place)).filter(|_| !self.scene.is_cautious);
        let Some(register) = register else { return entering };
        let (profile, address) = (self.scene.profile, self.place.address);
        let is_lasting = [Tag::Vector, Tag::Array, Tag::String, Tag::Closure].map(Known::tag).contains(&class);
        let is_untested = matches!(entering, Known::Nothing | Known::Float | Known::RawFloat);
        let operand = Operand::Register(Register::new(register));
        self.on_miss = OnMiss::Exit(Reason::LoopMiss);
        if is_untested && after_turn == Known::WholeFloat && profile.allows(address, register, after_turn) {
            self.whole_if(operand, Self::guard_small_whole);
        } else if entering == Known::Nothing
            && (is_lasting || class == Known::Integer || class == Known::Float)
            && profile.allows(address, register, class)
        {
            self.expect(operand, class);
        }
        self.on_miss = OnMiss::Exit(Reason::Miss);
        self.state.get(index).known
    }

    fn close_loop(&mut self, place: Place, head: Block, shape: &Shape) {
        let back = shape_of(&self.state);
        let earlier = self.loops.returning.get(&place);
        let holds = side_by_side(shape, &back).iter().all(|[head, back]| head.known.or(back.known) == head.known);
        self.loops.are_settled &= holds && (earlier.is_some() || self.loops.assume_nothing);
        let merged = earlier.map_or_else(|| back.clone(), |earlier| merge(earlier, &back, true));
        self.loops.returning.insert(place, merged);
        let last = std::mem::replace(&mut self.place, place);
        self.poll(false);
        (self.place, self.state.exit) = (last, None);
        self.jump_as(head, shape);
    }

    fn jump_as(&mut self, block: Block, shape: &Shape) {
        let mut arguments = vec![self.state.frame];
        for [held, _] in side_by_side(shape, &shape_of(&self.state)) {
            let slot = self.state.get(held.index);
            if held.is_stored {
                self.store_slot(held.index, slot);
            }
            arguments.extend(held.parameter().map(|form| match form {
                Form::Bits => self.bits_of(held.index, slot),
                Form::Float => self.float_of(held.index, slot),
                Form::Whole => self.whole_of(held.index, slot),
            }));
        }
        let arguments: Vec<BlockArg> = arguments.into_iter().map(<BlockArg as From<Ssa>>::from).collect();
        self.ir.ins().jump(block, &arguments);
    }

    fn begin_as(&mut self, block: Block, shape: &Shape) {
        (self.ir.block, self.state) = (block, State::new(self.ir.parameter(block, I64)));
        for held in shape {
            let slot = match held.parameter() {
                Some(Form::Whole) => Slot::whole_float(self.ir.parameter(block, I64)),
                Some(Form::Float) => Slot::float(held.known, self.ir.parameter(block, F64)),
                Some(Form::Bits) => Slot::new(held.known, self.ir.parameter(block, I64)),
                None => Slot::in_memory(held.known),
            };
            self.state.slots.push((held.index, Slot { is_stored: held.is_stored, ..slot }));
        }
    }
}
