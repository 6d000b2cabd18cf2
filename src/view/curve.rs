//! Exact curves and plane cuts.

use crate::body;
use crate::geometry::polyline::Polyline;
use crate::geometry::{Axis, sections};

view! {
    /// A chain of cubic Bezier arcs.
    ///
    /// Its parameter `t` is `k` at the start of arc `k`, which for a contour is its point `k`, and ends at
    /// the number of arcs. Beyond that a closed curve goes round again, and an open one stays at its end.
    Curve of body::Curve
}

impl<'a> Curve<'a> {
    /// The four control points of each arc.
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = [[f64; 3]; 4]> + use<'a> {
        self.0.exact.arcs.iter().map(|arc| arc.points.map(Into::into))
    }

    /// Whether its last arc ends where its first starts.
    pub fn is_closed(&self) -> bool {
        self.0.exact.closed
    }

    /// Of the true curve in x, y and z.
    pub fn length(&self) -> f64 {
        self.0.exact.length()
    }

    /// The point at `t`.
    pub fn point(&self, t: f64) -> [f64; 3] {
        self.0.exact.point(self.0.exact.confined(t)).into()
    }

    /// The unit vector along the curve at `t`. At a corner it is that of the arc which starts there.
    pub fn tangent(&self, t: f64) -> [f64; 3] {
        let (arc, own) = self.0.exact.arc_at(self.0.exact.confined(t));
        arc.velocity(own).normalize().into()
    }

    /// One over the radius at `t`, with no sign. It may jump where two arcs meet. Beside an inflection an
    /// arc's end can have a spike of many times the points' own curvature, which barely moves the curve.
    pub fn curvature(&self, t: f64) -> f64 {
        let (arc, own) = self.0.exact.arc_at(self.0.exact.confined(t));
        arc.curvature(own).norm()
    }

    /// The `t` that lies `distance` along the curve from its start.
    pub fn parameter_at(&self, distance: f64) -> f64 {
        self.0.exact.parameter_at(distance)
    }

    /// Within the shape's tolerance of the curve, and through the ends of all its arcs.
    pub fn polyline(&self) -> &'a Polyline {
        &self.0.polyline
    }
}

view! {
    /// Where a plane square to an axis cuts a surface.
    Section of sections::Section
}

impl<'a> Section<'a> {
    /// The axis that the plane is square to.
    pub fn axis(&self) -> Axis {
        self.0.axis
    }

    /// The plane's position along that axis.
    pub fn at(&self) -> f64 {
        self.0.level
    }

    /// Of the true cut; for a grid, of that through its flat triangles.
    pub fn length(&self) -> f64 {
        self.0.length
    }

    /// Within its closed lines, less the holes that they leave in each other; `None` if all are open.
    pub fn area(&self) -> Option<f64> {
        self.0.area
    }

    /// Within the shape's tolerance of the cut.
    pub fn polylines(&self) -> &'a [Polyline] {
        &self.0.lines
    }
}
