//! The guess behind "Did you mean ...?".

/// The first of the known names that is fewest slips of the hand away, if any is near.
pub(crate) fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_NAME: usize = 80;
    const MOST_SLIPS: usize = 3;
    if name.len() > LONGEST_NAME {
        return None;
    }
    let plain = |name: &str| name.to_lowercase().replace('_', "");
    let wanted = plain(name);
    let slips = name.chars().count() / 3;
    known
        .filter(|&other| other != name && other.len().abs_diff(name.len()) <= slips)
        .map(|other| (strsim::osa_distance(&wanted, &plain(other)), other))
        .filter(|&(distance, _)| distance <= slips.min(MOST_SLIPS))
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, other)| other)
}
