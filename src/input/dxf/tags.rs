//! A DXF file as records: each a name, and the group codes and values that follow it.

use crate::error::{Error, Place, Result, Source};
use crate::geometry::Vec3;
use crate::input::binary::{Cursor, Kind, Sample, cut_off};
use crate::input::number;
use crate::input::text::{self, TextFile};
use crate::limits;
use std::fmt::Write;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

const BINARY: &[u8; 22] = b"AutoCAD Binary DXF\r\n\x1a\0";
const COMMENT: i32 = 999;

pub type Tag<'a> = (i32, &'a str);

pub struct Record<'a> {
    pub kind: &'a str,
    pub line: usize,
    pub tags: Vec<Tag<'a>>,
}

/// The file's text. A binary one is spelt out.
pub fn load(path: &Path) -> Result<Arc<Source>> {
    let (remedy, mut start) = ("save the layer alone in a file of its own", [0; BINARY.len()]);
    if text::open(path)?.read_exact(&mut start).is_err() || start != *BINARY {
        return TextFile::open(path)?.read_all(limits::WHOLE_FILE_BYTES, remedy);
    }
    Ok(Source::new(
        path.display().to_string(),
        spelt_out(&text::bytes(path, limits::WHOLE_FILE_BYTES, remedy)?[BINARY.len()..])?,
    ))
}

fn spelt_out(bytes: &[u8]) -> Result<String> {
    // Up to R12, a group code is one byte, or 255 and two more.
    let (is_old, mut cursor, mut text) = (bytes.get(1) != Some(&0), Cursor(bytes), String::new());
    let [byte, short] = [Sample::little(Kind::Unsigned, 1), Sample::little(Kind::Signed, 2)];
    while !cursor.0.is_empty() && !text.ends_with("\n0\nEOF\n") {
        let code = match is_old.then(|| cursor.number(byte)).transpose()? {
            Some(code) if code < 255.0 => code,
            _ => cursor.number(short)?,
        };
        let value = match code as i32 {
            10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => {
                format!("{:e}", cursor.number(Sample::little(Kind::Float, 8))?)
            }
            60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
                cursor.number(short)?.to_string()
            }
            90..=99 | 420..=429 | 440..=459 | 1071 => {
                cursor.number(Sample::little(Kind::Signed, 4))?.to_string()
            }
            160..=169 => cursor.number(Sample::little(Kind::Signed, 8))?.to_string(),
            290..=299 => cursor.number(byte)?.to_string(),
            310..=319 | 1004 => {
                let length = cursor.number(byte)?;
                cursor.take(length as usize).map(|_| String::new())?
            }
            _ => {
                let own = cursor.take(memchr::memchr(0, cursor.0).ok_or_else(cut_off)? + 1)?;
                crate::error::printable(&String::from_utf8_lossy(own))
            }
        };
        _ = writeln!(text, "{code}\n{}", value.trim());
    }
    Ok(text)
}

/// The records up to `EOF`, and how many lines follow that.
pub fn records(source: &Arc<Source>) -> Result<(Vec<Record<'_>>, usize)> {
    let (mut lines, mut records) = (source.text.lines().map(str::trim).enumerate(), Vec::<Record>::new());
    while let Some((index, code)) = lines.find(|line| !line.1.is_empty()) {
        let fault = || {
            Error::data(
                "the DXF cannot be read: this line should be a group code",
                "save it again from the program that made it",
            )
            .at(&Place::line(source, index + 1))
        };
        match (code.parse().map_err(|_| fault())?, lines.next().ok_or_else(cut_off)?.1) {
            (0, "EOF") => break,
            (0, kind) => records.push(Record { kind, line: index + 2, tags: Vec::new() }),
            (COMMENT, _) => {}
            tag => records.last_mut().ok_or_else(fault)?.tags.push(tag),
        }
    }
    Ok((records, lines.filter(|line| !line.1.is_empty()).count()))
}

/// NaN if it is no number.
pub fn value(text: &str) -> f64 {
    number::plain(text).or_else(|| number::plain(&text.replace(',', "."))).unwrap_or(f64::NAN)
}

/// Older versions write a letter that their code page lacks as `\U+041F`.
pub fn unescaped(text: &str) -> String {
    let mut parts = text.split("\\U+");
    let restore = |part: &str| {
        let letter = part
            .get(..4)
            .and_then(|code| char::from_u32(u32::from_str_radix(code, 16).ok()?))
            .filter(|c| !c.is_control());
        letter.map_or_else(|| format!("\\U+{part}"), |letter| format!("{letter}{}", &part[4..]))
    };
    parts.next().unwrap_or_default().to_owned() + &parts.map(restore).collect::<String>()
}

/// Some of a record's tags, looked up by their codes.
#[derive(Clone, Copy)]
pub struct Fields<'a>(pub &'a [Tag<'a>]);

impl<'a> Record<'a> {
    pub fn fields(&self) -> Fields<'_> {
        Fields(&self.tags)
    }
}

impl<'a> Fields<'a> {
    pub fn text(self, code: i32) -> Option<&'a str> {
        self.0.iter().find(|tag| tag.0 == code).map(|tag| tag.1)
    }

    pub fn number_or(self, code: i32, usual: f64) -> f64 {
        self.text(code).map_or(usual, value)
    }

    pub fn number(self, code: i32) -> f64 {
        self.number_or(code, 0.0)
    }

    pub fn has_flag(self, code: i32, bits: u32) -> bool {
        self.number(code) as u32 & bits != 0
    }

    pub fn numbers(self, code: i32) -> impl Iterator<Item = f64> {
        self.0.iter().filter(move |tag| tag.0 == code).map(|tag| value(tag.1))
    }

    /// Its x has this code, and its y and z those 10 and 20 on.
    pub fn point(self, code: i32) -> Vec3 {
        Vec3::new(self.number(code), self.number(code + 10), self.number(code + 20))
    }

    /// The stretches that each start with this code.
    pub fn groups(self, code: i32) -> impl Iterator<Item = Self> {
        self.0.chunk_by(move |_, next| next.0 != code).filter(move |group| group[0].0 == code).map(Self)
    }

    pub fn points(self, code: i32) -> Vec<Vec3> {
        self.groups(code).map(|group| Self(&group.0[..group.0.len().min(4)]).point(code)).collect()
    }
}
