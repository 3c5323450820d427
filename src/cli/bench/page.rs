//! The page of `bench --html`.

use bindery::Program;
use bindery::measure::{Benchmark, Report, Trial};

use crate::cli::html::{Page, escape, parts};

/// `programs` has one program for each of the report's benchmarks.
pub fn of(report: &Report, programs: &[Program]) -> Page {
    let is_single = programs.len() == 1;
    let overview = if is_single { String::new() } else { figure(report.plot(), "Each model's time against closure") };
    let sections = report.benchmarks().iter().zip(programs).map(|(benchmark, program)| {
        let heading = format!("<h2>{}</h2>\n{}", escape(benchmark.name()), parts::verdict(&benchmark.findings()));
        format!("<section>{}{}</section>\n", if is_single { "" } else { &heading }, section(benchmark, program))
    });
    let body = format!(
        "{}{overview}{}<h2>Machine</h2>\n<p id=\"machine\">{}</p>\n<h2>Method</h2>\n<div id=\"method\">{}</div>\n",
        parts::verdict(&report.findings()),
        sections.collect::<String>(),
        escape(&report.machine()),
        parts::paragraphs(&report.method()),
    );
    let subject =
        if is_single { report.benchmarks()[0].name().to_owned() } else { format!("{} programs", programs.len()) };
    parts::report(&format!("The models on {subject}"), &body).with_style(include_str!("page.css"))
}

fn section(benchmark: &Benchmark, program: &Program) -> String {
    let trial = |trial: &Trial| {
        let is_main = benchmark.main_trial().is_some_and(|main| main.size() == trial.size());
        let caption = escape(&format!("{}: {}", benchmark.title(trial), trial.caption()));
        let (open, bars, table) = (if is_main { " open" } else { "" }, bars(trial), parts::figures(&trial.table()));
        format!("<details{open}><summary>{caption}</summary>\n{bars}{table}</details>\n")
    };
    format!(
        "{}{}<details><summary>The program</summary>{}</details>\n",
        figure(benchmark.plot(), "Time against size, on logarithmic axes"),
        benchmark.trials().iter().map(trial).collect::<String>(),
        parts::listing(program.source().text())
    )
}

/// A bar for each median, with a whisker between the quartiles.
fn bars(trial: &Trial) -> String {
    let ranking = trial.ranking();
    let longest = ranking.iter().map(|(_, timing)| timing.quartiles().1).fold(0.0, f64::max);
    let bars = ranking.iter().map(|(measurement, timing)| {
        let (lower, upper) = timing.quartiles();
        let [median, lower, between] = [timing.median(), lower, upper - lower].map(|time| 100.0 * time / longest);
        format!(
            "<span>{model}</span><span class=\"track\"><span class=\"bar {model}\" style=\"width: {median:.2}%\"></span>\
             <span class=\"whisker\" style=\"left: {lower:.2}%; width: {between:.2}%\"></span></span><span>{timing}</span>\n",
            model = escape(measurement.model())
        )
    });
    format!("<div class=\"bars\">\n{}</div>\n", bars.collect::<String>())
}

fn figure(svg: Option<String>, caption: &str) -> String {
    svg.map_or(String::new(), |svg| {
        format!("<figure>{svg}<figcaption class=\"faint\">{caption}</figcaption></figure>\n")
    })
}
