//! The pictures of one moment after another, for a page that steps through a run.

use crate::changes::Before;
use crate::draw::Format;
use crate::layout::Positions;
use crate::model::Diagram;
use crate::picture::Picture;

/// Most steps leave the environment as it was, and then need no new layout.
#[derive(Default)]
pub struct Series {
    positions: Positions,
    latest: Option<LaidOut>,
}

struct LaidOut {
    /// As it was before any arrow had to be left out.
    diagram: Diagram,
    picture: Picture,
    /// Without any marks.
    svg: String,
}

impl Series {
    /// Things keep the places that they had in the diagram before.
    pub fn add(&mut self, diagram: Diagram) {
        if self.latest.as_ref().is_none_or(|latest| latest.diagram != diagram) {
            let picture = diagram.clone().lay_out(Format::Svg, &mut self.positions);
            self.latest = Some(LaidOut { diagram, svg: picture.render(Format::Svg), picture });
        }
    }

    /// The diagram that was added last, with marks on what has changed since `before`.
    pub fn svg(&self, before: Option<&Before>) -> String {
        let LaidOut { picture, svg, .. } = self.latest.as_ref().expect("a diagram has been added");
        let mut marked = picture.clone();
        if let Some(before) = before {
            marked.diagram.mark_changes(before);
        }
        if marked.diagram.has_changes() { marked.render(Format::Svg) } else { svg.clone() }
    }
}
