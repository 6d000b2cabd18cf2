//! The ways in which a TIFF packs a tile.

use std::io::Read;

#[derive(Clone, Copy, PartialEq)]
pub enum Codec {
    Plain,
    Lzw,
    Deflate,
    PackBits,
    Zstd,
}

/// Sums the differences of `N`-byte numbers, each band on its own, and leaves them little-endian.
pub fn add_up<const N: usize>(row: &mut [u8], stride: usize, is_big_endian: bool) {
    let numbers = row.as_chunks_mut::<N>().0;
    numbers.iter_mut().filter(|_| is_big_endian).for_each(|number| number.reverse());
    let add = |sum: u64, number: &mut [u8; N]| {
        let mut wide = [0; 8];
        wide[..N].copy_from_slice(number);
        let sum = sum.wrapping_add(u64::from_le_bytes(wide));
        number.copy_from_slice(&sum.to_le_bytes()[..N]);
        sum
    };
    match stride {
        1 => _ = numbers.iter_mut().fold(0, add),
        _ => (0..stride).for_each(|band| _ = numbers[band..].iter_mut().step_by(stride).fold(0, add)),
    }
}

/// Undoes the floating-point predictor, and leaves the numbers little-endian.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub fn unshuffle<const N: usize>(row: &mut [u8], stride: usize, spare: &mut Vec<u8>) {
    if stride > 1 {
        add_up::<1>(row, stride, false);
    }
    let count = row.len() / N;
    let planes: [&[u8]; N] = std::array::from_fn(|byte| &row[(N - 1 - byte) * count..][..count]);
    // Side by side, the planes are summed at once, each from where those before it end.
    let total = |plane: &[u8]| plane.iter().fold(0u8, |sum, &byte| sum.wrapping_add(byte));
    let mut starts = [0u8; 8];
    (1..N).rev().for_each(|byte| starts[byte - 1] = starts[byte].wrapping_add(total(planes[byte])));
    spare.resize(row.len(), 0);
    let numbers = &mut spare.as_chunks_mut::<N>().0[..count];
    for k in 0..count {
        numbers[k] = std::array::from_fn(|byte| planes[byte][k]);
    }
    if stride > 1 {
        return row.copy_from_slice(spare);
    }
    // Every other byte has a word to itself, so that its carries fall into a gap.
    const EVEN: u64 = 0x00FF_00FF_00FF_00FF;
    let (mut even, mut odd) = (u64::from_le_bytes(starts), u64::from_le_bytes(starts) >> 8);
    for (to, from) in row.as_chunks_mut::<N>().0.chunks_mut(128).zip(numbers.chunks(128)) {
        (even, odd) = (even & EVEN, odd & EVEN);
        for (to, from) in to.iter_mut().zip(from) {
            let mut wide = [0; 8];
            wide[..N].copy_from_slice(from);
            (even, odd) =
                (even + (u64::from_le_bytes(wide) & EVEN), odd + (u64::from_le_bytes(wide) >> 8 & EVEN));
            to.copy_from_slice(&(even & EVEN | (odd & EVEN) << 8).to_le_bytes()[..N]);
        }
    }
}

impl Codec {
    /// Returns how many bytes it filled.
    pub fn unpack(self, mut packed: &[u8], bytes: &mut [u8]) -> Option<usize> {
        let fill = |reader: &mut dyn Read, bytes: &mut [u8]| {
            std::io::copy(&mut reader.take(bytes.len() as u64), &mut &mut *bytes)
                .ok()
                .map(|count| count as usize)
        };
        match self {
            Self::Plain => packed.read(bytes).ok(),
            Self::Deflate => libdeflater::Decompressor::new().zlib_decompress(packed, bytes).ok(),
            Self::Zstd => fill(&mut ruzstd::decoding::StreamingDecoder::new(packed).ok()?, bytes),
            Self::Lzw => {
                let (mut decoder, mut filled) =
                    (weezl::decode::Decoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8), 0);
                while filled < bytes.len() {
                    let step = decoder.decode_bytes(packed, &mut bytes[filled..]);
                    (packed, filled) = (&packed[step.consumed_in..], filled + step.consumed_out);
                    if !matches!(step.status, Ok(weezl::LzwStatus::Ok))
                        || step.consumed_in + step.consumed_out == 0
                    {
                        break;
                    }
                }
                Some(filled)
            }
            Self::PackBits => {
                let mut filled = 0;
                while let Some(&code) = packed.split_off_first().filter(|_| filled < bytes.len()) {
                    let count = if code < 128 { usize::from(code) + 1 } else { 257 - usize::from(code) };
                    match code {
                        0..128 => {
                            bytes.get_mut(filled..filled + count)?.copy_from_slice(packed.split_off(..count)?)
                        }
                        128 => continue,
                        _ => bytes.get_mut(filled..filled + count)?.fill(*packed.split_off_first()?),
                    }
                    filled += count;
                }
                Some(filled)
            }
        }
    }
}
