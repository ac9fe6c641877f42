//! What is known at one point of a function, because of the way that has led there.

use std::num::NonZeroU8;

use smallvec::SmallVec;
use syntax::NodeId;

use super::value::{Part, SummaryId};
use crate::kinds::Kinds;
use crate::scopes::DeclarationId;

/// Only so many of the latest narrowings on a way are remembered.
const MOST_NARROWINGS: usize = 32;

/// Something that has the same value whenever one call looks at it: a name that is never assigned,
/// or a part of its value that cannot change, such as `head(tail(xs))`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Subject {
    pub(super) declaration: DeclarationId,
    pub(super) path: Path,
}

/// The way from a value to one of its parts. After a leading 1, each bit is a step, and a set one
/// takes the tail. So a path comes before all that go on from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Path(NonZeroU8);

impl Path {
    pub(crate) const WHOLE: Path = Path(NonZeroU8::MIN);

    /// `None` if that would be too long.
    pub(super) fn then(self, part: Part) -> Option<Path> {
        let bits = self.0.get().checked_mul(2)? + u8::from(part == Part::Tail);
        NonZeroU8::new(bits).map(Path)
    }

    pub(super) fn parts(self) -> impl Iterator<Item = Part> {
        let part =
            move |bit: u32| if self.0.get() >> bit & 1 == 1 { Part::Tail } else { Part::Head };
        (0..self.0.ilog2()).rev().map(part)
    }

    /// Such as `head(tail(xs))`.
    pub(crate) fn applied_to(self, whole: &str) -> String {
        self.parts().fold(whole.to_owned(), |inner, part| match part {
            Part::Head => format!("head({inner})"),
            Part::Tail => format!("tail({inner})"),
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Narrowing {
    pub(crate) kinds: Kinds,
    /// The operation that needs those kinds, or the test that has found them.
    pub(crate) at: NodeId,
    pub(crate) is_test: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Flow {
    pub(super) is_reachable: bool,
    /// The index of the latest narrowing.
    latest: Option<u32>,
    /// A call of an unfinished function that every way to this point has made.
    pub(super) recursion: Option<Recursion>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Recursion {
    pub(super) summary: SummaryId,
    pub(super) application: NodeId,
}

impl Flow {
    pub(super) const START: Flow = Flow { is_reachable: true, latest: None, recursion: None };
    pub(super) const UNREACHABLE: Flow = Flow { is_reachable: false, ..Flow::START };
}

/// All the narrowings that have been made. Each points at the one before it on its way, so ways
/// share their beginnings, and a [`Flow`] is copied without them.
#[derive(Default)]
pub(super) struct Narrowings(Vec<Link>);

#[derive(Clone, Copy)]
struct Link {
    subject: Subject,
    narrowing: Narrowing,
    previous: Option<u32>,
}

impl Narrowings {
    pub(super) fn add(&mut self, flow: Flow, subject: Subject, narrowing: Narrowing) -> Flow {
        self.0.push(Link { subject, narrowing, previous: flow.latest });
        Flow { latest: Some(self.0.len() as u32 - 1), ..flow }
    }

    /// The latest comes first, and hides any earlier one of its subject.
    pub(super) fn all(&self, flow: Flow) -> impl Iterator<Item = (Subject, Narrowing)> {
        let link_at = |index: Option<u32>| Some(&self.0[index? as usize]);
        let links = std::iter::successors(link_at(flow.latest), move |link| link_at(link.previous));
        links.take(MOST_NARROWINGS).map(|link| (link.subject, link.narrowing))
    }

    #[inline]
    pub(super) fn of(&self, flow: Flow, subject: Subject) -> Option<Narrowing> {
        let mut link = &self.0[flow.latest? as usize];
        for _ in 0..MOST_NARROWINGS {
            if link.subject == subject {
                return Some(link.narrowing);
            }
            link = &self.0[link.previous? as usize];
        }
        None
    }

    /// What is known where two ways meet.
    pub(super) fn join(&mut self, one: Flow, other: Flow) -> Flow {
        if !one.is_reachable {
            return other;
        } else if !other.is_reachable {
            return one;
        }
        let is_shared =
            |first: &Recursion| other.recursion.is_some_and(|it| it.summary == first.summary);
        let mut joined = Flow { latest: None, recursion: one.recursion.filter(is_shared), ..one };

        if one.latest == other.latest {
            return Flow { latest: one.latest, ..joined };
        }

        // Go back along both ways to where they parted, noting what each has narrowed since.
        let mut ways = [one.latest, other.latest];
        let mut since: [SmallVec<[Link; 4]>; 2] = Default::default();
        for _ in 0..2 * MOST_NARROWINGS {
            if ways[0] == ways[1] {
                joined.latest = ways[0];
                break;
            }
            let later = usize::from(ways[1] > ways[0]);
            let link = self.0[ways[later].expect("the later of two is some") as usize];
            ways[later] = link.previous;
            if since[later].iter().all(|known| known.subject != link.subject) {
                since[later].push(link);
            }
        }
        for first in &since[0] {
            let Some(second) = since[1].iter().find(|it| it.subject == first.subject) else {
                continue;
            };
            let kinds = first.narrowing.kinds | second.narrowing.kinds;
            // An operation explains a need better than a test does.
            let reason = if first.narrowing.is_test { second.narrowing } else { first.narrowing };
            if !kinds.is_all() {
                joined = self.add(joined, first.subject, Narrowing { kinds, ..reason });
            }
        }
        joined
    }
}
