//! Checks a model of your own, and times it beside the five: `cargo run --release --example own_model`.

mod association_list;

use association_list::AssociationList;
use bindery::Error;
use bindery::corpus::{self, Scale};
use bindery::measure::{Bench, Contender};

fn main() -> Result<(), Error> {
    let chosen = corpus::workloads(Scale::Models).filter(|workload| workload.example().algorithm() == "queens");
    let programs = chosen.map(|workload| workload.parse()).collect::<Result<Vec<_>, _>>()?;
    print!("{}", Bench::new().with_contender(Contender::new(AssociationList)).run(programs));
    Ok(())
}
