//! Formatting in parallel, writing in order.

use crate::geometry::Vec3;
use rayon::prelude::*;
use std::io::{self, Write};

/// Writes what `format` gives for each index below `count`. One batch is formatted while the one
/// before it is written, and the buffers are reused, so memory stays bounded.
pub fn write_parts(
    out: &mut dyn Write,
    count: usize,
    format: impl Fn(usize, &mut Vec<u8>) + Sync,
) -> io::Result<()> {
    let batch = (2 * rayon::current_num_threads()).clamp(4, 12);
    let (mut ready, mut next): (Vec<Vec<u8>>, Vec<Vec<u8>>) = Default::default();
    for start in (0..count).step_by(batch) {
        next.resize_with(batch.min(count - start), Vec::new);
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| {
                next.par_iter_mut().enumerate().for_each(|(offset, bytes)| {
                    bytes.clear();
                    format(start + offset, bytes);
                });
            });
            ready.iter().try_for_each(|bytes| out.write_all(bytes))
        })?;
        std::mem::swap(&mut ready, &mut next);
    }
    ready.iter().try_for_each(|bytes| out.write_all(bytes))
}

/// As [`write_parts`], for each of `items` with its index.
pub fn write_each<T: Sync>(
    out: &mut dyn Write,
    items: &[T],
    format: impl Fn(usize, &T, &mut Vec<u8>) + Sync,
) -> io::Result<()> {
    const PART: usize = 8192;
    let part = |index: usize, bytes: &mut Vec<u8>| {
        items.iter().enumerate().skip(index * PART).take(PART).for_each(|(k, item)| format(k, item, bytes));
    };
    if items.len() > PART {
        return write_parts(out, items.len().div_ceil(PART), part);
    }
    let mut bytes = Vec::new();
    part(0, &mut bytes);
    out.write_all(&bytes)
}

pub fn push_integer(bytes: &mut Vec<u8>, value: usize) {
    bytes.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
}

/// The shortest text that reads back as `value`.
pub fn push_exact(bytes: &mut Vec<u8>, value: f64) {
    bytes.extend_from_slice(zmij::Buffer::new().format(value + 0.0).as_bytes());
}

/// Writes coordinates to eleven digits of a shape's size, which drops the noise of binary fractions.
#[derive(Debug, Clone, Copy)]
pub struct Rounding {
    scale: f64,
}

impl Rounding {
    pub fn for_size(size: f64) -> Self {
        Self { scale: 10f64.powi((11.0 - size.log10()).ceil().clamp(0.0, 22.0) as i32) }
    }

    pub fn push(self, bytes: &mut Vec<u8>, value: f64) {
        // Adding and removing this rounds to a whole number without a call into the maths library.
        const WHOLE: f64 = 6_755_399_441_055_744.0;
        let scaled = value * self.scale;
        push_exact(bytes, if scaled.abs() < 1e15 { ((scaled + WHOLE) - WHOLE) / self.scale } else { value });
    }

    /// The three coordinates, each after a space.
    pub fn push_point(self, bytes: &mut Vec<u8>, point: &Vec3) {
        for &value in point {
            bytes.push(b' ');
            self.push(bytes, value);
        }
    }
}

/// A writer that reports what goes through it.
pub struct Counted<'a> {
    pub out: &'a mut dyn Write,
    pub count: &'a dyn Fn(u64),
}

impl Write for Counted<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes).inspect(|&written| (self.count)(written as u64))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_drops_the_noise_of_binary_fractions() {
        let mut bytes = Vec::new();
        Rounding::for_size(10.0).push_point(&mut bytes, &Vec3::new(0.1 + 0.2, -1e-13, 1.234_567_890_126));
        assert_eq!(String::from_utf8(bytes).unwrap(), " 0.3 0.0 1.2345678901");
    }

    #[test]
    fn parts_are_written_in_order() {
        let mut bytes = Vec::new();
        write_parts(&mut bytes, 100, |index, part| part.push(index as u8)).unwrap();
        assert!(bytes.into_iter().eq(0..100));
    }
}
