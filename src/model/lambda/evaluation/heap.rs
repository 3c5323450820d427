//! The evaluator's values and environments, and their copying collector.

use crate::syntax::lambda::{Level, NodeId};
use crate::syntax::{Symbol, index_type};

index_type! {
    /// A cell's place in the [`Heap`].
    CellId
}

impl CellId {
    /// The environment with no frames.
    pub(super) const EMPTY: CellId = CellId(0);
}

#[derive(Clone, Copy)]
pub(super) enum Cell {
    /// An argument that has not been needed yet.
    Thunk {
        code: NodeId,
        environment: CellId,
    },
    /// A thunk that is being evaluated. It has let go of its environment.
    Running,
    /// A thunk whose value is that of another.
    Same(CellId),
    Closure {
        body: NodeId,
        environment: CellId,
    },
    /// The variable of a lambda in the normal form.
    Bound(Level),
    Free(Symbol),
    /// A variable, or another stuck application, applied to an argument.
    Stuck {
        function: CellId,
        argument: CellId,
    },
    /// An environment: the value of index 0, and the environment of the rest.
    Frame {
        value: CellId,
        outer: CellId,
    },
    /// What a collection leaves behind.
    Moved(CellId),
}

pub(super) struct Heap {
    cells: Vec<Cell>,
    /// Empty, and kept for the next collection to copy from.
    spare: Vec<Cell>,
}

impl Heap {
    pub(super) fn new() -> Heap {
        Heap { cells: vec![Cell::Running], spare: Vec::new() }
    }

    #[inline]
    pub(super) fn add(&mut self, cell: Cell) -> CellId {
        let place = CellId::new(self.cells.len());
        self.cells.push(cell);
        place
    }

    #[inline]
    pub(super) fn get(&self, cell: CellId) -> Cell {
        self.cells[cell.index()]
    }

    #[inline]
    pub(super) fn set(&mut self, place: CellId, cell: Cell) {
        self.cells[place.index()] = cell;
    }

    pub(super) fn len(&self) -> usize {
        self.cells.len()
    }

    /// With the room that a collection needs.
    pub(super) fn bytes(&self) -> usize {
        2 * size_of_val(&self.cells[..])
    }

    /// Copies what `roots` reach, breadth first, so that the copies themselves are the queue.
    pub(super) fn collect<'a>(&mut self, roots: impl Iterator<Item = &'a mut CellId>) {
        std::mem::swap(&mut self.cells, &mut self.spare);
        self.cells.push(Cell::Running);
        self.spare[CellId::EMPTY.index()] = Cell::Moved(CellId::EMPTY);
        for root in roots {
            *root = self.copy(*root);
        }
        let mut scanned = 0;
        while let Some(&cell) = self.cells.get(scanned) {
            self.cells[scanned] = match cell {
                Cell::Thunk { code, environment } => Cell::Thunk { code, environment: self.copy(environment) },
                Cell::Same(other) => Cell::Same(self.copy(other)),
                Cell::Closure { body, environment } => Cell::Closure { body, environment: self.copy(environment) },
                Cell::Stuck { function, argument } => {
                    Cell::Stuck { function: self.copy(function), argument: self.copy(argument) }
                }
                Cell::Frame { value, outer } => Cell::Frame { value: self.copy(value), outer: self.copy(outer) },
                Cell::Running | Cell::Bound(_) | Cell::Free(_) | Cell::Moved(_) => cell,
            };
            scanned += 1;
        }
        self.spare.clear();
    }

    #[inline]
    fn copy(&mut self, old: CellId) -> CellId {
        match self.spare[old.index()] {
            Cell::Moved(new) => new,
            cell => {
                let new = self.add(cell);
                self.spare[old.index()] = Cell::Moved(new);
                new
            }
        }
    }
}
