//! What a cut takes besides cloth: welds, cables and keder.

use super::border::{Beyond, Border};
use super::layout::Layout;
use super::settings::Finish;
use crate::geometry::polyline::length_of;
use crate::membrane::{Cable, Membrane, pair_name};

pub struct CableCut {
    pub name: String,
    /// From corner to corner, under its prestress.
    pub length: f64,
    /// With no load on it; `None` if its stiffness is not known.
    pub slack: Option<f64>,
}

impl CableCut {
    pub fn all(membrane: &Membrane) -> Vec<Self> {
        let cut = |(index, cable): (usize, &Cable)| Self {
            name: pair_name(&membrane.rigging.names, cable.anchors),
            length: cable.length,
            slack: membrane
                .rigging
                .cable_stiffness
                .get(index)
                .map(|stiffness| cable.length / (1.0 + cable.force / stiffness)),
        };
        membrane.forces.cables.iter().enumerate().map(cut).collect()
    }

    pub fn cut_length(&self) -> f64 {
        self.slack.unwrap_or(self.length)
    }
}

/// One of the surface's edges, as it is cut.
pub struct EdgeCut {
    /// Among the layout's edges.
    pub index: usize,
    /// Each panel that it runs along, by its index, with its length there.
    pub panels: Vec<(usize, f64)>,
    /// Along the sew line.
    pub length: f64,
    /// Of the cable or pole in its pocket, or of its keder or binding.
    pub cut_length: f64,
    /// The share by which its raw edge must give, to lie flat when it is folded along a curve.
    pub ease: f64,
}

impl Layout {
    /// Those that are not sewn to another shape all along.
    pub fn edge_cuts(&self) -> Vec<EdgeCut> {
        let mut along: Vec<Vec<(usize, &Border)>> = vec![Vec::new(); self.edges.len()];
        for (panel, border) in self.borders() {
            if let Beyond::Edge { index, .. } = border.beyond {
                along[index].push((panel, border));
            }
        }
        let cut = |(index, borders): (usize, Vec<(usize, &Border)>)| {
            let (edge, panels): (_, Vec<_>) =
                (&self.edges[index], borders.iter().map(|own| (own.0, own.1.length())).collect());
            let length: f64 = panels.iter().map(|own| own.1).sum();
            let cut_length = match edge.cable {
                _ if edge.finish.finish != Finish::Pocket => length,
                Some(cable) => self.cables[cable].cut_length(),
                None => length_of(&edge.points),
            };
            let give = borders
                .iter()
                .filter(|own| own.1.is_folded())
                .map(|own| 2.0 * own.1.allowance * own.1.bend());
            EdgeCut { index, panels, length, cut_length, ease: give.sum::<f64>() / length }
        };
        along.into_iter().enumerate().filter(|own| !own.1.is_empty()).map(cut).collect()
    }

    /// Of all its seams, and of those with later shapes.
    pub fn weld_length(&self) -> f64 {
        let lengths = self
            .seams
            .iter()
            .map(|seam| seam.cut_lengths)
            .chain(self.joins.iter().map(|join| join.flat_lengths));
        lengths.map(|[left, right]| (left + right) / 2.0).sum()
    }
}
