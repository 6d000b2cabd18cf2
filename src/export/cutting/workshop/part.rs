//! A sheet for one part: its drawing with its sizes, its sides, and the points to plot it from by hand.

use super::pages::Pages;
use super::tags::{ALONG, Look, Tags, arrow, station};
use super::{Job, Source, TINT, is_stub, names};
use crate::export::drawing::{Colour, Mark, Style};
use crate::geometry::bounds::Bounds;
use crate::geometry::polyline::{thinned, thinned_loop};
use crate::geometry::sort::SortByValue;
use crate::geometry::{Vec2, heading, polygon};
use crate::pattern::{Beyond, Border, Panel};
use std::f64::consts::FRAC_PI_4;

/// In mm on the paper: the room round a drawing for its sizes, and the most that it may be tall.
const SURROUND: Vec2 = Vec2::new(26.0, 15.5);
const TALLEST: f64 = 60.0;
/// In mm, and as a share of a small part's size: how near straight lines between the listed points keep to the cut.
const PLOTTED: f64 = 1.0;
const PLOTTED_SHARE: f64 = 2e-3;
/// In radians. A point at which the cut turns more is numbered on the drawing.
const SHARP: f64 = 0.35;

const SIZE: Look = Look { size: 3.0, colour: Colour::INK, is_boxed: true };
const SIDE: Look = Look::plain(3.0, Colour::BLUE);
const CORNER: Look = Look { size: 3.2, colour: Colour::RED, is_boxed: true };
const POINT: Look = Look::plain(2.2, Colour([90, 98, 110]));

struct Sheet<'a> {
    job: &'a Job<'a>,
    shape: usize,
    panel: &'a Panel,
    /// The lower left of the panel's box, which its points are measured from.
    origin: Vec2,
    /// The cut lines, as they are listed.
    plotted: Vec<Vec<Vec2>>,
}

/// `equal` are the pieces of one shape that this part makes.
pub fn add(job: &Job, shape: usize, equal: &[&Panel], pages: &mut Pages) {
    let (panel, bounds) = (equal[0], equal[0].bounds());
    let tolerance = job.model.units().of_mm(PLOTTED).min(PLOTTED_SHARE * bounds.diagonal());
    let plotted = panel.cut.iter().map(|line| thinned_loop(&from_leftmost(line), tolerance)).collect();
    let sheet = Sheet { job, shape, panel, origin: bounds.min.xy(), plotted };
    pages.section(format!("Part {}: cut {}", panel.name, equal.len()));
    pages.paragraph(&sheet.purpose(equal));
    let scale = Vec2::new(pages.width() - 2.0 * SURROUND.x, TALLEST).component_div(&bounds.size().xy()).min();
    let frame = pages.figure(bounds.size().y * scale + 2.0 * SURROUND.y);
    pages.draw(sheet.drawing(frame, scale));
    pages.table(&["Side", "Is", "Allowance", "Length", "From", "To"], &sheet.sides());
    pages.heading("The cut line, from the lower left of its box; join the points with straight lines");
    pages.small_table(&["Point", "x", "y"], &sheet.points());
}

fn from_leftmost(line: &[Vec2]) -> Vec<Vec2> {
    let first = (0..line.len()).min_by(|&a, &b| line[a].x.total_cmp(&line[b].x)).unwrap_or(0);
    [&line[first..], &line[..first]].concat()
}

/// a to z, then aa.
fn letters(index: usize) -> String {
    let own = char::from(b'a' + (index % 26) as u8);
    if index < 26 { own.into() } else { format!("{}{own}", letters(index / 26 - 1)) }
}

impl Sheet<'_> {
    fn purpose(&self, equal: &[&Panel]) -> String {
        let (shape, name) = (&self.job.shapes[self.shape], &self.panel.name);
        let corner = |patch: &&Panel| {
            format!(
                "{} for corner {}{}",
                patch.name, shape.prefix, shape.layout.corners[patch.corners[0].0].name
            )
        };
        match equal {
            _ if self.panel.is_patch() => {
                format!("A patch: {}.", equal.iter().map(corner).collect::<Vec<_>>().join(", "))
            }
            [_] => "The green arrow runs along the roll.".into(),
            _ => format!(
                "It makes {}. Its seams and corners are named as on {name}; the plan and the check sheet have the others'.",
                names(equal)
            ),
        }
    }

    fn borders(&self) -> impl Iterator<Item = (String, &Border)> {
        self.panel
            .borders
            .iter()
            .flatten()
            .filter(|own| !is_stub(own.length(), &self.job.marker))
            .enumerate()
            .map(|(index, own)| (letters(index), own))
    }

    /// What lies beyond a border.
    fn in_words(&self, border: &Border) -> String {
        let (source, is_over) = match border.beyond {
            Beyond::Seam { index, is_over, .. } => (Source::Own { shape: self.shape, index }, is_over),
            Beyond::Join { number, is_over } => (Source::Join { number }, is_over),
            Beyond::Edge { index, finish } => {
                return format!(
                    "edge {}, {}",
                    self.job.shapes[self.shape].layout.edges[index].name,
                    finish.name()
                );
            }
            Beyond::CutBack { radius } => return format!("cut-back, radius {}", self.job.length(radius)),
            Beyond::Nothing => return "cut".into(),
        };
        let (own, lies) = (usize::from(!is_over), if is_over { "over" } else { "under" });
        let seams = self
            .job
            .seams
            .iter()
            .filter(|seam| seam.source == source && seam.panels[own].name == self.panel.name);
        seams
            .map(|seam| format!("{}, {lies} {}", seam.name, seam.panels[1 - own].name))
            .collect::<Vec<_>>()
            .join("; ")
    }

    fn place(&self, point: &Vec2) -> [String; 2] {
        [0, 1].map(|axis| self.job.length(point[axis] - self.origin[axis]))
    }

    fn sides(&self) -> Vec<Vec<String>> {
        let row = |(name, own): (String, &Border)| {
            let [from, to] = [0, own.points.len() - 1].map(|k| self.place(&own.points[k]).join(", "));
            vec![
                name,
                self.in_words(own),
                self.job.length(own.allowance),
                self.job.length(own.length()),
                from,
                to,
            ]
        };
        self.borders().map(row).collect()
    }

    fn points(&self) -> Vec<Vec<String>> {
        let numbers = self
            .plotted
            .iter()
            .enumerate()
            .flat_map(|(line, points)| points.iter().map(move |point| (line, point)));
        let numbered = numbers.zip(1..).map(|((line, point), number): (_, usize)| {
            (if line == 0 { number.to_string() } else { format!("{number}, hole {line}") }, point)
        });
        let notches = self.panel.marks.notches.iter().map(|ends| ("notch".into(), &ends[0]));
        numbered
            .chain(notches)
            .map(|(name, point)| [name].into_iter().chain(self.place(point)).collect())
            .collect()
    }

    fn drawing(&self, frame: Bounds, scale: f64) -> Vec<Mark> {
        let (panel, bounds) = (self.panel, self.panel.bounds());
        let on_paper = |point: &Vec2| frame.centre().xy() + (point - bounds.centre().xy()) * scale;
        let lines = |lines: &[Vec<Vec2>], closed, style| {
            let paths =
                lines.iter().map(|line| thinned(&line.iter().map(on_paper).collect::<Vec<_>>(), 0.02));
            Mark::Paths { paths: paths.collect(), closed, style }
        };
        let tick = |ends: &[Vec2; 2]| {
            [-0.9, 0.9].map(|reach| ends[0] + (ends[1] - ends[0]).normalize() * reach / scale).into()
        };
        let mut marks = vec![
            lines(&panel.cut, true, Style { fill: Some(TINT), ..Style::line(Colour::INK, 0.3) }),
            lines(&panel.marks.guides, false, Style::line(Colour::GREY, 0.15)),
            lines(&panel.sew, true, Style { dash: Some(1.0), ..Style::line(Colour::BLUE, 0.18) }),
            lines(
                &panel.marks.notches.iter().map(tick).collect::<Vec<_>>(),
                false,
                Style::line(Colour::RED, 0.25),
            ),
        ];
        let (mut tags, middle) =
            (Tags::within(frame), on_paper(&panel.marks.grain[0].lerp(&panel.marks.grain[1], 0.5)));
        let reach = Vec2::x() * (on_paper(&panel.marks.grain[0]) - middle).norm().clamp(3.0, 12.0);
        tags.claim(middle, reach.add_scalar(0.6));
        marks.push(arrow(middle - reach, middle + reach, Colour::GREEN));
        marks.extend([0, 1].map(|axis| self.dimension(axis, &on_paper, &mut tags)));
        self.name_corners(&on_paper, &mut tags);
        self.name_sides(&on_paper, &mut tags);
        self.number_points(&on_paper, &mut tags);
        [marks, tags.marks].concat()
    }

    /// Of the whole, below it or to its left.
    fn dimension(&self, axis: usize, on_paper: &dyn Fn(&Vec2) -> Vec2, tags: &mut Tags) -> Mark {
        let (size, out) = (self.panel.bounds().size()[axis], -Vec2::ith(1 - axis, 1.0));
        let ends = [self.origin, self.origin + Vec2::ith(axis, size)].map(|end| on_paper(&end));
        let offset = out * [11.5, 17.0][axis];
        tags.put(&self.job.length(size), SIZE, [ends[0].lerp(&ends[1], 0.5) + offset]);
        let paths = ends
            .iter()
            .map(|end| vec![end + out, end + offset + out])
            .chain([ends.map(|end| end + offset).into()]);
        Mark::Paths { paths: paths.collect(), closed: false, style: Style::line(Colour::GREY, 0.13) }
    }

    /// Places round a point, those off the cloth and away from its middle first.
    fn around(&self, text: &str, look: Look, point: Vec2, on_paper: &dyn Fn(&Vec2) -> Vec2) -> Vec<Vec2> {
        let (outline, at) = ([self.plotted[0].iter().map(on_paper).collect()], on_paper(&point));
        let mut places: Vec<Vec2> =
            (0..8).map(|k| look.beside(text, at, heading(f64::from(k) * FRAC_PI_4), 0.5)).collect();
        places.sort_by_value(|place| polygon::clearance(&outline, *place) / (place - at).norm());
        places
    }

    fn name_corners(&self, on_paper: &dyn Fn(&Vec2) -> Vec2, tags: &mut Tags) {
        let shape = &self.job.shapes[self.shape];
        for (index, at) in self.panel.own_corners(&shape.layout.corners, shape.settings) {
            let text = format!("corner {}", shape.layout.corners[index].name);
            let away = (at - polygon::centroid(&self.panel.sew[0])).normalize();
            let clear = CORNER.beside(&text, on_paper(&at), away, 4.0);
            tags.put(&text, CORNER, [clear].into_iter().chain(self.around(&text, CORNER, at, on_paper)));
        }
    }

    /// The longest first. One with no room for its length gets its letter alone.
    fn name_sides(&self, on_paper: &dyn Fn(&Vec2) -> Vec2, tags: &mut Tags) {
        let mut borders: Vec<(String, &Border)> = self.borders().collect();
        borders.sort_by_value(|own| -own.1.length());
        for (name, border) in borders {
            let outside = |text: &str| {
                let beside = |(at, left): (Vec2, Vec2)| {
                    SIDE.beside(text, on_paper(&(at - left * border.allowance)), -left, 1.2)
                };
                ALONG[..5].iter().map(|share| beside(station(&border.points, *share))).collect::<Vec<_>>()
            };
            let whole = format!("{name}: {}", self.job.length(border.length()));
            _ = tags.put(&whole, SIDE, outside(&whole)) || tags.put(&name, SIDE, outside(&name));
        }
    }

    fn number_points(&self, on_paper: &dyn Fn(&Vec2) -> Vec2, tags: &mut Tags) {
        let mut number = 0;
        for line in &self.plotted {
            for (k, &point) in line.iter().enumerate() {
                let (before, after) = (line[(k + line.len() - 1) % line.len()], line[(k + 1) % line.len()]);
                number += 1;
                if k == 0 || (point - before).angle(&(after - point)) > SHARP {
                    let text = number.to_string();
                    tags.put(&text, POINT, self.around(&text, POINT, point, on_paper).into_iter().take(3));
                }
            }
        }
    }
}
