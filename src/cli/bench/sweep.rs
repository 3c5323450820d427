//! The value of `--sweep`.

use std::iter::successors;
use std::str::FromStr;

use bindery::measure::Subject;
use bindery::{Error, Program};

use crate::cli::arguments::count;

const MOST_SIZES: usize = 200;

#[derive(Clone)]
pub struct Sweep {
    variable: String,
    sizes: Vec<u64>,
}

impl Sweep {
    pub fn over(&self, program: &Program) -> Result<Subject, Error> {
        Subject::sweep(program, &self.variable, self.sizes.iter().copied())
    }
}

impl FromStr for Sweep {
    type Err = String;

    fn from_str(text: &str) -> Result<Sweep, String> {
        let (variable, items) = text.rsplit_once('=').unwrap_or(("size", text));
        let sizes = items.split(',').map(sizes).collect::<Option<Vec<_>>>().map(|sizes| sizes.concat());
        match sizes.filter(|_| !variable.trim().is_empty()) {
            None => Err("expected whole sizes such as 5,10,20, or a rising range: 8..64 doubles, \
                         1..1000x10 multiplies and 10..30+5 adds"
                .to_owned()),
            Some(sizes) if sizes.len() > MOST_SIZES => Err(format!("a sweep may have {MOST_SIZES} sizes")),
            Some(sizes) => Ok(Sweep { variable: variable.trim().to_owned(), sizes }),
        }
    }
}

/// One size, or a range, which includes both its ends.
fn sizes(item: &str) -> Option<Vec<u64>> {
    let number = |text: &str| count(text.trim()).ok();
    let Some((first, rest)) = item.split_once("..") else { return Some(vec![number(item)?]) };
    let (last, factor, step) = match (rest.split_once('x'), rest.split_once('+')) {
        (Some((last, factor)), _) => (last, number(factor).filter(|&factor| factor > 1)?, 0),
        (_, Some((last, step))) => (last, 1, number(step).filter(|&step| step > 0)?),
        _ => (rest, 2, 0),
    };
    let (first, last) = (number(first)?, number(last)?);
    let next = |&size: &u64| (size < last).then(|| size.saturating_mul(factor).saturating_add(step).clamp(1, last));
    (first <= last).then(|| successors(Some(first), next).take(MOST_SIZES + 1).collect())
}
