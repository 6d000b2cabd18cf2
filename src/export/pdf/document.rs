//! Drawings as the pages of a PDF.

use super::font::{Font, deflate};
use super::{POINTS_PER_MM, user_unit};
use crate::error::{Result, printable};
use crate::export::drawing::{Anchor, Colour, Drawing, Mark, Style};
use crate::geometry::heading;
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Filter, Name, Rect, Ref, Str, TextStr};
use std::io::Write;

const FONT: Name = Name(b"F");

pub fn write_pages(pages: &[Drawing], out: &mut dyn Write) -> Result<()> {
    let (mut pdf, mut next, mut font) = (pdf_writer::Pdf::new(), Ref::new(1), Font::new()?);
    let [catalog, tree, info, font_id] = [(); 4].map(|()| next.bump());
    let mut kids = Vec::new();
    for drawing in pages {
        let unit = user_unit(drawing.size.max());
        let (scale, [page_id, content_id]) = (POINTS_PER_MM / unit, [(); 2].map(|()| next.bump()));
        let mut content = Content::new();
        content.transform([scale as f32, 0.0, 0.0, scale as f32, 0.0, 0.0]);
        content.set_line_join(LineJoinStyle::RoundJoin).set_line_cap(LineCapStyle::RoundCap);
        draw(&drawing.marks, &mut content, &mut font);
        pdf.stream(content_id, &deflate(&content.finish())).filter(Filter::FlateDecode);
        let mut page = pdf.page(page_id);
        page.parent(tree).contents(content_id).media_box(Rect::new(
            0.0,
            0.0,
            (drawing.size.x * scale) as f32,
            (drawing.size.y * scale) as f32,
        ));
        if unit > 1.0 {
            page.user_unit(unit as f32);
        }
        page.resources().fonts().pair(FONT, font_id);
        kids.push(page_id);
    }
    pdf.catalog(catalog).pages(tree).viewer_preferences().pair(Name(b"PrintScaling"), Name(b"None"));
    pdf.pages(tree).count(kids.len() as i32).kids(kids);
    pdf.document_info(info).title(TextStr(&printable(&pages[0].title))).producer(TextStr("shellform"));
    font.embed(&mut pdf, font_id, &mut next)?;
    Ok(out.write_all(&pdf.finish())?)
}

fn rgb(colour: Colour) -> [f32; 3] {
    colour.0.map(|value| (f32::from(value) / 0.255).round() / 1000.0)
}

fn draw(marks: &[Mark], content: &mut Content, font: &mut Font) {
    let short = |value: f64| ((value * 1000.0).round() / 1000.0) as f32;
    for mark in marks {
        match mark {
            Mark::Group(_, marks) => draw(marks, content, font),
            Mark::Clipped([low, high], marks) => {
                content
                    .save_state()
                    .rect(short(low.x), short(low.y), short(high.x - low.x), short(high.y - low.y))
                    .clip_nonzero()
                    .end_path();
                draw(marks, content, font);
                content.restore_state();
            }
            Mark::Paths { paths, .. } if paths.is_empty() => {}
            Mark::Paths { paths, closed, style } => {
                set_style(style, content);
                for path in paths {
                    content.move_to(short(path[0].x), short(path[0].y));
                    path[1..].iter().for_each(|point| _ = content.line_to(short(point.x), short(point.y)));
                    if *closed {
                        content.close_path();
                    }
                }
                match (style.fill, style.stroke) {
                    (Some(_), Some(_)) => content.fill_even_odd_and_stroke(),
                    (Some(_), None) => content.fill_even_odd(),
                    (None, _) => content.stroke(),
                };
            }
            Mark::Text(label) => {
                let ((codes, width), along, [r, g, b]) =
                    (font.encode(&printable(&label.text)), heading(label.angle), rgb(label.colour));
                let back = match label.anchor {
                    Anchor::Start => 0.0,
                    Anchor::Middle => 0.5,
                    Anchor::End => 1.0,
                };
                let start = label.at - along * (back * width * label.size);
                content.set_fill_rgb(r, g, b).begin_text().set_font(FONT, short(label.size));
                content
                    .set_text_matrix([along.x, along.y, -along.y, along.x, start.x, start.y].map(short))
                    .show(Str(&codes))
                    .end_text();
            }
        }
    }
}

fn set_style(style: &Style, content: &mut Content) {
    if let Some([r, g, b]) = style.fill.map(rgb) {
        content.set_fill_rgb(r, g, b);
    }
    if let Some([r, g, b]) = style.stroke.map(rgb) {
        content
            .set_stroke_rgb(r, g, b)
            .set_line_width(style.width as f32)
            .set_dash_pattern(style.dash.map(|dash| dash as f32), 0.0);
    }
}
