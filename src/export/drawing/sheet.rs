//! A model on an A4 sheet: its views at one round scale, with sizes and a title block.

use super::view::{Scene, View};
use super::{Anchor, Colour, Drawing, Label, Mark, Style, settlement, wall_map};
use crate::body::Role;
use crate::export::report::inline;
use crate::geometry::{NEGLIGIBLE, Vec2};
use crate::model::{Model, Shape};
use crate::report;
use crate::units::{Units, round_up_nicely, significant};

/// In mm on the sheet. A smaller size is that of a view seen edge on.
const LEAST_DIMENSION: f64 = 0.02;
pub const PAGE: Vec2 = Vec2::new(297.0, 210.0);
const MARGIN: f64 = 10.0;
const TITLE_HEIGHT: f64 = 20.0;
/// Round each view, for its name and its sizes.
const PADDING: f64 = 11.0;
const THIN: Style = Style::line(Colour::GREY, 0.13);

/// Every sheet of the model, for formats with pages.
pub fn all(model: &Model) -> Vec<Drawing> {
    let (top, middle) = (PAGE.add_scalar(-14.0), Vec2::new(PAGE.x - 14.0, 113.0));
    let tank = |shape: &Shape| {
        let results = &shape.results;
        let sheets = [
            [
                ("Deviation map", wall_map::map(results, Vec2::new(16.0, 88.0), top)),
                ("Checks", wall_map::checks(results, Vec2::new(22.0, 83.0))),
            ],
            [
                ("Solution", wall_map::solution(results, Vec2::new(16.0, middle.y), top)),
                ("Settlement", settlement::chart(results, Vec2::new(16.0, 32.0), middle)),
            ],
        ];
        let sheets =
            sheets.into_iter().filter(|parts| parts.iter().any(|part| part.1.is_some())).map(|parts| {
                let mut marks = frame(shape.name().into(), std::slice::from_ref(shape));
                marks
                    .extend(parts.into_iter().filter_map(|(name, own)| Some(Mark::Group(name.into(), own?))));
                Drawing { title: title(model), size: PAGE, marks }
            });
        sheets.collect::<Vec<_>>()
    };
    let scene = Scene::of(model);
    [overview(model, &scene)]
        .into_iter()
        .chain((0..3).filter_map(|axis| sections(model, &scene, axis)))
        .chain(model.shapes().iter().flat_map(tank))
        .collect()
}

/// The drawings that a view in three dimensions cannot stand in for, each with a heading.
pub fn details(model: &Model) -> Vec<(&'static str, Drawing)> {
    let tank = |shape: &Shape| {
        let size = Vec2::new(PAGE.x, 95.0);
        let drawings = [
            ("The wall unrolled", wall_map::map(&shape.results, Vec2::zeros(), size)),
            ("What the solver found", wall_map::solution(&shape.results, Vec2::zeros(), size)),
            ("Settlement of the rim", settlement::chart(&shape.results, Vec2::zeros(), size)),
        ];
        drawings.map(|(heading, marks)| {
            Some((heading, Drawing { title: shape.name().into(), size, marks: marks? }))
        })
    };
    let scene = std::cell::LazyCell::new(|| Scene::of(model));
    let contours = model
        .shapes()
        .iter()
        .all(|shape| !shape.is_surface())
        .then(|| ("Points and curvature", overview(model, &scene)));
    let cuts = ["Sections along x", "Sections along y", "Sections along z"]
        .into_iter()
        .zip(0..)
        .filter(|own| has_sections(model, own.1))
        .filter_map(|(heading, axis)| Some((heading, sections(model, &scene, axis)?)));
    contours.into_iter().chain(model.shapes().iter().flat_map(tank).flatten().take(8)).chain(cuts).collect()
}

fn has_sections(model: &Model, axis: usize) -> bool {
    model.results().flat_map(|shape| shape.all_sections()).any(|section| section.axis.index() == axis)
}

fn sections(model: &Model, scene: &Scene, axis: usize) -> Option<Drawing> {
    let is_hull = model
        .shapes()
        .iter()
        .all(|shape| shape.results.body.skin().is_some_and(|skin| matches!(skin.role, Role::HullSide)));
    let view = [if is_hull { View::BODY } else { View::SIDE }, View::FRONT, View::PLAN][axis];
    has_sections(model, axis).then(|| views(model, scene, &[view], Some(axis)))
}

fn overview(model: &Model, scene: &Scene) -> Drawing {
    let size = model.bounds().size();
    let flat = |axis: usize| size[axis] <= NEGLIGIBLE * size.norm();
    let chosen = match [2, 1, 0].into_iter().position(flat) {
        Some(index) => vec![[View::PLAN, View::FRONT, View::SIDE][index]],
        None => vec![View::PLAN, View::oblique(), View::FRONT, View::SIDE],
    };
    views(model, scene, &chosen, None)
}

fn views(model: &Model, scene: &Scene, views: &[View], sections: Option<usize>) -> Drawing {
    let extents: Vec<Vec2> =
        views.iter().map(|view| scene.extent(view).size().xy().add_scalar(2.0 * scene.overhang())).collect();
    let across = views.len().min(2);
    let widest = |column: usize| {
        crate::geometry::largest(extents.iter().skip(column).step_by(across).map(|extent| extent.x))
    };
    let widths: Vec<f64> = (0..across).map(widest).collect();
    let heights: Vec<f64> = extents
        .chunks(across)
        .map(|row| crate::geometry::largest(row.iter().map(|extent| extent.y)))
        .collect();
    let needed = Vec2::new(widths.iter().sum(), heights.iter().sum());
    let room = PAGE - Vec2::new(2.0 * MARGIN, 2.0 * MARGIN + TITLE_HEIGHT);
    let millimetres = model.units().factor_to(Units::Millimetres);
    let ratio = round_scale(
        needed.component_div(&room.add_scalar(-2.0 * PADDING * across as f64)).max() * millimetres,
    );
    let scale = millimetres / ratio;
    let spare = (room - needed * scale) / across as f64;

    let mut marks = frame(title(model), model.shapes());
    marks.extend(scale_bar(model.units(), ratio));
    for (index, (view, extent)) in views.iter().zip(&extents).enumerate() {
        let middle = |sizes: &[f64], k: usize, spare: f64| {
            (sizes[..k].iter().sum::<f64>() + sizes[k] / 2.0) * scale + (k as f64 + 0.5) * spare
        };
        let centre = Vec2::new(
            MARGIN + middle(&widths, index % across, spare.x),
            PAGE.y - MARGIN - middle(&heights, index / across, spare.y),
        );
        let mut own = scene.draw(view, centre, scale, sections);
        let half = extent * scale / 2.0;
        own.push(Mark::text(view.name, centre + Vec2::y() * (half.y + 3.5), 3.0, Anchor::Middle));
        let size = scene.extent(view).size().xy();
        for axis in (0..2).filter(|&axis| view.is_along_axes() && size[axis] * scale > LEAST_DIMENSION) {
            let corner = centre - half + Vec2::ith(axis, scene.overhang() * scale);
            own.extend(dimension(corner, size * scale, axis, model.units().show(size[axis])));
        }
        marks.push(Mark::Group(view.name.into(), own));
    }
    Drawing { title: title(model), size: PAGE, marks }
}

/// The least usual drawing scale, 1 to this, that is no less than `ratio`.
fn round_scale(ratio: f64) -> f64 {
    let decade = 10f64.powf(ratio.log10().floor());
    let steps: &[f64] =
        if ratio < 1.0 { &[1.0, 2.0, 2.5, 5.0] } else { &[1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 7.5] };
    steps.iter().map(|step| step * decade).find(|&round| round >= ratio).unwrap_or(10.0 * decade)
}

/// A dimension line below, or to the left of, the box at `corner`.
fn dimension(corner: Vec2, size: Vec2, axis: usize, text: String) -> Vec<Mark> {
    let (along, out) = if axis == 0 { (Vec2::x(), -Vec2::y()) } else { (Vec2::y(), -Vec2::x()) };
    let ends = [corner, corner + along * size[axis]];
    let paths = ends
        .iter()
        .map(|end| vec![end + out * 1.5, end + out * 6.0])
        .chain([ends.map(|end| end + out * 5.0).into()]);
    let at = corner + along * size[axis] / 2.0 + out * if axis == 0 { 8.6 } else { 6.4 };
    let label = Label {
        angle: axis as f64 * std::f64::consts::FRAC_PI_2,
        ..Label::new(text, at, 2.6, Anchor::Middle)
    };
    vec![Mark::Paths { paths: paths.collect(), closed: false, style: THIN }, Mark::Text(label)]
}

pub fn title(model: &Model) -> String {
    let names = model.shapes().iter().map(Shape::name).collect::<Vec<_>>().join(", ");
    if names.chars().count() > 60 { names.chars().take(57).chain("...".chars()).collect() } else { names }
}

fn frame(title: String, shapes: &[Shape]) -> Vec<Mark> {
    let (low, high) = (Vec2::repeat(MARGIN), PAGE.add_scalar(-MARGIN));
    let mut marks = vec![
        Mark::rectangle(Vec2::zeros(), PAGE, Style::area(Colour::WHITE)),
        Mark::rectangle(low, high, Style::line(Colour::INK, 0.35)),
        Mark::rectangle(low, Vec2::new(high.x, MARGIN + TITLE_HEIGHT), Style::line(Colour::INK, 0.2)),
        Mark::text(title, low + Vec2::new(4.0, 13.0), 5.0, Anchor::Start),
    ];
    for (line, shape) in shapes.iter().take(2).enumerate() {
        let (sizes, units) = (report::sizes(&shape.results), shape.results.report_units);
        let figures: Vec<String> = sizes
            .0
            .iter()
            .filter_map(|(name, value)| Some(format!("{name} {}", inline(value, units)?)))
            .collect();
        marks.push(Mark::text(
            format!("{}: {}", if shapes.len() > 1 { shape.name() } else { shape.kind() }, figures.join(", ")),
            low + Vec2::new(4.0, 7.5 - 4.2 * line as f64),
            3.0,
            Anchor::Start,
        ));
    }
    marks
}

fn scale_bar(units: Units, ratio: f64) -> Vec<Mark> {
    let mut marks = Vec::new();
    let scale = if ratio >= 1.0 {
        format!("1:{}", significant(ratio, 6))
    } else {
        format!("{}:1", significant(1.0 / ratio, 6))
    };
    let right = Vec2::new(PAGE.x - MARGIN - 4.0, MARGIN);
    marks.push(Mark::text(format!("Scale {scale}"), right + Vec2::y() * 13.5, 3.5, Anchor::End));
    let per_millimetre = units.of_mm(ratio);
    let bar = round_up_nicely(20.0 * per_millimetre);
    let start = right + Vec2::new(-bar / per_millimetre, 5.0);
    marks.push(Mark::rectangle(start, right + Vec2::y() * 6.2, Style::area(Colour::INK)));
    marks.push(Mark::text(units.show(bar), start + Vec2::new(-2.0, -0.4), 3.0, Anchor::End));
    marks
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scales_are_the_usual_ones_and_never_too_large_for_the_sheet() {
        assert_eq!([0.3, 1.0, 12.0, 61.0, 80.0].map(round_scale), [0.5, 1.0, 15.0, 75.0, 100.0]);
    }
}
