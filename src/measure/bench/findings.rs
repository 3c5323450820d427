//! Which model is fastest, in plain sentences. Their wording may change between releases.

use super::{Benchmark, Report, Trial, explanation};
use crate::lang::Language;
use crate::measure::contender::REFERENCE;
use crate::measure::text::{list, one_line, rounded};
use crate::measure::{ONE_POSTFIX_MACHINE, SHARED_LAMBDA_EVALUATOR};

/// A spread above this is worth a warning.
const NOISY: f64 = 0.15;

impl Report {
    /// Which model is fastest and why if there is one benchmark, or overall if there are more; then any cautions,
    /// and what differs from the baseline. The wording may change between releases.
    pub fn findings(&self) -> Vec<String> {
        let main = if let [only] = self.benchmarks.as_slice() { only.findings() } else { self.overview() };
        [main, self.notes()].concat()
    }

    pub(super) fn overview(&self) -> Vec<String> {
        if self.benchmarks.len() < 2 {
            return Vec::new();
        }
        let leaders: Vec<Vec<&str>> =
            self.benchmarks.iter().filter_map(Benchmark::main_trial).map(Trial::leaders).collect();
        let mut wins: Vec<(&str, usize)> = self
            .models()
            .into_iter()
            .map(|model| (model, leaders.iter().filter(|&it| it == &[model]).count()))
            .collect();
        wins.retain(|&(_, count)| count > 0);
        wins.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        let (total, ties) = (self.benchmarks.len(), leaders.iter().filter(|leaders| leaders.len() > 1).count());
        let wins = wins.iter().map(|(model, count)| format!("{model} is fastest on {count}"));
        let outcomes = list(wins.chain((ties > 0).then(|| format!("the lead is shared on {ties}"))));
        if outcomes.is_empty() {
            return vec![format!("None of the {total} programs could be timed.")];
        }

        let (reference, trials) = (REFERENCE.name(), self.trials().count());
        let means = list(self.models().into_iter().filter(|&model| model != reference).filter_map(|model| {
            let count = self.trials().filter(|trial| trial.ratio(model, reference).is_some()).count();
            let part = if count < trials { format!(" (on {count} of {trials})") } else { String::new() };
            Some(format!("{model} {}×{part}", rounded(self.mean_ratio(model, reference)?)))
        }));
        let means = (!means.is_empty()).then(|| format!("Time against {reference}, as a geometric mean: {means}."));
        std::iter::once(format!("Of {total} programs, {outcomes}.")).chain(means).collect()
    }

    pub(super) fn notes(&self) -> Vec<String> {
        let spreads: Vec<f64> = self.trials().flat_map(Trial::ranking).map(|(_, timing)| timing.spread()).collect();
        let cautions = [
            (self.machine.debug_build, "This is a debug build, whose times say little. Build with --release."),
            (self.method.conditions.fuel.is_some(), "Counting fuel turns off some of closure's optimisations."),
            (
                spreads.iter().filter(|&&spread| spread > NOISY).count() * 4 > spreads.len(),
                "The samples vary widely, so the machine was probably busy. Trust only large differences.",
            ),
        ];
        let cautions = cautions.into_iter().filter(|(holds, _)| *holds).map(|(_, caution)| caution.to_owned());
        cautions.chain(self.baseline_notes.iter().map(|note| one_line(note, 2000))).collect()
    }

    pub(super) fn models(&self) -> Vec<&str> {
        self.trials().take(1).flat_map(|trial| &trial.measurements).map(|measurement| measurement.model()).collect()
    }
}

impl Benchmark {
    /// Which model is fastest, what the counters say of why, and how the times grow with the size.
    /// The wording may change between releases.
    pub fn findings(&self) -> Vec<String> {
        let Some(trial) = self.main_trial() else { return Vec::new() };
        let language = self.language.parse().ok();
        if language == Some(Language::PostFix) && !trial.ranking().is_empty() {
            return vec![format!("{ONE_POSTFIX_MACHINE} Any difference between their times is noise.")];
        }
        let is_lambda = language == Some(Language::Lambda);
        let mut sentences = vec![verdict(trial, &self.title(trial))];
        sentences.extend(explanation::of(trial, is_lambda));
        sentences.extend(is_lambda.then(|| SHARED_LAMBDA_EVALUATOR.to_owned()));
        sentences.extend([self.growth(), self.change_of_lead()].into_iter().flatten());
        sentences
    }

    fn growth(&self) -> Option<String> {
        let sized = || self.trials.iter().filter_map(|trial| Some((trial.size?, trial)));
        let ((from, first), (to, last)) = (sized().next()?, sized().rfind(|(_, trial)| !trial.ranking().is_empty())?);
        let factors = last.measurements.iter().filter_map(|measurement| {
            let (to, last) =
                sized().rfind(|(_, trial)| trial.median(&measurement.model).is_some()).filter(|it| it.0 > from)?;
            let factor = last.median(&measurement.model)? / first.median(&measurement.model)?;
            let reach = if measurement.timing().is_some() { String::new() } else { format!(" (only up to {to})") };
            Some(format!("{}× on {}{reach}", rounded(factor), measurement.model))
        });
        let (variable, factors) = (self.variable.as_ref()?, Some(list(factors)).filter(|text| !text.is_empty())?);
        Some(format!("As {variable} goes from {from} to {to}, the time becomes {factors}."))
    }

    /// Substitution's two models are the pair most likely to change places.
    fn change_of_lead(&self) -> Option<String> {
        let leads = self.trials.iter().filter_map(|trial| {
            let [subst, hashcons] = ["subst", "hashcons"].map(|model| trial.measurement(model)?.timing());
            let (subst, hashcons) = subst.zip(hashcons).filter(|(subst, hashcons)| !subst.is_level_with(hashcons))?;
            Some((trial.size?, if subst.median() < hashcons.median() { "subst" } else { "hashcons" }))
        });
        let leads: Vec<(u64, &str)> = leads.collect();
        let pair = leads.windows(2).rfind(|pair| pair[0].1 != pair[1].1)?;
        let ((from, behind), (to, ahead), variable) = (pair[0], pair[1], self.variable.as_ref()?);
        Some(format!("{ahead} overtakes {behind} as {variable} goes from {from} to {to}."))
    }
}

impl Trial {
    /// The fastest model, and those that are level with it.
    fn leaders(&self) -> Vec<&str> {
        let ranking = self.ranking();
        ranking.iter().take_while(|(_, timing)| timing.is_level_with(ranking[0].1)).map(|(it, _)| it.model()).collect()
    }
}

fn verdict(trial: &Trial, title: &str) -> String {
    let (ranking, leaders) = (trial.ranking(), trial.leaders());
    let Some(&(first, best)) = ranking.first() else { return format!("No model could be timed on {title}.") };
    let behind = ranking[leaders.len()..].iter().map(|(measurement, timing)| {
        format!("{} times as fast as {}", rounded(timing.median() / best.median()), measurement.model)
    });
    let margins = Some(list(behind)).filter(|text| !text.is_empty()).map_or(String::new(), |text| format!(": {text}"));
    match leaders.len() {
        _ if ranking.len() == 1 => format!("Only {} was timed on {title}, at {best} a run.", first.model),
        1 => format!("{} is fastest on {title}, at {best} a run{margins}.", first.model),
        _ => format!("{} are level as the fastest on {title}, at about {best} a run{margins}.", list(leaders)),
    }
}
