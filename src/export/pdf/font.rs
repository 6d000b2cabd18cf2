//! The glyphs of DejaVu Sans Condensed that a PDF uses, embedded in it.

use crate::error::{Error, Result};
use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Name, Pdf, Rect, Ref, Str};
use std::collections::BTreeMap;
use std::sync::LazyLock;
use subsetter::GlyphRemapper;
use ttf_parser::{Face, FaceParsingError};

const NAME: Name = Name(b"SHLFRM+DejaVuSansCondensed");
const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

pub struct Font {
    face: Face<'static>,
    glyphs: GlyphRemapper,
    /// For each code in use, its character and its width in ems.
    used: BTreeMap<u16, (char, f64)>,
}

pub fn deflate(bytes: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(bytes, 5)
}

fn broken(error: impl std::fmt::Display) -> Error {
    Error::format(format!("the built-in font cannot be used: {error}"), "write .svg instead")
}

static FACE: LazyLock<std::result::Result<Face, FaceParsingError>> =
    LazyLock::new(|| Face::parse(dejavu::sans_condensed::regular(), 0));

/// A character that the font lacks is spelt in Latin letters.
fn spelt(face: &Face, text: &str) -> String {
    let spell = |c: char| {
        if face.glyph_index(c).is_some() {
            c.to_string()
        } else {
            deunicode::deunicode_char(c).unwrap_or("?").into()
        }
    };
    text.chars().map(spell).collect()
}

/// In ems.
pub fn text_width(text: &str) -> f64 {
    let Ok(face) = &*FACE else { return 0.0 };
    let advance =
        |c: char| f64::from(face.glyph_hor_advance(face.glyph_index(c).unwrap_or_default()).unwrap_or(0));
    spelt(face, text).chars().map(advance).sum::<f64>() / f64::from(face.units_per_em())
}

impl Font {
    pub fn new() -> Result<Self> {
        Ok(Self { face: FACE.clone().map_err(broken)?, glyphs: GlyphRemapper::new(), used: BTreeMap::new() })
    }

    fn ems(&self, units: impl Into<f64>) -> f64 {
        units.into() / f64::from(self.face.units_per_em())
    }

    /// The codes for `text`, and its width in ems.
    pub fn encode(&mut self, text: &str) -> (Vec<u8>, f64) {
        let (mut codes, mut total) = (Vec::new(), 0.0);
        for c in spelt(&self.face, text).chars() {
            let glyph = self.face.glyph_index(c).unwrap_or_default();
            let (code, width) =
                (self.glyphs.remap(glyph.0), self.ems(self.face.glyph_hor_advance(glyph).unwrap_or(0)));
            self.used.insert(code, (c, width));
            codes.extend(code.to_be_bytes());
            total += width;
        }
        (codes, total)
    }

    pub fn embed(&self, pdf: &mut Pdf, id: Ref, next: &mut Ref) -> Result<()> {
        let [glyphs_id, descriptor_id, file_id, map_id] = [(); 4].map(|()| next.bump());
        pdf.type0_font(id)
            .base_font(NAME)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(glyphs_id)
            .to_unicode(map_id);
        let mut map = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        let mut font = pdf.cid_font(glyphs_id);
        font.subtype(CidFontType::Type2)
            .base_font(NAME)
            .system_info(IDENTITY)
            .font_descriptor(descriptor_id)
            .cid_to_gid_map_predefined(Name(b"Identity"));
        let mut widths = font.widths();
        for (&code, &(character, width)) in &self.used {
            widths.consecutive(code, [(1000.0 * width) as f32]);
            map.pair(code, character);
        }
        drop(widths);
        drop(font);
        pdf.cmap(map_id, &map.finish());
        let (frame, scaled) =
            (self.face.global_bounding_box(), |units: i16| (1000.0 * self.ems(units)) as f32);
        pdf.font_descriptor(descriptor_id)
            .name(NAME)
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(
                scaled(frame.x_min),
                scaled(frame.y_min),
                scaled(frame.x_max),
                scaled(frame.y_max),
            ))
            .italic_angle(0.0)
            .ascent(scaled(self.face.ascender()))
            .descent(scaled(self.face.descender()))
            .cap_height(729.0)
            .stem_v(80.0)
            .font_file2(file_id);
        let subset = subsetter::subset(dejavu::sans_condensed::regular(), 0, &self.glyphs).map_err(broken)?;
        pdf.stream(file_id, &deflate(&subset))
            .filter(Filter::FlateDecode)
            .pair(Name(b"Length1"), subset.len() as i32);
        Ok(())
    }
}
