//! A body in another place.

use super::{Body, Cap, Curve, Form, Guides, Measures, Role, Skin, Wall, Wire};
use crate::geometry::Vec2;
use crate::geometry::bounds::Bounds;
use crate::geometry::mesh::Parts;
use crate::geometry::placement::Placement;
use crate::geometry::polyline::Polyline;
use crate::geometry::sheet::{self, Placed};
use crate::geometry::surface::Surface;
use std::sync::Arc;

impl Body {
    /// A grid must have been made a mesh, or placed as a grid.
    pub fn placed(self, placement: &Placement) -> Self {
        let form = match self.form {
            Form::Wire(wire) => Form::Wire(wire.placed(placement)),
            Form::Skin(skin) => Form::Skin(Box::new(skin.placed(placement))),
        };
        let bounds = placement.bounds(&self.bounds).unwrap_or_else(|| match &form {
            Form::Wire(wire) => {
                wire.curves.iter().fold(Bounds::EMPTY, |all, own| all.union(own.exact.bounds()))
            }
            Form::Skin(skin) => match &skin.surface {
                Surface::Sheet(own) => sheet::bounds(&**own).union(skin.written_bounds()),
                _ => skin.written_bounds(),
            },
        });
        Self { bounds, tolerance: self.tolerance * placement.scale, form }
    }
}

impl Curve {
    fn placed(&self, placement: &Placement) -> Self {
        let vertices = self.polyline.vertices.iter().map(|own| placement.point(own)).collect();
        Self {
            exact: self.exact.map(|own| placement.point(own)),
            polyline: Polyline { vertices, closed: self.polyline.closed },
        }
    }
}

impl Wire {
    fn placed(self, placement: &Placement) -> Self {
        let curves: Vec<Curve> = self.curves.iter().map(|own| own.placed(placement)).collect();
        let is_raised = curves.iter().flat_map(|own| own.exact.control_points()).any(|point| point.z != 0.0);
        Self {
            length: self.length * placement.scale,
            area: self.area.map(|area| area * placement.scale.powi(2)),
            dimension: self.dimension.max(if is_raised { 3 } else { 2 }),
            curves,
        }
    }
}

impl Skin {
    fn placed(self, placement: &Placement) -> Self {
        let (mesh, scale) = (Arc::new(placement.mesh(self.facets.to_mesh())), placement.scale);
        let (surface, parameters) = match &self.surface {
            Surface::Sheet(sheet) => {
                let placed = Placed::new(sheet.clone(), *placement);
                let parameters = self.parameters.iter().map(|at| Vec2::new(placed.u(at.x), at.y)).collect();
                (Surface::Sheet(Arc::new(placed)), parameters)
            }
            _ => (Surface::Mesh(mesh.clone()), Vec::new()),
        };
        let measures = Measures {
            area: self.measures.area * scale.powi(2),
            plan_area: if placement.is_upright() {
                self.measures.plan_area * scale.powi(2)
            } else {
                mesh.shadow()
            },
            volume: self.measures.volume.map(|volume| volume * scale.powi(3)),
        };
        let role = match self.role {
            Role::Fabric(membrane) => Role::Fabric(Arc::new(membrane.placed(placement, mesh.clone()))),
            _ if !placement.is_upright() => Role::Free,
            Role::Wall(wall) => Role::Wall(Wall {
                bottom: placement.level(wall.bottom),
                top: placement.level(wall.top),
                radius: wall.radius * scale,
                ..wall
            }),
            other => other,
        };
        let cap = |cap: &Cap| Cap {
            centre: placement.point(&cap.centre),
            area: cap.area * scale.powi(2),
            ..cap.clone()
        };
        let parts = |own: &Arc<Parts>| {
            let mut parts = Parts::clone(own);
            parts.mesh.vertices.iter_mut().for_each(|vertex| *vertex = placement.point(vertex));
            Arc::new(parts)
        };
        let curves = self.guides.curves.iter().map(|own| own.placed(placement)).collect();
        Self {
            caps: self.caps.iter().map(cap).collect(),
            guides: Guides { curves, ..self.guides },
            parts: self.parts.as_ref().map(parts),
            role,
            ..Self::new(surface, mesh, parameters, measures)
        }
    }
}
