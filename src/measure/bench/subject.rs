//! What is timed: one program, or a series of them that differ in one number.

use crate::corpus;
use crate::program::Program;
use crate::syntax::{Error, ErrorKind};

/// A program to time, at one size or at several. A [`Program`] converts into one.
#[derive(Clone, Debug)]
pub struct Subject {
    pub(super) name: String,
    pub(super) variable: Option<String>,
    /// Never empty, and in order of size.
    pub(super) programs: Vec<(Option<u64>, Program)>,
}

impl Subject {
    /// `program` with each of `sizes` in place of the number that its top level declares as `variable`.
    ///
    /// # Errors
    /// Those of [`corpus::rescale`] and [`Subject::series`].
    pub fn sweep(program: &Program, variable: &str, sizes: impl IntoIterator<Item = u64>) -> Result<Subject, Error> {
        Subject::series(program.source().name(), variable, sizes, |size| corpus::rescale(program, variable, size))
    }

    /// The program that `generate` makes for each of `sizes`. `variable` says what a size counts.
    ///
    /// # Errors
    /// Those of `generate`, or an `input` error if there are no sizes.
    pub fn series(
        name: &str,
        variable: &str,
        sizes: impl IntoIterator<Item = u64>,
        mut generate: impl FnMut(u64) -> Result<Program, Error>,
    ) -> Result<Subject, Error> {
        let mut sizes: Vec<u64> = sizes.into_iter().collect();
        sizes.sort_unstable();
        sizes.dedup();
        if sizes.is_empty() {
            return Err(Error::new(ErrorKind::Input, format!("there is no size to time {name} at")));
        }
        let programs = sizes.into_iter().map(|size| Ok((Some(size), generate(size)?))).collect::<Result<_, Error>>()?;
        Ok(Subject { name: name.to_owned(), variable: Some(variable.to_owned()), programs })
    }
}

impl From<Program> for Subject {
    fn from(program: Program) -> Subject {
        Subject { name: program.source().name().to_owned(), variable: None, programs: vec![(None, program)] }
    }
}

impl From<&Program> for Subject {
    fn from(program: &Program) -> Subject {
        program.clone().into()
    }
}
