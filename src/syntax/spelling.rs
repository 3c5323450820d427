//! Finds the name that a misspelt one was meant to be.

/// Comparing two names takes the product of their lengths, so longer ones get no suggestion.
const MAX_LENGTH: usize = 64;

/// The first of the nearest candidates, within one slip for every three characters. Case costs nothing.
/// There is none if `name` is itself a candidate: then spelling is not the fault.
pub(crate) fn nearest_name<'c>(name: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    if name.len() > MAX_LENGTH {
        return None;
    }
    let (folded, allowed) = (name.to_lowercase(), name.chars().count() / 3);
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= allowed)
        .map(|candidate| (strsim::osa_distance(&folded, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, candidate)| (distance, candidate != name))
        .map(|(_, candidate)| candidate)
        .filter(|&candidate| candidate != name)
}
