//! The slow operations on huge integers, cut into pieces so that a time limit holds inside them.

use std::fmt::Write;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::One;

use super::Meter;
use crate::syntax::Result;

/// How many times the size of its operands one of these operations may hold while it works.
pub(crate) const WORKING_COPIES: usize = 6;

/// `num-bigint` deals with operands of this size in some hundredths of a second. Tests use tiny pieces.
const PIECE_BITS: u64 = if cfg!(test) { 1 << 9 } else { 1 << 19 };
const PIECE_DIGITS: usize = PIECE_BITS as usize / 16;

pub(crate) fn multiply(left: &BigInt, right: &BigInt, meter: &mut Meter) -> Result<BigInt> {
    Ok(BigInt::from_biguint(left.sign() * right.sign(), product(left.magnitude(), right.magnitude(), meter)?))
}

/// The truncated quotient, and the remainder. `divisor` is not zero.
pub(crate) fn divide(dividend: &BigInt, divisor: &BigInt, meter: &mut Meter) -> Result<(BigInt, BigInt)> {
    let (quotient, remainder) = division(dividend.magnitude(), divisor.magnitude(), meter)?;
    let sign = dividend.sign();
    Ok((BigInt::from_biguint(sign * divisor.sign(), quotient), BigInt::from_biguint(sign, remainder)))
}

/// `text` is decimal digits, perhaps after a sign.
pub(crate) fn from_decimal(text: &str, meter: &mut Meter) -> Result<BigInt> {
    let digits = text.trim_start_matches(['-', '+']);
    let magnitude = read_digits(digits, &powers_of_ten(digits.len(), meter)?, meter)?;
    Ok(BigInt::from_biguint(if text.starts_with('-') { Sign::Minus } else { Sign::Plus }, magnitude))
}

pub(crate) fn write_decimal(integer: &BigInt, text: &mut String, meter: &mut Meter) -> Result<()> {
    if integer.sign() == Sign::Minus {
        text.push('-');
    }
    let most_digits = (integer.bits() as f64 * std::f64::consts::LOG10_2) as usize + 2;
    write_digits(integer.magnitude(), 0, &powers_of_ten(most_digits, meter)?, text, meter)
}

/// The bits of `number` from `bit` up, and those below.
fn split(number: &BigUint, bit: u64) -> (BigUint, BigUint) {
    (number >> bit, number & ((BigUint::one() << bit) - 1u8))
}

fn charge(left: &BigUint, right: &BigUint, meter: &mut Meter) -> Result<()> {
    meter.work((left.bits() / 64 + 1).saturating_mul(right.bits() / 64 + 1).try_into().unwrap_or(usize::MAX))
}

/// Karatsuba's method, down to the size of a piece.
fn product(left: &BigUint, right: &BigUint, meter: &mut Meter) -> Result<BigUint> {
    charge(left, right, meter)?;
    let (long, short) = if left.bits() < right.bits() { (right, left) } else { (left, right) };
    if long.bits() <= PIECE_BITS || short.bits() <= 64 {
        return Ok(long * short);
    }
    let half = long.bits() / 2;
    let (long_high, long_low) = split(long, half);
    if short.bits() <= half {
        return Ok((product(&long_high, short, meter)? << half) + product(&long_low, short, meter)?);
    }
    let (short_high, short_low) = split(short, half);
    let (high, low) = (product(&long_high, &short_high, meter)?, product(&long_low, &short_low, meter)?);
    let middle = product(&(long_high + long_low), &(short_high + short_low), meter)? - &high - &low;
    Ok((((high << half) + middle) << half) + low)
}

/// Long division, with half of the quotient for a digit.
fn division(dividend: &BigUint, divisor: &BigUint, meter: &mut Meter) -> Result<(BigUint, BigUint)> {
    charge(dividend, divisor, meter)?;
    if dividend.bits() <= PIECE_BITS || divisor.bits() <= 64 || dividend < divisor {
        return Ok(dividend.div_rem(divisor));
    }
    let quotient_bits = dividend.bits() - divisor.bits();
    let spare_bits = divisor.bits().saturating_sub(quotient_bits + 64);
    if spare_bits > 0 {
        // The leading bits give the quotient, or one more.
        let (estimate, _) = division(&(dividend >> spare_bits), &(divisor >> spare_bits), meter)?;
        let taken = product(&estimate, divisor, meter)?;
        let is_over = taken > *dividend;
        return Ok(if is_over { (estimate - 1u8, dividend + divisor - taken) } else { (estimate, dividend - taken) });
    }
    let half = quotient_bits / 2;
    let (high, low) = split(dividend, half);
    let (high_quotient, carried) = division(&high, divisor, meter)?;
    let (low_quotient, remainder) = division(&((carried << half) + low), divisor, meter)?;
    Ok(((high_quotient << half) + low_quotient, remainder))
}

/// 10 to the `PIECE_DIGITS`, its square, and so on: enough to halve a number of `digits` digits down to pieces.
fn powers_of_ten(digits: usize, meter: &mut Meter) -> Result<Vec<BigUint>> {
    let mut powers: Vec<BigUint> = Vec::new();
    while PIECE_DIGITS << powers.len() < digits {
        powers.push(match powers.last() {
            Some(last) => product(last, last, meter)?,
            None => BigUint::from(10u8).pow(PIECE_DIGITS as u32),
        });
    }
    Ok(powers)
}

fn read_digits(digits: &str, powers: &[BigUint], meter: &mut Meter) -> Result<BigUint> {
    meter.work(digits.len())?;
    let Some((power, smaller)) = powers.split_last().filter(|_| !digits.is_empty()) else {
        return Ok(digits.parse().unwrap_or_default());
    };
    let (high, low) = digits.split_at(digits.len().saturating_sub(PIECE_DIGITS << smaller.len()));
    Ok(product(&read_digits(high, smaller, meter)?, power, meter)? + read_digits(low, smaller, meter)?)
}

/// Pads with zeros up to `width`.
fn write_digits(
    number: &BigUint,
    width: usize,
    powers: &[BigUint],
    text: &mut String,
    meter: &mut Meter,
) -> Result<()> {
    let Some((power, smaller)) = powers.split_last() else {
        write!(text, "{number:0width$}").expect("a string takes any text");
        return charge(number, number, meter);
    };
    if width == 0 && number < power {
        return write_digits(number, 0, smaller, text, meter);
    }
    let low_width = PIECE_DIGITS << smaller.len();
    let (high, low) = division(number, power, meter)?;
    write_digits(&high, width.saturating_sub(low_width), smaller, text, meter)?;
    write_digits(&low, low_width, smaller, text, meter)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::RunOptions;

    /// Long runs of equal bytes reach the carries and the corrections that random ones never do.
    fn any_integer(random: &mut fastrand::Rng) -> BigInt {
        let mut bytes = vec![1];
        for _ in 0..random.usize(0..12) {
            let any = random.u8(..);
            bytes.extend(std::iter::repeat_n([0, 255, any][random.usize(..3)], random.usize(1..80)));
        }
        BigInt::from_bytes_be(if random.bool() { Sign::Minus } else { Sign::Plus }, &bytes)
    }

    #[test]
    fn pieces_give_what_whole_operations_give() {
        let (mut random, meter) = (fastrand::Rng::with_seed(7), &mut Meter::new(&RunOptions::new()));
        for _ in 0..300 {
            let (left, right) = (any_integer(&mut random), any_integer(&mut random));
            let whole = &left * &right;
            assert_eq!(multiply(&left, &right, meter).unwrap(), whole);
            for dividend in [&whole - 1, &whole + 1, whole, left] {
                assert_eq!(divide(&dividend, &right, meter).unwrap(), dividend.div_rem(&right));
            }
            for integer in [right, BigInt::from(10).pow(random.u32(..300)) - random.u8(..2)] {
                let mut text = String::new();
                write_decimal(&integer, &mut text, meter).unwrap();
                assert_eq!(text, integer.to_string());
                assert_eq!(from_decimal(&text, meter).unwrap(), integer);
            }
        }
    }
}
