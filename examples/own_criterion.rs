//! A model of your own beside the five, in your own criterion group.
//!
//! In your crate this file goes in `benches/`, with `harness = false`. Here, run it with
//! `cargo run --release --example own_criterion -- --bench`.

mod association_list;

use association_list::AssociationList;
use bindery::measure::Contender;
use bindery::{Model, Pass, RunOptions, corpus};
use criterion::{Criterion, criterion_group, criterion_main};

fn tak(criterion: &mut Criterion) {
    let program = corpus::find("scheme/tak").expect("a program of the corpus").parse().expect("a valid program");
    let options = RunOptions::new();
    let mut group = criterion.benchmark_group("tak");
    for contender in Model::ALL.iter().copied().map(Contender::from).chain([Contender::new(AssociationList)]) {
        let runnable = contender.check(&program, Pass::Value, &options).expect("the reference's answer");
        group.bench_function(contender.name(), |bencher| bencher.iter(|| runnable.run(&options)));
    }
    group.finish();
}

criterion_group!(benches, tak);
criterion_main!(benches);
