//! The forces in a found membrane.
//!
//! Unequal warp and weft stress cannot both be uniform on a curved surface, and on any mesh a little force
//! is left over along it. Real fabric takes that up by stretching, and so does one linear elastic step
//! here. What it gives is in exact balance.

use super::Rigging;
use super::chart::Chart;
use super::relax::Found;
use super::stress::Patch;
use crate::geometry::Vec3;
use crate::geometry::sparse::SparseSystem;
use crate::membrane::error::Result;
use nalgebra::Matrix3;

/// Of the fabric, over its prestress: typical of coated polyester. The forces barely depend on it.
const STIFFNESS: f64 = 600.0;

/// In the units of the prestress times those of length.
pub struct Forces {
    /// The length and tension of each cable, with the index of its edge.
    pub cables: Vec<(usize, f64, f64)>,
    /// What the membrane pulls each anchor with; a rail passes its load to its two ends.
    pub anchors: Vec<Vec3>,
    /// The same for the base, if there is one, and for each ring.
    pub circles: Vec<Vec3>,
    /// The range of the warp stress and of the weft stress, over all but the outer 1% of the area.
    pub stress_ranges: [[f64; 2]; 2],
}

/// Calls `visit` with each pair of vertices and a part of the stiffness that couples them.
fn for_each_coupling(
    rigging: &Rigging,
    chart: &Chart,
    found: &Found,
    patches: &[Patch],
    visit: &mut dyn FnMut(usize, usize, Matrix3<f64>),
) {
    for (patch, k, l) in patches.iter().flat_map(|patch| (0..9).map(move |pair| (patch, pair / 3, pair % 3)))
    {
        let [warp, weft] = patch.threads;
        let strains = |[along, across]: [f64; 2]| {
            [warp * along, weft * across, (warp * across + weft * along) * 0.5f64.sqrt()]
        };
        let elastic: Matrix3<f64> = strains(patch.slopes[k])
            .iter()
            .zip(strains(patch.slopes[l]))
            .map(|(a, b)| a * b.transpose())
            .sum();
        visit(
            patch.corners[k],
            patch.corners[l],
            elastic * STIFFNESS * patch.area + Matrix3::identity() * patch.coupling(rigging.stresses(), k, l),
        );
    }
    for (edge, tension) in chart.edges.iter().zip(&found.tensions) {
        for pair in edge.vertices.windows(2) {
            let link = found.points[pair[1]] - found.points[pair[0]];
            let block = (link * link.transpose() * (STIFFNESS / link.norm_squared()) + Matrix3::identity())
                * (tension / link.norm());
            [(0, 0, 1.0), (1, 1, 1.0), (0, 1, -1.0), (1, 0, -1.0)]
                .into_iter()
                .for_each(|(k, l, sign)| visit(pair[k], pair[l], block * sign));
        }
    }
}

pub fn balance(rigging: &Rigging, chart: &Chart, found: &Found) -> Result<Forces> {
    let (points, unit) = (&found.points, rigging.stress_unit());
    let patches: Vec<Patch> =
        (0..chart.flat.triangles.len()).map(|index| Patch::new(chart, points, index)).collect();
    let mut pulls = vec![Vec3::zeros(); points.len()];
    patches
        .iter()
        .for_each(|patch| (0..3).for_each(|k| pulls[patch.corners[k]] += patch.pull(rigging.stresses(), k)));
    for (pair, tension) in chart
        .edges
        .iter()
        .zip(&found.tensions)
        .flat_map(|(edge, tension)| edge.vertices.windows(2).map(move |pair| (pair, tension)))
    {
        let pull = (points[pair[1]] - points[pair[0]]).normalize() * *tension;
        pulls[pair[0]] += pull;
        pulls[pair[1]] -= pull;
    }
    let mut system = SparseSystem::new(points.len(), 3, chart.flat.directed_edges())?;
    for_each_coupling(rigging, chart, found, &patches, &mut |a, b, block| {
        if !chart.is_fixed[a] && !chart.is_fixed[b] {
            system.add(a, b, |i, j| block[(i, j)]);
        }
    });
    (0..points.len())
        .filter(|&vertex| chart.is_fixed[vertex])
        .for_each(|vertex| system.add_to_diagonal(vertex, 1.0));
    let mut values: Vec<f64> = pulls
        .iter()
        .zip(&chart.is_fixed)
        .flat_map(|(pull, &fixed)| if fixed { [0.0; 3] } else { (*pull).into() })
        .collect();
    system.factor()?.solve(&mut values);
    let moves: Vec<Vec3> = values.chunks(3).map(Vec3::from_column_slice).collect();
    for_each_coupling(rigging, chart, found, &patches, &mut |a, b, block| pulls[a] -= block * moves[b]);

    let (mut anchors, mut cables) = (vec![Vec3::zeros(); chart.edges.len()], Vec::new());
    for (index, (edge, tension)) in chart.edges.iter().zip(&found.tensions).enumerate() {
        for (&vertex, share) in edge
            .vertices
            .iter()
            .zip(&edge.shares)
            .filter(|&(&vertex, &share)| chart.is_fixed[vertex] && share < 1.0)
        {
            anchors[index] += pulls[vertex] * (1.0 - share) * unit;
            anchors[(index + 1) % chart.edges.len()] += pulls[vertex] * *share * unit;
        }
        let links = || {
            edge.vertices
                .windows(2)
                .map(|pair| (points[pair[1]] - points[pair[0]], moves[pair[1]] - moves[pair[0]]))
        };
        let stretch = links()
            .map(|(link, change)| link.dot(&change) / link.norm_squared())
            .fold(f64::NEG_INFINITY, f64::max);
        cables.extend(edge.sag.map(|_| {
            (index, links().map(|link| link.0.norm()).sum(), unit * tension * (1.0 + STIFFNESS * stretch))
        }));
    }
    let range = |thread: usize| {
        let strain = |patch: &Patch| {
            (0..3)
                .map(|k| moves[patch.corners[k]].dot(&patch.threads[thread]) * patch.slopes[k][thread])
                .sum::<f64>()
        };
        let mut stresses: Vec<(f64, f64)> = patches
            .iter()
            .map(|patch| (unit * (rigging.stresses()[thread] + STIFFNESS * strain(patch)), patch.area))
            .collect();
        stresses.sort_by(|a, b| a.0.total_cmp(&b.0));
        let areas = crate::geometry::cumulative(stresses.iter().map(|stress| stress.1));
        [0.01, 0.99].map(|share| stresses[crate::geometry::locate(&areas, share * areas[stresses.len()]).0].0)
    };
    let circles =
        chart.circles.iter().map(|path| path.iter().map(|&vertex| pulls[vertex] * unit).sum()).collect();
    Ok(Forces { cables, anchors, circles, stress_ranges: [0, 1].map(range) })
}
