//! The order of work, and the lengths to check the cloth and the posts against.

use super::pages::Pages;
use super::{Cut, Job, Seam};
use crate::membrane::{Membrane, Reaction, pair_name};
use crate::pattern::Finish;

/// A column to write in.
const BLANK: &str = "Measured";
/// Among more posts, only neighbours' distances are listed.
const MOST_CROSSED: usize = 8;

pub fn add(job: &Job, pages: &mut Pages) {
    pages.section("Order of work, and check sheet");
    for shape in job.model.shapes() {
        shape
            .warnings()
            .iter()
            .for_each(|own| pages.paragraph(&format!("WARNING, {}: {own}.", shape.name())));
    }
    steps(job).iter().zip(1..).for_each(|(step, number)| pages.paragraph(&format!("{number}.  {step}")));
    if !job.seams.is_empty() {
        let row = |seam: &Seam| {
            let ([upper, lower], [first, second]) =
                (seam.panels.map(|own| own.name.clone()), seam.lengths.map(|own| job.length(own)));
            vec![seam.name.clone(), upper, lower, job.length(seam.lap), first, second, String::new()]
        };
        pages.heading("Seams, along their sew lines");
        pages.table(
            &["Seam", "Upper", "Lower", "Lap", "On upper", "On lower", BLANK],
            &job.seams.iter().map(row).collect::<Vec<_>>(),
        );
    }
    let edges: Vec<Vec<String>> = job.shapes.iter().flat_map(|shape| edges(job, shape)).collect();
    if !edges.is_empty() {
        pages.heading("Edges, along their finished lines as far as any cut-back, with no load on the cloth");
        pages.table(&["Edge", "Finish", "Allowance", "Length", BLANK, "On each panel"], &edges);
    }
    for shape in &job.shapes {
        shape.membrane.into_iter().for_each(|membrane| add_posts(job, &shape.prefix, membrane, pages));
    }
}

fn steps(job: &Job) -> Vec<&'static str> {
    let has = |finish: Finish| {
        job.shapes.iter().flat_map(|own| &own.layout.edges).any(|edge| edge.finish.finish == finish)
    };
    let steps = [
        (
            true,
            "Cut the parts face up, with the grain arrow along the roll. Never turn one over. Mark its name, its dashed sew line and its notches.",
        ),
        (
            !job.seams.is_empty(),
            "Make the seams in the order below. Lay the upper panel over the lower, sew line on sew line and notch to notch. The lap is the width of their overlap. A sewn seam is stitched along those lines, and felled downhill.",
        ),
        (
            job.shapes.iter().any(|own| !own.layout.patches.is_empty()),
            "Lay each patch face up on the outer face of the corner that it is named for, to the arc that is marked there, and fix it all round.",
        ),
        (
            has(Finish::Hem),
            "Fold the hems to the inner face along their sew lines. Where two meet, fold the shorter first; at an inside corner, snip the allowance up to the fold.",
        ),
        (
            has(Finish::Pocket),
            "Fold the pockets to the inner face along their sew lines. Fix their raw edges only, and leave both ends open, or a gap in one that goes right round.",
        ),
        (
            has(Finish::Keder),
            "Fix each keder's flap to its allowance, so that the edge of the track will lie on the sew line.",
        ),
        (
            job.shapes.iter().any(|own| !own.layout.cables.is_empty()),
            "Make up each cable, or the webbing that takes its place in a hem, to its length under Materials.",
        ),
        (true, "Measure each seam and edge with the cloth laid flat, and write it in below."),
    ];
    steps.into_iter().filter(|step| step.0).map(|step| step.1).collect()
}

fn edges(job: &Job, shape: &Cut) -> Vec<Vec<String>> {
    let rows = shape.layout.edge_cuts().into_iter().map(|own| {
        let edge = &shape.layout.edges[own.index];
        let parts = own
            .panels
            .iter()
            .map(|&(panel, length)| format!("{}: {}", shape.layout.panels[panel].name, job.length(length)));
        vec![
            shape.prefix.clone() + &edge.name,
            edge.finish.finish.name().into(),
            job.length(edge.finish.allowance),
            job.length(own.length),
            String::new(),
            parts.collect::<Vec<_>>().join(", "),
        ]
    });
    rows.collect()
}

fn add_posts(job: &Job, prefix: &str, membrane: &Membrane, pages: &mut Pages) {
    let (count, supports) = (membrane.rigging.anchors().len(), &membrane.forces.reactions);
    let row = |(index, own): (usize, &Reaction)| {
        let name = if index < count { membrane.rigging.name_of(index) } else { own.name.clone() };
        let lengths =
            own.point.iter().copied().chain([own.corner.map_or(0.0, |corner| (corner - own.point).norm())]);
        let pull = job.model.units().show_force(own.pull.norm());
        [format!("{prefix}{name}")]
            .into_iter()
            .chain(lengths.map(|own| job.length(own)))
            .chain([pull])
            .collect()
    };
    pages.heading("Fixings, with their pulls from the prestress alone: no wind or snow");
    pages.table(
        &["Fixing", "x", "y", "Height", "Setback", "Pull"],
        &supports.iter().enumerate().map(row).collect::<Vec<_>>(),
    );
    let sides = (0..count).map(|a| [a, (a + 1) % count]);
    let diagonals = (0..count).flat_map(|a| (a + 2..count - usize::from(a == 0)).map(move |b| [a, b]));
    let row = |pair: [usize; 2]| {
        let [a, b] = pair.map(|index| &supports[index]);
        let spans = [b.point - a.point, b.corner.unwrap_or(b.point) - a.corner.unwrap_or(a.point)];
        let [fixings, corners] = spans.map(|own| job.length(own.norm()));
        vec![format!("{prefix}{}", pair_name(&membrane.rigging.names, pair)), fixings, corners, String::new()]
    };
    if count > 0 {
        pages.heading("Straight distances, once it is up");
        let rows: Vec<_> = sides.chain(diagonals.filter(|_| count <= MOST_CROSSED)).map(row).collect();
        pages.table(&["Between", "Fixings", "Cloth's corners", BLANK], &rows);
    }
}
