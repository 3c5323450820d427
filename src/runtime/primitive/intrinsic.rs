//! What a primitive promises about its common case, so that a compiler can do that case in line.
//!
//! In every other case, and for every error, the primitive itself runs.

use crate::runtime::Tag;
use crate::runtime::port::Content;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// With the sign of the dividend.
    Remainder,
    /// With the sign of the divisor.
    Modulo,
    Quotient,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Less,
    LessOrEqual,
    Equal,
    GreaterOrEqual,
    Greater,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bitwise {
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Intrinsic {
    /// On two floats, with a divisor that is not zero, it is the machine's operation.
    FloatArithmetic(Arithmetic),
    FloatNegate,
    /// On two floats it is the machine's comparison.
    FloatComparison(Comparison),
    /// On two small integers it is the exact operation, and on two floats the machine's.
    /// More operands fold from the left.
    Arithmetic(Arithmetic),
    Comparison(Comparison),
    /// The comparison of one operand with zero.
    Sign(Comparison),
    IsNumber,
    /// A test that gives this answer for every small integer.
    OfIntegers(bool),
    /// On a small integer or a float, these are what they say. A square root covers only floats that are not negative.
    Absolute,
    Square,
    SquareRoot,
    /// Of two small integers or two floats: the second if it stands so to the first, and otherwise the first.
    /// It promises nothing of two zeros with different signs.
    Extreme(Comparison),
    IsEven,
    IsOdd,
    /// On two small integers it is `And`, `Or` or `Xor` on their two's complement.
    IntegerBits(Bitwise),
    /// `[integer, places]`: it multiplies a small integer by a power of two, and rounds down.
    IntegerShift,
    /// JavaScripty's `===`: floats by value, other immediates and interned texts by identity, no functions.
    StrictEqual,
    StrictNotEqual,
    /// The opposite of the operand's truth as a test.
    Not,
    /// `eq?`: identity of the two words, exactly.
    Identical,
    /// `eqv?` and `equal?`: true of identical words, and false of different ones unless both are references.
    Equivalent,
    IsEmptyList,
    /// Whether the operand has this tag.
    HasTag(Tag),
    /// Its operand. Scheme puts it round a call of the library, so that something of the user's waits to be blamed.
    Identity,
    Cons,
    List,
    /// `car`, `cdr` and their compositions, by the letters between `c` and `r`.
    PairPath(&'static str),
    /// The result of a change is unspecified.
    SetCar,
    SetCdr,
    /// `memq` and its kin, or with keys, `assq` and its kin. Items are compared by their bits, provided that the search
    /// `is_by_identity` or that what it looks for is no reference.
    Search {
        has_keys: bool,
        is_by_identity: bool,
    },
    ListLength,
    /// `[items...]`: a new vector.
    MakeVector,
    VectorRef,
    VectorSet,
    VectorLength,
    CellRef,
    CellSet,
    StringRef,
    StringLength,
    /// On a string that has been changed before, it sets an item of its vector of characters.
    StringSet,
    ByteRef,
    ByteSet,
    ByteCount,
    /// `[port]`: `read-char` and its kin, on an open port of the right kind in whose buffer a byte waits, which for text
    /// is an ASCII character.
    NextItem {
        content: Content,
        takes: bool,
    },
    /// `[character, port]`: it is `Runtime::buffer_ascii`, wherever that succeeds.
    WriteCharacter,
    /// On two characters it compares their codes.
    CharacterComparison(Comparison),
    /// From a character to its code as an exact integer, and back.
    CharacterCode,
    CharacterOfCode,
    /// A small integer or a float as a float.
    Inexact,
    /// A whole float as an exact integer.
    Exact,
    /// It promises nothing, but nearly always gives a float.
    Analytic,
    /// Scheme's records. The operands are `[type, fields...]`; `[type, value]`; `[name to blame, type, record, position]`;
    /// and those four with the new content.
    MakeInstance,
    IsInstance,
    InstanceRef,
    InstanceSet,
    /// JavaScript's `===`: floats by value, two texts by content, and anything else by its bits. It never fails.
    Same,
    NotSame,
    /// On two floats it is the operation on the low 32 bits of their whole parts.
    Bitwise(Bitwise),
    /// On a float it rounds down, and it leaves a small integer as it is.
    Floor,
    /// `[items...]`: a new array whose vector holds just these.
    MakeArray,
    /// An operand with this tag is the result.
    Keeps(Tag),
    /// Of an array, as a float.
    ArrayLength,
    /// `[array, index]`, for a whole float below the length, where there is no hole.
    ElementRef,
    /// `[array, index, content]`, for a whole float below the length. The result is the content.
    ElementSet,
    /// `[array, content]`, if the vector has room. The result is the new length.
    Push,
    /// `[record, name, content]`, if the shape has that field. The name is a symbol, and the result is the content.
    FieldSet,
    /// Source's pair is an array of two elements. `head` and `tail` read one that is no hole.
    IsPair,
    Half(u8),
}

impl Bitwise {
    /// In the order of their numbers.
    pub(crate) const ALL: [Bitwise; 6] =
        [Bitwise::And, Bitwise::Or, Bitwise::Xor, Bitwise::ShiftLeft, Bitwise::ShiftRight, Bitwise::ShiftRightUnsigned];

    #[inline(always)]
    pub(crate) fn apply(self, left: i32, right: i32) -> f64 {
        match self {
            Bitwise::And => (left & right).into(),
            Bitwise::Or => (left | right).into(),
            Bitwise::Xor => (left ^ right).into(),
            Bitwise::ShiftLeft => left.wrapping_shl(right as u32).into(),
            Bitwise::ShiftRight => left.wrapping_shr(right as u32).into(),
            Bitwise::ShiftRightUnsigned => (left as u32).wrapping_shr(right as u32).into(),
        }
    }
}

impl Arithmetic {
    /// Whether it divides to a whole number or a remainder.
    pub(crate) fn is_integral(self) -> bool {
        matches!(self, Arithmetic::Remainder | Arithmetic::Modulo | Arithmetic::Quotient)
    }
}

impl Comparison {
    /// Whether it holds of two numbers whose difference has this sign.
    #[inline(always)]
    pub(super) fn holds_of(self, difference: i64) -> bool {
        match self {
            Comparison::Less => difference < 0,
            Comparison::LessOrEqual => difference <= 0,
            Comparison::Equal => difference == 0,
            Comparison::GreaterOrEqual => difference >= 0,
            Comparison::Greater => difference > 0,
        }
    }

    /// The same comparison with its operands swapped.
    pub(crate) fn mirrored(self) -> Comparison {
        match self {
            Comparison::Less => Comparison::Greater,
            Comparison::LessOrEqual => Comparison::GreaterOrEqual,
            Comparison::Equal => Comparison::Equal,
            Comparison::GreaterOrEqual => Comparison::LessOrEqual,
            Comparison::Greater => Comparison::Less,
        }
    }
}

impl Intrinsic {
    pub(crate) const fn refuses_function_early(self) -> bool {
        matches!(self, Intrinsic::StrictEqual | Intrinsic::StrictNotEqual)
    }

    /// Whether the result is always a boolean.
    pub(crate) fn is_test(self) -> bool {
        use Intrinsic::*;
        matches!(self, FloatComparison(_) | Comparison(_) | Sign(_) | IsEven | IsOdd | IsEmptyList | HasTag(_))
            || matches!(self, StrictEqual | StrictNotEqual | Not | Identical | Equivalent | IsNumber)
            || matches!(self, CharacterComparison(_) | OfIntegers(_) | IsInstance | Same | NotSame | IsPair)
    }

    /// Whether it changes an object, and has no result.
    pub(crate) fn is_change(self) -> bool {
        use Intrinsic::*;
        matches!(self, SetCar | SetCdr | VectorSet | CellSet | InstanceSet)
    }
}
