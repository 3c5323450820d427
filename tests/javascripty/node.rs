//! Generated programs against node, where the two languages' rules coincide.

use assert_cmd::Command;
use bindery::{ErrorKind, Model, RunOptions, Strategy};

use crate::agreement::{behaviour, reference};
use crate::generate::Flavour;
use crate::{generated, seeds};

/// Takes a JSON list of programs, and gives a list of what each printed. Objects print on one line, to any depth.
const RUNNER: &str = "
const { inspect } = require('util');
const show = it => typeof it === 'string' ? it : inspect(it, { depth: null, breakLength: Infinity, compact: true });
const outputs = JSON.parse(require('fs').readFileSync(0, 'utf8')).map(program => {
    let output = '';
    new Function('console', program)({ log: (...items) => { output += items.map(show).join(' ') + '\\n' } });
    return output;
});
console.log(JSON.stringify(outputs));";

#[test]
#[ignore = "needs node"]
fn generated_programs_print_what_node_prints() {
    let mut programs: Vec<_> = seeds(3000).map(|seed| generated(seed, Flavour::Portable)).collect();
    programs.retain(|program| {
        reference(program, Strategy::default()).is_some_and(|it| behaviour(&it).2 != Some(ErrorKind::Limit))
    });
    let texts: Vec<_> = programs.iter().map(|program| program.source().text()).collect();
    let node = Command::new("node").args(["-e", RUNNER]).write_stdin(serde_json::to_vec(&texts).unwrap()).unwrap();
    let outputs: Vec<String> = serde_json::from_slice(&node.stdout).unwrap();
    assert!(outputs.len() == programs.len() && outputs.len() * 2 > seeds(3000).count());
    for (program, expected) in programs.iter().zip(outputs) {
        let outcome = program.prepare(Model::Closure).unwrap().run(&RunOptions::new());
        assert_eq!(behaviour(&outcome), (&*expected, Some("{}"), None), "{}", program.source().text());
    }
}
