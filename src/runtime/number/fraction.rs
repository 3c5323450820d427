//! Arithmetic on exact fractions. Common factors go before multiplying, so the divisors sought are of small numbers.

use num_bigint::BigInt;
use num_traits::Signed;

use super::{Number, giant};
use crate::runtime::Meter;
use crate::syntax::Result;

/// A numerator and a positive denominator, in lowest terms.
pub(crate) type Fraction = (BigInt, BigInt);

/// Two numbers, not both zero, each divided by their greatest common divisor; and that divisor.
pub(super) fn cancel(left: &BigInt, right: &BigInt, meter: &mut Meter) -> Result<[BigInt; 3]> {
    let common = giant::gcd(left, right, meter)?;
    Ok([giant::divide(left, &common, meter)?.0, giant::divide(right, &common, meter)?.0, common])
}

pub(crate) fn add(left: Fraction, right: Fraction, meter: &mut Meter) -> Result<Number> {
    let [left_below, right_below, shared] = cancel(&left.1, &right.1, meter)?;
    let sum = giant::multiply(&left.0, &right_below, meter)? + giant::multiply(&right.0, &left_below, meter)?;
    // Only what the denominators share can also divide the sum.
    let [above, shared, _] = cancel(&sum, &shared, meter)?;
    let below = giant::multiply(&giant::multiply(&left_below, &shared, meter)?, &right_below, meter)?;
    Ok(Number::reduced(above, below))
}

pub(crate) fn multiply(left: Fraction, right: Fraction, meter: &mut Meter) -> Result<Number> {
    let [left_above, right_below, _] = cancel(&left.0, &right.1, meter)?;
    let [right_above, left_below, _] = cancel(&right.0, &left.1, meter)?;
    let above = giant::multiply(&left_above, &right_above, meter)?;
    Ok(Number::reduced(above, giant::multiply(&left_below, &right_below, meter)?))
}

/// The fraction is not zero.
pub(crate) fn reciprocal((above, below): Fraction) -> Fraction {
    if above.is_negative() { (-below, -above) } else { (below, above) }
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;

    use super::*;
    use crate::runtime::RunOptions;

    #[test]
    fn results_are_right_and_in_lowest_terms() -> Result<()> {
        let meter = &mut Meter::new(&RunOptions::new());
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let [left, right] =
                [(); 2].map(|()| BigRational::new(random.i32(-12..12).into(), random.i32(1..25).into()));
            let parts = |number: &BigRational| number.clone().into_raw();
            assert_eq!(add(parts(&left), parts(&right), meter)?.into_parts(), Some(parts(&(&left + &right))));
            assert_eq!(multiply(parts(&left), parts(&right), meter)?.into_parts(), Some(parts(&(&left * &right))));
        }
        Ok(())
    }
}
