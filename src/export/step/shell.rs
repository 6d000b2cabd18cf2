//! Faces sewn into a shell: neighbours name the same edges and vertices.

use super::file::{File, Id, knots, list, real};
use crate::body::{Cap, End};
use crate::geometry::Vec3;
use crate::geometry::sheet::Faces;
use std::collections::HashMap;

/// A line of the face lattice: its direction, and the column and row at which it starts.
type Line = (usize, usize, usize);

struct Sewing<'a> {
    file: &'a mut File,
    faces: &'a Faces,
    vertices: HashMap<(usize, usize), Id>,
    /// Each with how many faces use it.
    edges: HashMap<Line, (Id, usize)>,
}

/// Returns the surface model.
pub fn add(file: &mut File, faces: &Faces, caps: &[Cap]) -> Id {
    let mut sewing = Sewing { file, faces, vertices: HashMap::new(), edges: HashMap::new() };
    let (columns, rows) = (faces.faces.len(), faces.faces[0].len());
    let mut all = Vec::new();
    for (i, j) in (0..columns).flat_map(|i| (0..rows).map(move |j| (i, j))) {
        all.extend(faces.faces[i][j].as_ref().map(|face| sewing.face(face, i, j)));
    }
    for Cap { end, centre, plane, .. } in caps {
        let Some(normal) = plane else { continue };
        let mut sides: Vec<Id> =
            (0..columns).map(|i| sewing.used((0, i, end.of([0, rows])), *end == End::Top)).collect();
        if *end == End::Bottom {
            sides.reverse();
        }
        let outward = normal * end.of([-1.0, 1.0]);
        let (origin, axis) = (
            sewing.file.point(centre),
            sewing.file.add(format!("DIRECTION('',{})", list(outward.iter().copied().map(real)))),
        );
        let placement = sewing.file.add(format!("AXIS2_PLACEMENT_3D('',{origin},{axis},$)"));
        let plane = sewing.file.add(format!("PLANE('',{placement})"));
        all.push(sewing.bounded(plane, &sides));
    }
    let kind = if sewing.edges.values().all(|edge| edge.1 == 2) { "CLOSED_SHELL" } else { "OPEN_SHELL" };
    let shell = file.add(format!("{kind}('',{})", list(all)));
    file.add(format!("SHELL_BASED_SURFACE_MODEL('',({shell}))"))
}

impl Sewing<'_> {
    fn face(&mut self, face: &[Vec<Vec3>], i: usize, j: usize) -> Id {
        let points: Vec<Vec<Id>> =
            face.iter().map(|column| column.iter().map(|point| self.file.point(point)).collect()).collect();
        let (last_u, last_v) = (face.len() - 1, face[0].len() - 1);
        let is_pole = |k: usize| face.iter().all(|column| column[k] == face[0][k]);
        let next = if self.faces.wraps { (i + 1) % self.faces.faces.len() } else { i + 1 };
        let mut vertex = |column: usize, u: usize, far: usize| {
            let key = (if is_pole(far * last_v) { 0 } else { column }, j + far);
            *self
                .vertices
                .entry(key)
                .or_insert_with(|| self.file.add(format!("VERTEX_POINT('',{})", points[u][far * last_v])))
        };
        let [a, b, c, d] =
            [vertex(i, 0, 0), vertex(next, last_u, 0), vertex(next, last_u, 1), vertex(i, 0, 1)];
        let row = |k: usize| points.iter().map(|column| column[k]).collect::<Vec<_>>();
        let sides = [
            ((0, i, j), row(0), [a, b], true, is_pole(0)),
            ((1, next, j), points[last_u].clone(), [b, c], true, false),
            ((0, i, j + 1), row(last_v), [d, c], false, is_pole(last_v)),
            ((1, i, j), points[0].clone(), [a, d], false, false),
        ];
        let mut used = Vec::new();
        for (line, controls, [from, to], forward, _) in sides.into_iter().filter(|side| !side.4) {
            self.edges.entry(line).or_insert_with(|| {
                let curve = self.file.curve(&controls, 1);
                (self.file.add(format!("EDGE_CURVE('',{from},{to},{curve},.T.)")), 0)
            });
            used.push(self.used(line, forward));
        }
        let ((u_counts, u_knots), (v_counts, v_knots)) = (knots(last_u + 1, 1), knots(last_v + 1, 1));
        let net = list(points.iter().map(|column| format!("\n{}", list(column))));
        let surface = self.file.add(format!("B_SPLINE_SURFACE_WITH_KNOTS('',3,3,{net},.UNSPECIFIED.,.F.,.F.,.F.,{u_counts},{v_counts},{u_knots},{v_knots},.UNSPECIFIED.)"));
        self.bounded(surface, &used)
    }

    fn used(&mut self, line: Line, forward: bool) -> Id {
        self.edges.entry(line).and_modify(|edge| edge.1 += 1);
        self.file.add(format!(
            "ORIENTED_EDGE('',*,*,{},{})",
            self.edges[&line].0,
            if forward { ".T." } else { ".F." }
        ))
    }

    fn bounded(&mut self, surface: Id, sides: &[Id]) -> Id {
        let ring = self.file.add(format!("EDGE_LOOP('',{})", list(sides)));
        let bound = self.file.add(format!("FACE_OUTER_BOUND('',{ring},.T.)"));
        self.file.add(format!("ADVANCED_FACE('',({bound}),{surface},.T.)"))
    }
}
