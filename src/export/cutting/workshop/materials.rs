//! What to order, the parts to cut, and where they lie on the roll.

use super::pages::Pages;
use super::tags::{Look, Tags};
use super::{Cut, Job, names};
use crate::export::drawing::{Colour, Mark, Style};
use crate::geometry::bounds::Bounds;
use crate::geometry::polyline::thinned;
use crate::geometry::{Vec2, largest};
use crate::pattern::{Finish, Panel};

/// In mm on the paper: the most that the roll's picture takes, its widest row, and a row's caption.
const PICTURE: f64 = 160.0;
const WIDEST_ROW: f64 = 28.0;
const CAPTION: f64 = 6.0;

pub fn add(job: &Job, pages: &mut Pages) {
    pages.section("Materials");
    pages.table(&["To order", "Amount", "Note"], &totals(job));
    let pieces = job.shapes.iter().flat_map(|shape| shape.layout.equal_pieces());
    let part = |equal: Vec<&Panel>| {
        let [length, width] = [0, 1].map(|axis| job.length(equal[0].bounds().size()[axis]));
        vec![
            equal[0].name.clone(),
            equal.len().to_string(),
            length,
            width,
            job.bulk(equal[0].cut_area(), 2),
            names(&equal),
        ]
    };
    pages.heading("Parts");
    pages.table(
        &["Part", "Quantity", "Length", "Width", "Area of one", "Makes"],
        &pieces.map(part).collect::<Vec<_>>(),
    );
    let lengths: Vec<Vec<String>> = job.shapes.iter().flat_map(|shape| cut_lengths(job, shape)).collect();
    if !lengths.is_empty() {
        pages.heading("Cut lengths");
        pages.table(&["For", "Of", "Length", "Measured how"], &lengths);
    }
    add_roll(job, pages);
}

fn totals(job: &Job) -> Vec<Vec<String>> {
    let (roll, tables) = (job.marker.roll, job.shapes[0].tables);
    let cut: f64 = job.marker.panels.iter().map(|panel| panel.cut_area()).sum();
    let selvedge = if roll.selvedge > 0.0 {
        format!(", with {} of selvedge to each side", job.length(roll.selvedge))
    } else {
        String::new()
    };
    let note = format!("{} wide{selvedge}; the parts take {}", job.length(roll.width), job.bulk(cut, 2));
    let mut rows = vec![vec!["Cloth".into(), job.bulk(tables.iter().sum(), 1), note]];
    if tables.len() > 1 {
        let each = tables.iter().map(|own| job.length(*own)).collect::<Vec<_>>().join(" + ");
        rows[0][2] += &format!("; pulled a table at a time: {each}");
        let note = "only if your cutter feeds a whole table each time";
        rows.push(vec!["or, as it is drawn".into(), job.bulk(roll.length, 1), note.into()]);
    }
    let weld = job.shapes.iter().map(|shape| shape.layout.weld_length()).sum();
    rows.push(vec![
        "Weld or stitching, of seams".into(),
        job.bulk(weld, 1),
        "one pass; patches are not counted".into(),
    ]);
    for finish in [Finish::Hem, Finish::Pocket, Finish::Keder] {
        let of_shape = |shape: &Cut| {
            let own = shape
                .layout
                .edge_cuts()
                .into_iter()
                .filter(|own| shape.layout.edges[own.index].finish.finish == finish);
            own.map(|own| own.length).sum::<f64>()
        };
        let length: f64 = job.shapes.iter().map(of_shape).sum();
        rows.extend((length > 0.0).then(|| {
            vec![format!("Weld or stitching, of {}s", finish.name()), job.bulk(length, 1), "one pass".into()]
        }));
    }
    rows
}

fn cut_lengths(job: &Job, shape: &Cut) -> Vec<Vec<String>> {
    let row = |name: &str, what: &str, length: f64, how: &str| {
        vec![format!("{}{name}", shape.prefix), what.into(), job.length(length), how.into()]
    };
    let cables = shape.layout.cables.iter().map(|cable| {
        let how = match cable.slack {
            Some(_) => "slack, between the cloth's corner points; allow for your terminals",
            None => "taut, between the cloth's corner points; allow for your terminals and for its stretch",
        };
        row(&cable.name, "cable", cable.cut_length(), how)
    });
    let edges = shape.layout.edge_cuts().into_iter().filter_map(|own| {
        let edge = &shape.layout.edges[own.index];
        let (what, how) = match edge.finish.finish {
            Finish::Keder => ("keder", "along the edge as it is cut"),
            Finish::Hem => (
                "webbing, if any",
                "along the edge as it is cut; on a curved edge it takes the cable's place",
            ),
            Finish::Pocket if edge.cable.is_none() => {
                ("pole or rope", "the edge's whole length once it is up")
            }
            _ => return None,
        };
        Some(row(&edge.name, what, own.cut_length, how))
    });
    cables.chain(edges).collect()
}

/// In rows, as large as a page allows.
fn add_roll(job: &Job, pages: &mut Pages) {
    let (roll, width) = (job.marker.roll, pages.width());
    let scale_with =
        |rows: f64| (width * rows / roll.length).min((PICTURE / rows - CAPTION).min(WIDEST_ROW) / roll.width);
    let scale = largest((1..20).map(|rows| scale_with(rows.into())));
    let (reach, height) = (width / scale, roll.width * scale + CAPTION);
    let rows = (roll.length / reach - 1e-6).ceil();
    pages.need(rows * height + 9.0);
    pages.heading("On the roll");
    for start in (0..rows as usize).map(|row| row as f64 * reach) {
        let frame = pages.figure(height);
        let on_paper = |point: &Vec2| frame.min.xy() + (point - Vec2::x() * start) * scale;
        let end = Vec2::new((start + reach).min(roll.length), roll.width);
        let window = Bounds::of_plan([Vec2::x() * start, end]);
        let panels: Vec<&&Panel> =
            job.marker.panels.iter().filter(|panel| panel.bounds().overlaps(&window)).collect();
        let paths = |lines: &[Vec<Vec2>]| {
            lines.iter().map(|line| thinned(&line.iter().map(on_paper).collect::<Vec<_>>(), 0.03)).collect()
        };
        let style = Style { fill: Some(Colour::CLOTH), ..Style::line(Colour::INK, 0.15) };
        let mut marks: Vec<Mark> = panels
            .iter()
            .map(|panel| Mark::Paths { paths: paths(&panel.cut), closed: true, style })
            .collect();
        marks.push(Mark::Paths {
            paths: paths(&job.marker.table_ends()),
            closed: false,
            style: Style::line(Colour::RED, 0.4),
        });
        let (mut tags, look) = (Tags::within(frame), Look::plain(2.6, Colour::INK));
        let caption = format!("from {}", job.bulk(start, 1));
        tags.put(
            &caption,
            look,
            [Vec2::new(frame.min.x + 0.1, frame.max.y - CAPTION + 2.0) + Vec2::x() * look.half(&caption).x],
        );
        for label in panels
            .iter()
            .map(|panel| &panel.marks.labels[0])
            .filter(|own| (start..end.x).contains(&own.centre.x))
        {
            let half = look.half(&label.text).x + 0.1;
            let at = on_paper(&label.centre);
            let shifted = [0.0, 2.0, -2.0]
                .map(|k| Vec2::new((at.x + k * half).clamp(frame.min.x + half, frame.max.x - half), at.y));
            tags.put(&label.text, look, shifted);
        }
        let corners = [frame.min.xy(), on_paper(&end)];
        pages.draw([
            Mark::Clipped(corners, marks),
            Mark::rectangle(corners[0], corners[1], Style::line(Colour::GREY, 0.2)),
        ]);
        pages.draw(tags.marks);
    }
}
