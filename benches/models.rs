//! The five models on the corpus, with loading timed apart from running. It ends with the ratios of this same run.
//!
//! `cargo bench --bench models -- run/scheme/` times some of it. The groups are `load/`, `run/` and `pass/`.

mod support {
    pub mod stopwatch;
    pub mod table;
    pub mod turns;
}

use std::collections::HashMap;

use bindery::corpus::{self, Scale, Workload};
use bindery::{Language, Model, Pass, Prepared, Program, RunOptions};
use criterion::Criterion;
use support::stopwatch::{self, Group};
use support::{table, turns};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// These use every argument and have no effects, so passing by need saves nothing and shows only its cost.
const STRICT: [&str; 5] = ["fib", "tak", "ackermann", "collatz", "mandelbrot"];

/// The handouts' literal interpreter pays for the depth of each redex, so it runs only these shallow ones.
const LITERAL: [&str; 6] = ["fib", "tak", "collatz", "tail-loop", "queens", "merge-sort"];

/// These make fewer calls by need than by value or by name.
const LAZY: [&str; 2] = ["javascripty/need-wins", "scheme/need-wins"];

/// Median seconds.
type Times = HashMap<(&'static str, Model, Pass), f64>;

fn main() {
    let workloads: Vec<Workload> = corpus::workloads(Scale::Models).collect();
    let mut criterion = stopwatch::criterion(30);
    for workload in &workloads {
        time_loading(&mut criterion, workload);
    }
    let (mut criterion, mut times) = (stopwatch::criterion(300), Times::new());
    for workload in &workloads {
        time_running(&mut criterion, workload, &mut times);
    }
    let mut criterion = stopwatch::criterion(100);
    for name in LAZY {
        time_passing(&mut criterion, name, &mut times);
    }
    criterion.final_summary();
    print_ratios(&workloads, &times);
}

fn time_loading(criterion: &mut Criterion, workload: &Workload) {
    let parse = || workload.parse().expect("a valid program");
    let mut group = Group::new(criterion, &format!("load/{}", workload.example().name()));
    group.time("parse", || (), |()| parse());
    for &model in Model::ALL {
        group.time(model.name(), parse, |program| program.prepare(model));
    }
}

fn time_running(criterion: &mut Criterion, workload: &Workload, times: &mut Times) {
    let (example, options) = (workload.example(), RunOptions::new());
    let program = workload.parse().expect("a valid program");
    let models = if example.agrees_under_dynamic_scope() { Model::ALL } else { Model::STATIC };
    let by_value = models.iter().map(|&model| (model.to_string(), model, Pass::Value));
    let by_need = STRICT.contains(&example.algorithm()).then(|| ("closure-by-need".into(), Model::Closure, Pass::Need));
    let mut group = Group::new(criterion, &format!("run/{}", example.name()));
    let mut timed = Vec::new();
    for (name, model, pass) in by_value.chain(by_need) {
        let set_up = || checked(&program, model, pass, workload.expected());
        if group.time(&name, set_up, |code| code.run(&options)).is_some() {
            timed.push(((example.name(), model, pass), set_up()));
        }
    }
    let medians = turns::medians(&timed, |(_, code)| code.run(&options));
    times.extend(timed.iter().map(|&(key, _)| key).zip(medians));
    if LITERAL.contains(&example.algorithm()) {
        let set_up = || answering(program.prepare_literal(Pass::Value).expect("a core program"), workload.expected());
        group.time("literal", set_up, |code| code.run(&options));
    }
}

/// Every static model under every passing mode.
fn time_passing(criterion: &mut Criterion, name: &'static str, times: &mut Times) {
    let (example, options) = (corpus::find(name).expect("a program of the corpus"), RunOptions::new());
    let program = example.parse().expect("a valid program");
    let mut group = Group::new(criterion, &format!("pass/{name}"));
    for &model in Model::STATIC {
        for &pass in Pass::ALL {
            let set_up = || checked(&program, model, pass, example.expected());
            let time = group.time(&format!("{model}/{pass}"), set_up, |code| code.run(&options));
            times.extend(time.map(|time| ((name, model, pass), time)));
        }
    }
}

fn checked(program: &Program, model: Model, pass: Pass, expected: &str) -> Prepared {
    answering(program.prepare_with(model, pass).expect("a model that applies"), expected)
}

fn answering(prepared: Prepared, expected: &str) -> Prepared {
    assert_eq!(corpus::transcript(&prepared.run(&RunOptions::new())), expected, "{prepared:?}");
    prepared
}

/// A heading, the time to divide, and the time to divide it by.
type Column = (&'static str, (Model, Pass), (Model, Pass));

const COLUMNS: [Column; 6] = [
    ("subst / hashcons", (Model::Subst, Pass::Value), (Model::HashCons, Pass::Value)),
    ("subst / env", (Model::Subst, Pass::Value), (Model::Env, Pass::Value)),
    ("hashcons / env", (Model::HashCons, Pass::Value), (Model::Env, Pass::Value)),
    ("dynamic / env", (Model::Dynamic, Pass::Value), (Model::Env, Pass::Value)),
    ("env / closure", (Model::Env, Pass::Value), (Model::Closure, Pass::Value)),
    ("closure: need / value", (Model::Closure, Pass::Need), (Model::Closure, Pass::Value)),
];

fn print_ratios(workloads: &[Workload], times: &Times) {
    let ratio = |name, (model, pass), (other, other_pass)| {
        Some(times.get(&(name, model, pass))? / times.get(&(name, other, other_pass))?)
    };
    let ratios = |workload: &Workload| COLUMNS.map(|(_, over, under)| ratio(workload.example().name(), over, under));
    let summary = |language: Option<Language>, summarise: fn(&[f64]) -> f64| {
        std::array::from_fn(|column| {
            let chosen = workloads.iter().filter(|it| language.is_none_or(|wanted| it.example().language() == wanted));
            let ratios: Vec<f64> = chosen.filter_map(|workload| ratios(workload)[column]).collect();
            (!ratios.is_empty()).then(|| summarise(&ratios))
        })
    };
    let mean = |ratios: &[f64]| (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    let summaries = [
        ("geometric mean", summary(None, mean)),
        ("... in JavaScripty", summary(Some(Language::JavaScripty), mean)),
        ("... in Scheme", summary(Some(Language::Scheme), mean)),
        ("least", summary(None, |ratios| ratios.iter().copied().fold(f64::MAX, f64::min))),
        ("most", summary(None, |ratios| ratios.iter().copied().fold(0.0, f64::max))),
    ];
    let programs = workloads.iter().map(|workload| (workload.example().name(), ratios(workload)));
    let rows: Vec<_> = programs.chain(summaries).filter_map(|(name, ratios)| table::row(name, ratios)).collect();
    let headings: Vec<&str> = ["program"].into_iter().chain(COLUMNS.map(|(heading, ..)| heading)).collect();
    table::print("Ratios of median times, with the models taking turns", &headings, &rows);

    let against_need =
        |name, model| [Pass::Value, Pass::Name].map(|pass| ratio(name, (model, pass), (model, Pass::Need)));
    let rows = LAZY.into_iter().flat_map(|name| {
        Model::STATIC
            .iter()
            .filter_map(move |&model| table::row(&format!("{name} on {model}"), against_need(name, model)))
    });
    let headings = ["program", "value / need", "name / need"];
    table::print("Programs that make their fewest calls by need", &headings, &rows.collect::<Vec<_>>());
}
