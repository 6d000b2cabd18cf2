//! Closed bodies made from a surface: extruded down to a plane, or offset to both sides.
//!
//! The offset moves each vertex along its angle-weighted normal (Thürmer and Wüthrich, 1998). That holds
//! while the thickness is less than the radius of curvature; far parts that meet are not found.

use super::{Mesh, Topology, barycentric, next_side, unpaired, vector_area, weighted};
use crate::geometry::bounds::Bounds;
use crate::geometry::error::{GeometryError, Result};
use crate::geometry::rtree::BoxTree;
use crate::geometry::triangulation::Region;
use crate::geometry::{NEGLIGIBLE, Vec3, polygon};

/// In radians. A wall that is meant to be upright leans by less.
const UPRIGHT: f64 = 1e-6;
/// The share by which two sums of one area may differ.
const SAME_AREA: f64 = 1e-6;
/// In half thicknesses: that of a fold of 120 degrees.
const LONGEST_MITRE: f64 = 2.0;
/// Of the area. A few triangles turn over at any peak, where the offset is still sound.
const MOST_FOLDED: f64 = 0.01;
/// Of the way to a triangle's middle, so that a small one keeps its shape.
const MOST_PARTING: f64 = 0.2;

impl Mesh {
    /// The body between the surface and the plane z = `base`. Parts that lie in the plane are left out.
    /// `clearance` is the least gap that survives in a file: what would touch is kept that far apart.
    pub fn down_to(mut self, base: f64, clearance: f64) -> Result<Self> {
        let lowest = self.bounds().min.z;
        if lowest < base - clearance {
            return Err(GeometryError::BelowBase { lowest });
        }
        let overhangs = self.faces().map(vector_area).any(|normal| normal.z < -UPRIGHT * normal.norm());

        if overhangs && self.runs_under_its_border(clearance) {
            return Err(GeometryError::RunsUnderBorder);
        }
        self.vertices
            .iter_mut()
            .filter(|vertex| vertex.z < base + clearance)
            .for_each(|vertex| vertex.z = base);
        let vertices = &self.vertices;
        self.triangles.retain(|corners| corners.iter().any(|&corner| vertices[corner].z > base));
        if self.triangles.is_empty() {
            return Err(GeometryError::AllOnBase);
        }
        self.compact();
        self.part_pinches(clearance)?;
        // Only a border may come down to the bottom, and no inner edge may lie along it.
        let topology = Topology::of(&self)?;
        let on_base: Vec<bool> = self.vertices.iter().map(|vertex| vertex.z == base).collect();
        for (side, (a, b)) in self.directed_edges().collect::<Vec<_>>().into_iter().enumerate() {
            if on_base[a]
                && (!topology.on_border[a]
                    || (on_base[b] && topology.on_border[b] && topology.twin(side).is_some()))
            {
                self.vertices[a].z = base + clearance;
            }
        }
        let loops: Vec<Vec<Vec<usize>>> =
            self.border_loops().iter().map(|path| self.posts(path, clearance)).collect::<Result<_>>()?;
        let plans: Vec<Vec<_>> = loops
            .iter()
            .map(|posts| {
                posts.iter().map(|post| self.vertices[self.descent(post)[post.len() - 1]].xy()).collect()
            })
            .collect();
        let bottom = Region::new(&plans, []).map_err(|_| GeometryError::RunsUnderBorder)?.mesh();
        // A part that faces down would come out inside out.
        let enclosed: f64 = plans.iter().map(|plan| polygon::signed_area(plan)).sum();
        if bottom.vertices.len() != loops.concat().len() || enclosed <= (1.0 - SAME_AREA) * bottom.area() {
            return Err(GeometryError::RunsUnderBorder);
        }
        let feet: Vec<usize> = loops.iter().flat_map(|posts| self.hang_walls(posts, base)).collect();
        self.triangles.extend(bottom.triangles.iter().map(|&[a, b, c]| [feet[a], feet[c], feet[b]]));
        Ok(self)
    }

    /// As [`Mesh::down_to`], for the body over the surface and under the plane z = `top`.
    pub fn up_to(mut self, top: f64, clearance: f64) -> Result<Self> {
        let highest = self.bounds().max.z;
        if highest > top + clearance {
            return Err(GeometryError::AboveTop { highest });
        }
        self.vertices.iter_mut().for_each(|vertex| vertex.z = -vertex.z);
        let mut closed = self.down_to(-top, clearance)?;
        closed.vertices.iter_mut().for_each(|vertex| vertex.z = -vertex.z);
        closed.flip();
        Ok(closed)
    }

    /// Whether a wall hung from the border would pass through the surface.
    fn runs_under_its_border(&self, clearance: f64) -> bool {
        let tree = BoxTree::<2>::new(self.faces().map(Bounds::of));
        let border =
            unpaired(self.directed_edges()).into_iter().filter(|&edge| !self.is_plumb(edge, clearance));
        border.map(|(a, b)| self.vertices[a].lerp(&self.vertices[b], 0.5)).any(|point| {
            tree.overlapping(&Bounds::of([point])).any(|triangle| {
                let face = self.corners(triangle);
                let weights = barycentric(face.map(|corner| corner.xy()), point.xy());
                weights.iter().all(|weight| *weight >= -NEGLIGIBLE && weight.is_finite())
                    && weighted(face, &weights).z < point.z - clearance
            })
        })
    }

    /// The body that reaches half of `thickness` to each side of the surface.
    pub fn thickened(mut self, thickness: f64, clearance: f64) -> Result<Self> {
        self.part_pinches(clearance)?;
        let mut sums = vec![(Vec3::zeros(), 0.0); self.vertices.len()];
        for (corners, face) in self.triangles.iter().zip(self.faces()) {
            for k in 0..3 {
                let angle =
                    (face[(k + 1) % 3] - face[k]).angle(&(face[(k + 2) % 3] - face[k])).max(NEGLIGIBLE);
                sums[corners[k]] =
                    (sums[corners[k]].0 + vector_area(face).normalize() * angle, sums[corners[k]].1 + angle);
            }
        }
        // The mean normal is short at a fold by just what a mitre must add.
        let offset = |&(sum, angle): &(Vec3, f64)| {
            (sum * angle / sum.norm_squared()).cap_magnitude(LONGEST_MITRE) * thickness / 2.0
        };
        let (offsets, count, area) =
            (sums.iter().map(offset).collect::<Vec<_>>(), self.vertices.len(), self.area());
        let layer = |sign: f64| {
            self.vertices.iter().zip(&offsets).map(move |(vertex, offset)| vertex + offset * sign)
        };
        let mut body =
            Self { vertices: layer(1.0).chain(layer(-1.0)).collect(), triangles: self.triangles.clone() };
        body.triangles.extend(self.triangles.iter().map(|&[a, b, c]| [a + count, c + count, b + count]));
        let normals = self.faces().map(vector_area).chain(self.faces().map(|face| -vector_area(face)));
        let folded: f64 = normals
            .zip(body.faces())
            .filter(|(normal, face)| normal.dot(&vector_area(*face)) < 0.0)
            .map(|pair| pair.0.norm())
            .sum();
        if folded > MOST_FOLDED * area
            || !body.bounds().diagonal().is_finite()
            || offsets.iter().any(|offset| offset.sum().is_nan())
        {
            return Err(GeometryError::TooThick);
        }
        unpaired(self.directed_edges())
            .into_iter()
            .for_each(|(a, b)| body.add_wall(&[a, a + count], &[b, b + count]));
        Ok(body)
    }

    /// Where parts touch at a single vertex, gives each its own, a `clearance` inside itself.
    fn part_pinches(&mut self, clearance: f64) -> Result<()> {
        let topology = Topology::of(self)?;
        let mut starts: Vec<(usize, usize)> = (0..3 * self.triangles.len())
            .filter(|&side| topology.twin(side).is_none())
            .map(|side| (self.ends(side).0, side))
            .collect();
        starts.sort_unstable();
        for fans in starts.chunk_by(|a, b| a.0 == b.0).filter(|fans| fans.len() > 1) {
            let point = self.vertices[fans[0].0];
            for &(_, start) in fans {
                let corners: Vec<usize> =
                    std::iter::successors(Some(start), |&side| topology.twin(next_side(next_side(side))))
                        .collect();
                let inward = self.corners(corners[corners.len() / 2] / 3).iter().sum::<Vec3>() / 3.0 - point;
                let own = self.add_vertex(
                    point
                        + (inward.xy() * (2.0 * clearance / inward.xy().norm()).min(MOST_PARTING)).push(0.0),
                );
                corners.into_iter().for_each(|corner| self.triangles[corner / 3][corner % 3] = own);
            }
        }
        self.compact();
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Formula, mesh_of, near};

    fn is_closed(mesh: &Mesh) -> bool {
        Topology::of(mesh).is_ok() && mesh.border_loops().is_empty()
    }

    #[test]
    fn a_ramp_makes_a_closed_prism_or_wedge() {
        let ramp = mesh_of(&Formula(|u, v| [4.0 * u, 2.0 * v, 3.0 * u]), [4, 3]);
        for (base, volume) in [(-1.0, 20.0), (0.0, 12.0)] {
            let solid = ramp.clone().down_to(base, 1e-9).unwrap();
            assert!(is_closed(&solid));
            near(solid.volume(), volume, 1e-8);
        }
        assert_eq!(ramp.down_to(0.5, 1e-9).err(), Some(GeometryError::BelowBase { lowest: 0.0 }));
    }

    #[test]
    fn a_mitred_fold_has_its_area_times_its_thickness() {
        let gable = mesh_of(&Formula(|u: f64, v| [8.0 * u, 2.0 * v, 3.0 - (6.0 * u - 3.0).abs()]), [4, 2]);
        let solid = gable.thickened(0.2, 1e-9).unwrap();
        assert!(is_closed(&solid));
        near(solid.volume(), 20.0 * 0.2, 1e-12);
    }
}
