//! A quantity over a tank's unrolled wall, in bands of colour, with its axes and its legend.

use super::field::Field;
use super::{Anchor, Colour, Label, Mark, Style};
use crate::geometry::{Vec2, Vec3, heading, spaced};
use crate::inspection::Inspection;
use crate::units::{Units, round_up_nicely, significant};
use std::f64::consts::TAU;
use std::ops::RangeInclusive;

/// In mm on the sheet, and in all the bands of one map.
const TOLERANCE: f64 = 0.05;
const MOST_POINTS: usize = 6000;
const THIN: Style = Style::line(Colour::INK, 0.18);
const TEXT: f64 = 2.8;

/// A box on paper with the angle round a tank along it.
#[derive(Clone, Copy)]
pub struct Plot {
    corner: Vec2,
    size: Vec2,
}

/// Values in whole steps, each with a colour of the scale.
pub struct Bands {
    pub step: f64,
    pub range: RangeInclusive<i32>,
    pub scale: &'static [Colour],
}

pub struct Unrolled<'a> {
    pub inspection: &'a Inspection,
    pub plot: Plot,
}

impl Plot {
    /// With room for its labels and a legend, within the box from `low` to `high`.
    pub fn within(low: Vec2, high: Vec2) -> Self {
        Self { corner: low + Vec2::new(14.0, 11.0), size: high - low - Vec2::new(40.0, 18.0) }
    }

    /// At shares of the way round and of the way up.
    pub fn at(&self, turn: f64, rise: f64) -> Vec2 {
        self.corner + self.size.component_mul(&Vec2::new(turn, rise))
    }

    /// `ticks` are shares of the way up, each with its label.
    pub fn axes(
        &self,
        [title, along, up]: [&str; 3],
        ticks: impl Iterator<Item = (f64, String)>,
    ) -> Vec<Mark> {
        let mut marks = vec![
            Mark::rectangle(self.at(0.0, 0.0), self.at(1.0, 1.0), THIN),
            Mark::text(title, self.at(0.0, 1.0) + Vec2::y() * 2.5, 3.4, Anchor::Start),
            Mark::text(along, self.at(0.5, 0.0) - Vec2::y() * 9.0, TEXT, Anchor::Middle),
            Mark::Text(Label {
                angle: TAU / 4.0,
                ..Label::new(up, self.at(0.0, 0.5) - Vec2::x() * 11.0, TEXT, Anchor::Middle)
            }),
        ];
        for degrees in (0..=360).step_by(30) {
            let at = self.at(f64::from(degrees) / 360.0, 0.0);
            marks.push(Mark::path([at, at - Vec2::y() * 1.2], false, THIN));
            marks.push(Mark::text(format!("{degrees}°"), at - Vec2::y() * 4.4, TEXT, Anchor::Middle));
        }
        for (at, label) in ticks.map(|(rise, label)| (self.at(0.0, rise), label)) {
            marks.push(Mark::path([at, at - Vec2::x() * 1.2], false, THIN));
            marks.push(Mark::text(label, at - Vec2::new(2.0, 1.0), TEXT, Anchor::End));
        }
        marks
    }

    /// A ring round a spot, and its label towards the middle.
    pub fn pin(&self, at: Vec2, label: String, colour: Colour) -> [Mark; 2] {
        let towards_middle = (self.at(0.5, 0.5) - at).map(f64::signum);
        let anchor = if towards_middle.x > 0.0 { Anchor::Start } else { Anchor::End };
        let label = Label::new(label, at + towards_middle * 3.5 - Vec2::y(), 3.0, anchor);
        [dot(at, 1.2, Style::line(colour, 0.3)), Mark::Text(Label { colour, ..label })]
    }
}

pub fn dot(at: Vec2, radius: f64, style: Style) -> Mark {
    Mark::path(spaced(0.0, TAU, 16).skip(1).map(|angle| at + heading(angle) * radius), true, style)
}

impl Bands {
    fn colour(&self, band: i32) -> Colour {
        Colour::on_scale(
            self.scale,
            f64::from(band - self.range.start()) / f64::from(self.range.end() - self.range.start()),
        )
    }

    fn legend(&self, plot: &Plot) -> Vec<Mark> {
        let (count, mut marks) = (self.range.end() - self.range.start() + 1, Vec::new());
        for band in self.range.clone() {
            let level = |offset: f64| {
                plot.at(1.0, (f64::from(band - self.range.start()) + offset) / f64::from(count))
            };
            marks.push(Mark::rectangle(
                level(0.0) + Vec2::x() * 6.0,
                level(1.0) + Vec2::x() * 11.0,
                Style::area(self.colour(band)),
            ));
            if band % (1 + count / 12) == 0 {
                let label = significant(f64::from(band) * self.step, 4);
                marks.push(Mark::text(label, level(0.5) + Vec2::new(12.5, -1.0), TEXT, Anchor::Start));
            }
        }
        marks
    }
}

impl Unrolled<'_> {
    fn span(&self) -> (f64, f64) {
        let heights = &self.inspection.map.heights;
        (heights[0], heights[heights.len() - 1] - heights[0])
    }

    /// Where a point of the wall is on paper.
    pub fn spot(&self, point: &Vec3) -> Vec2 {
        let (bottom, height) = self.span();
        self.plot.at(
            self.inspection.fit.cylinder.bearing(point) / TAU,
            ((point.z - bottom) / height).clamp(0.0, 1.0),
        )
    }

    /// The size on paper of a patch of the wall.
    pub fn scaled(&self, patch: Vec2) -> Vec2 {
        patch
            .component_div(&Vec2::new(TAU * self.inspection.fit.cylinder.radius, self.span().1))
            .component_mul(&self.plot.size)
    }

    /// `values` are laid out as the map's points.
    pub fn colours(&self, values: &[Vec<f64>], bands: &Bands) -> Vec<Mark> {
        let (columns, rows) = (values.len(), values[0].len() - 1);
        // The first column is the last again. Each band is laid over the lower ones.
        let nodes =
            (0..=rows).flat_map(|j| (0..=columns).map(move |i| (values[i % columns][j] / bands.step) as f32));
        let field = Field { columns: columns + 1, values: nodes.collect() };
        let level = |band: i32| if band == *bands.range.start() { f32::MIN } else { band as f32 - 0.5 };
        let on_paper = |node: Vec2| {
            self.plot.at((node.x / columns as f64).clamp(0.0, 1.0), (node.y / rows as f64).clamp(0.0, 1.0))
        };
        let paths = field.bands(
            &bands.range.clone().map(level).collect::<Vec<_>>(),
            &on_paper,
            TOLERANCE,
            MOST_POINTS,
        );
        let area = |(band, paths)| Mark::Paths {
            paths,
            closed: true,
            style: Style { stroke: None, ..Style::area(bands.colour(band)) },
        };
        bands
            .range
            .clone()
            .zip(paths)
            .filter(|own| !own.1.is_empty())
            .map(area)
            .chain(bands.legend(&self.plot))
            .collect()
    }

    pub fn axes(&self, title: &str, units: Units) -> Vec<Mark> {
        let ((bottom, height), floor) = (self.span(), self.inspection.floor);
        let rise = round_up_nicely(height / 10.0);
        let levels = (0..)
            .map(|k| f64::from(k) * rise)
            .map(|level| ((floor + level - bottom) / height, significant(level, 6)));
        let along = "Angle from +x, anticlockwise from above: the wall as seen from outside";
        let ticks = levels.skip_while(|own| own.0 < -1e-4).take_while(|own| own.0 < 1.0001);
        self.plot.axes([title, along, &format!("Height, {units}")], ticks)
    }
}
