//! The skin of a sheet through stations or rings, with its caps: what a loft and a shell share.

use crate::body::{Cap, Curve, End, Guides, Measures, Skin};
use crate::geometry::cap::Fan;
use crate::geometry::contour::Contour;
use crate::geometry::error::Result;
use crate::geometry::mesh::Mesh;
use crate::geometry::sheet::{self, Sheet};
use crate::geometry::surface::Surface;
use crate::geometry::{Vec2, Vec3};
use crate::parallel;
use crate::spec::shell::Caps;
use std::sync::Arc;

pub struct Tube<'a> {
    pub sheet: Arc<dyn Sheet>,
    pub guides: Vec<&'a Contour>,
    /// What would close each end; `None` at a tip, and on a sheet that does not wrap.
    pub lids: [Option<Fan<'a>>; 2],
    pub caps: Caps,
}

impl Tube<'_> {
    /// The skin, and its area without the caps. Volumes are summed from `apex`, which lies near.
    pub fn skin(&self, apex: Vec3, tolerance: f64) -> Result<(Skin, f64)> {
        let sheet = &*self.sheet;
        let (wall, mesh) =
            parallel::join(|| sheet::measure(sheet, apex), || sheet::tessellate(sheet, tolerance));
        let (mut mesh, parameters) = mesh?;
        let caps = self.close_ends(&mut mesh, &parameters)?;
        let [bottom, top] =
            self.lids.each_ref().map(|lid| lid.as_ref().map_or(0.0, |fan| fan.cone_volume(apex)));
        let measures = Measures {
            area: wall.area + caps.iter().map(|cap| cap.area).sum::<f64>(),
            plan_area: mesh.shadow(),
            volume: sheet.wraps().then_some(wall.cone_volume + top - bottom),
        };
        let curves = parallel::each(&self.guides, |&own| Curve::within(own.clone(), tolerance));
        let mut skin = Skin::new(Surface::Sheet(self.sheet.clone()), Arc::new(mesh), parameters, measures);
        skin.caps = caps;
        skin.guides =
            Guides { curves: curves.into_iter().collect::<Result<_>>()?, include_borders: sheet.wraps() };
        Ok((skin, wall.area))
    }

    /// Adds the caps' triangles to the wall's `mesh`.
    fn close_ends(&self, mesh: &mut Mesh, parameters: &[Vec2]) -> Result<Vec<Cap>> {
        let mut caps = Vec::new();
        for (end, lid) in
            End::BOTH.into_iter().zip(&self.lids).filter(|own| own.0.of([self.caps.bottom, self.caps.top]))
        {
            let Some(fan) = lid else { continue };
            let (v, first) = (end.of(self.sheet.domain()[1]), mesh.triangles.len());
            let mut border: Vec<usize> =
                (0..parameters.len()).filter(|&vertex| parameters[vertex].y == v).collect();
            if end == End::Top {
                border.reverse();
            }
            fan.close(mesh, &border)?;
            let triangles = first..mesh.triangles.len();
            caps.push(Cap {
                end,
                centre: fan.centre,
                is_star_shaped: fan.is_star_shaped(),
                area: fan.area(),
                triangles,
            });
        }
        Ok(caps)
    }
}
