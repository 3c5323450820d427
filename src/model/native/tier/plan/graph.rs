//! The actions of a unit, in the order in which they are emitted, with small callees inlined.
//!
//! An inlined function keeps its frame, at a fixed distance from the unit's own. So an exit within it has only to store
//! what is in the processor's registers, and the interpreter finds every link where a real call would have left it.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::flow::{body_around, successors};
use super::{Flow, Scene};
use crate::model::closure::action::{Action, Address, Register};
use crate::model::native::tier::context::SPARE_SLOTS;

/// Sizes in actions. A unit is cut off at the first; in a body larger than the second, what has never run is left out.
const LARGEST_UNIT: usize = 1200;
const LARGEST_WHOLE_BODY: usize = 64;
/// Of a callee that is inlined, if it makes no call and if it does; and of all that a unit inlines.
const LARGEST_LEAF: usize = 64;
const LARGEST_CALLER: usize = 32;
const INLINING_BUDGET: usize = 240;
const DEEPEST_INLINING: usize = 4;
/// A call is not inlined if it runs once in so many entries of the unit.
const RAREST_CALL: u16 = 5;

/// An action, in one of the unit's frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in super::super) struct Place {
    frame: u32,
    pub(in super::super) address: Address,
}

impl Place {
    /// Another action in the same frame.
    pub(in super::super) fn at(self, address: Address) -> Place {
        Place { address, ..self }
    }

    pub(in super::super) fn next(self) -> Place {
        self.at(self.address.next())
    }
}

#[derive(Clone, Copy)]
struct Frame {
    /// In slots, from the unit's own frame.
    offset: usize,
    function: Address,
    returns_to: Option<Place>,
}

pub(in super::super) struct Graph {
    /// In reverse postorder: only the edge that closes a loop goes backwards.
    pub(in super::super) places: Vec<Place>,
    positions: FxHashMap<Place, usize>,
    heads: FxHashSet<Place>,
    frames: Vec<Frame>,
    /// For each call that is inlined, where it goes.
    callees: FxHashMap<Place, Place>,
    budget: usize,
}

impl Graph {
    pub(in super::super) fn new(scene: &Scene, flow: &mut Flow, root: Address) -> Graph {
        flow.analyse(scene.code, root);
        let frames = vec![Frame { offset: 0, function: root, returns_to: None }];
        let (positions, heads, callees) = Default::default();
        let mut graph = Graph { places: Vec::new(), positions, heads, frames, callees, budget: INLINING_BUDGET };
        let is_pruned = body_around(scene.code, root).len() > LARGEST_WHOLE_BODY && !scene.is_eager;

        // A place maps to whether the search is still below it.
        let root = Place { frame: 0, address: root };
        let mut is_open = FxHashMap::from_iter([(root, true)]);
        let mut path = vec![(root, graph.explore(scene, flow, root))];
        while let Some((place, unexplored)) = path.last_mut() {
            let Some(next) = unexplored.pop() else {
                is_open.insert(*place, false);
                graph.places.extend(path.pop().map(|(place, _)| place));
                continue;
            };
            let is_branch = matches!(scene.action(place.address), Action::Branch { .. });
            match is_open.get(&next) {
                Some(true) => _ = graph.heads.insert(next),
                Some(false) => {}
                None if is_open.len() >= LARGEST_UNIT => {}
                None if is_pruned && is_branch && !scene.is_cautious && !scene.profile.has_run(next.address) => {}
                None => {
                    is_open.insert(next, true);
                    path.push((next, graph.explore(scene, flow, next)));
                }
            }
        }
        graph.places.reverse();
        graph.positions = graph.places.iter().copied().zip(0..).collect();
        graph
    }

    /// Where control goes from `place`, once it is decided whether to inline there.
    fn explore(&mut self, scene: &Scene, flow: &mut Flow, place: Place) -> SmallVec<[Place; 3]> {
        let action = scene.action(place.address);
        let callee = match *action {
            Action::CallKnown { base, target } => Some((target, Some(base))),
            Action::Loop { target } if flow.inputs(target).is_some() => Some((target, None)),
            Action::Call { base, argument_count, .. } => {
                scene.only_callee(place.address, argument_count as usize).map(|(label, _)| (label.next(), base))
            }
            _ => None,
        };
        let mut places: SmallVec<[Place; 3]> = match action {
            Action::Loop { .. } if callee.is_some() => smallvec![],
            _ => successors(action, place.address).into_iter().map(|address| place.at(address)).collect(),
        };
        if places.is_empty() {
            places.extend(self.returns_to(place));
        }
        if let Some(inlined) = callee.and_then(|(start, base)| self.inline(scene, flow, place, start, base)) {
            self.callees.insert(place, inlined);
            places.insert(0, inlined);
        }
        places
    }

    fn inline(
        &mut self,
        scene: &Scene,
        flow: &mut Flow,
        call: Place,
        start: Address,
        base: Option<Register>,
    ) -> Option<Place> {
        let frame = self.frames[call.frame as usize];
        if base.is_none() && (start == frame.function || self.callees.values().any(|&it| it == call.at(start))) {
            return Some(call.at(start));
        }
        let body = body_around(scene.code, start);
        let actions =
            Some(&scene.code.actions[body]).filter(|actions| actions.len() <= self.budget.min(LARGEST_LEAF))?;
        let is_call = |action: &Action| matches!(action, Action::CallKnown { .. } | Action::Apply { .. });
        let is_large = actions.len() > LARGEST_CALLER && actions.iter().any(is_call);
        let offset = frame.offset + base.map_or(0, Register::index);
        let callers = || std::iter::successors(Some(call), |&place| self.returns_to(place));
        let is_frequent = scene.profile.runs(call.address) > scene.profile.runs(self.frames[0].function) / RAREST_CALL;
        if is_large
            || !(scene.is_eager || is_frequent)
            || offset > SPARE_SLOTS / 2
            || !actions.iter().all(may_be_inlined)
            || callers().count() > DEEPEST_INLINING
            || callers().any(|caller| body_around(scene.code, caller.address).contains(&start.index()))
        {
            return None;
        }
        self.budget -= actions.len();
        flow.analyse(scene.code, start);
        if base.is_none() {
            return Some(call.at(start));
        }
        self.frames.push(Frame { offset, function: start, returns_to: Some(call.next()) });
        Some(Place { frame: self.frames.len() as u32 - 1, address: start })
    }

    /// It is `None` for a place that the unit leaves out.
    pub(in super::super) fn position(&self, place: Place) -> Option<usize> {
        self.positions.get(&place).copied()
    }

    pub(in super::super) fn is_head_of_loop(&self, place: Place) -> bool {
        self.heads.contains(&place)
    }

    pub(in super::super) fn offset(&self, place: Place) -> usize {
        self.frames[place.frame as usize].offset
    }

    /// It is `None` in the unit's own frame.
    pub(in super::super) fn returns_to(&self, place: Place) -> Option<Place> {
        self.frames[place.frame as usize].returns_to
    }

    pub(in super::super) fn inlined_at(&self, call: Place) -> Option<Place> {
        self.callees.get(&call).copied()
    }
}

fn may_be_inlined(action: &Action) -> bool {
    matches!(action, Action::Entry { .. })
        || action.is_transfer()
        || !(action.begins_handling() || action.leaves_frames())
}
