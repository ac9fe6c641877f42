//! Saved states to replay from: dense near the present, and ever sparser away from it.

use evaluator::Snapshot;

use crate::moment::Moment;

/// About a millisecond of evaluation.
pub(crate) const LEAST_INTERVAL: u64 = 100_000;
const MOST_CHECKPOINTS: usize = 200;
const MOST_BYTES: usize = 256 << 20;

pub(crate) struct Checkpoint {
    pub(crate) moment: Moment,
    pub(crate) snapshot: Snapshot,
    /// The user changed the state here, so no replay could make this one again.
    pub(crate) is_edit: bool,
}

impl Checkpoint {
    /// A larger state takes longer to save, so it is saved less often.
    pub(crate) fn next_due(&self) -> u64 {
        self.moment.tick + LEAST_INTERVAL.max(self.snapshot.bytes() as u64 / 16)
    }
}

/// In order of time. The first is the start of the run, and stays.
pub(crate) struct Checkpoints(Vec<Checkpoint>);

impl Checkpoints {
    pub(crate) fn new(start: Checkpoint) -> Checkpoints {
        Checkpoints(vec![start])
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

    pub(crate) fn edit_after(&self, moment: Moment) -> Option<Moment> {
        let later = &self.0[self.count_up_to(moment)..];
        later.iter().find(|checkpoint| checkpoint.is_edit).map(|checkpoint| checkpoint.moment)
    }

    pub(crate) fn forget_from(&mut self, moment: Moment) {
        self.0.truncate(self.0.partition_point(|checkpoint| checkpoint.moment < moment).max(1));
    }

    pub(crate) fn add(&mut self, checkpoint: Checkpoint) {
        let now = checkpoint.moment;
        self.0.insert(self.count_up_to(now), checkpoint);
        while self.is_over_budget()
            && let Some(least_missed) = self.least_missed(now)
        {
            self.0.remove(least_missed);
        }
    }

    fn is_over_budget(&self) -> bool {
        let bytes: usize = self.0.iter().map(|checkpoint| checkpoint.snapshot.bytes()).sum();
        self.0.len() > MOST_CHECKPOINTS || bytes > MOST_BYTES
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
        let mut at = |step: u64| Checkpoint {
            moment: Moment::start_of(step * LEAST_INTERVAL),
            snapshot: machine.snapshot(),
            is_edit: step == 7,
        };
        let mut checkpoints = Checkpoints::new(at(0));
        (1..=2000).for_each(|step| checkpoints.add(at(step)));

        let steps: Vec<u64> =
            checkpoints.0.iter().map(|each| each.moment.tick / LEAST_INTERVAL).collect();
        assert_eq!(steps.len(), MOST_CHECKPOINTS);
        assert!(steps.starts_with(&[0, 7]) && steps.ends_with(&[1997, 1998, 1999, 2000]));
        assert!(steps.windows(2).all(|pair| pair[1] - pair[0] <= 1 + (2000 - pair[0]) / 10));
    }
}
