//! A step's line of JSON. After `term` come only the fields that it has something for.

use bindery::Step;
use serde::Serialize;

#[derive(Serialize)]
pub struct StepJson<'s> {
    step: u64,
    rules: &'s [&'static str],
    term: &'s str,
    #[serde(skip_serializing_if = "str::is_empty")]
    output: &'s str,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    renamed: Vec<RenamingJson<'s>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    store: Vec<EntryJson<'s>>,
    #[serde(flatten)]
    configuration: Option<ConfigurationJson<'s>>,
}

#[derive(Serialize)]
struct RenamingJson<'s> {
    from: &'s str,
    to: &'s str,
}

#[derive(Serialize)]
struct EntryJson<'s> {
    name: &'s str,
    value: &'s str,
}

#[derive(Serialize)]
struct ConfigurationJson<'s> {
    commands: &'s str,
    stack: &'s [String],
    energy: u64,
}

impl<'s> From<&'s Step> for StepJson<'s> {
    fn from(step: &'s Step) -> StepJson<'s> {
        StepJson {
            step: step.number(),
            rules: step.rules(),
            term: step.term(),
            output: step.output(),
            renamed: step.renamings().map(|(from, to)| RenamingJson { from, to }).collect(),
            store: step.store().iter().map(|entry| EntryJson { name: entry.name(), value: entry.value() }).collect(),
            configuration: step.configuration().map(|it| ConfigurationJson {
                commands: it.commands(),
                stack: it.stack(),
                energy: it.energy(),
            }),
        }
    }
}
