//! A program as a term, with what is known of each place in it.
//!
//! A term is one word. It is a value, a [`Tag::Variable`], or a [`Tag::Term`]: a node in the heap whose fields are
//! its subterms. A node is labelled with its [`Site`], and so is every copy of it.

use std::ops::Index;

use crate::runtime::primitive::inline::Inline;
use crate::runtime::{Heap, Image, Tag, Value};
use crate::syntax::{
    Core, Error, ExprId, GlobalId, Operator, Pass, ShapeId, Span, Strategy, Symbol, VariableId, index_type,
};

index_type! {
    /// A place in [`Code::sites`]. An expression's site has the number of its id; the loader's own nodes follow.
    SiteId
}
index_type! {
    /// A binding form's place in [`Code::scopes`].
    ScopeId
}

/// A closure is `[function, stamp]`, labelled with the function's site. The function is a closed term, and nothing
/// else is kept: the wrapper is there because `eq?` tells two evaluations of one `lambda` apart.
pub(super) const FUNCTION: usize = 0;
pub(super) const STAMP: usize = 1;

/// A thunk or a promise is `[result or UNASSIGNED, closed term]`.
pub(super) const RESULT: usize = 0;
pub(super) const SUSPENDED: usize = 1;

pub(super) struct Code {
    /// The program's own nodes are permanent, like its constants.
    pub(super) image: Image,
    pub(super) root: Value,
    pub(super) strategy: Strategy,
    pub(super) is_all_by_value: bool,
    pub(super) sites: Vec<Site>,
    pub(super) scopes: Vec<Scope>,
    /// For each site, the expression that its errors point at.
    pub(super) origins: Vec<ExprId>,
    /// For each site, one more than the greatest de Bruijn index that is loose in the program's node: 0 if closed.
    pub(super) loose_bounds: Vec<u32>,
    /// The nodes below this address have no subterms.
    pub(super) first_branch: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Site {
    pub(super) rule: Rule,
    /// How many children the expression has.
    pub(super) count: u32,
    pub(super) inline: Inline,
    pub(super) entry: Entry,
}

/// What a short cut needs to know to call a function.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) scope: ScopeId,
    /// How many children a call must have for its arguments to be substituted as they are; or 0 if none can be.
    pub(super) part_count: u8,
    pub(super) binds_own_name: bool,
}

impl Entry {
    pub(super) const NONE: Entry = Entry { scope: ScopeId(0), part_count: 0, binds_own_name: false };
}

/// Each means what the [`Kind`](crate::syntax::Kind) of its name means, and has the same children unless it lists them.
#[derive(Clone, Copy)]
pub(super) enum Rule {
    Global(GlobalId),
    /// `[variable]`: a use of an assigned variable, for which a location is substituted.
    Fetch(VariableId),
    /// `[variable]`: a use of a variable passed by need, for which a thunk or a value is substituted.
    Demand,
    Function(ScopeId),
    Call,
    Apply,
    Primitive(Operator),
    Record(ShapeId),
    Field(Symbol),
    If,
    And,
    Or,
    Sequence,
    Let(ScopeId),
    /// `[bundle of the functions and the body]`.
    Recursive(ScopeId),
    /// `[value, variable]`.
    AssignLocal,
    AssignGlobal(GlobalId),
    Define(GlobalId),
    Delay,
    Force,
    While,
    Break,
    Continue,
    NdAnd,
    /// `[terms...]`: evaluates to a vector of the terms as they are.
    Bundle,
    /// `[stages...]`: a long run of declarations. Each stage but the last gives a bundle of what it declared.
    Stages,
    /// `[body]`: binds what the body mentions of the earlier stages' declarations.
    Stage(ScopeId),
}

/// The variables that a node binds in its body, which is the last of its children.
pub(super) struct Scope {
    pub(super) variables: Box<[VariableId]>,
    /// How each variable is passed.
    pub(super) passes: Box<[Pass]>,
    /// The body in the program's own node.
    pub(super) body: Value,
    /// How often the body mentions the variables.
    pub(super) mentions: usize,
    /// Whether a call may substitute its arguments as they are: none is assigned, and none gathers the rest.
    pub(super) is_plain: bool,
    pub(super) binds_own_name: bool,
    /// For a stage, where each variable comes among the declarations of its run.
    pub(super) imports: Box<[u32]>,
}

impl Rule {
    #[inline(always)]
    pub(super) fn scope(self) -> Option<ScopeId> {
        match self {
            Rule::Function(scope) | Rule::Let(scope) | Rule::Recursive(scope) | Rule::Stage(scope) => Some(scope),
            _ => None,
        }
    }
}

impl SiteId {
    /// The site of a node or a closure.
    #[inline(always)]
    pub(super) fn of(heap: &Heap, node: Value) -> SiteId {
        SiteId(heap.label(node))
    }
}

/// Whether a closed term needs no more reducing.
#[inline(always)]
pub(super) fn is_value(term: Value) -> bool {
    !is_node(term)
}

#[inline(always)]
pub(super) fn is_node(term: Value) -> bool {
    term.bits() >> 40 == Tag::Term as u64 >> 8
}

impl Code {
    pub(super) fn span(&self, core: &Core, site: SiteId) -> Span {
        core.expr(self.origins[site.index()]).span
    }

    #[cold]
    pub(super) fn blame(&self, core: &Core, error: Error, site: SiteId) -> Error {
        error.at(self.span(core, site))
    }
}

impl Index<SiteId> for Code {
    type Output = Site;

    #[inline(always)]
    fn index(&self, site: SiteId) -> &Site {
        &self.sites[site.index()]
    }
}

impl Index<ScopeId> for Code {
    type Output = Scope;

    #[inline(always)]
    fn index(&self, scope: ScopeId) -> &Scope {
        &self.scopes[scope.index()]
    }
}
