//! Whether looking up a body's instances is worth it. A loop whose arguments never repeat makes nodes that are new
//! every time, so once too many lookups for a body have failed it does without them for a while, and then tries again.

/// A node that is looked for in vain costs about as much as this many that are found save.
const COST_OF_A_MISS: isize = 4;
/// The head start of a body's first trial and of its later ones, in instances.
const ALLOWANCE: isize = 256;
const LATER_ALLOWANCE: isize = 64;
/// How much credit a run of known instances can earn.
const MOST_CREDIT: isize = 4096;
/// Rests are counted in instances, and double while the trials between them keep failing.
const SHORTEST_REST: u32 = 256;
const LONGEST_REST: u32 = 1 << 14;

pub(super) struct Trial {
    /// Nodes found less the cost of those built, from a head start.
    credit: isize,
    nodes_in_instance: isize,
    rest_left: u32,
    next_rest: u32,
}

impl Trial {
    pub(super) fn new(nodes_in_instance: usize) -> Trial {
        let nodes_in_instance = nodes_in_instance as isize;
        Trial { credit: ALLOWANCE * nodes_in_instance, nodes_in_instance, rest_left: 0, next_rest: SHORTEST_REST }
    }

    /// Whether the next instance is to be built without looking.
    #[inline(always)]
    pub(super) fn is_resting(&mut self) -> bool {
        self.rest_left.checked_sub(1).map(|left| self.rest_left = left).is_some()
    }

    /// The cache had an instance.
    #[inline(always)]
    pub(super) fn note_hit(&mut self) {
        self.credit += self.nodes_in_instance;
    }

    /// It did not, and the table lacked so many of the nodes.
    pub(super) fn note_miss(&mut self, built: usize) {
        self.credit += self.nodes_in_instance - built as isize;
        if self.credit > MOST_CREDIT * self.nodes_in_instance {
            (self.credit, self.next_rest) = (MOST_CREDIT * self.nodes_in_instance, SHORTEST_REST);
        }
        self.credit -= COST_OF_A_MISS * built as isize;
        if self.credit < 0 {
            self.credit = LATER_ALLOWANCE * self.nodes_in_instance;
            self.rest_left = self.next_rest;
            self.next_rest = LONGEST_REST.min(2 * self.next_rest);
        }
    }
}
