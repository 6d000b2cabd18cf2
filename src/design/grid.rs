//! A height grid, and the figures that trim it.

use super::{Contour, check};
use crate::error::{Error, Result};
use crate::geometry::grid;
use crate::input::markers::{self, LEAST_CLIFF, Span};
use crate::limits;
use crate::spec::figures;
use crate::spec::grid::GridSpec;
use crate::spec::shape::Geometry;
use crate::units::Units;

/// A surface from heights at the nodes of a regular grid: `kind: grid`.
///
/// Each row runs along +x. NaN is a missing height, and a cell with a missing corner is left out. Heights
/// that are missing only at or beyond an outline are extended across it.
#[derive(Debug, Clone)]
#[must_use]
pub struct Grid {
    /// In the order given.
    heights: Vec<f64>,
    row_lengths: Vec<usize>,
    starts_at_top: bool,
    step: [f64; 2],
    origin: [f64; 2],
    outline: Option<Outline>,
    holes: Vec<Outline>,
}

impl Grid {
    /// The first row lies at the lowest y. `step` is the distance between nodes along x, and along y.
    pub fn from_bottom(
        rows: impl IntoIterator<Item = impl IntoIterator<Item = f64>>,
        step: [f64; 2],
    ) -> Self {
        let (mut heights, mut row_lengths) = (Vec::new(), Vec::new());
        for row in rows {
            let before = heights.len();
            heights.extend(row);
            row_lengths.push(heights.len() - before);
        }
        Self {
            heights,
            row_lengths,
            starts_at_top: false,
            step,
            origin: [0.0; 2],
            outline: None,
            holes: Vec::new(),
        }
    }

    /// The first row lies at the highest y, as in a plan, a raster or a spec.
    pub fn from_top(rows: impl IntoIterator<Item = impl IntoIterator<Item = f64>>, step: [f64; 2]) -> Self {
        Self { starts_at_top: true, ..Self::from_bottom(rows, step) }
    }

    /// Where the node at the lowest x and y lies. Default: at zero.
    pub fn origin(self, origin: [f64; 2]) -> Self {
        Self { origin, ..self }
    }

    /// Keeps only what lies within this figure.
    pub fn outline(self, outline: Outline) -> Self {
        Self { outline: Some(outline), ..self }
    }

    /// Cuts this figure out. Holes may overlap each other and the outline.
    pub fn hole(mut self, hole: Outline) -> Self {
        self.holes.push(hole);
        self
    }

    pub(super) fn geometry(mut self, _: Units, warnings: &mut Vec<String>) -> Result<Geometry> {
        let columns = self.row_lengths.first().copied().unwrap_or(0);
        if let Some(odd) = self.row_lengths.iter().position(|&length| length != columns) {
            let message =
                format!("row {} has {} heights, and the first has {columns}", odd + 1, self.row_lengths[odd]);
            return Err(Error::spec(message, "give every row as many, with NaN for a missing one"));
        }
        limits::GRID_NODES.check(self.heights.len() as f64, "split the grid")?;
        if let Some(&height) = self.heights.iter().find(|height| height.abs() > limits::LARGEST_NUMBER) {
            return Err(Error::spec(format!("a height is {height:e}"), "give NaN for a missing height"));
        }
        let spans = Span::of_rows(&self.heights, columns);
        for marker in markers::in_grid(
            &|node| self.heights[node],
            columns,
            &spans,
            self.step[0].max(self.step[1]),
            LEAST_CLIFF,
        ) {
            warnings.push(format!("{marker} is taken as a height, though it lies far from its neighbours; if it marks a missing one, give NaN in its place"));
        }
        self.step.into_iter().try_for_each(|step| check::size("the step", step))?;
        check::numbers("the origin", &self.origin)?;
        if self.starts_at_top && columns > 0 {
            self.heights.reverse();
            self.heights.chunks_mut(columns).for_each(<[f64]>::reverse);
        }
        Ok(Geometry::Grid(GridSpec {
            grid: grid::Grid::new(columns, self.heights, self.origin.into(), self.step.into())?,
            outline: self.outline.map(|outline| outline.checked(warnings)).transpose()?,
            holes: self.holes.into_iter().map(|hole| hole.checked(warnings)).collect::<Result<_>>()?,
        }))
    }
}

/// A closed figure in plan, which trims a [`Grid`].
#[derive(Debug, Clone)]
pub struct Outline(Figure);

#[derive(Debug, Clone)]
enum Figure {
    Circle([f64; 2], f64),
    Polygon(Contour),
    Contour(Contour),
}

impl Outline {
    /// A true circle.
    pub fn circle(centre: [f64; 2], radius: f64) -> Self {
        Self(Figure::Circle(centre, radius))
    }

    /// Points joined by straight lines.
    pub fn polygon(corners: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self(Figure::Polygon(Contour::closed(corners)))
    }

    /// A contour as seen from above, closed whether or not it was.
    pub fn contour(mut contour: Contour) -> Self {
        contour.closed = true;
        Self(Figure::Contour(contour))
    }

    fn checked(self, warnings: &mut Vec<String>) -> Result<grid::Outline> {
        match self.0 {
            Figure::Circle(centre, radius) => {
                check::numbers("a circle's centre", &centre)?;
                check::size("a circle's radius", radius)?;
                Ok(grid::Outline::Circle { centre: centre.into(), radius })
            }
            Figure::Polygon(corners) => figures::polygon(&corners.points(warnings)?),
            Figure::Contour(contour) => {
                let rule = contour.rule;
                figures::contour(&contour.points(warnings)?, rule)
            }
        }
    }
}
