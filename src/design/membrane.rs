//! Tensioned fabric.

use super::{Contour, Fabric, check};
use crate::error::{Error, Place, Result};
use crate::geometry::{Vec3, polygon};
use crate::limits;
use crate::membrane::tapes::{Survey, Tape};
use crate::membrane::{Anchor, Arch, Circle, Edging, InnerCable, Outer, Rigging, Setbacks};
use crate::spec::curve::in_space;
use crate::spec::membrane::{
    MOST_PRESTRESS_RATIO, MembraneSpec, SAGS, USUAL_PRESTRESS, USUAL_SAG, check_arch,
};
use crate::spec::shape::Geometry;
use crate::spec::tapes;
use crate::units::Units;

/// Fabric whose shape is found from its supports and its prestress: `kind: membrane`.
///
/// Edge `k` runs from anchor `k` to the next. Its shape is that under the prestress alone; with a
/// [`Fabric`], its design can have [load cases](super::Design::load_case).
#[derive(Debug, Clone)]
#[must_use]
pub struct Membrane {
    border: Border,
    /// Of the edges that have none of their own.
    sag: Option<f64>,
    /// By index.
    edges: Vec<(usize, Edging)>,
    rings: Vec<Circle>,
    arches: Vec<Arch>,
    cables: Vec<InnerCable>,
    warp_direction: Option<f64>,
    prestress: [f64; 2],
    fabric: Option<Fabric>,
    cable_stiffness: Option<f64>,
    names: Vec<String>,
    /// One for all, or one for each anchor.
    setbacks: Vec<f64>,
}

#[derive(Debug, Clone)]
enum Border {
    Anchors(Contour),
    Tapes { sides: Vec<f64>, diagonals: Vec<Tape>, heights: Vec<f64> },
    Base(Circle),
}

impl Membrane {
    /// Between three or more points in order round its edge, with a cable from each to the next.
    pub fn on_anchors(anchors: impl IntoIterator<Item = [f64; 3]>) -> Self {
        Self::within(Border::Anchors(Contour::closed(anchors)))
    }

    /// Between posts that are found from straight distances: the `sides` in order, and `diagonals` by the
    /// indices of their posts. The first post is at the origin in plan, the second towards +x, and the rest run
    /// anticlockwise.
    pub fn on_tapes(
        sides: impl IntoIterator<Item = f64>,
        diagonals: impl IntoIterator<Item = ([usize; 2], f64)>,
        heights: impl IntoIterator<Item = f64>,
    ) -> Self {
        let diagonals = diagonals.into_iter().map(|(posts, length)| Tape { posts, length }).collect();
        Self::within(Border::Tapes {
            sides: sides.into_iter().collect(),
            diagonals,
            heights: heights.into_iter().collect(),
        })
    }

    /// On a level, fixed circle, which has no cables.
    pub fn on_base(centre: [f64; 3], radius: f64) -> Self {
        Self::within(Border::Base(Circle { centre: centre.into(), radius }))
    }

    fn within(border: Border) -> Self {
        let (edges, rings, arches, cables) = Default::default();
        Self {
            border,
            sag: None,
            edges,
            rings,
            arches,
            cables,
            warp_direction: None,
            fabric: None,
            cable_stiffness: None,
            names: Vec::new(),
            setbacks: Vec::new(),
            prestress: [USUAL_PRESTRESS; 2],
        }
    }

    /// How far every cable bows in, as a share of its chord: from 0.002 to 0.4. Default: 0.1.
    pub fn sag(self, share: f64) -> Self {
        Self { sag: Some(share), ..self }
    }

    /// Gives one edge's cable a sag of its own.
    pub fn cable(mut self, edge: usize, sag: f64) -> Self {
        self.edges.push((edge, Edging::Cable(sag)));
        self
    }

    /// Makes one edge a straight, fixed rail.
    pub fn rail(self, edge: usize) -> Self {
        self.edge_arch(edge, 0.0)
    }

    /// Makes one edge a fixed, upright arc of a circle, whose middle stands `rise` over its chord.
    pub fn edge_arch(mut self, edge: usize, rise: f64) -> Self {
        self.edges.push((edge, Edging::Fixed(rise)));
        self
    }

    /// Adds such an arch within the fabric. Each foot is on an anchor, on a fixed edge, or well inside.
    pub fn arch(mut self, from: [f64; 3], to: [f64; 3], rise: f64) -> Self {
        self.arches.push(Arch { ends: [from.into(), to.into()], rise });
        self
    }

    /// Adds a ridge or valley cable between two anchors, by their indices, with its force in N.
    pub fn inner_cable(mut self, anchors: [usize; 2], force: f64) -> Self {
        self.cables.push(InnerCable { anchors, force });
        self
    }

    /// Runs the warp at so many degrees from +x, in plan.
    pub fn warp_direction(self, degrees: f64) -> Self {
        Self { warp_direction: Some(degrees.to_radians()), ..self }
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

    /// Its cloth. Once it is cut, its panels are then [sewn up](crate::Shape::sewn).
    pub fn fabric(self, fabric: Fabric) -> Self {
        Self { fabric: Some(fabric), ..self }
    }

    /// EA of every cable, in N. With a fabric, cables need it.
    pub fn cable_stiffness(self, stiffness: f64) -> Self {
        Self { cable_stiffness: Some(stiffness), ..self }
    }

    /// Of the anchors, in order.
    pub fn names<T: Into<String>>(self, names: impl IntoIterator<Item = T>) -> Self {
        Self { names: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// From each anchor to the cloth's corner, along its pull: one length for every corner between two cables,
    /// or one for each anchor.
    pub fn setbacks(self, lengths: impl IntoIterator<Item = f64>) -> Self {
        Self { setbacks: lengths.into_iter().collect(), ..self }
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
        tapes::check_names(&self.names)?;
        let mut survey = None;
        let outer = match self.border {
            Border::Base(_) if self.sag.is_some() || !self.edges.is_empty() => {
                return Err(Error::spec(
                    "a round base has no cables or rails",
                    "leave them out, or use `Membrane::on_anchors`",
                ));
            }
            Border::Base(base) => check_circle(&base).map(|()| Outer::Base(base))?,
            Border::Anchors(points) => {
                let points: Vec<Vec3> = points.points(warnings)?.points().map(in_space).collect();
                Outer::Anchors(anchors(&points, self.sag, &self.edges)?)
            }
            Border::Tapes { sides, diagonals, heights } => {
                let found: &Survey = survey.insert(tapes::solve(
                    &checked_tapes(&sides, diagonals, &heights)?,
                    heights,
                    &self.names,
                    units,
                    warnings,
                )?);
                Outer::Anchors(anchors(&found.posts, self.sag, &self.edges)?)
            }
        };
        let stresses = self.prestress.map(|per_metre| per_metre * units.factor_to(Units::Metres));
        let plain = Rigging::new(outer, self.rings, stresses);
        let mut rigging = Rigging {
            arches: self.arches,
            cables: self.cables,
            warp_direction: self.warp_direction,
            names: self.names,
            ..plain
        };
        check_members(&rigging)?;
        if let Some(stiffness) = self.cable_stiffness {
            check::size("the cables' stiffness", stiffness)?;
            rigging.cable_stiffness = vec![stiffness; rigging.cable_count()];
        }
        self.fabric
            .into_iter()
            .try_for_each(|own| crate::spec::fabric::give(&mut rigging, own.in_units(units)?))?;
        let setbacks = Setbacks { lengths: setbacks(self.setbacks, &rigging)?, keep_sag: Vec::new() };
        Ok(Geometry::Membrane(Box::new(MembraneSpec { rigging, setbacks, survey, place: Place::nowhere() })))
    }
}

fn checked_tapes(sides: &[f64], diagonals: Vec<Tape>, heights: &[f64]) -> Result<Vec<Tape>> {
    let count = sides.len();
    tapes::check_post_count(count)?;
    check::within("the count of heights", heights.len() as f64, count as f64..=count as f64)?;
    check::numbers("a height", heights)?;
    for tape in &diagonals {
        tape.posts.into_iter().try_for_each(|post| check::index("post", post, count))?;
        tapes::check_diagonal(tape.posts, count)?;
    }
    let sides = sides.iter().enumerate().map(|(k, &length)| Tape { posts: [k, (k + 1) % count], length });
    sides.chain(diagonals).map(|tape| check::size("a tape", tape.length).map(|()| tape)).collect()
}

fn setbacks(lengths: Vec<f64>, rigging: &Rigging) -> Result<Vec<f64>> {
    lengths.iter().try_for_each(|own| check::not_negative("a setback", *own))?;
    let count = rigging.anchors().len();
    match lengths[..] {
        [] => Ok(lengths),
        [all] => tapes::settle_setbacks(vec![all; count], true, rigging),
        _ => check::within("the count of setbacks", lengths.len() as f64, count as f64..=count as f64)
            .and_then(|()| tapes::settle_setbacks(lengths, false, rigging)),
    }
}

fn check_members(rigging: &Rigging) -> Result<()> {
    let anchors = rigging.anchors();
    tapes::check_name_count(&rigging.names, anchors.len())?;
    limits::ANCHORS
        .check((rigging.arches.len() + rigging.cables.len()) as f64, "use fewer arches and cables")?;
    let on_edges = polygon::sides(anchors).filter_map(|(from, to)| match from.edge {
        Edging::Fixed(rise) if rise != 0.0 => Some(Arch { ends: [from.point, to.point], rise }),
        _ => None,
    });
    for arch in on_edges.chain(rigging.arches.iter().copied()) {
        check::numbers(
            "an arch",
            &[arch.ends[0].as_slice(), arch.ends[1].as_slice(), &[arch.rise]].concat(),
        )?;
        check_arch(&arch)?;
    }
    for cable in &rigging.cables {
        cable.anchors.into_iter().try_for_each(|anchor| check::index("anchor", anchor, anchors.len()))?;
        check::size("a cable's force", cable.force)?;
    }
    check::numbers("the warp's direction", rigging.warp_direction.as_slice())
}

fn check_circle(circle: &Circle) -> Result<()> {
    check::numbers("a circle's centre", circle.centre.as_slice())?;
    check::size("a circle's radius", circle.radius)
}

fn anchors(points: &[Vec3], sag: Option<f64>, edges: &[(usize, Edging)]) -> Result<Vec<Anchor>> {
    let edge = Edging::Cable(sag.unwrap_or(USUAL_SAG));
    let mut anchors: Vec<Anchor> = points.iter().map(|&point| Anchor { point, edge }).collect();
    crate::spec::membrane::check_anchor_count(anchors.len())?;
    for &(index, edge) in edges {
        check::index("edge", index, anchors.len())?;
        anchors[index].edge = edge;
    }
    for anchor in &anchors {
        if let Edging::Cable(sag) = anchor.edge {
            check::within("a sag", sag, SAGS)?;
        }
    }
    Ok(anchors)
}
