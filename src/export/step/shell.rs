//! Faces sewn into shells and solids: neighbours name the same edges and vertices.

use super::file::{File, Id, flag, list};
use crate::geometry::brep::{self, Carrier, Face, Key};
use crate::geometry::spline::Spline;
use std::collections::HashMap;

struct Sewing<'a> {
    file: &'a mut File,
    vertices: HashMap<Key, Id>,
    /// Each with the sense in which it was written.
    edges: HashMap<[Key; 3], (Id, bool)>,
}

/// Returns the kind of representation, and its items: solids if all its shells are closed.
pub fn add(file: &mut File, faces: &[Face]) -> (&'static str, Vec<Id>) {
    let (pieces, mut sewing) =
        (brep::sew(faces), Sewing { file, vertices: HashMap::new(), edges: HashMap::new() });
    let own = |indices: &[usize]| indices.iter().map(|&k| &faces[k]).collect::<Vec<_>>();
    if !pieces.iter().all(|piece| piece.is_closed) {
        let voids = pieces.iter().flat_map(|piece| &piece.voids).map(|own| (own, true));
        let all = pieces.iter().map(|piece| (&piece.faces, piece.is_closed)).chain(voids);
        let shells: Vec<Id> =
            all.map(|(indices, is_closed)| sewing.shell(&own(indices), is_closed)).collect();
        let model = file.add(format!("SHELL_BASED_SURFACE_MODEL('',{})", list(shells)));
        return ("MANIFOLD_SURFACE_SHAPE_REPRESENTATION", vec![model]);
    }
    let mut solids = Vec::new();
    for piece in &pieces {
        let outer = sewing.shell(&own(&piece.faces), true);
        // A void is written as the solid that would fill it, and then turned inside out.
        let mut void = |indices: &Vec<usize>| {
            let flipped: Vec<Face> = own(indices).into_iter().map(|face| face.clone().flipped()).collect();
            let shell = sewing.shell(&flipped.iter().collect::<Vec<_>>(), true);
            sewing.file.add(format!("ORIENTED_CLOSED_SHELL('',*,{shell},.F.)"))
        };
        let solid = match piece.voids.iter().map(&mut void).collect::<Vec<_>>() {
            voids if voids.is_empty() => format!("MANIFOLD_SOLID_BREP('',{outer})"),
            voids => format!("BREP_WITH_VOIDS('',{outer},{})", list(voids)),
        };
        solids.push(sewing.file.add(solid));
    }
    ("ADVANCED_BREP_SHAPE_REPRESENTATION", solids)
}

impl Sewing<'_> {
    fn shell(&mut self, faces: &[&Face], is_closed: bool) -> Id {
        let faces: Vec<Id> = faces.iter().map(|face| self.face(face)).collect();
        self.file.add(format!("{}_SHELL('',{})", if is_closed { "CLOSED" } else { "OPEN" }, list(faces)))
    }

    fn face(&mut self, face: &Face) -> Id {
        let surface = match &face.carrier {
            Carrier::Plane(normal) => self.file.plane(&face.loops[0][0].points[0], normal),
            Carrier::Patch(patch) => self.file.surface(patch),
        };
        let bound = |(index, edges): (usize, &Vec<Spline>)| {
            let edges: Vec<Id> = edges.iter().map(|edge| self.used(edge)).collect();
            let ring = self.file.add(format!("EDGE_LOOP('',{})", list(edges)));
            self.file
                .add(format!("{}('',{ring},.T.)", if index == 0 { "FACE_OUTER_BOUND" } else { "FACE_BOUND" }))
        };
        let bounds: Vec<Id> = face.loops.iter().enumerate().map(bound).collect();
        self.file.add(format!("ADVANCED_FACE('',{},{surface},.T.)", list(bounds)))
    }

    fn used(&mut self, edge: &Spline) -> Id {
        let (name, sense) = edge.name();
        let (id, written) = *self.edges.entry(name).or_insert_with(|| {
            let [from, to] = edge.ends().map(|end| {
                *self.vertices.entry(brep::key(&end)).or_insert_with(|| {
                    let point = self.file.point(&end);
                    self.file.add(format!("VERTEX_POINT('',{point})"))
                })
            });
            let curve = self.file.curve(edge);
            (self.file.add(format!("EDGE_CURVE('',{from},{to},{curve},.T.)")), sense)
        });
        self.file.add(format!("ORIENTED_EDGE('',*,*,{id},{})", flag(sense == written)))
    }
}
