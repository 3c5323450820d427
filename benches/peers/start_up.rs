//! Times starting up and adding one and one in each language, against LuaJIT starting up and doing nothing.

use std::process::Command;

use crate::Fallible;
use crate::job::Jobs;
use crate::peer::Peer;
use crate::report::{markdown, milliseconds};

const ROUNDS: u32 = 20;

/// A language, one plus one in it, and what that prints.
const SUMS: [(&str, &str, &str); 7] = [
    ("javascripty", "1 + 1", "2\n"),
    ("jakarta", "1 + 1", "2\n"),
    ("typed", "1 + 1", "2\n"),
    ("scheme", "(+ 1 1)", "2\n"),
    ("l3", "(L3 (+ 1 1))", "2\n"),
    ("postfix", "(postfix 0 1 1 add)", "2\n"),
    ("lambda", r"let one = \f x.f x in one f (one f x)", "f (f x)\n"),
];

pub fn table(jobs: &mut Jobs) -> Fallible<String> {
    let luajit = Peer::Luajit.version().is_ok().then(|| {
        let mut command = Command::new("luajit");
        command.args(["-e", ""]);
        jobs.add("luajit -e ''".to_owned(), command, "", None)
    });
    let sums = SUMS.map(|(language, source, expected)| {
        let mut command = jobs.bindery();
        command.args(["--lang", language, "-e", source]);
        (language, jobs.add(format!("bindery on a sum in {language}"), command, expected, None))
    });
    jobs.run_pending(ROUNDS);

    let baseline = luajit.map(|job| jobs.timing(job));
    let mut lines = vec![["start-up and `1 + 1`", "ms", "times `luajit -e ''`"].map(str::to_owned).to_vec()];
    for (language, job) in sums {
        let timing = jobs.timing(job);
        let ratio = match (&timing, &baseline) {
            (Ok(ours), Some(Ok(theirs))) => format!("{:.2}", ours.div_duration_f64(*theirs)),
            _ => "-".to_owned(),
        };
        lines.push(vec![language.to_owned(), milliseconds(&timing, 2), ratio]);
    }
    lines.extend(baseline.map(|timing| vec!["`luajit -e ''`".to_owned(), milliseconds(&timing, 2), String::new()]));
    Ok(markdown(&lines))
}
