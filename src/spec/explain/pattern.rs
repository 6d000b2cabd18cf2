//! Faults and warnings of cutting patterns, which quote the settings that they fall short of.

use crate::error::{Error, ErrorKind};
use crate::geometry::Vec3;
use crate::pattern::Settings;
use crate::pattern::error::{NearestLayout, PanelFault, PatternError, PatternWarning, SeamFault};
use crate::units::{Units, percent};

/// A limit that is advised lies this much above the strain that was reached, to be clear of its rounding.
const STRAIN_MARGIN: f64 = 1.05;

fn uncuttable(message: impl Into<String>, remedy: impl Into<String>) -> Error {
    Error::of_kind(ErrorKind::Pattern, message, remedy)
}

pub fn error(error: PatternError, settings: &Settings) -> Error {
    let (units, roll) = (settings.units, settings.units.show(settings.roll_width.unwrap_or(0.0)));
    match error {
        PatternError::Geometry(error) => error.into(),
        PatternError::TooManyPanels(exceeded) => {
            exceeded.explain("use fewer seams, or a surface in fewer loose pieces")
        }
        PatternError::TooManyNotches(exceeded) => exceeded.explain("give a larger `notch_spacing`"),
        PatternError::Seam { seam, fault } => seam_error(seam + 1, fault),
        PatternError::SeamsCross { first, second } => uncuttable(
            format!("seams {} and {} cross", first + 1, second + 1),
            "seams may share an end, but not cross; move one, and mind that a geodesic bends in plan",
        ),
        PatternError::SeamSlidesOff => uncuttable(
            "pulled tight, a seam slides off to the edge of the surface",
            "use `radial` seams on a dome, or another `direction`",
        ),
        PatternError::Panel { number, fault } => panel_error(number, fault),
        PatternError::WiderThanRoll { panel, widest } => uncuttable(
            format!(
                "panel {panel} is wider than the roll: the panels need {}, and `roll_width` is {roll}",
                units.show(widest)
            ),
            "use more panels, `seams: auto`, or a wider roll",
        ),
        PatternError::NoLayout => uncuttable(
            "no layout of seams lets this surface lie flat",
            "place the seams yourself with `seams: {between: ...}`",
        ),
        PatternError::StrainUnmet(nearest) => uncuttable(
            format!(
                "`max_strain` of {} cannot be met: {}, has {} {}",
                percent(settings.max_strain),
                describe(&nearest),
                percent(nearest.strain),
                near(nearest.strain_at, units)
            ),
            format!(
                "raise `max_strain` to {}, hold fewer borders, or put a seam or a hole at that place",
                percent(nearest.strain * STRAIN_MARGIN)
            ),
        ),
        PatternError::RollUnmet(nearest) => uncuttable(
            format!(
                "`roll_width` of {roll} cannot be met: {}, needs {}",
                describe(&nearest),
                units.show(nearest.width)
            ),
            "use a wider roll, or smaller allowances",
        ),
    }
}

fn seam_error(position: usize, fault: SeamFault) -> Error {
    let (message, remedy) = match fault {
        SeamFault::NoLength => (" starts where it ends", "give it two different points"),
        SeamFault::IsLoop => (
            ": it runs right round the surface and has no ends",
            "use `seams: {radial: N}` on a closed surface",
        ),
        SeamFault::NoGeodesic => {
            (": no geodesic was found between its ends", "move the seam, or use another layout")
        }
        SeamFault::MissesSurface => {
            (": it does not cross the surface", "check its points, or the `centre` of radial seams")
        }
    };
    uncuttable(format!("seam {position}{message}"), remedy)
}

fn panel_error(number: usize, fault: PanelFault) -> Error {
    let (message, remedy) = match fault {
        PanelFault::Closed => (
            ": a closed surface cannot lie flat without a seam".into(),
            "cut it open, as with `seams: {radial: 12}`",
        ),
        PanelFault::TooCurved(peak) => (
            format!(
                ": it cannot lie flat: the flattening does not converge to less than {} strain",
                percent(peak)
            ),
            "add seams; a tube or a cone needs at least one, as with `seams: {radial: 1}`",
        ),
        PanelFault::Diverged => (
            ": the flattening does not converge".into(),
            "the panel is too curved to lie flat; add seams, or hold fewer borders",
        ),
        PanelFault::LiesOnItself => {
            (" lies on itself when flat".into(), "add a seam across it, or use more panels")
        }
    };
    uncuttable(format!("panel P{number}{message}"), remedy)
}

pub fn warning(warning: &PatternWarning, settings: &Settings) -> String {
    match warning {
        PatternWarning::SeamExtended { seam, by } => {
            let (position, by) = (seam + 1, settings.units.show(*by));
            format!(
                "seam {position} ends inside the surface, so it runs on by {by} to the edge; end it at the edge, or where another seam ends"
            )
        }
        PatternWarning::Overstrained { peak, at } => {
            let (peak, place, limit) =
                (percent(*peak), near(*at, settings.units), percent(settings.max_strain));
            format!(
                "the strain reaches {peak} {place}, above `max_strain` of {limit}; use more panels, or raise the limit if the fabric takes it"
            )
        }
        PatternWarning::HoleClosed { panel } => {
            format!(
                "`edge_allowance` closes a hole in panel {panel}; it is marked on the sew line and not cut"
            )
        }
    }
}

fn describe(layout: &NearestLayout) -> String {
    format!(
        "the nearest layout, {} {} panels",
        layout.panels,
        if layout.is_radial { "radial" } else { "parallel" }
    )
}

/// A place on the surface, to the centimetre.
fn near(point: Vec3, units: Units) -> String {
    let step = 10f64.powf(units.of_mm(10.0).log10().round());
    let [x, y] = [point.x, point.y].map(|value| units.show((value / step).round() * step + 0.0));
    format!("near x = {x}, y = {y}")
}
