//! Which way the warp runs in each panel.
//!
//! It follows the grain that was asked for, or else the warp that the form was found with. Where neither says,
//! it runs along the seams. Only a panel that the roll does not take that way is turned, and its whole face
//! with it where that helps, so that neighbours agree.

use super::outline::Outline;
use super::seams::{Cut, Piece, Role, Side, centre};
use super::settings::{Grain, Settings};
use crate::geometry::mesh::{Mesh, vector_area};
use crate::geometry::{NEGLIGIBLE, Vec2, Vec3, heading, polygon};
use std::collections::BTreeMap;

/// The sine below which a wall stands along a heading, and takes it as level.
const ALONG_WALL: f64 = 0.05;
/// Directions that sum to less than this share of their weight have no mean.
const LEAST_AGREEMENT: f64 = 0.05;
/// Directions that sum to more than this share of their count all run one way.
const ONE_WAY: f64 = 0.6;
/// In radians. Turning the weave by less changes no compensation to speak of.
pub const SAME_GRAIN: f64 = 0.087;
/// Of a side's length: the rounding of a level edge's heights.
const LEVEL: f64 = 1e-3;
/// Of the border: a level edge that is shorter says nothing of how a panel hangs.
const LEAST_LEVEL: f64 = 0.05;
/// Of the same. With no side so long, a panel lies between curves, and takes their mean.
const LEAST_STRAIGHT: f64 = 0.15;
/// Of the seams' length. Between directions that follow them alike, the one up the slope wins.
const SLOPE_FAVOUR: f64 = 0.02;

/// The warp over a surface.
#[derive(Debug, Clone, PartialEq)]
pub enum Field {
    /// The form's, if it has one.
    Own,
    /// The same in plan everywhere.
    Heading(Vec2),
    /// Away from the nearest of these points in plan.
    Radial(Vec<Vec2>),
}

/// A piece that lies flat, and is still to be turned along the roll.
pub struct Laid<'a> {
    pub piece: &'a Piece,
    pub points: Vec<Vec2>,
    pub outline: Outline,
}

#[derive(Debug, Clone, Copy)]
pub struct Warp {
    /// A unit vector on the flat piece.
    pub along: Vec2,
    /// The grain that it should have, once it is turned to have that along x.
    pub wanted: Vec2,
    /// In radians, from the grain that it should have, for the sake of the roll.
    pub forced: f64,
    /// The same from the form's warp, for the sake of the grain that was asked for.
    pub off_form: f64,
}

/// A weighted mean of directions.
#[derive(Default)]
struct Mean {
    sum: Vec2,
    /// Of the doubled angles, in which a direction and its reverse agree.
    doubled: Vec2,
    weight: f64,
}

impl Mean {
    /// The vector's length is its weight.
    fn add(&mut self, vector: Vec2) {
        let length = vector.norm();
        if length > 0.0 {
            self.sum += vector;
            self.doubled +=
                Vec2::new(vector.x * vector.x - vector.y * vector.y, 2.0 * vector.x * vector.y) / length;
            self.weight += length;
        }
    }

    fn of(vectors: impl IntoIterator<Item = Vec2>) -> Self {
        let mut mean = Self::default();
        vectors.into_iter().for_each(|vector| mean.add(vector));
        mean
    }

    /// Whatever their senses.
    fn axis(&self) -> Option<Vec2> {
        (self.doubled.norm() > LEAST_AGREEMENT * self.weight)
            .then(|| heading(self.doubled.y.atan2(self.doubled.x) / 2.0))
    }

    /// Directions that fan out have a mean only by their senses.
    fn direction(&self) -> Option<Vec2> {
        let fans_out = self.sum.norm() > self.doubled.norm().max(LEAST_AGREEMENT * self.weight);
        if fans_out { Some(self.sum.normalize()) } else { self.axis() }
    }
}

/// Between two lines, whatever their senses.
fn angle_between(a: Vec2, b: Vec2) -> f64 {
    a.perp(&b).abs().atan2(a.dot(&b).abs())
}

/// The mean on the flat piece of a direction that each triangle has in space.
fn mean_of(
    mesh: &Mesh,
    points: &[Vec2],
    direction: impl Fn(usize, [Vec3; 3]) -> Option<Vec3>,
) -> Option<Vec2> {
    let on_flat = |(index, (corners, face)): (usize, (&[usize; 3], [Vec3; 3]))| {
        let (normal, along) = (vector_area(face), direction(index, face)?);
        let [base, arm] = [1, 2].map(|k| (face[k] - face[0], points[corners[k]] - points[corners[0]]));
        let flat = base.1 * along.cross(&arm.0).dot(&normal) + arm.1 * base.0.cross(&along).dot(&normal);
        Some(flat.try_normalize(0.0)? * normal.norm())
    };
    Mean::of(mesh.triangles.iter().zip(mesh.faces()).enumerate().filter_map(on_flat)).direction()
}

/// The direction within a triangle that runs this way in plan.
fn over_heading(face: [Vec3; 3], plan: Vec2) -> Vec3 {
    let (normal, level) = (vector_area(face).normalize(), plan.push(0.0));
    Vec3::z().cross(&level).cross(&normal).try_normalize(ALONG_WALL).unwrap_or(level)
}

impl Field {
    /// `hubs` are the surface's peaks and mast heads, in plan.
    pub fn of(grain: Grain, mesh: &Mesh, hubs: impl FnOnce() -> Vec<Vec2>) -> Self {
        match grain {
            Grain::Auto => Self::Own,
            Grain::Heading(angle) => Self::Heading(heading(angle)),
            Grain::Radial => Self::Radial(
                Some(hubs()).filter(|all| all.len() > 1).unwrap_or_else(|| vec![centre::of(mesh)]),
            ),
        }
    }

    /// One direction for the whole of a piece, if it has such a thing.
    pub fn in_space(&self, piece: &Piece) -> Option<Vec3> {
        match self {
            Self::Own => {
                piece.cloth.warps.iter().sum::<Vec3>().try_normalize(ONE_WAY * piece.cloth.warps.len() as f64)
            }
            Self::Heading(plan) => Some(plan.push(0.0)),
            Self::Radial(_) => None,
        }
    }

    /// Its mean over a piece whose vertices lie flat at `points`; `None` if it leaves the grain free.
    pub fn mean(&self, piece: &Piece, points: &[Vec2]) -> Option<Vec2> {
        mean_of(piece.mesh(), points, |index, face| match self {
            Self::Own => piece.cloth.warps.get(index).copied(),
            Self::Heading(plan) => Some(over_heading(face, *plan)),
            Self::Radial(hubs) => {
                let arms = hubs.iter().map(|hub| face.iter().sum::<Vec3>().xy() / 3.0 - hub);
                Some(over_heading(
                    face,
                    arms.min_by(|a, b| a.norm().total_cmp(&b.norm()))?.try_normalize(0.0)?,
                ))
            }
        })
    }
}

/// Each side of a seam that joins a piece to itself, with the side that it meets.
fn closing_sides(piece: &Piece) -> impl Iterator<Item = [&Side; 2]> {
    piece.sides.iter().filter_map(|side| {
        Some([side, piece.sides.iter().find(|other| other.seam == side.seam && other.left != side.left)?])
    })
}

/// The mean direction of a piece's seams of one role, as its vertices lie at `points`.
pub fn along_seams(piece: &Piece, points: &[Vec2], role: Role) -> Option<Vec2> {
    // A seam that closes a tube or a cone has no neighbour to agree with.
    let closing = closing_sides(piece).map(|[side, _]| (side.vertices[0], side.vertices[1]));
    let closing: Vec<_> = closing.filter_map(|edge| piece.cloth.seams.get(&edge)).collect();
    let own = piece.cloth.seams.iter().filter(|(_, line)| line.role == role && !closing.contains(line));
    if role != Role::Lead {
        return Mean::of(own.map(|(&(a, b), _)| points[b] - points[a])).axis();
    }
    let mut chords: BTreeMap<usize, Vec2> = BTreeMap::new();
    own.for_each(|(&(a, b), line)| *chords.entry(line.number).or_default() += points[b] - points[a]);
    let mean = Mean::of(chords.values().filter_map(|chord| chord.try_normalize(0.0)));
    mean.sum.try_normalize(LEAST_AGREEMENT).or_else(|| mean.axis())
}

impl<'a> Laid<'a> {
    pub fn new(piece: &'a Piece, points: Vec<Vec2>, settings: &Settings) -> Self {
        Self { piece, outline: Outline::of(piece, &points, settings), points }
    }

    pub fn wanted(&self, field: &Field, settings: &Settings) -> Vec2 {
        field.mean(self.piece, &self.points).unwrap_or_else(|| self.free(settings))
    }

    fn fits(&self, along: Vec2, settings: &Settings) -> bool {
        settings.fits(self.outline.width(along))
    }

    fn free(&self, settings: &Settings) -> Vec2 {
        let mut roles = [Role::Lead, Role::Drawn, Role::Cross, Role::Level].into_iter();
        roles
            .find_map(|role| along_seams(self.piece, &self.points, role))
            .unwrap_or_else(|| self.by_borders(settings))
    }

    /// How much of its seams' length runs this way.
    fn seams_along(&self, along: Vec2) -> f64 {
        let steps = self.piece.cloth.seams.keys().map(|&(a, b)| self.points[b] - self.points[a]);
        steps.map(|step| step.dot(&along).powi(2) / step.norm().max(f64::MIN_POSITIVE)).sum()
    }

    /// For a face that is one panel: square to its level edge or its longest, whichever way follows its seams
    /// better and fits the roll.
    fn by_borders(&self, settings: &Settings) -> Vec2 {
        let mesh = self.piece.mesh();
        let uphill = mean_of(mesh, &self.points, |_, face| {
            let normal = vector_area(face).normalize();
            (Vec3::z() - normal * normal.z).try_normalize(LEVEL)
        });
        let steps = || self.piece.border().map(|((a, b), _)| mesh.vertices[b] - mesh.vertices[a]);
        let level: f64 =
            steps().filter(|step| step.z.abs() < LEVEL * step.norm()).map(|step| step.norm()).sum();
        let uphill = uphill.filter(|_| level > LEAST_LEVEL * steps().map(|step| step.norm()).sum::<f64>());
        if self.only_closes() {
            let hull = &self.outline.sew;
            let narrower = |up: Vec2| {
                Some(Vec2::new(up.y, -up.x))
                    .filter(|&level| polygon::width(hull, level) < polygon::width(hull, up))
                    .unwrap_or(up)
            };
            return uphill.map_or_else(|| self.outline.narrowest(), narrower);
        }
        let sides = polygon::sides(&self.outline.sew).map(|(a, b)| b - a);
        let longest = sides.reduce(|a, b| if b.norm() > (1.0 + LEVEL) * a.norm() { b } else { a });
        let perimeter: f64 = steps().map(|step| step.norm()).sum();
        let straight =
            longest.filter(|side| side.norm() > LEAST_STRAIGHT * perimeter).map(|side| side.normalize());
        let of_curves =
            || Mean::of(self.piece.cloth.seams.keys().map(|&(a, b)| self.points[b] - self.points[a])).axis();
        let first = uphill
            .or_else(|| self.round_the_ring())
            .or(straight)
            .or_else(of_curves)
            .unwrap_or_else(|| self.outline.narrowest());
        let second = Vec2::new(first.y, -first.x);
        let prefers_first = self.seams_along(first) > (1.0 - SLOPE_FAVOUR) * self.seams_along(second);
        let choices = if prefers_first { [first, second] } else { [second, first] };
        // With no level edge, no direction is the bias.
        let anyhow = uphill.is_none().then(|| self.outline.narrowest());
        choices.into_iter().chain(anyhow).find(|&along| self.fits(along, settings)).unwrap_or(choices[0])
    }

    /// From one side to the other of a seam that joins it to itself.
    fn round_the_ring(&self) -> Option<Vec2> {
        let pair = closing_sides(self.piece).next()?;
        let [from, to] = pair.map(|side| side.vertices.iter().map(|&own| self.points[own]).sum::<Vec2>());
        (to - from).try_normalize(0.0)
    }

    /// Whether all its seams join it to itself.
    fn only_closes(&self) -> bool {
        let edges = closing_sides(self.piece).map(|[side, _]| side.vertices.len() - 1);
        edges.sum::<usize>() == self.piece.cloth.seams.len()
    }
}

/// The warp of each of a cut's pieces.
pub fn warps(cut: &Cut, laid: &[Laid], field: &Field, settings: &Settings) -> Vec<Warp> {
    let wanted: Vec<Vec2> = laid.iter().map(|own| own.wanted(field, settings)).collect();
    let (mut alongs, faces) = (wanted.clone(), cut.faces());
    for index in 0..laid.len() {
        if laid[index].fits(alongs[index], settings) {
            continue;
        }
        let face: Vec<usize> = (0..laid.len()).filter(|&other| faces[other] == faces[index]).collect();
        let free: Vec<Vec2> = face.iter().map(|&k| laid[k].free(settings)).collect();
        let square = free.iter().map(|along| Vec2::new(along.y, -along.x)).collect();
        let all_fit =
            |choice: &Vec<Vec2>| face.iter().zip(choice).all(|(&k, &along)| laid[k].fits(along, settings));
        match [free, square].into_iter().find(all_fit) {
            Some(choice) => face.iter().zip(choice).for_each(|(&k, along)| alongs[k] = along),
            None => alongs[index] = laid[index].outline.narrowest(),
        }
    }
    let warp = |((own, along), wanted): ((&Laid, Vec2), Vec2)| {
        let is_free = field.mean(own.piece, &own.points).is_none();
        // A wall that is turned to lie along its eave still follows its seams.
        let follows_seams = is_free && own.seams_along(along) > (1.0 + NEGLIGIBLE) * own.seams_along(wanted);
        let form = Field::Own.mean(own.piece, &own.points);
        Warp {
            along,
            wanted: Vec2::new(along.dot(&wanted), along.perp(&wanted)),
            forced: if follows_seams { 0.0 } else { angle_between(along, wanted) },
            off_form: form.map_or(0.0, |form| angle_between(form, wanted)),
        }
    };
    laid.iter().zip(alongs).zip(wanted).map(warp).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::near;

    #[test]
    fn a_wide_fan_has_its_middle_as_its_mean_and_opposite_senses_agree() {
        let mean =
            |degrees: &[f64]| Mean::of(degrees.iter().map(|own| heading(own.to_radians()))).direction();
        near(angle_between(mean(&[-60.0, 60.0]).unwrap(), Vec2::x()), 0.0, 1e-12);
        near(angle_between(mean(&[80.0, 280.0]).unwrap(), Vec2::y()), 0.0, 1e-12);
        assert_eq!(mean(&[0.0, 90.0, 180.0, 270.0]), None);
    }
}
