//! Interned names: equal names are one integer.

use rustc_hash::FxBuildHasher;
use string_interner::backend::StringBackend;
use string_interner::symbol::SymbolU32;
use string_interner::{StringInterner, Symbol as _};

super::index_type! {
    /// A name's place in its [`Symbols`].
    Symbol
}

/// Starts a private name. Source text never holds this character.
const PRIVATE_MARK: char = '\0';

#[derive(Clone, Debug)]
pub(crate) struct Symbols(StringInterner<StringBackend<SymbolU32>, FxBuildHasher>);

impl Default for Symbols {
    fn default() -> Symbols {
        Symbols(StringInterner::new())
    }
}

impl Symbols {
    pub(crate) fn intern(&mut self, name: &str) -> Symbol {
        Symbol::new(self.0.get_or_intern(name).to_usize())
    }

    /// A name that prints as `name` but that no program can write, so it captures nothing even under dynamic scope.
    pub(crate) fn intern_private(&mut self, name: &str) -> Symbol {
        self.intern(&format!("{PRIVATE_MARK}{name}"))
    }

    /// The name that `symbol` is in `other`, private if that is.
    pub(crate) fn intern_from(&mut self, other: &Symbols, symbol: Symbol) -> Symbol {
        self.intern(other.stored(symbol))
    }

    pub(crate) fn find(&self, name: &str) -> Option<Symbol> {
        self.0.get(name).map(|symbol| Symbol::new(symbol.to_usize()))
    }

    #[inline]
    pub(crate) fn text(&self, symbol: Symbol) -> &str {
        let stored = self.stored(symbol);
        stored.strip_prefix(PRIVATE_MARK).unwrap_or(stored)
    }

    /// The numbers of the `later` symbols follow those of these.
    #[inline]
    pub(crate) fn text_or_in<'s>(&'s self, later: &'s Symbols, symbol: Symbol) -> &'s str {
        symbol.index().checked_sub(self.len()).map_or_else(|| self.text(symbol), |index| later.text(Symbol::new(index)))
    }

    pub(crate) fn is_private(&self, symbol: Symbol) -> bool {
        self.stored(symbol).starts_with(PRIVATE_MARK)
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    fn stored(&self, symbol: Symbol) -> &str {
        SymbolU32::try_from_usize(symbol.index()).and_then(|key| self.0.resolve(key)).expect("a symbol of this table")
    }
}
