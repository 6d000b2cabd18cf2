//! The directories of a TIFF or BigTIFF: for each image, its tags.

use crate::error::{Error, Result};
use crate::input::binary::{Cursor, Kind, Sample, cut_off};
use crate::limits;
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};

/// An image has a few overviews, each with a mask. A chain of more is a loop, or no elevation model.
const MOST_IMAGES: usize = 64;

pub struct Tiff {
    file: File,
    length: f64,
    pub is_big_endian: bool,
    /// Of an offset: 4, or 8 in a BigTIFF.
    offset_bytes: usize,
}

struct Entry {
    sample: Option<Sample>,
    count: f64,
    /// The value itself if it fits, and else where it is.
    field: Vec<u8>,
}

pub struct Image(BTreeMap<u16, Entry>);

pub fn damaged(what: &str) -> Error {
    Error::data(format!("the TIFF is damaged: {what}"), "copy or export it again")
}

/// Reads so many bytes from a place in a file.
pub fn read_at(file: &mut File, start: f64, bytes: &mut [u8]) -> Result<()> {
    file.seek(SeekFrom::Start(start as u64)).and_then(|_| file.read_exact(bytes)).map_err(|_| cut_off())
}

impl Tiff {
    pub fn open(mut file: File) -> Result<(Self, Vec<Image>)> {
        let (length, mut head) = (file.metadata().map_or(0, |metadata| metadata.len()) as f64, [0; 4]);
        read_at(&mut file, 0.0, &mut head)?;
        let offset_bytes = if head.contains(&b'+') { 8 } else { 4 };
        let mut tiff = Self { file, length, is_big_endian: head[0] == b'M', offset_bytes };
        let (mut next, mut images, mut seen) =
            (tiff.whole(offset_bytes as f64, offset_bytes)?, Vec::new(), Vec::new());
        while next > 0.0 && images.len() < MOST_IMAGES && !seen.contains(&next) {
            seen.push(next);
            let (image, after) = tiff.directory(next)?;
            images.push(image);
            next = after;
        }
        if images.is_empty() { Err(damaged("it has no image")) } else { Ok((tiff, images)) }
    }

    /// Fails unless so many bytes from `start` lie within the file.
    pub fn holds(&self, start: f64, count: f64) -> Result<()> {
        if start >= 0.0 && count >= 0.0 && start + count <= self.length { Ok(()) } else { Err(cut_off()) }
    }

    fn bytes(&mut self, start: f64, count: f64) -> Result<Vec<u8>> {
        self.holds(start, count)?;
        let mut bytes = vec![0; limits::TAG_BYTES.check(count, "save it with larger tiles")?];
        read_at(&mut self.file, start, &mut bytes)?;
        Ok(bytes)
    }

    fn sample(&self, kind: Kind, bytes: usize) -> Sample {
        let mut sample = Sample::little(kind, bytes);
        sample.is_big_endian = self.is_big_endian;
        sample
    }

    fn whole(&mut self, start: f64, bytes: usize) -> Result<f64> {
        Cursor(&self.bytes(start, bytes as f64)?).number(self.sample(Kind::Unsigned, bytes))
    }

    /// With where the next one starts.
    fn directory(&mut self, start: f64) -> Result<(Image, f64)> {
        let (count_bytes, entry_bytes) = if self.offset_bytes == 8 { (8, 20.0) } else { (2, 12.0) };
        let length = self.whole(start, count_bytes)? * entry_bytes;
        let (bytes, mut entries) = (self.bytes(start + count_bytes as f64, length)?, BTreeMap::new());
        let mut cursor = Cursor(&bytes);
        while !cursor.0.is_empty() {
            let [tag, kind] = cursor.numbers(self.sample(Kind::Unsigned, 2))?;
            let sample = match kind as u16 {
                1 | 2 | 7 => Some((Kind::Unsigned, 1)),
                3 => Some((Kind::Unsigned, 2)),
                4 => Some((Kind::Unsigned, 4)),
                8 => Some((Kind::Signed, 2)),
                9 => Some((Kind::Signed, 4)),
                11 => Some((Kind::Float, 4)),
                12 => Some((Kind::Float, 8)),
                16 => Some((Kind::Unsigned, 8)),
                _ => None,
            };
            let count = cursor.number(self.sample(Kind::Unsigned, self.offset_bytes))?;
            let sample = sample.map(|(kind, bytes)| self.sample(kind, bytes));
            entries
                .insert(tag as u16, Entry { sample, count, field: cursor.take(self.offset_bytes)?.into() });
        }
        Ok((Image(entries), self.whole(start + count_bytes as f64 + length, self.offset_bytes)?))
    }

    fn value(&mut self, image: &Image, tag: u16) -> Result<Option<(Sample, Vec<u8>)>> {
        let Some(Entry { sample: Some(sample), count, field }) = image.0.get(&tag) else { return Ok(None) };
        let length = count * sample.bytes as f64;
        let bytes = match field.get(..length as usize) {
            Some(own) => own.into(),
            None => {
                self.bytes(Cursor(field).number(self.sample(Kind::Unsigned, self.offset_bytes))?, length)?
            }
        };
        Ok(Some((*sample, bytes)))
    }

    /// Empty if the image has no such tag.
    pub fn numbers(&mut self, image: &Image, tag: u16) -> Result<Vec<f64>> {
        let Some((sample, bytes)) = self.value(image, tag)? else { return Ok(Vec::new()) };
        let mut values = vec![0.0; bytes.len() / sample.bytes];
        sample.widen(&bytes, 1, &mut values);
        Ok(values)
    }

    pub fn count(&mut self, image: &Image, tag: u16) -> Result<Option<usize>> {
        Ok(self.numbers(image, tag)?.first().map(|&value| value as u32 as usize))
    }

    pub fn text(&mut self, image: &Image, tag: u16) -> Result<String> {
        Ok(self.value(image, tag)?.map(|own| String::from_utf8_lossy(&own.1).into()).unwrap_or_default())
    }
}
