//! Times the three normalisers of the lambda calculus. `env` is left out, as it runs the evaluator of `closure`.
//!
//! `BINDERY_LAMBDA_FILE=terms.lam cargo bench --bench lambda -- file` times a file of your own.

use std::time::Duration;

use bindery::{Language, Model, Program, RunOptions, corpus};
use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const MODELS: [Model; 3] = [Model::Subst, Model::HashCons, Model::Closure];

fn parse(text: &str) -> Program {
    Program::parse(text, Language::Lambda).expect("a lambda term")
}

fn answer(program: &Program, model: Model, options: &RunOptions) -> Option<String> {
    program.prepare(model).expect("a static model").run(options).value().map(str::to_owned)
}

fn compare(criterion: &mut Criterion, name: &str, program: &Program, expected: &str) {
    let options = RunOptions::new();
    let mut group = criterion.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat);
    for model in MODELS {
        assert_eq!(answer(program, model, &options).as_deref(), Some(expected), "{name} on {model}");
        let prepared = program.prepare(model).expect("a static model");
        group.bench_function(model.name(), |bencher| bencher.iter(|| prepared.run(&options)));
    }
    group.finish();
}

fn corpus_terms(criterion: &mut Criterion) {
    for name in ["lambda/factorial", "lambda/interpreter", "lambda/parity", "lambda/sort"] {
        let example = corpus::find(name).expect("a program of the corpus");
        compare(criterion, name, &parse(example.source()), example.expected().trim_end());
    }
}

/// A large normal form, from few steps on small bodies.
fn large_numeral(criterion: &mut Criterion) {
    let program = parse(r"let ten = \f x.f (f (f (f (f (f (f (f (f (f x))))))))) in \f.ten (ten (ten (ten (ten f))))");
    let expected = format!(r"\a.\b.{}a b{}", "a (".repeat(99_999), ")".repeat(99_999));
    compare(criterion, "lambda/numeral", &program, &expected);
}

/// Open terms with little repetition, which need renaming and shifting.
fn random_terms(criterion: &mut Criterion) {
    let bounded = RunOptions::new().with_fuel(2_000).with_max_memory(1 << 20);
    let terms = (0..).map(|seed| corpus::random_lambda_term(seed, 400));
    let normalising = terms.filter_map(|term| Some((answer(&parse(&term), Model::HashCons, &bounded)?, term)));
    let (answers, terms): (Vec<_>, Vec<_>) = normalising.take(100).unzip();
    compare(criterion, "lambda/random", &parse(&terms.join("\n")), &answers.join("\n"));
}

fn own_file(criterion: &mut Criterion) {
    let Some(path) = std::env::var_os("BINDERY_LAMBDA_FILE") else { return };
    let program = Program::from_file(path).expect("a readable file of lambda terms");
    let expected = answer(&program, Model::Closure, &RunOptions::new()).expect("a normal form");
    compare(criterion, "lambda/file", &program, &expected);
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_millis(700));
    targets = corpus_terms, large_numeral, random_terms, own_file
}
criterion_main!(benches);
