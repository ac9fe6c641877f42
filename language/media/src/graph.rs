//! A curve with a grid and numbered axes, as the module `plotly` draws it.

mod axis;
mod lettering;
mod sheet;

use crate::canvas::Easel;
use crate::curve::{Pen, PlotStyle, Point};
use crate::geometry::Position;
use crate::image::{Colour, Image};
use crate::progress::{Cancelled, Progress};
use axis::Axis;
use sheet::{Alignment, Sheet};

const GRID_COLOUR: Colour = [222, 226, 232];
const AXIS_COLOUR: Colour = [130, 136, 146];
const NAMES: [&str; 3] = ["x", "y", "z"];

#[derive(Clone, Debug, PartialEq)]
pub struct Graph {
    pub style: PlotStyle,
    pub points: Vec<Point>,
}

impl Graph {
    pub(crate) fn draw(
        &self,
        easel: &mut Easel,
        progress: Progress<'_>,
    ) -> Result<Image, Cancelled> {
        let mut sheet = Sheet::new(easel);
        let grid = Grid::around(self);
        if grid.in_space {
            grid.draw_walls(&mut sheet);
        } else {
            grid.draw_plane(&mut sheet);
        }
        let mut previous = None;
        for (index, point) in self.points.iter().enumerate() {
            if index % 1024 == 0 {
                progress.report(index as f64 / self.points.len() as f64)?;
            }
            let position = grid.position_of(point);
            match (self.style.pen, previous, position) {
                (Pen::Dots, _, Some(at)) => sheet.dot(at, 3.0, point.colour),
                (Pen::Lines, Some(from), Some(to)) => sheet.line(from, to, 1.6, point.colour),
                // A point at infinity, or at `NaN`, leaves a gap.
                (_, _, None) | (Pen::Lines, None, _) => {}
            }
            previous = position;
        }
        Ok(sheet.image())
    }
}

/// The square or the cube that a graph is drawn in. A *place* in it has coordinates from 0 to 1.
struct Grid {
    axes: [Axis; 3],
    in_space: bool,
}

impl Grid {
    /// In the plane both axes have one scale, so that a circle is round. In space each has its own.
    fn around(graph: &Graph) -> Grid {
        let in_space = graph.style.in_space;
        let axes = if in_space {
            Axis::each_to_fit(&graph.points)
        } else {
            Axis::all_to_one_scale(&graph.points)
        };
        Grid { axes, in_space }
    }

    fn position_of(&self, point: &Point) -> Option<Position> {
        let place = std::array::from_fn(|axis| self.axes[axis].share(point.coordinates[axis]));
        let position = self.position(place);
        (position.x + position.y).is_finite().then_some(position)
    }

    /// Space is seen from above, with x coming forwards to the left and y to the right.
    fn position(&self, [x, y, z]: [f64; 3]) -> Position {
        if self.in_space {
            Position::new(246.0 - 170.0 * x + 226.0 * y, 278.0 + 104.0 * x + 78.0 * y - 256.0 * z)
        } else {
            Position::new(68.0 + 424.0 * x, 452.0 - 424.0 * y)
        }
    }

    fn draw_plane(&self, sheet: &mut Sheet<'_>) {
        self.draw_wall(sheet, [0, 1]);
        for (along, across) in [(0, 1), (1, 0)] {
            let zero = self.axes[along].share(0.0);
            if (0.0..=1.0).contains(&zero) {
                self.rule(sheet, place(along, zero), across, AXIS_COLOUR);
            }
        }
        self.number(sheet, 0, [0.0; 3], Position::new(0.0, 14.0), Alignment::Middle);
        self.number(sheet, 1, [0.0; 3], Position::new(-7.0, 0.0), Alignment::Right);
        sheet.text(NAMES[0], Position::new(280.0, 490.0), Alignment::Middle);
        sheet.text(NAMES[1], Position::new(68.0, 13.0), Alignment::Middle);
    }

    /// The floor and the two far walls, with numbers along three of their outer edges.
    fn draw_walls(&self, sheet: &mut Sheet<'_>) {
        for wall in [[0, 1], [0, 2], [1, 2]] {
            self.draw_wall(sheet, wall);
        }
        self.number(sheet, 0, place(1, 1.0), Position::new(4.0, 11.0), Alignment::Left);
        self.number(sheet, 1, place(0, 1.0), Position::new(-3.0, 12.0), Alignment::Right);
        self.number(sheet, 2, place(0, 1.0), Position::new(-7.0, 0.0), Alignment::Right);
        sheet.text(NAMES[0], Position::new(432.0, 456.0), Alignment::Middle);
        sheet.text(NAMES[1], Position::new(160.0, 466.0), Alignment::Middle);
        sheet.text(NAMES[2], Position::new(76.0, 108.0), Alignment::Middle);
    }

    /// The side of the cube that two axes span.
    fn draw_wall(&self, sheet: &mut Sheet<'_>, [one, other]: [usize; 2]) {
        for (along, across) in [(one, other), (other, one)] {
            for tick in self.axes[along].ticks() {
                self.rule(sheet, place(along, tick.share), across, GRID_COLOUR);
            }
        }
        for (along, across) in [(one, other), (other, one)] {
            for end in [0.0, 1.0] {
                self.rule(sheet, place(along, end), across, AXIS_COLOUR);
            }
        }
    }

    /// A line from a place, all the way in the direction of an axis.
    fn rule(&self, sheet: &mut Sheet<'_>, from: [f64; 3], axis: usize, colour: Colour) {
        let mut to = from;
        to[axis] = 1.0;
        sheet.line(self.position(from), self.position(to), 1.0, colour);
    }

    /// Writes an axis's numbers along the edge that starts at a corner.
    fn number(
        &self,
        sheet: &mut Sheet<'_>,
        axis: usize,
        mut corner: [f64; 3],
        offset: Position,
        alignment: Alignment,
    ) {
        for tick in self.axes[axis].ticks() {
            corner[axis] = tick.share;
            let Position { x, y } = self.position(corner);
            sheet.text(&tick.label, Position::new(x + offset.x, y + offset.y), alignment);
        }
    }
}

/// The place that is a share of the way along one axis.
fn place(axis: usize, share: f64) -> [f64; 3] {
    let mut place = [0.0; 3];
    place[axis] = share;
    place
}
