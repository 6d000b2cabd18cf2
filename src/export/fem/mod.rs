//! Formats for solvers and their viewers.

mod inp;
mod msh;
mod vtu;

pub use inp::Inp;
pub use msh::Msh;
pub use vtu::Vtu;

use crate::error::Result;
use crate::fem::{Elements, Region};
use crate::model::{Model, Shape};

/// A shape's elements, with how many nodes and elements come before them in the file.
struct Body<'a> {
    shape: &'a Shape,
    elements: &'a Elements,
    first_node: usize,
    first_element: usize,
}

fn bodies(model: &Model) -> Result<Vec<Body<'_>>> {
    let (mut bodies, mut first_node, mut first_element) = (Vec::new(), 0, 0);
    for shape in model.shapes() {
        if let Some(elements) = shape.elements()? {
            bodies.push(Body { shape, elements, first_node, first_element });
            (first_node, first_element) =
                (first_node + elements.nodes.len(), first_element + elements.regions.len());
        }
    }
    Ok(bodies)
}

impl Body<'_> {
    /// Each element's course, from 0.
    fn courses(&self) -> Vec<usize> {
        self.elements
            .each()
            .map(|element| {
                self.shape.setup.as_ref().map_or(0, |setup| setup.course_of(self.elements, element))
            })
            .collect()
    }

    /// The name of the set that each element belongs to; it belongs to no other.
    fn set_names(&self) -> Vec<String> {
        let name = |(course, region): (usize, &Region)| match region {
            Region::Wall => format!("COURSE{}", course + 1),
            Region::Floor => "FLOOR".into(),
            Region::Roof => "ROOF".into(),
        };
        self.courses().into_iter().zip(&self.elements.regions).map(name).collect()
    }

    /// The edges that have a name, each as its sides.
    fn edges(&self) -> [(&'static str, Vec<Vec<usize>>); 3] {
        let borders = self.elements.borders();
        [("BOTTOM", borders.bottom), ("TOP", borders.top), ("BOUNDARY", borders.free)]
    }
}
