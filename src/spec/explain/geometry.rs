//! Faults of curves, surfaces and meshes.

use crate::error::{Error, ErrorKind};
use crate::geometry::error::GeometryError;
use crate::units::significant;

const ADD_POINTS: &str = "add points that differ from each other";
const CHECK_SLOPES: &str = "check the signs of `phi` and `theta`: they are slopes towards +x and +y";
const LOOPS: &str = "no edge without a loop joins two corners at the slopes given";

impl From<GeometryError> for Error {
    fn from(error: GeometryError) -> Self {
        use GeometryError::*;
        let (message, remedy): (String, &str) = match error {
            TooFine(exceeded) => return exceeded.explain("give a larger `tolerance`"),
            StepTooFine(exceeded) => return exceeded.explain("give a larger `step`"),
            MaxErrorTooFine(exceeded) => return exceeded.explain("give a larger `max_error`"),
            TooManyFaces(exceeded) => return exceeded.explain("write .stl or .obj; or thin a grid with `meshing.max_error`"),
            TooManySections(exceeded) => return exceeded.explain("ask for fewer `sections`"),

            TooFewPoints { closed, least, found } => {
                let kind = if closed { "a closed" } else { "an open" };
                (format!("too few points: {kind} contour needs at least {least}, and this has {found}"), ADD_POINTS)
            }
            RepeatedPoint { point } => (format!("point {} repeats the point before it", point + 1), "remove one of the two"),
            TurnsBack { point } => (format!("the points turn straight back at point {}", point + 1), "check their order, or list that point under `corners`"),

            ProfileOnAxis { arc } => (
                format!("the profile reaches the axis between its points {} and {}", arc + 1, arc + 2),
                "only its ends may have r = 0; add points there, or list a kink under `corners`",
            ),
            ProfileCrosses { .. } => ("the profile crosses itself".into(), "check the order of its points"),
            ProfileOverhangs => ("the profile is vertical or overhangs, so it has no height grid".into(), "remove `step`; `area` does not need it"),

            TooFewRings { found } => (format!("too few rings: a shell needs at least 2, and this has {found}"), "add a ring at another height"),
            RingEnclosesNothing { ring } => (
                format!("ring {}: seen from above, it crosses itself or encloses nothing", ring + 1),
                "list its points in order round the wall; rings go round the z axis, so for stations on other planes use `kind: loft`",
            ),
            RingOutOfOrder { ring } => (
                format!("rings {ring} and {} cross, touch or are out of order", ring + 1),
                "list the rings from the bottom up, each wholly above the one before; for a bend, use `kind: loft`",
            ),

            TooFewStations => ("too few stations: a loft needs at least 2, and one that is more than a point".into(), "add a station"),
            StationEnclosesNothing { station } => (
                format!("station {} crosses itself or encloses nothing", station + 1),
                "list its points in order round it, and give a stem some width; for curves that do not close, say `closed: false`",
            ),
            StationsOutOfOrder { station } => (
                format!("stations {station} and {} cross, coincide or are out of order", station + 1),
                "list the stations from one end to the other, each wholly beyond the one before; at a step, list both under `corners`",
            ),
            TipWithin { station } => (format!("station {} is a single point, and not at an end", station + 1), "give it a size, or make two lofts"),

            CornersNotConvex { .. } => ("seen from above, the corners do not make a convex four-sided figure".into(), "list them in the order: first, along x, along y, opposite"),
            EdgeLoops { .. } => (LOOPS.into(), CHECK_SLOPES),
            CornerOffAxis { corner, axis } => (
                format!("the published method needs corner {} straight along +{} from the first", corner + 1, ["x", "y"][axis]),
                "move the corner, or use `method: blended`",
            ),
            NetEdgeLoops { at } => (format!("the patch from x = {}, y = {}: {LOOPS}", at.x, at.y), CHECK_SLOPES),
            NoCompletePatch => ("no complete cell: every cell has a blank corner".into(), "fill in more heights"),

            NoCell { columns, rows } => (format!("the grid is {columns} x {rows} nodes, which makes no cell"), "give at least 2 rows of at least 2 heights"),
            StepLostInRounding => ("the step is lost in rounding so far from zero".into(), "check `step` and `origin`"),
            TooFewCorners => ("too few points: a polygon needs at least 3".into(), ADD_POINTS),
            EmptyPolygon => ("the polygon encloses nothing".into(), "its points must not all lie on one line"),
            OutlineCrosses { first, second } => (
                format!("the outline crosses itself, after its points {} and {}", first + 1, second + 1),
                "list the points in order round the edge",
            ),
            TrimmedAway => ("the outline and holes leave nothing of the grid".into(), "check them against `origin` and `step`, and set a file's `units` if it states the wrong ones"),
            NoCompleteCell => ("no complete cell: every cell has a missing corner".into(), "check `no_data`, and fill in heights"),

            PointsInLine => ("seen from above, the points lie on one line, or are fewer than 3".into(), "check the `columns`, and add points off that line"),
            NoTriangleLeft => ("the outline, holes and `max_edge` leave nothing of the surface".into(), "check them against the points, and their units"),

            PointTooFar => ("a point is too far away to triangulate".into(), "check the coordinates and `units`"),
            BorderCrosses => ("a border crosses itself".into(), "check the order of its points"),
            BordersTooClose => ("two borders come closer than the mesh can follow".into(), "move them apart, or give a smaller `meshing.size`"),
            NonManifold { triangles, at } => {
                let [x, y, z] = [at.x, at.y, at.z].map(|value| significant(value, 6));
                let fault = match triangles {
                    2 => "it has only one face, like a Moebius band,".into(),
                    _ => format!("{triangles} triangles share one edge"),
                };
                (format!("the mesh is non-manifold: {fault} near ({x}, {y}, {z})"), "remove doubled faces, and give each inner wall or porch as a shape of its own, so that it is one sheet")
            }
            TooRough => {
                return Self::format("the surface is too rough for B-spline faces within its tolerance", "give a larger `tolerance`, or write .obj");
            }
            Singular => ("the equations have no single solution".into(), "check the shape for parts that are collapsed or loose"),

            BelowBase { lowest } => {
                let remedy = format!("lower `base` to {} or less; for the water over a bed, give `top` in its place", significant(lowest, 9));
                return Self::geometry("the surface reaches below `base`", remedy);
            }
            AboveTop { highest } => {
                let remedy = format!("if its z are depths, say {{file: ..., depths: true}}; else raise `top` to {} or more, or give the shore as the `outline`", significant(highest, 9));
                return Self::geometry("the surface reaches above `top`", remedy);
            }
            RunsUnderBorder => (
                "the surface cannot be closed by upright walls from its border, since it runs under or over that border".into(),
                "give a `thickness` instead; for a hull's volume, close the stations of a loft and give `caps: both`",
            ),
            AllOnBase => ("the whole surface lies in the plane of `base` or `top`".into(), "lower `base`, or raise `top`"),
            TooThick => ("the surface curves too tightly for this `thickness`, and would pass through itself".into(), "make it thinner"),
        };
        Self::of_kind(ErrorKind::Geometry, message, remedy)
    }
}
