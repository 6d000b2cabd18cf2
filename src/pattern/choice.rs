//! The seams of a layout, summed up as a spec would ask for them.

use super::auto::Style;
use super::seams::{Cut, Role};
use super::settings::Seams;

#[derive(Debug, Clone, PartialEq)]
pub enum Choice {
    /// What was asked for; or what `auto` found, where that is one set of gores or of strips.
    Named(Seams),
    Found {
        has_creases: bool,
        gores: usize,
        strips: usize,
        others: usize,
    },
}

impl Choice {
    pub fn found(cut: &Cut, styles: &[(Style, usize)]) -> Self {
        let panels = cut.pieces.len();
        let is_one_set = cut.seams.iter().all(|seam| seam.line.role == Role::Lead);
        let heading = cut
            .seams
            .get(cut.seams.len() / 2)
            .map(|seam| seam.points[seam.points.len() - 1] - seam.points[0]);
        let direction = heading
            .map_or(0.0, |chord| chord.y.atan2(chord.x).to_degrees().round().rem_euclid(180.0).to_radians());
        match styles {
            _ if cut.seams.is_empty() => Self::Named(Seams::None),
            _ if cut.seams.iter().all(|seam| seam.line.role == Role::Crease) => Self::Named(Seams::Creases),
            [(Style::Gores | Style::RoundGores(_), _)] if is_one_set => {
                Self::Named(Seams::Radial { panels, direction: 0.0, centre: None })
            }
            [(Style::Strips, _)] if is_one_set => Self::Named(Seams::Parallel { panels, direction }),
            _ => {
                let count = |wanted: fn(&Style) -> bool| {
                    styles.iter().filter(|own| wanted(&own.0)).map(|own| own.1).sum()
                };
                let (gores, strips) = (
                    count(|style| matches!(style, Style::Gores | Style::RoundGores(_))),
                    count(|style| *style == Style::Strips),
                );
                let has_creases = cut.seams.iter().any(|seam| seam.line.role == Role::Crease);
                Self::Found { has_creases, gores, strips, others: panels.saturating_sub(gores + strips) }
            }
        }
    }
}
