//! Hit counts. A hit is known by its moment, so passing it again in a replay counts nothing twice.

use std::str::FromStr;

use syntax::quoted;

use crate::moment::Moment;

/// Each hit up to the number takes memory.
const LARGEST: usize = 10_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HitCondition {
    /// From the first of these hits to the second.
    Between(usize, usize),
    From(usize),
    Every(usize),
}

impl FromStr for HitCondition {
    type Err = String;

    fn from_str(text: &str) -> Result<HitCondition, String> {
        let operator = text.trim().trim_end_matches(|c: char| c.is_ascii_digit());
        let number = text.trim()[operator.len()..].parse().ok().filter(|&number| number <= LARGEST);
        match (operator.trim(), number) {
            ("" | "=" | "==" | "===", Some(hit @ 1..)) => Ok(HitCondition::Between(hit, hit)),
            ("<", Some(hit @ 1..)) => Ok(HitCondition::Between(1, hit - 1)),
            ("<=", Some(hit)) => Ok(HitCondition::Between(1, hit)),
            (">", Some(hit)) => Ok(HitCondition::From(hit + 1)),
            (">=", Some(hit)) => Ok(HitCondition::From(hit)),
            ("%", Some(period @ 1..)) => Ok(HitCondition::Every(period)),
            _ => Err(format!(
                "{} is not a hit count. Write `3` for the third hit, `>= 3` for all from there on, \
                 or `% 3` for every third, with a number from 1 to 10000000.",
                quoted(text)
            )),
        }
    }
}

/// In order of time.
#[derive(Default)]
pub(crate) struct Hits(Vec<Moment>);

impl Hits {
    /// Counts a hit, and says whether it is one that the condition asks for.
    pub(crate) fn count(&mut self, moment: Moment, condition: HitCondition) -> bool {
        let last_of_interest = match condition {
            HitCondition::Between(_, last) | HitCondition::From(last) => last,
            HitCondition::Every(_) => usize::MAX,
        };
        let earlier = self.0.binary_search(&moment).unwrap_or_else(|earlier| {
            // A hit that is new but not the latest comes from before the breakpoint was set.
            self.0.truncate(earlier);
            if earlier < last_of_interest {
                self.0.push(moment);
            }
            earlier
        });
        match condition {
            HitCondition::Between(first, last) => (first..=last).contains(&(earlier + 1)),
            HitCondition::From(first) => earlier + 1 >= first,
            HitCondition::Every(period) => (earlier + 1).is_multiple_of(period),
        }
    }

    pub(crate) fn counted(&self) -> usize {
        self.0.len()
    }

    /// The last hit before a moment that the condition asks for. For `From`, whose later hits are
    /// not remembered, it is the moment itself, as a bound.
    pub(crate) fn last_wanted(&self, before: Moment, condition: HitCondition) -> Option<Moment> {
        let earlier = self.0.partition_point(|&hit| hit < before);
        let number = match condition {
            HitCondition::From(first) => return (earlier >= first).then_some(before),
            HitCondition::Between(first, _) if earlier < first => return None,
            HitCondition::Between(_, last) => earlier.min(last),
            HitCondition::Every(period) => earlier - earlier % period,
        };
        Some(self.0[number.checked_sub(1)?])
    }

    pub(crate) fn forget_after(&mut self, moment: Moment) {
        self.0.truncate(self.0.partition_point(|&hit| hit <= moment));
    }
}
