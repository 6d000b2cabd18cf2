//! Blended patches on a wireframe, with one tangent plane along each shared edge.

use super::blended::{Blended, Side};
use super::edge::Edge;
use super::{Corner, slopes};
use crate::geometry::error::{GeometryError, Result};
use crate::geometry::sheet::Sheet;
use crate::geometry::{NEGLIGIBLE, Vec3, heading};
use crate::parallel;

/// A slope of 87 degrees, and its cosine. Derivatives by x or y stop growing there, so that a wall may be
/// upright.
const STEEPEST: f64 = 20.0;
const LEAST_COSINE: f64 = 0.05;

/// The tables have a row for each `y`. NaN is a blank height, or an angle to be estimated.
pub struct Wireframe {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    pub heights: Vec<f64>,
    pub phi: Vec<f64>,
    pub theta: Vec<f64>,
}

/// Node (i, j) lies at u = i, v = j.
pub struct Net {
    x: Vec<f64>,
    y: Vec<f64>,
    /// Row by row, each with the height that it must not sink under; none where a corner is blank.
    cells: Vec<Option<(Blended, f64)>>,
    /// Stands in over the blank cells.
    mean_height: f64,
}

/// A node with the surface's derivatives by x and by y, scaled down where they grow without bound.
struct Node {
    corner: Corner,
    derivatives: [Vec3; 2],
    twist: Vec3,
    is_estimated: bool,
}

impl Wireframe {
    fn rising(mut self) -> Self {
        let columns = self.x.len();
        for table in [&mut self.heights, &mut self.phi, &mut self.theta] {
            if self.y[0] > self.y[1] {
                table.reverse();
            }
            if (self.y[0] > self.y[1]) != (self.x[0] > self.x[1]) {
                table.chunks_mut(columns).for_each(<[f64]>::reverse);
            }
        }
        [&mut self.x, &mut self.y].into_iter().for_each(|axis| axis.sort_by(f64::total_cmp));
        self
    }

    /// What `estimate` makes of each row (axis 0) or column (axis 1) of `table`.
    fn along(&self, axis: usize, table: &[f64], estimate: fn(&[f64], &[f64]) -> Vec<f64>) -> Vec<f64> {
        let columns = self.x.len();
        if axis == 0 {
            return table.chunks(columns).flat_map(|row| estimate(&self.x, row)).collect();
        }
        let lines: Vec<Vec<f64>> = (0..columns)
            .map(|i| estimate(&self.y, &table.iter().skip(i).step_by(columns).copied().collect::<Vec<_>>()))
            .collect();
        (0..table.len()).map(|node| lines[node % columns][node / columns]).collect()
    }

    /// Whether some cell at a node is level along x or along y.
    fn borders_a_flat(&self, node: usize) -> bool {
        let (columns, i, j) = (self.x.len(), node % self.x.len(), node / self.x.len());
        let cells = (j.saturating_sub(1)..=j.min(self.y.len() - 2))
            .flat_map(|j| (i.saturating_sub(1)..=i.min(columns - 2)).map(move |i| j * columns + i));
        cells
            .map(|first| [0, 1, columns, columns + 1].map(|offset| self.heights[first + offset]))
            .any(|[a, b, c, d]| (a, c) == (b, d) || (a, b) == (c, d))
    }

    fn nodes(&self) -> Vec<Node> {
        let [phi, theta] = [(0, &self.phi), (1, &self.theta)].map(|(axis, given)| {
            let estimated = self.along(axis, &self.heights, slopes::shape_keeping);
            let choose = |k: usize| {
                if given[k].is_nan() || self.heights[k].is_nan() { estimated[k] } else { given[k] }
            };
            (0..given.len()).map(choose).collect::<Vec<f64>>()
        });
        let gradients = |angles: &[f64]| {
            angles.iter().map(|angle| angle.tan().clamp(-STEEPEST, STEEPEST)).collect::<Vec<_>>()
        };
        let twists = [
            self.along(1, &gradients(&phi), slopes::parabolic),
            self.along(0, &gradients(&theta), slopes::parabolic),
        ];
        let node = |k: usize| {
            let point = Vec3::new(self.x[k % self.x.len()], self.y[k / self.x.len()], self.heights[k]);
            let [along_x, along_y] =
                [phi[k], theta[k]].map(|angle| heading(angle) / angle.cos().max(LEAST_COSINE));
            let is_estimated = self.phi[k].is_nan() && self.theta[k].is_nan();
            // A twist would ripple a flat, or dip a hollow under its floor.
            let twist = if is_estimated && self.borders_a_flat(k) {
                0.0
            } else if is_estimated {
                slopes::cautious_mean(twists[0][k], twists[1][k])
            } else {
                (twists[0][k] + twists[1][k]) / 2.0
            };
            Node {
                corner: Corner { point, phi: phi[k], theta: theta[k] },
                derivatives: [Vec3::new(along_x.x, 0.0, along_x.y), Vec3::new(0.0, along_y.x, along_y.y)],
                twist: Vec3::z() * twist * along_x.x * along_y.x,
                is_estimated,
            }
        };
        (0..self.heights.len()).map(node).collect()
    }
}

impl Net {
    pub fn new(wireframe: Wireframe) -> Result<Self> {
        let wireframe = wireframe.rising();
        let (nodes, columns) = (wireframe.nodes(), wireframe.x.len());
        let cell = |index: usize| {
            let first = index / (columns - 1) * columns + index % (columns - 1);
            let corners = [0, 1, columns, columns + 1].map(|offset| &nodes[first + offset]);
            let heights = corners.map(|node| node.corner.point.z);
            if heights.iter().any(|height| height.is_nan()) {
                return Ok(None);
            }
            let at = corners[0].corner.point;
            let floor = if corners.iter().all(|node| node.is_estimated) {
                Vec3::from_column_slice(&heights[..3]).min().min(heights[3])
            } else {
                f64::NEG_INFINITY
            };
            Ok(Some((patch(corners).ok_or(GeometryError::NetEdgeLoops { at: at.xy() })?, floor)))
        };
        let cells: Vec<Result<_>> = parallel::map((columns - 1) * (wireframe.y.len() - 1), cell);
        let cells = cells.into_iter().collect::<Result<Vec<_>>>()?;
        if cells.iter().all(Option::is_none) {
            return Err(GeometryError::NoCompletePatch);
        }
        let known = || wireframe.heights.iter().filter(|height| !height.is_nan());
        Ok(Self {
            mean_height: known().sum::<f64>() / known().count() as f64,
            x: wireframe.x,
            y: wireframe.y,
            cells,
        })
    }

    pub fn patches(&self) -> usize {
        self.cells.iter().flatten().count()
    }

    /// A patch that has the point (u, v), within it or on its edge.
    fn cell_at(&self, u: f64, v: f64) -> Option<(usize, usize)> {
        let near = |value: f64, count: usize| {
            [NEGLIGIBLE, -NEGLIGIBLE].map(|nudge| ((value + nudge) as usize).min(count - 2))
        };
        let (is, js) = (near(u, self.x.len()), near(v, self.y.len()));
        js.into_iter()
            .flat_map(|j| is.map(|i| (i, j)))
            .find(|&(i, j)| self.cells[j * (self.x.len() - 1) + i].is_some())
    }
}

fn patch(nodes: [&Node; 4]) -> Option<Blended> {
    let edge = |from: usize, to: usize| Edge::following(&nodes[from].corner, &nodes[to].corner);
    let edges = [[edge(0, 1)?, edge(2, 3)?], [edge(0, 2)?, edge(1, 3)?]];
    let side = |axis: usize, far: usize| {
        let ends = [0, 1].map(|end| nodes[if axis == 0 { end + 2 * far } else { far + 2 * end }]);
        let own = edges[axis][far];
        // What the derivative across is depends on the edge's two nodes alone, so both neighbours share it.
        let [start, end] = [0, 1].map(|k| {
            let (node, speed) = (ends[k], own.velocity(k as f64).norm());
            [node.derivatives[1 - axis], node.twist * speed / node.derivatives[axis].norm()]
        });
        Side {
            edge: own,
            across: [start[0], start[1], end[0], end[1]],
            stretch: [0, 1].map(|k| {
                edges[1 - axis][k].velocity(far as f64).norm() / ends[k].derivatives[1 - axis].norm()
            }),
        }
    };
    Some(Blended::from_sides([side(0, 0), side(0, 1)], [side(1, 0), side(1, 1)]))
}

impl Sheet for Net {
    fn breaks(&self) -> [Vec<f64>; 2] {
        [&self.x, &self.y].map(|axis| (0..axis.len()).map(|k| k as f64).collect())
    }

    fn is_patchwork(&self) -> bool {
        true
    }

    fn covers(&self, u: f64, v: f64) -> bool {
        self.cell_at(u, v).is_some()
    }

    fn column(&self, u: f64, vs: &[f64]) -> Vec<Vec3> {
        self.lattice(&[u], vs).swap_remove(0)
    }

    fn lattice(&self, us: &[f64], vs: &[f64]) -> Vec<Vec<Vec3>> {
        // Values within one cell go together; one on a line of the net goes alone, as either side may have
        // it.
        let together = |a: &f64, b: &f64| (a - NEGLIGIBLE).floor() == (b + NEGLIGIBLE).floor();
        let strip = |us: &[f64]| {
            let mut columns = vec![Vec::with_capacity(vs.len()); us.len()];
            for vs in vs.chunk_by(together) {
                let local = |values: &[f64], start: usize| {
                    values.iter().map(|value| (value - start as f64).clamp(0.0, 1.0)).collect::<Vec<_>>()
                };
                match self
                    .cell_at(us[0], vs[0])
                    .and_then(|(i, j)| Some((i, j, self.cells[j * (self.x.len() - 1) + i].as_ref()?)))
                {
                    Some((i, j, (patch, floor))) => {
                        for (column, points) in
                            columns.iter_mut().zip(patch.lattice(&local(us, i), &local(vs, j)))
                        {
                            column
                                .extend(points.into_iter().map(|point| point.xy().push(point.z.max(*floor))));
                        }
                    }
                    None => {
                        let along = |axis: &[f64], at: f64| {
                            let k = (at as usize).min(axis.len() - 2);
                            axis[k] + (at - k as f64) * (axis[k + 1] - axis[k])
                        };
                        for (column, &u) in columns.iter_mut().zip(us) {
                            column.extend(
                                vs.iter().map(|&v| {
                                    Vec3::new(along(&self.x, u), along(&self.y, v), self.mean_height)
                                }),
                            );
                        }
                    }
                }
            }
            columns
        };
        if us.len() == 1 {
            strip(us)
        } else {
            parallel::each(&us.chunk_by(together).collect::<Vec<_>>(), |us| strip(us))
                .into_iter()
                .flatten()
                .collect()
        }
    }
}
