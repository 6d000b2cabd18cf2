//! Numbers as binary files store them.

use crate::error::{Error, Result};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    Unsigned,
    Signed,
    Float,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sample {
    kind: Kind,
    pub bytes: usize,
    pub is_big_endian: bool,
}

/// What numbers are read into.
pub trait Float: bytemuck::Zeroable + Copy + Send + PartialOrd + Into<f64> {
    fn of(value: f64) -> Self;
}

impl Float for f64 {
    #[inline(always)]
    fn of(value: f64) -> Self {
        value
    }
}

impl Float for f32 {
    #[inline(always)]
    fn of(value: f64) -> Self {
        value as f32
    }
}

impl Sample {
    /// `None` for a size that no such number has.
    pub fn new(kind: Kind, bits: usize, is_big_endian: bool) -> Option<Self> {
        (matches!(bits, 16 | 32 | 64) || (bits == 8 && kind != Kind::Float)).then_some(Self {
            kind,
            bytes: bits / 8,
            is_big_endian,
        })
    }

    pub const fn little(kind: Kind, bytes: usize) -> Self {
        Self { kind, bytes, is_big_endian: false }
    }

    /// Fills `values` from every `stride`th number of `bytes`.
    pub fn widen<T: Float>(self, bytes: &[u8], stride: usize, values: &mut [T]) {
        macro_rules! each {
            ($type:ty, $convert:expr) => {{
                let all = bytes.as_chunks().0;
                match (self.is_big_endian, stride) {
                    (false, 1) => values
                        .iter_mut()
                        .zip(all)
                        .for_each(|(to, &from)| *to = T::of($convert(<$type>::from_le_bytes(from)))),
                    (is_big, _) => {
                        values.iter_mut().zip(all.iter().step_by(stride)).for_each(|(to, &from)| {
                            *to = T::of($convert(if is_big {
                                <$type>::from_be_bytes(from)
                            } else {
                                <$type>::from_le_bytes(from)
                            }))
                        })
                    }
                }
            }};
        }
        match (self.kind, self.bytes) {
            (Kind::Unsigned, 1) => each!(u8, f64::from),
            (Kind::Unsigned, 2) => each!(u16, f64::from),
            (Kind::Unsigned, 4) => each!(u32, f64::from),
            (Kind::Unsigned, _) => each!(u64, |value| value as f64),
            (Kind::Signed, 1) => each!(i8, f64::from),
            (Kind::Signed, 2) => each!(i16, f64::from),
            (Kind::Signed, 4) => each!(i32, f64::from),
            (Kind::Signed, _) => each!(i64, |value| value as f64),
            (Kind::Float, 2) => each!(u16, half),
            (Kind::Float, 4) => each!(f32, f64::from),
            (Kind::Float, _) => each!(f64, std::convert::identity),
        }
    }

    /// Whether a 32-bit float holds every such number.
    #[cfg(feature = "read-geotiff")]
    pub fn fits_single(self) -> bool {
        self.bytes < 4 || (self.kind, self.bytes) == (Kind::Float, 4)
    }

    /// A marker from a header, as it would come back from such a number.
    pub fn stored(self, value: f64) -> f64 {
        if (self.kind, self.bytes) == (Kind::Float, 4) { f64::from(value as f32) } else { value }
    }
}

/// IEEE 754's 16-bit float.
fn half(bits: u16) -> f64 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 31), f64::from(bits & 1023) / 1024.0);
    let size = match exponent {
        0 => fraction * 2f64.powi(-14),
        31 => f64::NAN,
        _ => (1.0 + fraction) * 2f64.powi(exponent - 15),
    };
    if bits >> 15 == 1 { -size } else { size }
}

pub fn cut_off() -> Error {
    Error::data("the file ends before its data do", "it is cut off: copy or export it again")
}

/// What is still to be read of a file.
pub struct Cursor<'a>(pub &'a [u8]);

impl<'a> Cursor<'a> {
    pub fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.0.split_off(..count).ok_or_else(cut_off)
    }

    pub fn number(&mut self, sample: Sample) -> Result<f64> {
        let mut value = [0.0];
        sample.widen(self.take(sample.bytes)?, 1, &mut value);
        Ok(value[0])
    }

    pub fn numbers<const N: usize>(&mut self, sample: Sample) -> Result<[f64; N]> {
        let mut values = [0.0; N];
        sample.widen(self.take(N * sample.bytes)?, 1, &mut values);
        Ok(values)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_same_two_bytes_are_each_kind_of_number() {
        let read =
            |kind, is_big| Cursor(&[0xC1, 0x00]).number(Sample::new(kind, 16, is_big).unwrap()).unwrap();
        assert_eq!(
            [read(Kind::Unsigned, false), read(Kind::Signed, true), read(Kind::Float, true)],
            [193.0, -16128.0, -2.5]
        );
    }
}
