//! Joins edges into the longest chains that use each once: the trails of a graph.
//!
//! Chains start at loose ends, and then at whatever is left, each in the order of the vertices' keys. So the
//! result does not depend on the order of a hash table or of threads.

use std::collections::BTreeMap;

#[derive(Debug, Clone, PartialEq)]
pub struct Chain<K> {
    /// A closed chain does not repeat its first.
    pub vertices: Vec<K>,
    pub closed: bool,
}

/// The edges that are still unused at a vertex.
struct Junction<K> {
    onward: Vec<K>,
    /// How many open chains must start here.
    loose_ends: isize,
}

struct Graph<K> {
    junctions: BTreeMap<K, Junction<K>>,
    is_directed: bool,
}

/// Follows each edge from its first vertex to its second.
pub fn directed<K: Ord + Copy>(edges: impl IntoIterator<Item = (K, K)>) -> Vec<Chain<K>> {
    let mut graph = Graph { junctions: BTreeMap::new(), is_directed: true };
    for (from, to) in edges {
        graph.link(from, to).loose_ends += 1;
        graph.junction(to).loose_ends -= 1;
    }
    graph.into_chains(&|_, onward| onward.len() - 1)
}

/// Follows edges either way; none may be given twice. Where several lead on, `choose` picks one by its
/// position, from the chain so far and the vertices that they lead to.
pub fn undirected<K: Ord + Copy>(
    edges: impl IntoIterator<Item = (K, K)>,
    choose: &dyn Fn(&[K], &[K]) -> usize,
) -> Vec<Chain<K>> {
    let mut graph = Graph { junctions: BTreeMap::new(), is_directed: false };
    for (a, b) in edges {
        graph.link(a, b).loose_ends ^= 1;
        graph.link(b, a).loose_ends ^= 1;
    }
    graph.into_chains(choose)
}

impl<K: Ord + Copy> Graph<K> {
    fn junction(&mut self, vertex: K) -> &mut Junction<K> {
        self.junctions.entry(vertex).or_insert(Junction { onward: Vec::new(), loose_ends: 0 })
    }

    fn link(&mut self, from: K, to: K) -> &mut Junction<K> {
        let junction = self.junction(from);
        junction.onward.push(to);
        junction
    }

    fn into_chains(mut self, choose: &dyn Fn(&[K], &[K]) -> usize) -> Vec<Chain<K>> {
        let (starts, mut chains) = (self.junctions.keys().copied().collect::<Vec<K>>(), Vec::new());
        for &start in &starts {
            while self.junctions[&start].loose_ends > 0 {
                let chain = self.walk(start, false, choose);
                self.junction(start).loose_ends -= 1;
                self.junction(chain.vertices[chain.vertices.len() - 1]).loose_ends = 0;
                chains.push(chain);
            }
        }
        for &start in &starts {
            while !self.junctions[&start].onward.is_empty() {
                chains.push(self.walk(start, true, choose));
            }
        }
        chains.retain(|chain| chain.vertices.len() > 1);
        chains
    }

    /// Uses up edges from `start` until none leads on, or it is back there and `may_close`.
    fn walk(&mut self, start: K, may_close: bool, choose: &dyn Fn(&[K], &[K]) -> usize) -> Chain<K> {
        let mut vertices = vec![start];
        loop {
            let at = vertices[vertices.len() - 1];
            let onward = &mut self.junction(at).onward;
            let next = match onward.len() {
                0 => return Chain { vertices, closed: false },
                1 => onward.remove(0),
                _ => onward.remove(choose(&vertices, onward)),
            };
            if !self.is_directed {
                self.junction(next).onward.retain(|&other| other != at);
            }
            if may_close && next == start {
                return Chain { vertices, closed: true };
            }
            vertices.push(next);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shuffled_edges_make_one_path_and_one_loop() {
        let edges = [(8, 9), (2, 1), (9, 7), (3, 2), (7, 8)];
        let ring = Chain { vertices: vec![7, 8, 9], closed: true };
        assert_eq!(directed(edges), [Chain { vertices: vec![3, 2, 1], closed: false }, ring.clone()]);
        let either_way = undirected(edges, &|_, onward| onward.len() - 1);
        assert_eq!(either_way, [Chain { vertices: vec![1, 2, 3], closed: false }, ring]);
    }

    #[test]
    fn at_a_junction_the_caller_chooses_and_each_edge_is_used_once() {
        let chains = undirected([(1, 0), (0, 2), (3, 0), (0, 4)], &|path, onward| {
            onward.iter().position(|&next| next == path[0] + 2).unwrap()
        });
        assert_eq!(
            chains.into_iter().map(|chain| chain.vertices).collect::<Vec<_>>(),
            [[1, 0, 3], [2, 0, 4]]
        );
    }
}
