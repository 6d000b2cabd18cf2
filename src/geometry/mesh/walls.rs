//! The walls that close a surface from its border.

use super::Mesh;
use crate::geometry::error::{GeometryError, Result};

/// A border runs straight up if it leans by less than this, and by no more than so many clearances.
const PLUMB: f64 = 0.01;
const PLUMB_CLEARANCES: f64 = 4.0;

impl Mesh {
    pub(super) fn is_plumb(&self, (a, b): (usize, usize), clearance: f64) -> bool {
        let step = self.vertices[b] - self.vertices[a];
        step.xy().norm() < (PLUMB_CLEARANCES * clearance).min(PLUMB * step.z.abs())
    }

    /// A border's vertices, with those that lie over one another together, as on a barge's side.
    pub(super) fn posts(&self, path: &[usize], clearance: f64) -> Result<Vec<Vec<usize>>> {
        let (mut path, is_plumb) = (path.to_vec(), |a: &usize, b: &usize| self.is_plumb((*a, *b), clearance));
        let start = (0..path.len()).find(|&k| !is_plumb(&path[(k + path.len() - 1) % path.len()], &path[k]));
        path.rotate_left(start.unwrap_or(0));
        let posts: Vec<Vec<usize>> = path.chunk_by(is_plumb).map(Vec::from).collect();
        let falls = |post: &Vec<usize>| self.descent(post).is_sorted_by_key(|&own| -self.vertices[own].z);
        if posts.len() > 2 && posts.iter().all(falls) {
            Ok(posts)
        } else {
            Err(GeometryError::RunsUnderBorder)
        }
    }

    /// A post from its top down.
    pub(super) fn descent(&self, post: &[usize]) -> Vec<usize> {
        let rises = self.vertices[post[0]].z < self.vertices[post[post.len() - 1]].z;
        if rises { post.iter().rev().copied().collect() } else { post.into() }
    }

    /// From one border down to the `base`. Gives each post's foot.
    pub(super) fn hang_walls(&mut self, posts: &[Vec<usize>], base: f64) -> Vec<usize> {
        let mut feet = Vec::new();
        // For each post, the way down to its foot from the vertex at which the border comes, and goes.
        let mut ways: Vec<[Vec<usize>; 2]> = Vec::new();
        for post in posts {
            let mut down = self.descent(post);
            let lowest = self.vertices[down[post.len() - 1]];
            down.extend((lowest.z != base).then(|| self.add_vertex(lowest.xy().push(base))));
            feet.push(down[down.len() - 1]);
            let from = |end: usize| down.iter().copied().skip_while(|&own| own != end).collect();
            ways.push([post[0], post[post.len() - 1]].map(from));
        }
        for (k, [_, goes]) in ways.iter().enumerate() {
            self.add_wall(goes, &ways[(k + 1) % ways.len()][0]);
        }
        feet
    }

    /// Hangs a wall from a border edge, between the ways down from its two ends.
    pub(super) fn add_wall(&mut self, first: &[usize], second: &[usize]) {
        self.triangles.extend(first.windows(2).map(|pair| [second[0], pair[0], pair[1]]));
        self.triangles.extend(second.windows(2).map(|pair| [pair[0], first[first.len() - 1], pair[1]]));
    }
}
