//! Cutting patterns: seams, flattening, grain, compensation, sewing up, allowances, marks and nesting, in that order.

mod allowance;
mod auto;
mod border;
mod choice;
mod corners;
pub mod error;
mod fit;
mod flatten;
mod grain;
mod hem;
mod joins;
mod laps;
mod layout;
mod marks;
mod materials;
mod nest;
mod outline;
mod panel;
mod parts;
mod rim;
mod seams;
mod settings;
mod shape;
mod tailor;
mod trim;

pub use border::{Beyond, Border};
pub use choice::Choice;
pub use layout::{Lap, Layout, Seam, SharedSeam};
pub use nest::{Bed, nest};
pub use panel::{Label, Panel};
pub use settings::{
    Compensation, EdgeFinish, Finish, Grain, MOST_STRAIN, SeamAllowance, Seams, Settings, Spot,
};
pub use tailor::Fitting;

use crate::body::Skin;
use crate::geometry::largest;
use crate::geometry::polyline::{Polyline, length_of};
use error::PatternError;
use joins::{Join, Run};
use marks::Margin;
use seams::{Line, Role};
use shape::{Flattened, Shape};

/// Of a join's length. Sides that agree so well need no second flattening.
const MATCHED: f64 = 2e-6;

/// Of the roll that a panel would just have fitted.
const RETRY_SHARE: f64 = 0.99;
const MOST_RETRIES: usize = 4;

/// With the index of the surface that it is of.
pub type Failure = (usize, PatternError);

/// The panels of each surface, numbered on through all, with their marks but not yet nested.
pub fn cut(surfaces: &[(&Skin, &Settings)]) -> Result<Vec<Layout>, Failure> {
    // A join, a lap or a hem may widen a panel that only just fitted, so its search is run again for a narrower roll.
    let (mut narrowings, mut retries) = (vec![1.0; surfaces.len()], vec![0; surfaces.len()]);
    loop {
        match cut_within(surfaces, &narrowings) {
            Err((index, PatternError::WiderThanRoll { widest, .. }))
                if surfaces[index].1.seams.has_auto() && retries[index] < MOST_RETRIES =>
            {
                narrowings[index] *= surfaces[index].1.roll_width.unwrap_or(widest) / widest * RETRY_SHARE;
                retries[index] += 1;
            }
            done => return done,
        }
    }
}

/// `narrowings` are the shares of the roll that each search may use.
fn cut_within(surfaces: &[(&Skin, &Settings)], narrowings: &[f64]) -> Result<Vec<Layout>, Failure> {
    let of = |index: usize| move |error| (index, error);
    let shapes = surfaces
        .iter()
        .enumerate()
        .map(|(index, (skin, settings))| Shape::new(skin, settings).map_err(of(index)));
    let shapes = shapes.collect::<Result<Vec<_>, _>>()?;
    let joins = joins::find(&shapes.iter().map(|shape| &shape.cloth).collect::<Vec<_>>());
    let (mut flattened, mut first_number) = (Vec::new(), 1);
    for (index, shape) in shapes.iter().enumerate() {
        let own: Vec<(usize, &Join)> =
            joins.iter().enumerate().filter(|own| own.1.shapes.contains(&index)).collect();
        flattened.push(
            shape
                .flatten(
                    &|cloth| own.iter().for_each(|(number, join)| join.mark(cloth, index, *number)),
                    first_number,
                    narrowings[index],
                )
                .map_err(of(index))?,
        );
        first_number += flattened[index].cut.pieces.len();
    }
    for (index, shares) in shares_of_joins(&joins, &flattened).into_iter().enumerate() {
        if shares.iter().any(Option::is_some) {
            shapes[index].fit_joins(&mut flattened[index], &shares).map_err(of(index))?;
        }
    }
    shapes.iter().zip(&mut flattened).for_each(|(shape, own)| shape.sew_up(own));
    let runs: Vec<_> =
        joins.iter().enumerate().map(|(number, join)| runs_of(join, number, &flattened)).collect();
    let first_is_over = |(number, join): (usize, &Join)| {
        let [first, second] = join.shapes.map(|shape| laps::from_join(&flattened[shape].cut, number));
        first.is_over(second)
    };
    let first_is_over: Vec<bool> = joins.iter().enumerate().map(first_is_over).collect();
    let lay_out = |(index, (shape, own)): (usize, (&Shape, Flattened))| {
        let is_over =
            joins.iter().zip(&first_is_over).map(|(join, first)| *first == (join.shapes[0] == index));
        shape.lay_out(own, &is_over.collect::<Vec<_>>()).map_err(of(index))
    };
    let mut layouts = shapes.iter().zip(flattened).enumerate().map(lay_out).collect::<Result<Vec<_>, _>>()?;
    for (number, (join, runs)) in joins.iter().zip(&runs).enumerate() {
        let settings = join.shapes.map(|shape| surfaces[shape].1);
        sew(join, (number, first_is_over[number]), runs, &mut layouts, settings)
            .map_err(of(join.shapes[0]))?;
    }
    for (patch, number) in layouts.iter_mut().flat_map(|layout| &mut layout.patches).zip(1..) {
        patch.name = format!("R{number}");
    }
    for (index, layout) in layouts.iter_mut().enumerate() {
        layout.finish(surfaces[index].1).map_err(of(index))?;
    }
    Ok(layouts)
}

/// For each of its two shapes, the runs with the indices of their panels.
fn runs_of(join: &Join, number: usize, shapes: &[Flattened]) -> [Vec<(usize, Run)>; 2] {
    join.shapes.map(|shape| {
        let pieces = shapes[shape].cut.pieces.iter().zip(&shapes[shape].flats).enumerate();
        pieces
            .flat_map(|(index, (piece, flat))| {
                join.runs(number, shape, piece, &flat.points).into_iter().map(move |run| (index, run))
            })
            .collect()
    })
}

/// For each shape and each join, the share of its true length at which both sides come to their mean.
fn shares_of_joins(joins: &[Join], shapes: &[Flattened]) -> Vec<Vec<Option<f64>>> {
    let mut shares = vec![vec![None; joins.len()]; shapes.len()];
    for (number, join) in joins.iter().enumerate() {
        let runs = runs_of(join, number, shapes);
        let [first, second] = [0, 1].map(|k| {
            let says = runs[k].iter().map(|own| {
                shapes[join.shapes[k]].cut.pieces[own.0]
                    .say_in(Line { number, role: Role::Join }, &shapes[join.shapes[k]].flats[own.0].points)
            });
            (largest(says), runs[k].iter().map(|own| length_of(&own.1.flat)).sum::<f64>())
        });
        let mean =
            join.host.map_or((first.0 * first.1 + second.0 * second.1) / (first.0 + second.0), |host| {
                [first, second][host].1
            });
        let has_both = runs.iter().all(|own| !own.is_empty());
        for (shape, runs) in
            (0..2).filter(|&k| has_both && join.host != Some(k)).map(|k| (join.shapes[k], &runs[k]))
        {
            let share = mean / runs.iter().map(|own| own.1.true_length).sum::<f64>();
            let is_met =
                runs.iter().all(|own| (length_of(&own.1.flat) / own.1.true_length - 1.0).abs() < MATCHED);
            shares[shape][number] = Some(share).filter(|share| !is_met || (share - 1.0).abs() > MATCHED);
        }
    }
    shares
}

/// Makes a seam wherever a panel of one shape lies along one of the other.
fn sew(
    join: &Join,
    (number, first_is_over): (usize, bool),
    runs: &[Vec<(usize, Run)>; 2],
    layouts: &mut [Layout],
    settings: [&Settings; 2],
) -> error::Result<()> {
    let upper = usize::from(!first_is_over);
    let allowances = [0, 1].map(|k| settings[k].seam_allowance.of(k == upper));
    let lap = Lap { upper, width: allowances[0] + allowances[1] };
    for pair in runs[0].iter().flat_map(|first| runs[1].iter().map(move |second| [first, second])) {
        let names = [0, 1].map(|k| layouts[join.shapes[k]].panels[pair[k].0].name.clone());
        for (vertices, flats) in join.overlaps(&pair[0].1, &pair[1].1) {
            let flat_lengths = flats.each_ref().map(|own| length_of(own));
            let shares = layout::notches(flat_lengths[0], settings[0])?;
            for (k, points) in flats.into_iter().enumerate() {
                let (left, neighbour, shares) = (pair[k].1.left, names[1 - k].clone(), shares.clone());
                layouts[join.shapes[k]].add_margin(
                    pair[k].0,
                    Margin { points, left, neighbour, shares, allowance: allowances[k] },
                );
            }
            let line = Polyline { vertices, closed: false };
            layouts[join.shapes[0]].joins.push(SharedSeam {
                line,
                names: names.clone(),
                number,
                lap,
                flat_lengths,
            });
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::polygon;
    use crate::testing::{built, near};
    use error::{PatternWarning, Result};

    fn cut_as(yaml: &str, change: impl FnOnce(&mut Settings)) -> Result<Layout> {
        let mut settings = Settings::default_in(crate::Units::Metres);
        change(&mut settings);
        let model = built(yaml);
        let layouts = cut(&[(model.shapes()[0].results.body.skin().unwrap(), &settings)]);
        layouts.map(|mut all| all.remove(0)).map_err(|failure| failure.1)
    }

    const CONE: &str = "{kind: revolved, profile: [[0, 4], [3, 0]]}";
    const RAMP: &str = "{kind: grid, heights: [[0, 6], [0, 6]], step: [8, 3]}";

    #[test]
    fn a_cone_unrolls_into_sectors_with_notches_that_match() {
        let layout = cut_as(CONE, |settings| {
            settings.seams = Seams::Radial { panels: 4, direction: 0.0, centre: None }
        })
        .unwrap();
        assert!(layout.peak_strain() < 1e-6 && layout.warnings.is_empty());
        for (index, (panel, seam)) in layout.panels.iter().zip(&layout.seams).enumerate() {
            near(panel.cut_area(), 15.0 * std::f64::consts::PI / 4.0, 1e-3);
            seam.flat_lengths.into_iter().for_each(|length| near(length, 5.0, 1e-6));
            assert_eq!((seam.panels, panel.marks.notches.len()), ([index, (index + 3) % 4], 18));
            let [left, right] = [&panel.marks.notches[..9], &panel.marks.notches[9..]];
            [left, right]
                .iter()
                .flat_map(|side| side.windows(2))
                .for_each(|pair| near((pair[1][0] - pair[0][0]).norm(), 0.5, 1e-6));
            assert!(panel.marks.labels.iter().all(|label| polygon::contains(&panel.sew[0], label.centre)));
        }
    }

    #[test]
    fn compensation_shrinks_along_the_roll_and_across_it_before_allowances_are_added() {
        let layout = cut_as(RAMP, |settings| {
            settings.compensation = Compensation { warp: 0.01, weft: 0.03, ..Compensation::default() };
            (settings.seams, settings.edges.allowance) = (Seams::None, 0.05);
        });
        let size = layout.unwrap().panels[0].bounds().size();
        near(size.x, 10.0 * 0.99 + 0.1, 1e-6);
        near(size.y, 3.0 * 0.97 + 0.1, 1e-6);
    }

    #[test]
    fn auto_takes_the_fewest_strips_that_fit_with_their_allowances() {
        let count = |allowance: f64| {
            cut_as(RAMP, |settings| {
                (settings.roll_width, settings.seam_allowance) = (Some(1.55), SeamAllowance::even(allowance))
            })
            .unwrap()
            .panels
            .len()
        };
        assert_eq!([count(0.04), count(0.06)], [2, 3]);
    }

    #[test]
    fn a_gore_of_a_sphere_has_the_strain_of_a_curved_strip() {
        let sphere = "{kind: revolved, profile: [[0, 3], [1.8, 2.4], [3, 0], [1.8, -2.4], [0, -3]]}";
        let layout = cut_as(sphere, |settings| {
            settings.seams = Seams::Radial { panels: 16, direction: 0.0, centre: None }
        })
        .unwrap();
        // A strip of half-width w at curvature K is strained by K (y^2 - w^2/3) / 2 along its length.
        near(layout.peak_strain() / ((std::f64::consts::PI / 16.0).powi(2) / 3.0), 1.0, 0.2);
        assert!(matches!(layout.warnings[..], [PatternWarning::Overstrained { .. }]));
        layout.seams.iter().for_each(|seam| near(seam.flat_lengths[0], seam.flat_lengths[1], 2e-5));
    }
}
