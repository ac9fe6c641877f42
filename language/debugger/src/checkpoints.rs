//! Saved states to replay from: dense near the present, and ever sparser away from it.

use std::sync::Arc;

use evaluator::Snapshot;

use crate::moment::Moment;

/// About a millisecond of evaluation.
pub(crate) const LEAST_INTERVAL: u64 = 100_000;
const MOST_CHECKPOINTS: usize = 200;
/// What the checkpoints may take, beyond one copy of the state.
const MOST_BYTES: usize = 256 << 20;
/// Copying this many bytes, or finding so many unchanged, takes a fraction of the time of a tick.
const COPIED_PER_TICK: usize = 16;
const SHARED_PER_TICK: usize = 512;

pub(crate) struct Checkpoint {
    pub(crate) moment: Moment,
    pub(crate) snapshot: Arc<Snapshot>,
    /// The user changed the state here, so no replay could make this one again.
    is_edit: bool,
    /// What it takes, apart from what it shares with the one before.
    bytes: usize,
    /// When to save the next one. A state that changes much is saved less often.
    pub(crate) next_due: u64,
}

/// In order of time. The first is the start of the run, and stays.
pub(crate) struct Checkpoints(Vec<Checkpoint>);

impl Checkpoints {
    pub(crate) fn new(start: Moment, snapshot: Snapshot) -> Checkpoints {
        let bytes = snapshot.bytes_beyond(None);
        let next_due = start.tick + LEAST_INTERVAL;
        let snapshot = Arc::new(snapshot);
        Checkpoints(vec![Checkpoint { moment: start, snapshot, is_edit: false, bytes, next_due }])
    }

    pub(crate) fn start(&self) -> Moment {
        self.0[0].moment
    }

    fn count_up_to(&self, moment: Moment) -> usize {
        self.0.partition_point(|checkpoint| checkpoint.moment <= moment).max(1)
    }

    pub(crate) fn at_or_before(&self, moment: Moment) -> &Checkpoint {
        &self.0[self.count_up_to(moment) - 1]
    }

    /// Those that were saved just after a tick, as the run went on by itself.
    pub(crate) fn regular(&self) -> impl Iterator<Item = &Checkpoint> {
        self.0[1..].iter().filter(|checkpoint| !checkpoint.is_edit)
    }

    pub(crate) fn edit_after(&self, moment: Moment) -> Option<Moment> {
        let later = &self.0[self.count_up_to(moment)..];
        later.iter().find(|checkpoint| checkpoint.is_edit).map(|checkpoint| checkpoint.moment)
    }

    pub(crate) fn forget_from(&mut self, moment: Moment) {
        self.0.truncate(self.0.partition_point(|checkpoint| checkpoint.moment < moment).max(1));
    }

    pub(crate) fn add(&mut self, moment: Moment, snapshot: Snapshot, is_edit: bool) {
        let whole = snapshot.bytes_beyond(None);
        let index = self.count_up_to(moment);
        let bytes = snapshot.bytes_beyond(Some(&self.0[index - 1].snapshot));
        let interval = bytes / COPIED_PER_TICK + whole / SHARED_PER_TICK;
        let next_due = moment.tick + LEAST_INTERVAL.max(interval as u64);
        let snapshot = Arc::new(snapshot);
        self.0.insert(index, Checkpoint { moment, snapshot, is_edit, bytes, next_due });
        self.count_bytes_again(index + 1);
        self.thin_out(whole + MOST_BYTES, moment);
    }

    /// Drops those that are least missed, until the rest take at most so many bytes.
    pub(crate) fn thin_out(&mut self, most_bytes: usize, now: Moment) {
        while (self.0.len() > MOST_CHECKPOINTS || self.bytes() > most_bytes)
            && let Some(least_missed) = self.least_missed(now)
        {
            self.0.remove(least_missed);
            self.count_bytes_again(least_missed);
        }
    }

    fn bytes(&self) -> usize {
        self.0.iter().map(|checkpoint| checkpoint.bytes).sum()
    }

    /// The checkpoint at this index, if there is one, now follows another than it did.
    fn count_bytes_again(&mut self, index: usize) {
        if let Some([before, checkpoint]) = self.0.get_mut(index - 1..=index) {
            checkpoint.bytes = checkpoint.snapshot.bytes_beyond(Some(&before.snapshot));
        }
    }

    /// The one that leaves the smallest gap for its distance from the present.
    fn least_missed(&self, now: Moment) -> Option<usize> {
        let tick = |index: usize| self.0[index.min(self.0.len() - 1)].moment.tick;
        let loss = |index: usize| {
            (tick(index + 1) - tick(index - 1)) as f64 / (tick(index).abs_diff(now.tick) + 1) as f64
        };
        (1..self.0.len())
            .filter(|&index| !self.0[index].is_edit && self.0[index].moment != now)
            .min_by(|&a, &b| loss(a).total_cmp(&loss(b)))
    }
}

#[cfg(test)]
mod tests {
    use evaluator::Machine;

    use super::*;

    #[test]
    fn thinning_keeps_the_start_the_edits_and_the_recent_past() {
        let mut machine = Machine::new(Default::default());
        let mut checkpoints = Checkpoints::new(Moment::start_of(0), machine.snapshot());
        for step in 1..=2000 {
            checkpoints.add(Moment::start_of(step * LEAST_INTERVAL), machine.snapshot(), step == 7);
        }

        let steps: Vec<u64> =
            checkpoints.0.iter().map(|each| each.moment.tick / LEAST_INTERVAL).collect();
        assert_eq!(steps.len(), MOST_CHECKPOINTS);
        assert!(steps.starts_with(&[0, 7]) && steps.ends_with(&[1997, 1998, 1999, 2000]));
        assert!(steps.windows(2).all(|pair| pair[1] - pair[0] <= 1 + (2000 - pair[0]) / 10));
    }
}
