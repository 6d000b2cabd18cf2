//! A full-size drawing cut into overlapping sheets of office paper.

use crate::error::Result;
use crate::export::Paper;
use crate::export::drawing::{Anchor, Colour, Drawing, Label, Mark, Style};
use crate::geometry::Vec2;
use crate::geometry::bounds::Bounds;
use crate::limits;

/// What printers cannot reach, with room for a caption.
const MARGIN: f64 = 10.0;
const OVERLAP: f64 = 10.0;
const GUIDE: Style = Style::line(Colour::GREY, 0.15);

/// A cover sheet with a map and a test square, then the tiles, a column at a time.
pub fn tile(drawing: &Drawing, paper: Paper) -> Result<Vec<Drawing>> {
    let page = Vec2::from(paper.millimetres());
    let pitch = page.add_scalar(-2.0 * MARGIN - OVERLAP);
    let counts = drawing.size.component_div(&pitch).map(f64::ceil);
    limits::PAGES.check(counts.product(), "use larger `--paper`, or leave it out for one full-size page")?;
    let mut pages = vec![cover(drawing, page, pitch, counts)];
    for (column, row) in
        (0..counts.x as usize).flat_map(|column| (0..counts.y as usize).map(move |row| (column, row)))
    {
        let corner = Vec2::new(column as f64, row as f64).component_mul(&pitch);
        let window = Bounds::of_plan([corner, corner + pitch]).grown(OVERLAP);
        let start = Vec2::repeat(MARGIN + OVERLAP / 2.0);
        let content = moved(&drawing.marks, &window, &|point| point - corner + start, 1.0);
        let mut marks = vec![Mark::Clipped([Vec2::repeat(MARGIN), page.add_scalar(-MARGIN)], content)];
        // Neighbouring sheets share these lines and crosses: lay one on the other.
        marks.push(Mark::rectangle(start, start + pitch, Style { dash: Some(1.5), ..GUIDE }));
        for (x, y) in [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)] {
            let at = start + pitch.component_mul(&Vec2::new(x, y));
            let paths = [Vec2::x(), Vec2::y()].map(|arm| vec![at - arm * 4.0, at + arm * 4.0]).into();
            marks.push(Mark::Paths { paths, closed: false, style: Style::line(Colour::INK, 0.2) });
        }
        marks.push(Mark::text(
            format!("{}: column {}, row {}", drawing.title, column + 1, row + 1),
            Vec2::new(MARGIN, MARGIN - 3.5),
            3.0,
            Anchor::Start,
        ));
        pages.push(Drawing { title: drawing.title.clone(), size: page, marks });
    }
    Ok(pages)
}

fn cover(drawing: &Drawing, page: Vec2, pitch: Vec2, counts: Vec2) -> Drawing {
    let (left, top) = (2.0 * MARGIN, page.y - 2.0 * MARGIN);
    let line =
        |text: String, drop: f64, size| Mark::text(text, Vec2::new(left, top - drop), size, Anchor::Start);
    let square = Vec2::new(left, top - 135.0);
    let mut marks = vec![
        line(drawing.title.clone(), 5.0, 7.0),
        line(format!("{} columns from the left, by {} rows from the bottom.", counts.x, counts.y), 15.0, 3.8),
        line("Print at 100%, not fitted to the page, and measure the square.".into(), 21.0, 3.8),
        line(format!("Sheets overlap by {OVERLAP} mm: lay cross on cross."), 27.0, 3.8),
        Mark::rectangle(square, square.add_scalar(100.0), Style::line(Colour::INK, 0.2)),
        Mark::text("100 mm test square", square.add_scalar(50.0), 4.5, Anchor::Middle),
    ];
    let whole = counts.component_mul(&pitch);
    let scale = ((page.x - 2.0 * left) / whole.x).min((square.y - 3.0 * MARGIN) / whole.y);
    let on_map = |point: Vec2| Vec2::new(left, square.y - MARGIN - whole.y * scale) + point * scale;
    let rule = |axis: usize, k: usize| {
        [0.0, whole[1 - axis]]
            .map(|far| on_map(Vec2::ith(axis, k as f64 * pitch[axis]) + Vec2::ith(1 - axis, far)))
            .into()
    };
    let paths = (0..2).flat_map(|axis| (0..=counts[axis] as usize).map(move |k| rule(axis, k))).collect();
    marks.push(Mark::Paths { paths, closed: false, style: Style::line(Colour::GREY, 0.05) });
    marks.extend(moved(&drawing.marks, &Bounds::of_plan([Vec2::zeros(), whole]), &on_map, 2.5 * scale));
    Drawing { title: drawing.title.clone(), size: page, marks }
}

/// The marks that reach into `window`, each point moved by `to`, and text and lines `weight` times as large.
fn moved(marks: &[Mark], window: &Bounds, to: &dyn Fn(Vec2) -> Vec2, weight: f64) -> Vec<Mark> {
    let reaches = |points: &[Vec2]| Bounds::of_plan(points.iter().copied()).overlaps(window);
    let mut kept = Vec::new();
    for mark in marks {
        match mark {
            Mark::Group(_, marks) | Mark::Clipped(_, marks) => kept.extend(moved(marks, window, to, weight)),
            Mark::Text(label)
                if reaches(
                    &[-1.0, 1.0].map(|side| label.at.add_scalar(side * label.size * label.text.len() as f64)),
                ) =>
            {
                kept.push(Mark::Text(Label {
                    at: to(label.at),
                    size: label.size * weight.min(1.0),
                    ..label.clone()
                }));
            }
            Mark::Text(_) => {}
            Mark::Paths { paths, closed, style } => {
                let mut stretches = Vec::new();
                for path in paths {
                    let sides: Vec<[Vec2; 2]> = crate::geometry::polygon::sides(path)
                        .take(path.len() - usize::from(!closed))
                        .map(Into::into)
                        .collect();
                    let runs = sides.chunk_by(|a, b| reaches(a) == reaches(b)).filter(|run| reaches(&run[0]));
                    stretches.extend(runs.map(|run| {
                        [run[0][0]].into_iter().chain(run.iter().map(|side| side[1])).map(to).collect()
                    }));
                }
                let style = Style {
                    width: (style.width * weight).clamp(0.1, style.width),
                    dash: style.dash.filter(|_| weight == 1.0),
                    ..*style
                };
                kept.extend((!stretches.is_empty()).then_some(Mark::Paths {
                    paths: stretches,
                    closed: false,
                    style,
                }));
            }
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbouring_sheets_show_a_point_one_pitch_apart() {
        // A4 advances by 180 mm across, and the tile starts 15 mm in.
        let line = Mark::path([Vec2::new(178.0, 40.0), Vec2::new(182.0, 40.0)], false, GUIDE);
        let pages = tile(
            &Drawing { title: String::new(), size: Vec2::new(300.0, 100.0), marks: vec![line] },
            Paper::A4,
        )
        .unwrap();
        let start = |page: &Drawing| match &page.marks[0] {
            Mark::Clipped(_, marks) => {
                if let Mark::Paths { paths, .. } = &marks[0] {
                    Some(paths[0][0])
                } else {
                    None
                }
            }
            _ => None,
        };
        assert_eq!(
            pages[1..].iter().map(start).collect::<Vec<_>>(),
            [Some(Vec2::new(193.0, 55.0)), Some(Vec2::new(13.0, 55.0))]
        );
    }
}
