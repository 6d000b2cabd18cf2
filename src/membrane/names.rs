//! What a membrane's posts and edges are called.

use super::{Anchor, Edging, Membrane, Rigging};

/// A post's name among `names`, or else its number.
pub fn post_name(names: &[String], index: usize) -> String {
    names.get(index).cloned().unwrap_or_else(|| (index + 1).to_string())
}

/// Of an edge, a cable or a tape: `A-B`.
pub fn pair_name(names: &[String], posts: [usize; 2]) -> String {
    posts.map(|index| post_name(names, index)).join("-")
}

impl Rigging {
    pub fn name_of(&self, anchor: usize) -> String {
        post_name(&self.names, anchor)
    }
}

impl Membrane {
    /// The edge from each anchor to the next, or the base, and then the rings: each with its name, its vertices,
    /// and the index of its cable.
    pub fn edges(&self) -> Vec<(String, &[usize], Option<usize>)> {
        let (mut fixed, mut cables) = (self.rig.fixed.iter(), self.rig.cables.iter().enumerate());
        let anchors = self.rigging.anchors();
        let edge = |(index, anchor): (usize, &Anchor)| {
            let name = pair_name(&self.rigging.names, [index, (index + 1) % anchors.len()]);
            match anchor.edge {
                Edging::Cable(_) => cables.next().map(|(cable, own)| (name, &own.1[..], Some(cable))),
                Edging::Fixed(_) => fixed.next().map(|own| (name, &own.1[..], None)),
            }
        };
        let mut edges: Vec<_> = anchors.iter().enumerate().filter_map(edge).collect();
        let circles = fixed.take(usize::from(anchors.is_empty()) + self.rigging.rings.len());
        edges.extend(
            circles.map(|(support, line)| (self.rig.supports[*support].0.to_string(), &line[..], None)),
        );
        edges
    }
}
