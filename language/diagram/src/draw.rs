//! From a diagram to its SVG or text: places the nodes, routes the arrows, and renders the result.
//!
//! The layout cannot know whether every arrow will find a way between the nodes. So when one does
//! not, the nodes are placed again with more room between them, and the best attempt is drawn.

use std::str::FromStr;

use crate::geometry::{Point, point};
use crate::layout::{Plan, Positions};
use crate::model::Diagram;
use crate::picture::Picture;
use crate::route::{EarlierArrows, Router, Routes};
use crate::{shapes, svg, text};

/// The extra room between nodes in each attempt.
const SPACINGS: [i32; 4] = [0, 1, 3, 6];
/// The columns and rows that 1920 by 1080 pixels have, less the margins and the notes.
const SLIDE: Point = point(205, 50);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Svg,
    Text,
}

impl Format {
    /// How many columns a picture should stay within. An SVG can be scaled to its window, but a
    /// terminal breaks a long line.
    fn width(self) -> i32 {
        match self {
            Format::Svg => 140,
            Format::Text => 100,
        }
    }
}

impl FromStr for Format {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Format, Self::Err> {
        match name {
            "svg" => Ok(Format::Svg),
            "text" => Ok(Format::Text),
            _ => Err("a diagram's format is `svg` or `text`"),
        }
    }
}

struct Attempt {
    plan: Plan,
    routes: Routes,
}

impl Diagram {
    /// Keeps things where `positions` has them, and leaves there where they are now.
    pub fn draw(self, format: Format, positions: &mut Positions) -> String {
        self.lay_out(format, positions).render(format)
    }

    /// An SVG that is laid out as wide as it must be to come nearest to fitting a slide.
    pub fn draw_for_slide(self) -> String {
        // In thousandths. Of the widths that need no shrinking, the first is taken.
        let shrinking = |&width: &i32| {
            let bounds = shapes::bounds(&Plan::afresh(&self, width, 0).places);
            (1000 * bounds.width() / SLIDE.x).max(1000 * bounds.height() / SLIDE.y).max(1000)
        };
        let widths = (Format::Svg.width()..=3 * SLIDE.x).step_by(10);
        let width = widths.min_by_key(shrinking).expect("there are widths to try");
        self.lay_out_within(width, &mut Positions::default()).render(Format::Svg)
    }

    pub(crate) fn lay_out(self, format: Format, positions: &mut Positions) -> Picture {
        self.lay_out_within(format.width(), positions)
    }

    fn lay_out_within(mut self, width: i32, positions: &mut Positions) -> Picture {
        let Attempt { plan, routes } = self.best_attempt(width, positions);
        *positions = plan.positions;
        positions.arrows = EarlierArrows::of(&self, &routes.arrows, routes.lost.len());
        for lost in routes.lost {
            self.cut_arrow(lost.from, lost.slot);
        }
        Picture::new(self, plan.places, routes.arrows)
    }

    /// The first attempt in which every arrow finds a way, or else the one that loses fewest.
    fn best_attempt(&self, width: i32, earlier: &Positions) -> Attempt {
        let mut router = Router::default();
        let mut attempt = |plan: Plan, arrows: &EarlierArrows| {
            let routes = router.route(self, &plan.places, plan.positions.spacing(), arrows);
            Attempt { plan, routes }
        };
        let mut keeping = Plan::keeping(self, width, earlier);
        if let Some(plan) = keeping {
            let kept = attempt(plan, &earlier.arrows);
            if kept.routes.lost.len() <= earlier.arrows.lost {
                return kept;
            }
            // The arrows that were kept may be what is in the way.
            keeping = Some(kept.plan);
        }
        let mut attempt = |plan: Plan| attempt(plan, &EarlierArrows::default());
        // A fresh plan is made only when its turn comes.
        let fresh = SPACINGS.into_iter().map(|spacing| Plan::afresh(self, width, spacing));
        let mut plans = keeping.into_iter().chain(fresh);

        let mut best = attempt(plans.next().expect("there is at least one spacing"));
        while !best.routes.lost.is_empty()
            && !best.routes.is_hurried
            && let Some(plan) = plans.next()
        {
            let next = attempt(plan);
            if next.routes.lost.len() < best.routes.lost.len() {
                best = next;
            }
        }
        best
    }
}

impl Picture {
    pub(crate) fn render(&self, format: Format) -> String {
        match format {
            Format::Svg => svg::render(self),
            Format::Text => text::render(self),
        }
    }
}
