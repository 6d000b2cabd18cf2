//! Each whole, as it is put together: a plan, and views from the sides for whatever that hides.

use super::pages::Pages;
use super::tags::Tags;
use super::view::View;
use super::{Cut, Job, Seam};
use crate::geometry::bounds::Bounds;
use crate::geometry::{Vec2, Vec3};
use crate::pattern::Panel;
use std::collections::HashSet;

/// Each with the directions that are rightward and upward on the paper.
const VIEWS: [(&str, [f64; 3], [f64; 3]); 6] = [
    ("Plan", [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]),
    ("From the bottom of the plan", [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]),
    ("From the top of the plan", [-1.0, 0.0, 0.0], [0.0, 0.0, 1.0]),
    ("From the right of the plan", [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]),
    ("From the left of the plan", [0.0, -1.0, 0.0], [0.0, 0.0, 1.0]),
    ("From below", [1.0, 0.0, 0.0], [0.0, -1.0, 0.0]),
];
const KEY: &str = "P: panels. S: seams, in the order in which they are made. A green arrow runs from the upper panel onto \
    the lower, as water does. Corners and edges are in red.";

/// In mm on the paper: the tallest view from a side, its heading, and what is kept under the plan for a line of text.
const TALLEST_SIDE: f64 = 73.0;
const HEADING: f64 = 9.0;
const NOTE: f64 = 5.0;

/// Shapes that are sewn together. Those that are not may stand at the same place, so each has its own plan.
pub struct Assembly<'a> {
    panels: Vec<&'a Panel>,
    pub seams: Vec<&'a Seam<'a>>,
    /// Each with its name and its finish.
    pub edges: Vec<(String, &'a Vec<Vec3>)>,
    pub posts: Vec<Post>,
}

/// A corner of the cloth, and the fixing that it is pulled to.
pub struct Post {
    pub name: String,
    pub corner: Vec3,
    pub fixing: Vec3,
}

pub fn add(job: &Job, pages: &mut Pages) {
    let mut groups: Vec<usize> = (0..job.shapes.len()).collect();
    for join in job.shapes.iter().flat_map(|shape| &shape.layout.joins) {
        let owners = join.names.each_ref().map(|name| job.shapes.iter().position(|shape| shape.has(name)));
        let [kept, joined] = owners.map(|owner| groups[owner.unwrap_or(0)]);
        groups.iter_mut().filter(|group| **group == joined).for_each(|group| *group = kept);
    }
    for group in (0..groups.len()).filter(|group| groups.contains(group)) {
        let shapes = job.shapes.iter().zip(&groups).filter(|own| *own.1 == group).map(|own| own.0);
        Assembly::of(job, &shapes.collect::<Vec<_>>()).add(pages);
    }
}

impl Cut<'_> {
    fn has(&self, panel: &str) -> bool {
        self.layout.panels.iter().any(|own| own.name == panel)
    }

    fn posts(&self) -> Vec<Post> {
        let post = |name: &str, corner, fixing| Post { name: self.prefix.clone() + name, corner, fixing };
        let Some(membrane) = self.membrane else {
            return self.layout.corners.iter().map(|own| post(&own.name, own.point, own.point)).collect();
        };
        let anchors = membrane.forces.reactions.iter().take(membrane.rigging.anchors().len()).enumerate();
        anchors
            .map(|(index, own)| {
                post(&membrane.rigging.name_of(index), own.corner.unwrap_or(own.point), own.point)
            })
            .collect()
    }
}

impl<'a> Assembly<'a> {
    fn of(job: &'a Job, shapes: &[&'a Cut]) -> Self {
        let edges = |shape: &&'a Cut| {
            let (prefix, layout) = (&shape.prefix, shape.layout);
            let own = layout.edge_cuts().into_iter().map(move |own| &layout.edges[own.index]);
            own.map(move |edge| {
                (format!("{prefix}{} {}", edge.name, edge.finish.finish.name()), &edge.points)
            })
        };
        Self {
            panels: shapes.iter().flat_map(|shape| &shape.layout.panels).collect(),
            seams: job
                .seams
                .iter()
                .filter(|seam| shapes.iter().any(|shape| shape.has(&seam.panels[0].name)))
                .collect(),
            edges: shapes.iter().flat_map(edges).collect(),
            posts: shapes.iter().flat_map(|shape| shape.posts()).collect(),
        }
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        let panels = self.panels.iter().map(|panel| panel.name.as_str());
        panels
            .chain(self.seams.iter().map(|seam| seam.name.as_str()))
            .chain(self.edges.iter().map(|edge| edge.0.as_str()))
    }

    fn add(&self, pages: &mut Pages) {
        pages.section("Plan");
        pages.paragraph(KEY);
        let posts = Bounds::of(self.posts.iter().map(|post| post.fixing));
        let (bounds, mut named) =
            (self.panels.iter().fold(posts, |all, own| all.union(own.mesh.bounds())), HashSet::new());
        for (index, (name, right, up)) in VIEWS.into_iter().enumerate() {
            let room = Vec2::new(pages.width(), if index == 0 { pages.room() - NOTE } else { TALLEST_SIDE });
            let (view, before) =
                (View::new([right.into(), up.into()], &bounds, room, &self.panels), named.len());
            let tags = self.tagged(&view, &mut named);
            if named.len() > before {
                if index > 0 {
                    pages.need(view.frame.size().y + HEADING);
                    pages.heading(name);
                }
                let (corner, mut marks) =
                    (pages.figure(view.frame.size().y).min.xy(), [view.cloth(self), tags.marks].concat());
                marks.iter_mut().for_each(|mark| mark.shift(corner));
                pages.draw(marks);
            }
            if self.names().all(|name| named.contains(name)) {
                return;
            }
        }
        let left = self.names().filter(|name| !named.contains(name)).collect::<Vec<_>>().join(", ");
        pages.paragraph(&format!(
            "Too small or too hidden to name here: {left}. The check sheet has the panels of each."
        ));
    }

    /// Enters what it names among those that are `named`. A seam is named in one view only.
    fn tagged<'b>(&'b self, view: &View, named: &mut HashSet<&'b str>) -> Tags {
        let mut tags = Tags::within(view.frame);
        view.name_posts(&self.posts, &mut tags);
        named.extend(
            self.panels.iter().filter(|own| view.name_panel(own, &mut tags)).map(|own| own.name.as_str()),
        );
        let fresh = self.seams.iter().filter(|seam| !named.contains(seam.name.as_str()));
        let shown: Vec<&&Seam> = fresh.filter(|seam| view.name_seam(seam, &mut tags)).collect();
        named.extend(shown.iter().map(|seam| seam.name.as_str()));
        named.extend(
            self.edges
                .iter()
                .filter(|own| view.name_edge(&own.0, own.1, &mut tags))
                .map(|own| own.0.as_str()),
        );
        shown.iter().for_each(|seam| view.show_lap(seam, &mut tags));
        tags
    }
}
