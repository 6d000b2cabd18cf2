//! The solid that reaches the same distance to both sides of some faces.
//!
//! Each layer passes through the offset points at the faces' Greville sites, and knots are added until it keeps
//! its distance between them. Along a fold those points are mitred, and the mitre's slide along each face fades
//! out across that face.

use super::refine::Refinement;
use super::{Carrier, Face, Key, borders, key};
use crate::geometry::Vec3;
use crate::geometry::spline::{Knots, Patch};
use crate::parallel;
use nalgebra::Matrix3;
use std::collections::HashMap;

/// Of a patch's range: how far inside it a normal is taken, so that a pole has one.
const INSET: f64 = 1e-6;
/// In half thicknesses, as in the mesh of the same solid.
const LONGEST_MITRE: f64 = 2.0;
/// For each normal. Normals that spread less, by about a degree, are of one plane.
const LEAST_SPREAD: f64 = 1e-4;
/// Each leaves at most two thirds of a miss, and far less of a smooth one.
const CORRECTIONS: usize = 12;
/// Of the thickness: by how much a wall may miss it.
const WALL_MISS: f64 = 1e-3;
/// Of a span. Only beside the tip of a cone is the wall still off after so many.
const MOST_HALVINGS: usize = 5;

/// A vector for each control point of a patch.
type Field = Vec<Vec<Vec3>>;

impl Patch {
    pub fn normal(&self, u: f64, v: f64) -> Vec3 {
        let [(u, du), (v, dv)] = [(u, 0), (v, 1)].map(|(at, axis)| {
            let [low, high] = self.knots[axis].range();
            let step = INSET * (high - low);
            (at.clamp(low + 2.0 * step, high - 2.0 * step), step)
        });
        let along_u = self.point(u + du, v) - self.point(u - du, v);
        along_u.cross(&(self.point(u, v + dv) - self.point(u, v - dv))).try_normalize(0.0).unwrap_or_default()
    }

    pub(super) fn normals(&self) -> Field {
        let vs = self.knots[1].sites();
        parallel::each(&self.knots[0].sites(), |&u| vs.iter().map(|&v| self.normal(u, v)).collect())
    }

    /// Moved by so many times the spline that has these values at its sites.
    pub(super) fn moved(&self, field: &Field, distance: f64) -> Self {
        let columns = parallel::each(field, |column| interpolating(&self.knots[1], column));
        let rows = parallel::map(field[0].len(), |j| {
            interpolating(&self.knots[0], &columns.iter().map(|column| column[j]).collect::<Vec<_>>())
        });
        let column = |(i, own): (usize, &Vec<Vec3>)| {
            own.iter().zip(&rows).map(|(point, row)| point + row[i] * distance).collect()
        };
        Self { knots: self.knots.clone(), net: self.net.iter().enumerate().map(column).collect() }
    }

    /// The middles of the spans, along u and along v, across which a layer through the normals strays.
    fn coarse_spans(&self) -> [Vec<f64>; 2] {
        let unit = self.map(|_| Vec3::zeros()).moved(&self.normals(), 1.0);
        [0, 1].map(|axis| {
            let sites = self.knots[1 - axis].sites();
            let strays = |at: f64| {
                sites.iter().any(|&site| {
                    let [u, v] = if axis == 0 { [at, site] } else { [site, at] };
                    (unit.point(u, v).dot(&self.normal(u, v)) - 1.0).abs() > WALL_MISS
                })
            };
            let spans: Vec<&[f64]> = self.knots[axis].0.windows(2).filter(|own| own[0] < own[1]).collect();
            let middle = |own: &&[f64]| {
                let at = |share: f64| own[0] + share * (own[1] - own[0]);
                [0.15, 0.5, 0.85].into_iter().any(|share| strays(at(share))).then(|| (own[0] + own[1]) / 2.0)
            };
            parallel::each(&spans, middle).into_iter().flatten().collect()
        })
    }

    fn rim(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let (last_u, last_v) = (self.net.len() - 1, self.net[0].len() - 1);
        let all = (0..=last_u).flat_map(move |i| (0..=last_v).map(move |j| (i, j)));
        all.filter(move |&(i, j)| i % last_u == 0 || j % last_v == 0)
    }
}

/// Control points for `values` at the sites, by progressive iteration (Lin, Bao and Wang, 2005).
fn interpolating(knots: &Knots, values: &[Vec3]) -> Vec<Vec3> {
    let (bases, mut points) =
        (knots.sites().into_iter().map(|site| knots.basis(site)).collect::<Vec<_>>(), values.to_vec());
    for _ in 0..CORRECTIONS {
        points = (0..points.len()).map(|k| points[k] + values[k] - bases[k].blend(|m| points[m])).collect();
    }
    points
}

/// The shortest step that goes a unit along each of some unit normals.
fn mitre(normals: &[Vec3]) -> Vec3 {
    let spread: Matrix3<f64> = normals.iter().map(|own| own * own.transpose()).sum();
    let inverse = spread.pseudo_inverse(LEAST_SPREAD * normals.len() as f64).unwrap_or_default();
    (inverse * normals.iter().sum::<Vec3>()).cap_magnitude(LONGEST_MITRE)
}

/// The normals with the mitres on their rim, blended inward as in a Coons patch.
fn mitred(patch: &Patch, normals: &Field, mitres: &HashMap<Key, Vec3>) -> Field {
    let slide = |i: usize, j: usize| mitres[&key(&patch.net[i][j])] - normals[i][j];
    let [across, up] = patch.knots.each_ref().map(|knots| {
        let [low, high] = knots.range();
        knots.sites().into_iter().map(|site| (site - low) / (high - low)).collect::<Vec<_>>()
    });
    let (last_u, last_v) = (across.len() - 1, up.len() - 1);
    let step = |i: usize, j: usize| {
        let by_v = |i: usize| slide(i, 0).lerp(&slide(i, last_v), up[j]);
        let blend = by_v(i) + (slide(0, j) - by_v(0)).lerp(&(slide(last_u, j) - by_v(last_u)), across[i]);
        // Only a slide along the face keeps its thickness.
        normals[i][j] * (1.0 - blend.dot(&normals[i][j])) + blend
    };
    let mut field: Field = (0..=last_u).map(|i| (0..=last_v).map(|j| step(i, j)).collect()).collect();
    patch.rim().for_each(|(i, j)| field[i][j] = mitres[&key(&patch.net[i][j])]);
    field
}

fn patches(faces: &[Face]) -> impl Iterator<Item = &Patch> {
    faces.iter().filter_map(|face| if let Carrier::Patch(patch) = &face.carrier { Some(patch) } else { None })
}

/// The same faces, with knots enough for their layers.
fn refined(mut faces: Vec<Face>) -> Vec<Face> {
    for _ in 0..MOST_HALVINGS {
        let mut more = Refinement::default();
        for patch in patches(&faces) {
            for (knots, middles) in patch.knots.iter().zip(patch.coarse_spans()) {
                middles.into_iter().for_each(|middle| more.add(knots, middle));
            }
        }
        if more.is_empty() {
            break;
        }
        faces = faces.iter().map(|face| more.face(face)).collect();
    }
    faces
}

/// The faces are whole patches, or planes that have only those as neighbours.
pub fn thickened(faces: Vec<Face>, thickness: f64) -> Vec<Face> {
    let faces = &refined(faces);
    let patches: Vec<(&Patch, Field)> = patches(faces).map(|patch| (patch, patch.normals())).collect();
    let planes = || {
        faces.iter().filter_map(|face| {
            if let Carrier::Plane(normal) = face.carrier { Some((face, normal)) } else { None }
        })
    };
    let mut meeting: HashMap<Key, Vec<Vec3>> = HashMap::new();
    for (patch, normals) in &patches {
        patch.rim().for_each(|(i, j)| meeting.entry(key(&patch.net[i][j])).or_default().push(normals[i][j]));
    }
    for (face, normal) in planes() {
        face.edges()
            .flat_map(|edge| &edge.points)
            .for_each(|point| meeting.entry(key(point)).or_default().push(normal));
    }
    let mitres: HashMap<Key, Vec3> =
        meeting.into_iter().map(|(point, normals)| (point, mitre(&normals))).collect();
    let fields: Vec<Field> = patches.iter().map(|(patch, normals)| mitred(patch, normals, &mitres)).collect();
    let layer = |distance: f64| {
        let (mut moved, mut layer) = (HashMap::new(), Vec::new());
        for ((patch, _), field) in patches.iter().zip(&fields) {
            let mut own = patch.moved(field, distance);
            patch.rim().for_each(|(i, j)| {
                own.net[i][j] = *moved.entry(key(&patch.net[i][j])).or_insert(own.net[i][j])
            });
            layer.push(Face::of_patch(own));
        }
        let follow = move |point: &Vec3| moved.get(&key(point)).copied().unwrap_or(*point);
        layer.extend(planes().map(|(face, _)| face.map(&follow)));
        (layer, follow)
    };
    let ((mut solid, outward), (inner, inward)) = (layer(thickness / 2.0), layer(-thickness / 2.0));
    solid.extend(inner.into_iter().map(Face::flipped));
    solid.extend(
        borders(faces)
            .iter()
            .map(|edge| Face::of_patch(Patch::ruled(&edge.map(&inward), &edge.map(&outward)))),
    );
    solid
}
