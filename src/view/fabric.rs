//! A membrane's forces, and the panels and seams of a cutting pattern.

use super::Mesh;
use crate::geometry::Vec2;
use crate::geometry::polyline::Polyline;
use crate::{membrane, pattern};

view! {
    /// What a membrane's prestress alone pulls one support with. A rail passes its load to its two anchors.
    Reaction of membrane::Reaction
}

impl Reaction<'_> {
    /// As in the report, such as a post's own name, `anchor 1`, `ring 1` or `arch 1`.
    pub fn name(&self) -> String {
        self.0.name.clone()
    }

    /// The anchor, the centre of the circle, or the crown of the arch.
    pub fn point(&self) -> [f64; 3] {
        self.0.point.into()
    }

    /// The cloth's corner, where it stands back from the anchor.
    pub fn corner(&self) -> Option<[f64; 3]> {
        self.0.corner.map(Into::into)
    }

    /// The pull on the support.
    pub fn force(&self) -> [f64; 3] {
        self.0.pull.into()
    }
}

view! {
    /// An edge, ridge or valley cable of a membrane.
    Cable of membrane::Cable
}

impl Cable<'_> {
    /// The indices of the anchors at its ends.
    pub fn anchors(&self) -> [usize; 2] {
        self.0.anchors
    }

    /// Along its curve, under tension.
    pub fn length(&self) -> f64 {
        self.0.length
    }

    /// Its greatest tension.
    pub fn force(&self) -> f64 {
        self.0.force
    }
}

view! {
    /// A flat piece of cloth in its place on the roll, as seen from its outer face.
    ///
    /// x runs along the roll and the warp, and y across it, both from 0. Flat lengths are compensated, and
    /// are in the shape's units, not in the mm or inches of the cut files.
    Panel of pattern::Panel
}

fn lines(lines: &[Vec<Vec2>]) -> Vec<Vec<[f64; 2]>> {
    lines.iter().map(|line| line.iter().map(|&point| point.into()).collect()).collect()
}

impl<'a> Panel<'a> {
    /// `P1`, `P2` and so on, through the whole model; a patch is `R1`, `R2` and so on.
    pub fn name(&self) -> &'a str {
        &self.0.name
    }

    /// Where to cut, allowances included: the outline, anticlockwise, then any holes, clockwise. Each is
    /// closed, and does not repeat its first point.
    pub fn cut_lines(&self) -> Vec<Vec<[f64; 2]>> {
        lines(&self.0.cut)
    }

    /// The same without the allowances.
    pub fn sew_lines(&self) -> Vec<Vec<[f64; 2]>> {
        lines(&self.0.sew)
    }

    /// Each from its point on the sew line out to the cut line, or inward if there is no allowance.
    pub fn notches(&self) -> impl ExactSizeIterator<Item = [[f64; 2]; 2]> + use<'a> {
        self.0.marks.notches.iter().map(|ends| ends.map(Into::into))
    }

    /// The ends of a line along the warp.
    pub fn grain_line(&self) -> [[f64; 2]; 2] {
        self.0.marks.grain.map(Into::into)
    }

    /// The warp's unit vector in space, at the panel's middle.
    pub fn grain(&self) -> [f64; 3] {
        self.0.grain.into()
    }

    /// Its own name first, then a neighbour's at each seam.
    pub fn labels(&self) -> impl ExactSizeIterator<Item = Label<'a>> + use<'a> {
        self.0.marks.labels.iter().map(Label::new)
    }

    /// On the surface.
    pub fn area(&self) -> f64 {
        self.0.mesh.area()
    }

    /// Within the cut lines.
    pub fn cut_area(&self) -> f64 {
        self.0.cut_area()
    }

    /// The largest stretch or shrinkage from the surface to the cloth, before compensation.
    pub fn max_strain(&self) -> f64 {
        self.0.strain.peak
    }

    /// The root mean square of both principal strains, weighted by area.
    pub fn rms_strain(&self) -> f64 {
        self.0.strain.rms
    }

    /// Its triangles on the surface.
    pub fn mesh(&self) -> Mesh {
        Mesh::new(self.0.mesh.clone())
    }

    /// Where each vertex of that mesh lies on the roll.
    pub fn flat_vertices(&self) -> impl ExactSizeIterator<Item = [f64; 2]> + use<'a> {
        self.0.flat.iter().map(|&point| point.into())
    }
}

view! {
    /// Text on a panel.
    Label of pattern::Label
}

impl<'a> Label<'a> {
    /// A panel's name.
    pub fn text(&self) -> &'a str {
        &self.0.text
    }

    /// The middle of the text.
    pub fn centre(&self) -> [f64; 2] {
        self.0.centre.into()
    }

    /// The unit vector along which it reads.
    pub fn direction(&self) -> [f64; 2] {
        self.0.along.into()
    }

    /// Of its capitals.
    pub fn height(&self) -> f64 {
        self.0.height
    }
}

view! {
    /// Where two panels are sewn together, or one to itself.
    Seam of pattern::Seam
}

impl<'a> Seam<'a> {
    /// The panels to its left and its right, by their indices in [`Shape::panels`](crate::Shape::panels).
    pub fn panels(&self) -> [usize; 2] {
        self.0.panels
    }

    /// On the surface.
    pub fn polyline(&self) -> &'a Polyline {
        &self.0.line
    }

    /// Along the sew lines of those two panels.
    pub fn flat_lengths(&self) -> [f64; 2] {
        self.0.flat_lengths
    }
}
