//! How a model is cut into panels.

use super::{check, unplaced};
use crate::error::Result;
use crate::geometry::{Vec2, Vec3};
use crate::limits;
use crate::model::Model;
use crate::pattern::{Compensation, EdgeFinish, Finish, Grain, SeamAllowance, Seams, Settings, Spot};
use crate::spec::finish;
use crate::spec::pattern::MOST_COMPENSATION;
use crate::units::Units;

/// How to cut surfaces into flat panels: a spec's `pattern` block. Lengths are in the model's units.
///
/// Until seams are chosen, it seams the creases, and then takes the fewest panels that fit the roll and keep
/// within the strain. Choosing seams replaces those chosen before, unless [`Cutting::and`] comes between.
#[derive(Debug, Clone)]
#[must_use]
pub struct Cutting {
    /// Their units and notch spacing are settled by the model.
    settings: Settings,
    notch_spacing: Option<f64>,
    /// Those that the next choice adds to.
    kept: Vec<Seams>,
}

impl Default for Cutting {
    fn default() -> Self {
        Self::new()
    }
}

impl Cutting {
    /// With no limit on the width, no compensation and no allowances.
    pub fn new() -> Self {
        Self { settings: Settings::default_in(Units::default()), notch_spacing: None, kept: Vec::new() }
    }

    fn with(mut self, change: impl FnOnce(&mut Settings)) -> Self {
        change(&mut self.settings);
        self
    }

    /// Default: as wide as the widest panel.
    pub fn roll_width(self, width: f64) -> Self {
        self.with(|settings| settings.roll_width = Some(width))
    }

    /// The most that a panel may be stretched to lie flat. Default: 0.005. With seams of your own, more is
    /// a warning.
    pub fn max_strain(self, strain: f64) -> Self {
        self.with(|settings| settings.max_strain = strain)
    }

    fn seams(mut self, seams: Seams) -> Self {
        let all = std::mem::take(&mut self.kept).into_iter().chain([seams]).collect();
        self.with(|settings| settings.seams = Seams::of(all))
    }

    /// Keeps the seams so far, so that the next choice adds to them: `.creases().and().radial(12)`.
    pub fn and(self) -> Self {
        Self { kept: self.settings.seams.each().into(), ..self }
    }

    /// Seams on the creases alone.
    pub fn creases(self) -> Self {
        self.seams(Seams::Creases)
    }

    /// Seams between the groups of an OBJ, or else its UV islands.
    pub fn groups(self) -> Self {
        self.seams(Seams::Groups)
    }

    /// A seam at each of these heights.
    pub fn level(self, heights: impl IntoIterator<Item = f64>) -> Self {
        self.seams(Seams::Level(heights.into_iter().collect()))
    }

    /// As [`Cutting::between`], for points in space.
    pub fn between_points(self, seams: impl IntoIterator<Item = [[f64; 3]; 2]>) -> Self {
        self.seams(Seams::Between(
            seams.into_iter().map(|ends| ends.map(|end| Vec3::from(end).into())).collect(),
        ))
    }

    /// A seam through each list of points in space, which is not pulled tight.
    pub fn along(self, lines: impl IntoIterator<Item = Vec<[f64; 3]>>) -> Self {
        self.seams(Seams::Along(
            lines
                .into_iter()
                .map(|line| line.into_iter().map(|own| Vec3::from(own).into()).collect())
                .collect(),
        ))
    }

    /// Folds sharper than so many degrees are creases. Default: 20.
    pub fn crease_angle(self, degrees: f64) -> Self {
        self.with(|settings| settings.crease_angle = Some(degrees.to_radians()))
    }

    /// Runs the warp at so many degrees from +x, in plan. Default: as the form was found if its warp and weft
    /// differ, and else along the seams.
    pub fn grain(self, degrees: f64) -> Self {
        self.with(|settings| settings.grain = Grain::Heading(degrees.to_radians()))
    }

    /// Runs the warp away from the nearest peak.
    pub fn radial_grain(self) -> Self {
        self.with(|settings| settings.grain = Grain::Radial)
    }

    /// Each surface in one piece.
    pub fn no_seams(self) -> Self {
        self.seams(Seams::None)
    }

    /// So many gores round the opening or the peak, with the first seam towards +x.
    pub fn radial(self, panels: usize) -> Self {
        self.seams(Seams::Radial { panels, direction: 0.0, centre: None })
    }

    /// The same round a point in plan, with the first seam at `direction` degrees from +x.
    pub fn radial_about(self, panels: usize, centre: [f64; 2], direction: f64) -> Self {
        let (direction, centre) = (direction.to_radians(), Some(centre.into()));
        self.seams(Seams::Radial { panels, direction, centre })
    }

    /// So many strips, whose seams run at `direction` degrees from +x.
    pub fn parallel(self, panels: usize, direction: f64) -> Self {
        self.seams(Seams::Parallel { panels, direction: direction.to_radians() })
    }

    /// A seam between each two points in plan. An end that is on no other seam runs on to the next, or to the edge.
    pub fn between(self, seams: impl IntoIterator<Item = [[f64; 2]; 2]>) -> Self {
        self.seams(Seams::Between(
            seams.into_iter().map(|ends| ends.map(|end| Vec2::from(end).into())).collect(),
        ))
    }

    /// Whether the surface's own edges keep their true length. Default: they do.
    pub fn hold_edges(self, hold: bool) -> Self {
        self.with(|settings| settings.hold_edges = hold)
    }

    /// Whether the seams do. Default: they do not, though a seam's two sides are always equal.
    pub fn hold_seams(self, hold: bool) -> Self {
        self.with(|settings| settings.hold_seams = hold)
    }

    /// How much shorter to cut along the roll and across it, as fractions from the fabric's biaxial test.
    pub fn compensation(self, warp: f64, weft: f64) -> Self {
        let edges = self.settings.compensation.edges;
        self.with(|settings| settings.compensation = Compensation { warp, weft, edges, is_auto: false })
    }

    /// In place of that, for a membrane with a [`Fabric`](super::Fabric): its stretch at the prestress of each
    /// place, and its set. No border is then held, unless that is asked for after this.
    pub fn auto_compensation(self) -> Self {
        let auto = Compensation { is_auto: true, ..Compensation::default() };
        self.hold_edges(false).hold_seams(false).with(|settings| settings.compensation = auto)
    }

    /// The same along the surface's own edges. Default: what warp and weft make it.
    pub fn edge_compensation(self, share: f64) -> Self {
        self.with(|settings| settings.compensation.edges = Some(share))
    }

    /// The cloth beyond the sew line at a seam, and at an edge or a hole.
    pub fn allowances(self, seam: f64, edge: f64) -> Self {
        self.with(|settings| {
            (settings.seam_allowance, settings.edges.allowance) = (SeamAllowance::even(seam), edge)
        })
    }

    /// In place of an even allowance at a seam: that of its upper panel, and that of its lower.
    pub fn lap(self, over: f64, under: f64) -> Self {
        self.with(|settings| settings.seam_allowance = SeamAllowance { over, under })
    }

    /// Of every edge, with its allowance.
    pub fn finish(self, finish: Finish, allowance: f64) -> Self {
        self.with(|settings| settings.edges = EdgeFinish { finish, allowance })
    }

    /// One for each edge in turn, from the first anchor on. Rings and holes may be left out.
    pub fn finishes(self, each: impl IntoIterator<Item = (Finish, f64)>) -> Self {
        let each = each.into_iter().map(|(finish, allowance)| EdgeFinish { finish, allowance });
        self.with(|settings| settings.finishes = each.collect())
    }

    /// Cuts a [patch](crate::Shape::patches) for the cloth within this distance of each corner: one length for all, or one for each.
    pub fn corner_patches(self, radii: impl IntoIterator<Item = f64>) -> Self {
        self.with(|settings| settings.corner_patch = radii.into_iter().collect())
    }

    /// Cuts away the cloth within this distance of each corner: one length for all, or one for each.
    pub fn corner_cutbacks(self, radii: impl IntoIterator<Item = f64>) -> Self {
        self.with(|settings| settings.corner_cutback = radii.into_iter().collect())
    }

    /// Left uncut along each side of the roll.
    pub fn selvedge(self, width: f64) -> Self {
        self.with(|settings| settings.selvedge = width)
    }

    /// No panel lies across a whole multiple of this along the roll.
    pub fn table_length(self, length: f64) -> Self {
        self.with(|settings| settings.table_length = Some(length))
    }

    /// Along a seam. Default: 500 mm.
    pub fn notch_spacing(self, spacing: f64) -> Self {
        Self { notch_spacing: Some(spacing), ..self }
    }

    /// Between panels on the roll.
    pub fn gap(self, gap: f64) -> Self {
        self.with(|settings| settings.gap = gap)
    }

    /// Gives each surface of the model its [panels](crate::Shape::panels), nested on one roll, in place of
    /// any that it had. A failure leaves the model as it was, so another cutting can be tried.
    pub fn cut(&self, model: &mut Model) -> Result<()> {
        let units = model.units();
        let notch_spacing = self.notch_spacing.unwrap_or(Settings::default_in(units).notch_spacing);
        let settings = Settings { units, notch_spacing, ..self.settings.clone() };
        check_settings(&settings)?;
        model.cut(&vec![unplaced(finish::within_selvedges(settings)?); model.shapes().len()])
    }
}

fn check_settings(settings: &Settings) -> Result<()> {
    settings.roll_width.into_iter().try_for_each(|width| check::size("the roll's width", width))?;
    check::size("the largest strain", settings.max_strain)?;
    check::size("the notch spacing", settings.notch_spacing)?;
    check::not_negative("the seam allowance", settings.seam_allowance.over)?;
    check::not_negative("the seam allowance", settings.seam_allowance.under)?;
    for own in settings.finishes.iter().chain([&settings.edges]) {
        check::not_negative("the edge allowance", own.allowance).and_then(|()| finish::check_finish(*own))?;
    }
    let mut radii = settings.corner_patch.iter().chain(&settings.corner_cutback);
    radii.try_for_each(|own| check::not_negative("a corner's patch or cut-back", *own))?;
    finish::check_corners(settings)?;
    check::not_negative("the selvedge", settings.selvedge)?;
    settings.table_length.into_iter().try_for_each(|length| check::size("the table's length", length))?;
    check::not_negative("the gap", settings.gap)?;
    let Compensation { warp, weft, edges, .. } = settings.compensation;
    settings.crease_angle.into_iter().try_for_each(|angle| check::size("the crease angle", angle))?;
    if let Grain::Heading(angle) = settings.grain {
        check::numbers("the grain", &[angle])?;
    }
    for share in [warp, weft].into_iter().chain(edges) {
        check::within("a compensation", share, -MOST_COMPENSATION..=MOST_COMPENSATION)?;
    }
    settings.seams.each().iter().try_for_each(check_seams)
}

fn check_seams(seams: &Seams) -> Result<()> {
    let most = limits::PANELS.most as f64;
    let check_line = |line: &[Spot]| {
        check::within(
            "the count of a seam's points",
            line.len() as f64,
            2.0..=limits::OUTLINE_VERTICES.most as f64,
        )?;
        line.iter().try_for_each(|own| check::numbers("a seam's end", own.beside(*own).as_slice()))
    };
    let check_count = |count: usize| check::within("the count of seams", count as f64, 0.0..=most);
    if let Seams::Radial { centre: Some(centre), .. } = seams {
        check::numbers("the gores' centre", centre.as_slice())?;
    }
    match seams {
        Seams::Radial { panels, direction, .. } | Seams::Parallel { panels, direction } => {
            check::within("the count of panels", *panels as f64, 1.0..=most)?;
            check::numbers("the seams' direction", &[*direction])
        }
        Seams::Between(all) => {
            check_count(all.len()).and_then(|()| all.iter().try_for_each(|own| check_line(own)))
        }
        Seams::Along(all) => {
            check_count(all.len()).and_then(|()| all.iter().try_for_each(|own| check_line(own)))
        }
        Seams::Level(all) => check_count(all.len()).and_then(|()| check::numbers("a seam's height", all)),
        _ => Ok(()),
    }
}
