//! Paths across a cloth: where a plane or any other field is zero, and the geodesic that this tightens into.

use super::cloth::{Cloth, Path, TYPED_SLIP, line_at};
use super::geodesic::{Crossing, Geodesics};
use crate::geometry::chain::Chain;
use crate::geometry::mesh::section;
use crate::geometry::{Vec2, Vec3};
use crate::pattern::error::{Result, SeamFault};
use std::collections::HashMap;

/// Of the coordinates: the rounding of a vertex's distance from a plane.
const ON_PLANE: f64 = 1e-12;
/// In radians. A crease that is near a plane, and leans out of it by less, was meant to lie in it.
const IN_PLANE_SLOPE: f64 = 0.02;
/// In radians: twice what a smooth surface's triangles turn by. A path along such an edge is left on it.
const KEPT_FOLD: f64 = 0.1;

pub struct Plane {
    pub through: Vec3,
    /// Unit vectors: one within it, and its normal, which points to the left of that.
    pub direction: Vec3,
    pub across: Vec3,
}

impl Plane {
    pub fn upright(through: Vec2, direction: Vec2) -> Self {
        let direction = direction.push(0.0);
        Self { through: through.push(0.0), direction, across: Vec3::z().cross(&direction) }
    }

    pub fn level(z: f64) -> Self {
        Self { through: Vec3::z() * z, direction: Vec3::x(), across: Vec3::z() }
    }

    pub fn along(&self, point: &Vec3) -> f64 {
        (point - self.through).dot(&self.direction)
    }

    pub fn height(&self, point: &Vec3) -> f64 {
        (point - self.through).dot(&self.across)
    }
}

/// A path as it was cut, with the upper side on its left. A vertex on it may come several times over.
#[derive(Clone)]
pub struct Trace {
    /// A closed one repeats its first.
    pub crossings: Path,
    /// Between each crossing and the next.
    triangles: Vec<usize>,
    pub closed: bool,
}

impl Trace {
    pub fn between(&self, first: usize, last: usize) -> Self {
        let (crossings, triangles) =
            (self.crossings[first..=last].into(), self.triangles[first..last].into());
        Self { crossings, triangles, closed: self.closed && last - first == self.triangles.len() }
    }

    pub fn reverse(&mut self) {
        self.crossings.reverse();
        self.triangles.reverse();
    }

    /// Makes a closed one start at crossing `first`.
    pub fn start_at(&mut self, first: usize) {
        self.crossings.pop();
        self.crossings.rotate_left(first % self.triangles.len());
        self.crossings.push(self.crossings[0]);
        let count = self.triangles.len();
        self.triangles.rotate_left(first % count);
    }

    pub fn path(&self) -> Path {
        let mut path = self.crossings.clone();
        path.dedup();
        path
    }
}

pub struct Tracer<'a> {
    pub cloth: &'a Cloth,
    geodesics: Geodesics<'a>,
    rounding: f64,
    slip: f64,
    /// The other edges of a coarse mesh at which it folds.
    ribs: Vec<(usize, usize)>,
}

impl<'a> Tracer<'a> {
    pub fn new(cloth: &'a Cloth) -> Result<Self> {
        let (rounding, slip) = (ON_PLANE * cloth.mesh.bounds().reach(), TYPED_SLIP * cloth.size());
        let (mesh, topology) = (&cloth.mesh, cloth.topology()?);
        let is_long = |(a, b): (usize, usize)| {
            a < b && IN_PLANE_SLOPE * (mesh.vertices[a] - mesh.vertices[b]).norm() > slip
        };
        let ribs = mesh
            .directed_edges()
            .enumerate()
            .filter(|own| is_long(own.1) && topology.fold(mesh, own.0) > KEPT_FOLD)
            .map(|own| own.1)
            .collect();
        Ok(Self { cloth, geodesics: Geodesics::new(mesh, topology), rounding, slip, ribs })
    }

    pub fn point(&self, at: &Crossing) -> Vec3 {
        at.point(&self.cloth.mesh)
    }

    /// Where the plane cuts, but only at points that are `wanted`.
    pub fn cut_by(&self, plane: &Plane, wanted: &dyn Fn(&Vec3) -> bool) -> Vec<Trace> {
        let vertices = &self.cloth.mesh.vertices;
        let exact: Vec<f64> = vertices.iter().map(|vertex| plane.height(vertex)).collect();
        let mut heights: Vec<f64> =
            exact.iter().map(|&own| if own.abs() > self.rounding { own } else { 0.0 }).collect();
        for &(a, b) in self.cloth.creases.keys().chain(&self.ribs) {
            let is_near = exact[a].abs().max(exact[b].abs()) < self.slip;
            if is_near && (exact[a] - exact[b]).abs() < IN_PLANE_SLOPE * (vertices[a] - vertices[b]).norm() {
                (heights[a], heights[b]) = (0.0, 0.0);
            }
        }
        self.zeros(&heights, wanted)
    }

    /// The half of that which lies ahead of the plane's own point.
    pub fn rays(&self, plane: &Plane) -> Vec<Trace> {
        /// In roundings: that of a cut's position along its plane.
        const AT_START: f64 = 100.0;
        self.cut_by(plane, &|point| plane.along(point) > AT_START * self.rounding)
    }

    /// Where a field that has these values at the vertices is zero.
    pub fn zeros(&self, heights: &[f64], wanted: &dyn Fn(&Vec3) -> bool) -> Vec<Trace> {
        let mesh = &self.cloth.mesh;
        let middle =
            |enters, leaves| (mesh.cut_point(heights, enters) + mesh.cut_point(heights, leaves)) / 2.0;
        let cuts: Vec<_> =
            mesh.cuts(heights).filter(|&(_, enters, leaves)| wanted(&middle(enters, leaves))).collect();
        let entered: HashMap<_, usize> =
            cuts.iter().map(|&(triangle, enters, _)| (enters, triangle)).collect();
        let trace = |Chain { vertices: mut edges, closed }: Chain<section::CutEdge>| {
            edges.extend(closed.then_some(edges[0]));
            let crossing =
                |&edge: &section::CutEdge| Crossing::new(edge.0, edge.1, section::cut_share(heights, edge));
            let triangles = edges[..edges.len() - 1].iter().map(|edge| entered[edge]).collect();
            Trace { crossings: edges.iter().map(crossing).collect(), triangles, closed }
        };
        section::paths(cuts.into_iter())
            .into_iter()
            .map(trace)
            .filter(|trace| trace.path().len() > 1)
            .collect()
    }

    /// Whether it lies on a seam or a border.
    pub fn is_on_seam(&self, at: &Crossing) -> bool {
        match at.vertex() {
            Some(vertex) => self.geodesics.topology.on_border[vertex],
            None => line_at(&self.cloth.seams, (at.from, at.to)).is_some(),
        }
    }

    /// The parts of a trace between the crossings that `ends` names.
    pub fn parts(&self, mut trace: Trace, ends: &dyn Fn(&Crossing) -> bool) -> Vec<Trace> {
        if let Some(first) = trace.crossings.iter().position(ends).filter(|_| trace.closed) {
            trace.start_at(first);
        }
        let last = trace.triangles.len();
        let stops: Vec<usize> =
            (0..=last).filter(|&k| k == 0 || k == last || ends(&trace.crossings[k])).collect();
        stops
            .windows(2)
            .map(|pair| trace.between(pair[0], pair[1]))
            .filter(|part| part.path().len() > 1)
            .collect()
    }

    /// A geodesic from each seam that the trace meets to the next. What runs along a crease stays on it.
    pub fn tighten(&self, trace: &Trace) -> std::result::Result<Path, SeamFault> {
        let (mesh, mut kept, mut folded) = (&self.cloth.mesh, Vec::new(), 0);
        for (pair, &triangle) in trace.crossings.windows(2).zip(&trace.triangles) {
            if let (Some(a), Some(b)) = (pair[0].vertex(), pair[1].vertex()) {
                let side = (3 * triangle..3 * triangle + 3)
                    .find(|&side| [(a, b), (b, a)].contains(&mesh.ends(side)));
                let is_fold = side.is_some_and(|side| self.geodesics.topology.fold(mesh, side) > KEPT_FOLD);
                folded += usize::from(is_fold && a != b);
                if is_fold || line_at(&self.cloth.creases, (a, b)).is_some() {
                    kept.extend(pair);
                }
            }
        }
        // A rib may be all but flat near its top.
        let plain = trace.path();
        if folded > 0 && plain.iter().all(|at| at.vertex().is_some()) {
            return Ok(plain);
        }
        let mut path = Vec::new();
        for part in self.parts(trace.clone(), &|at| self.is_on_seam(at) || kept.contains(at)) {
            if part.closed {
                return Err(SeamFault::IsLoop);
            }
            let plain = part.path();
            let tight = match plain[..] {
                [start, _, .., end] => self.geodesics.pull_tight(start, end, part.triangles),
                _ => Some(plain),
            };
            path.extend(tight.ok_or(SeamFault::NoGeodesic)?);
        }
        path.dedup();
        Ok(path)
    }
}
