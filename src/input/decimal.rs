//! The fast way through plain decimals.

/// The plain decimal number that `bytes` starts with, and its length.
#[inline]
pub fn leading(bytes: &[u8]) -> Option<(f64, usize)> {
    fast_float2::parse_partial::<f64, _>(bytes).ok().filter(|(value, _)| value.is_finite())
}

const EACH: u64 = 0x0101_0101_0101_0101;

/// Where the digits and the point stand in a decimal of up to eight characters and a sign. Neighbours in a
/// grid mostly share that, and then each can be checked and read as one machine word. A whole number over
/// a power of ten is correctly rounded, so the bits are those of the general parser.
pub struct Stencil {
    negative: bool,
    /// With the sign.
    length: usize,
    /// A zero at each digit, and the point.
    zeros: u64,
    /// What carries into a byte's top bit if it is not what it should be.
    limits: u64,
    /// The top bits that count.
    checked: u64,
    /// The bytes ahead of the point.
    whole: u64,
    shift: usize,
    power: f64,
}

impl Stencil {
    /// Of a number that the general parser has read.
    pub fn of(number: &[u8]) -> Option<Self> {
        const POWERS: [f64; 8] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7];
        let text = number.strip_prefix(b"-").unwrap_or(number);
        let point = text.iter().position(|byte| !byte.is_ascii_digit()).unwrap_or(text.len());
        let fraction = if point < text.len() { text[point..].strip_prefix(b".")? } else { &[] };
        if !(1..=8).contains(&text.len()) || point == 0 || !fraction.iter().all(u8::is_ascii_digit) {
            return None;
        }
        let first = |count: usize| u64::MAX >> (64 - 8 * count);
        let at_point = if point < text.len() { 1 << (8 * point) } else { 0 };
        Some(Self {
            negative: text.len() < number.len(),
            length: number.len(),
            zeros: 0x30 * EACH - 2 * at_point,
            limits: 0x76 * EACH + 9 * at_point,
            checked: (0x80 * EACH) & first(text.len()),
            whole: first(point),
            shift: 8 * (8 - point - fraction.len()),
            power: POWERS[fraction.len()],
        })
    }

    /// Reads numbers of this form, each followed by `separator`, from the start of `bytes` for as long as
    /// they last. Returns the bytes used.
    pub fn read_run(&self, bytes: &[u8], separator: u8, values: &mut Vec<f64>) -> usize {
        let (mut at, power) = (0, if self.negative { -self.power } else { self.power });
        while let Some(window) = bytes.get(at..).and_then(<[u8]>::first_chunk::<10>) {
            let Some(&word) = window[usize::from(self.negative)..].first_chunk() else { break };
            let digits = u64::from_le_bytes(word) ^ self.zeros;
            let strays = (((digits & (0x7F * EACH)) + self.limits) | digits) & self.checked;
            if strays != 0 || window[self.length] != separator || (self.negative && window[0] != b'-') {
                break;
            }
            let digits = ((digits & self.whole) | ((digits >> 8) & !self.whole)) << self.shift;
            let pairs = digits.wrapping_mul(10).wrapping_add(digits >> 8) & 0x00FF_00FF_00FF_00FF;
            let fours = pairs.wrapping_mul(100).wrapping_add(pairs >> 16) & 0x0000_FFFF_0000_FFFF;
            values.push(f64::from(fours.wrapping_mul(10_000).wrapping_add(fours >> 32) as u32) / power);
            at += self.length + 1;
        }
        at
    }
}

#[cfg(test)]
mod tests {
    use super::Stencil;
    use proptest::prelude::*;

    const DECIMAL: &str = "-?[0-9]{1,5}(\\.[0-9]{0,4})?(e[0-9])?";

    proptest! {
        #![proptest_config(crate::testing::seeded(20_000))]

        #[test]
        fn a_run_agrees_with_the_standard_library(first in DECIMAL, second in DECIMAL) {
            let (line, mut values) = (format!("{first},{second},not a number"), Vec::new());
            if let Some(stencil) = Stencil::of(first.as_bytes()) {
                let used = stencil.read_run(line.as_bytes(), b',', &mut values);
                let expected: Vec<u64> = line[..used].split_terminator(',').map(|text| text.parse::<f64>().unwrap().to_bits()).collect();
                prop_assert!(used > 0 && values.iter().map(|value| value.to_bits()).eq(expected));
            }
        }
    }
}
