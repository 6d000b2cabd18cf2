//! One band of a TIFF's image, unpacked a row of tiles at a time on all threads.

use super::codec::{Codec, add_up, unshuffle};
use super::directory::{Image, Tiff, damaged, read_at};
use crate::error::Result;
use crate::input::binary::{Float, Kind, Sample};
use crate::input::markers::Span;
use crate::input::{format, text};
use crate::limits;
use rayon::prelude::*;
use std::path::Path;

const WIDTH: u16 = 256;
const HEIGHT: u16 = 257;
const BITS: u16 = 258;
const COMPRESSION: u16 = 259;
const SAMPLES: u16 = 277;
const ROWS_PER_STRIP: u16 = 278;
const PLANAR: u16 = 284;
const PREDICTOR: u16 = 317;
const TILE_WIDTH: u16 = 322;
const TILE_HEIGHT: u16 = 323;
const SAMPLE_FORMAT: u16 = 339;
/// The offsets and the byte counts.
const STRIPS: [u16; 2] = [273, 279];
const TILES: [u16; 2] = [324, 325];

#[derive(Clone, Copy, PartialEq)]
enum Predictor {
    None,
    /// Each whole number is its difference from the one before.
    Horizontal,
    /// The bytes of a row are sorted by significance, and then differenced.
    Floating,
}

/// How an image's numbers are stored. A strip is a tile as wide as the image.
pub struct Pixels {
    /// Columns and rows.
    pub size: [usize; 2],
    pub bands: usize,
    /// `None` for unsigned numbers that do not fill whole bytes.
    pub sample: Option<Sample>,
    bits: usize,
    tile: [usize; 2],
    /// Whether each band has its own tiles.
    is_planar: bool,
    codec: Codec,
    predictor: Predictor,
    /// Each tile's place in the file, and its length.
    tiles: Vec<(f64, f64)>,
}

/// Takes what fills a row from the file, and a row of the grid. Returns the span that it leaves there.
pub type Store<'a, T> = &'a (dyn Fn(&mut dyn FnMut(&mut [T]), &mut [T]) -> Span + Sync);

fn is_present(&(start, length): &(f64, f64)) -> bool {
    start > 0.0 && length > 0.0
}

pub fn size_of(tiff: &mut Tiff, image: &Image) -> Result<[usize; 2]> {
    Ok([tiff.count(image, WIDTH)?.unwrap_or(0), tiff.count(image, HEIGHT)?.unwrap_or(0)])
}

impl Pixels {
    pub fn of(tiff: &mut Tiff, image: &Image, path: &Path) -> Result<Self> {
        let (size, is_big_endian) = (size_of(tiff, image)?, tiff.is_big_endian);
        limits::GRID_NODES.check(
            size[0] as f64 * size[1] as f64,
            "cut out the part that you need, with `gdal_translate -projwin`",
        )?;
        let mut count = |tag: u16| tiff.count(image, tag);
        let unread = |what: String| {
            format::foreign(
                &format!("the TIFF has {what}"),
                "gdal_translate -ot Float32 -co COMPRESS=DEFLATE FILE out.tif",
                path,
            )
        };
        let codec = match count(COMPRESSION)?.unwrap_or(1) {
            1 => Codec::Plain,
            5 => Codec::Lzw,
            8 | 32946 => Codec::Deflate,
            32773 => Codec::PackBits,
            50000 => Codec::Zstd,
            code => {
                let known =
                    [(7, "JPEG"), (34887, "LERC"), (34925, "LZMA"), (50001, "WebP"), (50002, "JPEG XL")];
                let name = known
                    .into_iter()
                    .find(|own| own.0 == code)
                    .map_or(format!("type {code}"), |own| own.1.into());
                return Err(unread(format!("{name} compression")));
            }
        };
        let (bits, kind) = (count(BITS)?.unwrap_or(1), count(SAMPLE_FORMAT)?.unwrap_or(1));
        let known =
            [Kind::Unsigned, Kind::Signed, Kind::Float, Kind::Unsigned].get(kind.wrapping_sub(1)).copied();
        let sample = known.and_then(|kind| Sample::new(kind, bits, is_big_endian));
        let predictor = match count(PREDICTOR)?.filter(|_| !matches!(codec, Codec::Plain | Codec::PackBits)) {
            None | Some(0 | 1) => Predictor::None,
            Some(2) => Predictor::Horizontal,
            Some(3) => Predictor::Floating,
            Some(code) => return Err(unread(format!("predictor {code}"))),
        };
        if sample.is_none() && (kind != 1 || !(1..24).contains(&bits) || predictor != Predictor::None) {
            return Err(unread(format!("numbers of {bits} bits in format {kind}")));
        }
        let (tile, tags) = match count(TILE_WIDTH)?.zip(count(TILE_HEIGHT)?) {
            Some(tile) => (tile.into(), TILES),
            None => ([size[0], count(ROWS_PER_STRIP)?.unwrap_or(size[1]).min(size[1])], STRIPS),
        };
        let (bands, is_planar) = (count(SAMPLES)?.unwrap_or(1), count(PLANAR)? == Some(2));
        let tiles = tiff.numbers(image, tags[0])?.into_iter().zip(tiff.numbers(image, tags[1])?).collect();
        let pixels = Self { size, bands, sample, bits, tile, is_planar, codec, predictor, tiles };
        pixels.check(tiff)?;
        Ok(pixels)
    }

    fn check(&self, tiff: &Tiff) -> Result<()> {
        if self.size.contains(&0) || self.tile.contains(&0) || self.bands == 0 {
            return Err(damaged("one of its sizes is zero"));
        }
        if self.tiles.len() as f64
            != self.tiles_in_band() as f64 * if self.is_planar { self.bands as f64 } else { 1.0 }
        {
            return Err(damaged("its tiles do not fill it"));
        }
        let tile_bytes =
            self.tile[0] as f64 * self.tile[1] as f64 * self.stride() as f64 * self.bits as f64 / 8.0;
        limits::FILE_BYTES.check(
            tile_bytes * self.tiles_in_band() as f64,
            "save the elevation band alone, in smaller tiles",
        )?;
        self.tiles.iter().try_for_each(|&(start, length)| tiff.holds(start, length))
    }

    fn tiles_across(&self) -> usize {
        self.size[0].div_ceil(self.tile[0])
    }

    fn tiles_in_band(&self) -> usize {
        self.tiles_across() * self.size[1].div_ceil(self.tile[1])
    }

    /// In numbers, from one column to the next.
    fn stride(&self) -> usize {
        if self.is_planar { 1 } else { self.bands }
    }

    fn row_bytes(&self) -> usize {
        (self.tile[0] * self.stride() * self.bits).div_ceil(8)
    }

    /// How many tiles a sparse file has left out.
    pub fn absent_tiles(&self) -> usize {
        self.tiles.iter().filter(|tile| !is_present(tile)).count()
    }

    /// Hands each row of a band to `store`. The grid has the last row first, as the geometry wants it. Tiles
    /// that are not in the file hold `absent`. Returns the spans of the grid's rows.
    pub fn unpack<T: Float>(
        &self,
        path: &Path,
        band: usize,
        absent: f64,
        grid: &mut [T],
        store: Store<T>,
    ) -> Result<Vec<Span>> {
        /// Nodes. Thin strips are taken several at a time, so that each job is worth its buffers.
        const LEAST_JOB: usize = 1 << 18;
        let ([columns, _], [tile_columns, tile_rows]) = (self.size, self.tile);
        let (first_tile, lead) = if self.is_planar { (band * self.tiles_in_band(), 0) } else { (0, band) };
        let (per_job, tile_bytes) = (LEAST_JOB.div_ceil(columns * tile_rows), self.row_bytes() * tile_rows);
        // Tiles that stood a power of two apart would share the same few places in the cache.
        let pitch = tile_bytes + tile_bytes / 200;
        let buffers = || (vec![0; pitch * self.tiles_across()], Vec::new(), Vec::new());
        // A few shares for each thread, so that buffers are used again.
        let share = (self.size[1] / (per_job * tile_rows) / (4 * rayon::current_num_threads())).max(1);
        let jobs = grid.par_rchunks_mut(per_job * tile_rows * columns).enumerate().with_min_len(share);
        let outcomes = jobs.map_init(buffers, |(bytes, packed, planes), (job, part)| {
            let (mut file, mut spans) = (text::open(path)?, Vec::new());
            for (down, rows) in part.rchunks_mut(tile_rows * columns).enumerate() {
                let tiles = &self.tiles[first_tile + (job * per_job + down) * self.tiles_across()..]
                    [..self.tiles_across()];
                for (&(start, length), bytes) in
                    tiles.iter().zip(bytes.chunks_mut(pitch)).filter(|own| is_present(own.0))
                {
                    packed.resize(packed.len().max(length as usize), 0);
                    read_at(&mut file, start, &mut packed[..length as usize])?;
                    let filled = self
                        .codec
                        .unpack(&packed[..length as usize], bytes)
                        .filter(|&filled| filled >= rows.len() / columns * self.row_bytes());
                    filled.ok_or_else(|| damaged("a tile cannot be unpacked"))?;
                }
                // Row by row, so that each page of the grid is filled while it is in the cache.
                for (within, row) in rows.rchunks_mut(columns).enumerate() {
                    let mut fill = |row: &mut [T]| {
                        for ((tile, bytes), part) in
                            tiles.iter().zip(bytes.chunks_mut(pitch)).zip(row.chunks_mut(tile_columns))
                        {
                            match is_present(tile) {
                                true => self.widen(
                                    &mut bytes[within * self.row_bytes()..][..self.row_bytes()],
                                    lead,
                                    planes,
                                    part,
                                ),
                                false => part.fill(T::of(absent)),
                            }
                        }
                    };
                    spans.push(store(&mut fill, row));
                }
            }
            Ok(spans)
        });
        let parts = outcomes.collect::<Vec<Result<Vec<Span>>>>().into_iter().collect::<Result<Vec<_>>>()?;
        Ok(parts.into_iter().flatten().rev().collect())
    }

    /// Takes one row of a tile to numbers, from the band that `lead` numbers stand before.
    fn widen<T: Float>(&self, row: &mut [u8], lead: usize, spare: &mut Vec<u8>, values: &mut [T]) {
        let stride = self.stride();
        let Some(mut sample) = self.sample else {
            for (k, value) in values.iter_mut().enumerate() {
                let first = (k * stride + lead) * self.bits;
                *value = T::of(f64::from(
                    (first..first + self.bits)
                        .fold(0u32, |all, bit| all << 1 | u32::from(row[bit / 8] >> (7 - bit % 8) & 1)),
                ));
            }
            return;
        };
        if self.predictor != Predictor::None {
            let is_big_endian = std::mem::take(&mut sample.is_big_endian);
            match (self.predictor, sample.bytes) {
                (Predictor::Floating, 2) => unshuffle::<2>(row, stride, spare),
                (Predictor::Floating, 4) => unshuffle::<4>(row, stride, spare),
                (Predictor::Floating, 8) => unshuffle::<8>(row, stride, spare),
                (_, 1) => add_up::<1>(row, stride, false),
                (_, 2) => add_up::<2>(row, stride, is_big_endian),
                (_, 4) => add_up::<4>(row, stride, is_big_endian),
                _ => add_up::<8>(row, stride, is_big_endian),
            }
        }
        sample.widen(&row[lead * sample.bytes..], stride, values);
    }
}
