//! Faults and warnings of cutting patterns, which quote the settings that they fall short of.

use crate::error::{Error, ErrorKind};
use crate::geometry::Vec3;
use crate::input::unused::listing;
use crate::pattern::error::{Advice, NearestLayout, PanelFault, PatternError, PatternWarning, SeamFault};
use crate::pattern::{Grain, MOST_STRAIN, Settings};
use crate::units::{Units, percent, round_up};

fn uncuttable(message: impl Into<String>, remedy: impl Into<String>) -> Error {
    Error::of_kind(ErrorKind::Pattern, message, remedy)
}

pub fn error(error: PatternError, settings: &Settings) -> Error {
    let (units, roll) =
        (settings.units, settings.units.show(settings.whole(settings.roll_width.unwrap_or(0.0))));
    let needed = |width: f64| {
        let with = if settings.selvedge > 0.0 { " with the selvedges" } else { "" };
        format!("{}{with}", units.show(round_up(settings.whole(width), 3)))
    };
    match error {
        PatternError::Geometry(error) => error.into(),
        PatternError::TooManyPanels(exceeded) => {
            exceeded.explain("use fewer seams, or a surface in fewer loose pieces")
        }
        PatternError::TooManyNotches(exceeded) => exceeded.explain("give a larger `notch_spacing`"),
        PatternError::Seam { seam, fault } => seam_error(seam + 1, fault),
        PatternError::SeamsCross { first, second } => uncuttable(
            format!("seams {} and {} cross", first + 1, second + 1),
            "pulled tight, they run into each other; use fewer, another `direction`, or `seams: auto`",
        ),
        PatternError::SeamSlidesOff => uncuttable(
            "pulled tight, a seam slides off to the edge of the surface",
            "use `radial` seams on a dome, or another `direction`",
        ),
        PatternError::Panel { number, fault } => panel_error(number, fault),
        PatternError::WiderThanRoll { panel, widest } => uncuttable(
            format!(
                "panel {panel} is wider than the roll: the panels need {}, and `roll_width` is {roll}",
                needed(widest)
            ),
            "use more panels, `seams: auto`, or a wider roll",
        ),
        PatternError::LongerThanTable { panel, longest } => uncuttable(
            format!(
                "panel {panel} is longer than the table: the panels need {}, and `table_length` is {}",
                units.show(round_up(longest, 3)),
                units.show(settings.table_length.unwrap_or(0.0))
            ),
            if settings.seams.has_auto() {
                "check `table_length` and its unit"
            } else {
                "add `auto` to your seams, as in `seams: [{parallel: 3}, auto]`, and it puts in cross seams"
            },
        ),
        PatternError::FinishCount(edges) => finish_error(&edges, settings),
        PatternError::CornerCount { listed, count } => uncuttable(
            format!(
                "`corner_patch` or `corner_cutback` lists {listed} lengths, and this surface has {count} corners"
            ),
            "give one length for all, or one for each; the workshop's plan names the corners",
        ),
        PatternError::PatchTooLarge(corner) => uncuttable(
            format!("the patch at corner {corner} reaches across the cloth to another edge"),
            "give a smaller `corner_patch`",
        ),
        PatternError::NoRoom => uncuttable(
            format!("`roll_width` of {roll} cannot be met: two seam allowances fill it"),
            "use a wider roll, or a smaller `seam_allowance`",
        ),
        PatternError::NoGroups => uncuttable(
            "this surface has no groups or UV islands to part it",
            "give an OBJ `file` with a `g` line for each panel, or use `seams: creases`",
        ),
        PatternError::NoRest => Error::of_kind(
            ErrorKind::NoEquilibrium,
            "this fabric does not converge under the prestress alone",
            "make the warp's and the weft's prestress more alike",
        ),
        PatternError::NoLayout => uncuttable(
            "no layout of seams lets this surface lie flat",
            "place the seams yourself with `seams: {between: ...}`",
        ),
        PatternError::StrainUnmet { nearest, advice } => strain_error(&nearest, advice, settings),
        PatternError::RollUnmet(nearest) => uncuttable(
            format!(
                "`roll_width` of {roll} cannot be met: {}, needs {}",
                describe(&nearest),
                needed(nearest.width)
            ),
            if settings.grain == Grain::Auto {
                "use a wider roll, or smaller allowances"
            } else {
                "use a wider roll, or leave `grain` to follow the seams"
            },
        ),
    }
}

fn finish_error(edges: &[Vec3], settings: &Settings) -> Error {
    /// Enough to see which way they are counted.
    const LISTED: usize = 8;
    let start =
        |(index, at): (usize, &Vec3)| format!("; edge {} starts {}", index + 1, near(*at, settings.units));
    let starts: String = edges.iter().enumerate().take(LISTED).map(start).collect();
    let message = format!(
        "`edges` lists {} finishes, and this surface has {} edges",
        settings.finishes.len(),
        edges.len()
    );
    uncuttable(message, format!("give one finish for all, or one for each{starts}"))
}

fn strain_error(nearest: &NearestLayout, advice: Option<Advice>, settings: &Settings) -> Error {
    let place = near(nearest.strain_at, settings.units);
    let found = if nearest.strain.is_finite() {
        format!("has {}", percent(nearest.strain))
    } else {
        "does not lie flat".into()
    };
    let remedy = match advice {
        Some(Advice { max_strain, panels }) => format!("raise `max_strain` to {}, which gives {panels} panels, if the fabric takes it", percent(max_strain)),
        None => "the surface needs a seam or a hole at that place; put one there, as with `seams: [auto, {between: ...}]`".into(),
    };
    let limit = percent(settings.max_strain);
    uncuttable(
        format!("`max_strain` of {limit} cannot be met: {}, {found} {place}", describe(nearest)),
        remedy,
    )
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
        SeamFault::MissesSurface => (
            ": it does not cross the surface",
            "check its points or its height, or the `centre` of radial seams",
        ),
        SeamFault::CrossesItself => (" crosses itself", "draw it as two lines"),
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
            "add `auto` to your seams, as in `seams: [creases, auto]`; a tube or a cone needs at least one down its side",
        ),
        PanelFault::Diverged => (
            ": the flattening does not converge".into(),
            "the panel is too curved to lie flat; add `auto` to your seams, as in `seams: [creases, auto]`, or hold fewer borders",
        ),
        PanelFault::CutAway => (
            " is cut away, or in two, at a corner".into(),
            "give a smaller `corner_cutback`, or check its unit",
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
            let (place, limit) = (near(*at, settings.units), percent(settings.max_strain));
            let remedy = if *peak > MOST_STRAIN {
                "no cloth takes that, so put a seam through that place, or use `seams: auto`"
            } else {
                "use `seams: auto` or more panels, or raise the limit if the fabric takes it"
            };
            let peak = percent(*peak);
            format!("the strain reaches {peak} {place}, above `max_strain` of {limit}; {remedy}")
        }
        PatternWarning::GrainForced { panels, by } => format!(
            "these seams force another grain: to fit the roll, the warp is turned by up to {:.0} degrees in {}, and the compensation with it; use `seams: auto`, or a wider roll",
            by.to_degrees(),
            listing(panels.iter().map(|number| format!("P{number}")))
        ),
        PatternWarning::GrainOffForm { by } => format!(
            "`grain` lies up to {:.0} degrees from the warp that the form was found with, so the yarns will not carry the reported stresses; remove `grain`, or give the same `warp_direction`",
            by.to_degrees()
        ),
        PatternWarning::EvenCompensation => {
            "the panels cannot be flattened by elastic energy, so each is only shrunk evenly; use more panels, or hold fewer borders".into()
        }
        PatternWarning::NoCorners => {
            "this surface has no corner between two free edges, so nothing is patched or cut back; remove `corner_patch` and `corner_cutback`".into()
        }
        PatternWarning::Needle { corner, width, at } => format!(
            "corner {corner} is too sharp for its folds: {} from its tip the cloth is only {} wide; give its edges less `sag`, or a larger `corner_cutback`",
            settings.units.show_fine(*at),
            settings.units.show_fine(*width)
        ),
        PatternWarning::TightHem { edge, ease } => format!(
            "edge {edge} is too curved for its fold to lie flat: the raw edge must give by {}; narrow its allowance, or leave it `raw` and face it",
            percent((ease * 100.0).round() / 100.0)
        ),
        PatternWarning::HoleClosed { panel } => {
            format!(
                "`edge_allowance` closes a hole in panel {panel}; it is marked on the sew line and not cut"
            )
        }
    }
}

fn describe(layout: &NearestLayout) -> String {
    format!("the nearest layout, of {} panels", layout.panels)
}

/// A place on the surface, to the centimetre.
pub fn near(point: Vec3, units: Units) -> String {
    let step = 10f64.powf(units.of_mm(10.0).log10().round());
    let [x, y, z] = [point.x, point.y, point.z].map(|value| units.show((value / step).round() * step + 0.0));
    format!("near x = {x}, y = {y}, z = {z}")
}
