//! The contour rule of Konopatskiy, Krysko and Rubtsov, and of Krysko, Konopatskiy and Churakov.

use super::{Bezier, Coordinates, Run};

/// The tangent at a point is parallel to the line through its neighbours, and each handle is its own
/// chord over `divisor`. The end arcs of an open run are quadratic.
pub fn arcs<V: Coordinates>(run: &Run<V>, divisor: f64) -> Vec<Bezier<V>> {
    let tangent = |index| {
        let (before, after) = (run.before(index)?, run.after(index)?);
        Some(run.points[after].minus(&run.points[before]).direction())
    };
    run.spans()
        .map(|(from, to)| {
            let (start, end) = (&run.points[from], &run.points[to]);
            let reach = end.minus(start).length() / divisor;
            match (tangent(from).map(|t| start.plus(&t, reach)), tangent(to).map(|t| end.plus(&t, -reach))) {
                (Some(outgoing), Some(incoming)) => {
                    Bezier::cubic([start.clone(), outgoing, incoming, end.clone()])
                }
                (Some(handle), None) | (None, Some(handle)) => Bezier::quadratic(start, handle, end),
                (None, None) => Bezier::line(start, end),
            }
        })
        .collect()
}
