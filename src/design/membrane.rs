//! Tensioned fabric.

use super::{Contour, check};
use crate::error::{Error, Place, Result};
use crate::limits;
use crate::membrane::{Anchor, Circle, Outer, Rigging};
use crate::spec::curve::in_space;
use crate::spec::membrane::{MOST_PRESTRESS_RATIO, MembraneSpec, SAGS, USUAL_PRESTRESS, USUAL_SAG};
use crate::spec::shape::Geometry;
use crate::units::Units;

/// Fabric whose shape is found from its supports and its prestress: `kind: membrane`.
///
/// Edge `k` runs from anchor `k` to the next. There is no wind, snow or weight in its shape or its forces.
#[derive(Debug, Clone)]
#[must_use]
pub struct Membrane {
    border: Border,
    /// Of the edges that have none of their own.
    sag: Option<f64>,
    /// By index, with `None` for a rail.
    edges: Vec<(usize, Option<f64>)>,
    rings: Vec<Circle>,
    prestress: [f64; 2],
}

#[derive(Debug, Clone)]
enum Border {
    Anchors(Contour),
    Base(Circle),
}

impl Membrane {
    /// Between three or more points in order round its edge, with a cable from each to the next.
    pub fn on_anchors(anchors: impl IntoIterator<Item = [f64; 3]>) -> Self {
        Self::within(Border::Anchors(Contour::closed(anchors)))
    }

    /// On a level, fixed circle, which has no cables.
    pub fn on_base(centre: [f64; 3], radius: f64) -> Self {
        Self::within(Border::Base(Circle { centre: centre.into(), radius }))
    }

    fn within(border: Border) -> Self {
        Self { border, sag: None, edges: Vec::new(), rings: Vec::new(), prestress: [USUAL_PRESTRESS; 2] }
    }

    /// How far every cable bows in, as a share of its chord: from 0.002 to 0.4. Default: 0.1.
    pub fn sag(self, share: f64) -> Self {
        Self { sag: Some(share), ..self }
    }

    /// Gives one edge's cable a sag of its own.
    pub fn cable(mut self, edge: usize, sag: f64) -> Self {
        self.edges.push((edge, Some(sag)));
        self
    }

    /// Makes one edge a straight, fixed rail.
    pub fn rail(mut self, edge: usize) -> Self {
        self.edges.push((edge, None));
        self
    }

    /// Adds a level, fixed circle within the fabric: a mast head.
    pub fn ring(mut self, centre: [f64; 3], radius: f64) -> Self {
        self.rings.push(Circle { centre: centre.into(), radius });
        self
    }

    /// In N/m, whatever the design's units. Default: 1000 each. The warp runs from the nearest ring, else
    /// from the first anchor to the third.
    pub fn prestress(self, warp: f64, weft: f64) -> Self {
        Self { prestress: [warp, weft], ..self }
    }

    pub(super) fn geometry(self, units: Units, warnings: &mut Vec<String>) -> Result<Geometry> {
        let [warp, weft] = self.prestress;
        self.prestress.into_iter().try_for_each(|stress| check::size("a prestress", stress))?;
        check::within(
            "the warp's prestress over the weft's",
            warp / weft,
            1.0 / MOST_PRESTRESS_RATIO..=MOST_PRESTRESS_RATIO,
        )?;
        limits::ANCHORS.check(self.rings.len() as f64, "use fewer")?;
        self.rings.iter().try_for_each(check_circle)?;
        let outer = match self.border {
            Border::Base(_) if self.sag.is_some() || !self.edges.is_empty() => {
                return Err(Error::spec(
                    "a round base has no cables or rails",
                    "leave them out, or use `Membrane::on_anchors`",
                ));
            }
            Border::Base(base) => check_circle(&base).map(|()| Outer::Base(base))?,
            Border::Anchors(points) => Outer::Anchors(anchors(points, self.sag, &self.edges, warnings)?),
        };
        let [warp, weft] = self.prestress.map(|per_metre| per_metre * units.factor_to(Units::Metres));
        let rigging = Rigging { outer, rings: self.rings, warp, weft };
        Ok(Geometry::Membrane(MembraneSpec { rigging, place: Place::nowhere() }))
    }
}

fn check_circle(circle: &Circle) -> Result<()> {
    check::numbers("a circle's centre", circle.centre.as_slice())?;
    check::size("a circle's radius", circle.radius)
}

fn anchors(
    points: Contour,
    sag: Option<f64>,
    edges: &[(usize, Option<f64>)],
    warnings: &mut Vec<String>,
) -> Result<Vec<Anchor>> {
    let sag = Some(sag.unwrap_or(USUAL_SAG));
    let mut anchors: Vec<Anchor> =
        points.points(warnings)?.points().map(|point| Anchor { point: in_space(point), sag }).collect();
    crate::spec::membrane::check_anchor_count(anchors.len())?;
    for &(edge, sag) in edges {
        check::index("edge", edge, anchors.len())?;
        anchors[edge].sag = sag;
    }
    anchors.iter().filter_map(|anchor| anchor.sag).try_for_each(|sag| check::within("a sag", sag, SAGS))?;
    Ok(anchors)
}
