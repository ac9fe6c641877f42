//! Following a value back, window by window, and gathering the steps of its origin.

use rustc_hash::FxHashMap;

use super::repeats::{Skipped, Trail};
use super::replay::{CutShort, Replay};
use super::skip;
use super::transfers::{Role, Transfer, Whereabouts, take_last_into};
use super::wording::{self, Followed, Worded};
use crate::history::Instant;
use crate::origin::{Gap, Origin, OriginStep, StepKind};

/// In ticks. Windows grow for as long as the value keeps moving.
const FIRST_WINDOW: u64 = 16;
const LONGEST_WINDOW: u64 = 16 * 1024;
/// A window does not grow to have more than about this many.
const MOST_TRANSFERS: u64 = 128 * 1024;
/// A large state is slow to go back in, so its windows have at least a tick for so much of its cost.
const COST_PER_TICK_OF_WINDOW: u64 = 2048;
const MOST_STEPS: usize = 200;

pub(super) struct Search {
    replay: Replay,
    value: Followed,
    /// All from then on has been searched.
    whereabouts: Whereabouts,
    trail: Trail,
    /// Newest first.
    found: Vec<Found>,
    /// Which of those a transfer folds into, by its position in the code and its role.
    by_place: FxHashMap<(u32, Role), usize>,
}

/// A step of the origin.
struct Found {
    transfer: Transfer,
    times: u64,
    /// Whether repeats have been skipped, and not counted.
    has_more_times: bool,
    /// `None` until it has been worded, and after that if it has no place in the student's code.
    step: Option<OriginStep>,
}

/// How the reading of a window has ended.
enum Reading {
    /// The value was in the same cell all the time.
    Unmoved,
    Moved {
        oldest: Transfer,
        /// The tick of the newest transfer.
        until: u64,
    },
    Made,
    Gap(Gap),
}

impl Search {
    pub(super) fn new(replay: Replay, value: Followed, whereabouts: Whereabouts) -> Search {
        Search {
            replay,
            value,
            whereabouts,
            trail: Trail::new(),
            found: Vec::new(),
            by_place: FxHashMap::default(),
        }
    }

    /// `progress` is told the tick down to which the run has been searched.
    pub(super) fn into_origin(mut self, progress: &mut dyn FnMut(u64)) -> Origin {
        let gap = self.run(progress).unwrap_or(Some(Gap::CutShort));
        Origin { steps: steps_of(self.found), gap }
    }

    fn run(&mut self, progress: &mut dyn FnMut(u64)) -> Result<Option<Gap>, CutShort> {
        let mut window = FIRST_WINDOW;
        loop {
            let Some(end) = self.replay.forget_from(self.whereabouts.until) else {
                return Ok(Some(self.replay.gap_at_beginning()));
            };
            progress(end.tick);
            let worthwhile = self.replay.cost_of_state() / COST_PER_TICK_OF_WINDOW;
            window = window.max(worthwhile).min(LONGEST_WINDOW);
            let start =
                Instant::start_of(end.tick.saturating_sub(window)).max(self.replay.last_break());
            let transfers = self.replay.record(start, end)?;
            let first_new = self.found.len();
            let reading = self.read(&transfers);
            self.whereabouts.until = start;
            let constant = self.word_from(first_new, start, end)?;
            match reading {
                Reading::Gap(gap) => return Ok(Some(gap)),
                Reading::Made => {
                    let Some(constant) = constant else { return Ok(None) };
                    self.whereabouts = constant;
                }
                Reading::Moved { oldest, .. } if self.skip_repeats(oldest, progress)? => {
                    window = FIRST_WINDOW;
                }
                // It has moved for longer than it had lain still, so it may well keep moving.
                Reading::Moved { oldest, until }
                    if until - oldest.instant.tick >= oldest.instant.tick - start.tick =>
                {
                    let longest = window * MOST_TRANSFERS / transfers.len() as u64;
                    window = (4 * window).min(longest).max(FIRST_WINDOW);
                }
                Reading::Moved { .. } | Reading::Unmoved => {
                    let cell = self.whereabouts.cell;
                    self.whereabouts.until =
                        skip::last_chance(&mut self.replay, cell, start, progress)?;
                    window = skip::SLICE;
                }
            }
        }
    }

    /// Follows the value back through a window.
    fn read(&mut self, mut transfers: &[Transfer]) -> Reading {
        let mut reading = Reading::Unmoved;
        while let Some(transfer) = take_last_into(self.whereabouts.cell, &mut transfers) {
            if transfer.fingerprint.is_some_and(|other| other != self.value.fingerprint) {
                return Reading::Gap(Gap::Untraceable);
            }
            if self.found.len() == MOST_STEPS {
                return Reading::Gap(Gap::CutShort);
            }
            self.note(transfer);
            let Some(source) = transfer.from else { return Reading::Made };
            self.whereabouts.cell = source;
            let until = match reading {
                Reading::Moved { until, .. } => until,
                _ => transfer.instant.tick,
            };
            reading = Reading::Moved { oldest: transfer, until };
        }
        reading
    }

    fn note(&mut self, transfer: Transfer) {
        self.trail.add(transfer);
        if transfer.role == Role::Copied {
            return;
        }
        let next = self.found.len();
        let index = match transfer.from {
            Some(_) => *self.by_place.entry((transfer.site, transfer.role)).or_insert(next),
            None => next,
        };
        if index == next {
            self.found.push(Found { transfer, times: 1, has_more_times: false, step: None });
        } else if transfer.role != Role::Library {
            self.found[index].times += 1;
        }
    }

    /// Says whether any have been skipped.
    fn skip_repeats(
        &mut self,
        oldest: Transfer,
        progress: &mut dyn FnMut(u64),
    ) -> Result<bool, CutShort> {
        let end = self.whereabouts.until;
        let skipped = self.trail.skip_repeats(
            &mut self.replay,
            oldest,
            end,
            self.value.fingerprint,
            progress,
        )?;
        let Some(Skipped { to, round }) = skipped else { return Ok(false) };
        self.whereabouts = to;
        for found in &mut self.found {
            found.has_more_times |= round.contains(&found.transfer.instant.pc);
        }
        Ok(true)
    }

    /// Words the steps of a window, oldest first, so that one replay passes them all. If the oldest
    /// is only the use of a constant, this says where the value was before.
    fn word_from(
        &mut self,
        first: usize,
        start: Instant,
        end: Instant,
    ) -> Result<Option<Whereabouts>, CutShort> {
        if first == self.found.len() {
            return Ok(None);
        }
        self.replay.look_ahead(start, end, |replay| {
            let mut constant = None;
            for found in self.found[first..].iter_mut().rev() {
                match wording::word(replay, found.transfer, &self.value)? {
                    Worded::Step(step) => found.step = Some(step),
                    Worded::Constant(cell) => {
                        constant = Some(Whereabouts { cell, until: found.transfer.instant });
                    }
                    Worded::Unseen => {}
                }
            }
            Ok(constant)
        })
    }
}

fn steps_of(found: Vec<Found>) -> Vec<OriginStep> {
    let mut steps: Vec<OriginStep> = Vec::new();
    for Found { times, has_more_times, step, .. } in found {
        let Some(mut step) = step else { continue };
        if let Some(last) = steps.last()
            && (last.unit, last.range) == (step.unit, step.range)
        {
            // A call of the library is one step, and so is a function declaration.
            if last.kind == StepKind::Library && step.kind == StepKind::Library {
                continue;
            }
            if step.kind == StepKind::Literal
                && last.pause == step.pause
                && last.explanation == step.explanation
            {
                steps.pop();
            }
        }
        if times > 1 {
            let count = if has_more_times { "many".to_owned() } else { times.to_string() };
            step.explanation.pop();
            step.explanation += &format!(" (the last of {count} such steps).");
        }
        steps.push(step);
    }
    steps
}
