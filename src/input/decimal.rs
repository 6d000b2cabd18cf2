//! The fast way through plain decimals: eight characters at a time, as one machine word, with no branch on a
//! number's width. Every result has the bits that the general parser would give.

/// A sign, a point, and four words.
const WINDOW: usize = 34;
const EACH: u64 = 0x0101_0101_0101_0101;
/// They fit 64 bits.
const MOST_DIGITS: usize = 19;

const POWERS: [u64; MOST_DIGITS + 1] = {
    let (mut all, mut k) = ([1; MOST_DIGITS + 1], 1);
    while k < all.len() {
        (all[k], k) = (10 * all[k - 1], k + 1);
    }
    all
};

/// For each power of ten, the first 64 bits of its reciprocal, and the power of two that they stand under.
const RECIPROCALS: [(u64, u32); MOST_DIGITS + 1] = {
    let (mut all, mut k) = ([(1 << 63, 63); MOST_DIGITS + 1], 1);
    while k < all.len() {
        let shift = 64 + POWERS[k].ilog2();
        (all[k], k) = ((((1u128 << shift) / POWERS[k] as u128) as u64, shift), k + 1);
    }
    all
};

/// The plain decimal number that `bytes` starts with, and its length.
pub fn leading(bytes: &[u8]) -> Option<(f64, usize)> {
    fast_float2::parse_partial::<f64, _>(bytes).ok().filter(|(value, _)| value.is_finite())
}

/// Reads numbers, each followed by `separator`, from the start of `bytes` for as long as they last. Returns the
/// bytes used. The separators are found first, so that no number waits for the one before it.
#[multiversion::multiversion(targets("x86_64+bmi1+bmi2+lzcnt+avx2"))]
pub fn read_run(bytes: &[u8], separator: u8, values: &mut Vec<f64>) -> usize {
    let mut start = 0;
    for (index, block) in bytes[..bytes.len().saturating_sub(WINDOW)].as_chunks::<64>().0.iter().enumerate() {
        let (mut flags, mut ends) = ([0; 64], 0);
        for k in 0..64 {
            flags[k] = u8::from(block[k] == separator);
        }
        for (k, eight) in flags.as_chunks().0.iter().enumerate() {
            ends |= u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56 << (8 * k);
        }
        if ends == 0 {
            break;
        }
        while ends != 0 {
            let end = 64 * index + ends.trailing_zeros() as usize;
            // No closure here: it would be compiled apart, without the processor's newer instructions.
            let Some(window) = bytes[start..].first_chunk() else { return start };
            let Some(value) = number(window, end - start) else { return start };
            values.push(value);
            (start, ends) = (end + 1, ends & (ends - 1));
        }
    }
    start
}

/// The eight characters from `at`, with each digit as its value; and the top bit of each that is no digit.
#[inline(always)]
fn word(window: &[u8; WINDOW], at: usize) -> (u64, u64) {
    let digits = window[at.min(WINDOW - 8)..].first_chunk().map_or(0, |&bytes| u64::from_le_bytes(bytes))
        ^ (0x30 * EACH);
    (digits, (((digits & (0x7F * EACH)) + 0x76 * EACH) | digits) & (0x80 * EACH))
}

#[inline(always)]
fn first_flagged(flags: u64) -> usize {
    flags.trailing_zeros() as usize / 8
}

/// The number that the first `count` digits of a word make.
#[inline(always)]
fn value_of(digits: u64, count: usize) -> u64 {
    let digits = digits.unbounded_shl(64 - 8 * count as u32);
    let pairs = digits.wrapping_mul(0x0A01) >> 8 & 0x00FF_00FF_00FF_00FF;
    let fours = pairs.wrapping_mul(0x0064_0001) >> 16 & 0x0000_FFFF_0000_FFFF;
    fours.wrapping_mul(0x2710_0000_0001) >> 32
}

/// The bits of a word's first `count` characters.
#[inline(always)]
fn first(count: usize) -> u64 {
    !u64::MAX.unbounded_shl(8 * count as u32)
}

/// The number in the first `length` characters.
#[inline(always)]
fn number(window: &[u8; WINDOW], length: usize) -> Option<f64> {
    let start = usize::from(window[0] == b'-');
    let ((digits, flags), length) = (word(window, start), length.wrapping_sub(start));
    let point = first_flagged(flags).min(length);
    let has_point = usize::from(point < length);
    if point == 0 || (has_point == 1 && window[start + point] != b'.') {
        return None;
    }
    let size = if length <= 8 {
        if flags & flags.wrapping_sub(1) & first(length) != 0 {
            return None;
        }
        let number = value_of((digits & first(point)) | (digits >> 8 & !first(point)), length - has_point);
        // Both are exact, so the quotient is correctly rounded.
        number as i64 as f64 / POWERS[(length - has_point - point) % 8] as i64 as f64
    } else {
        let whole = value_of(digits, point);
        let places = Some(length - point - 1)
            .filter(|places| places + if whole == 0 { 0 } else { point } <= MOST_DIGITS)?;
        long(window, whole, start + point + 1, places)?
    };
    Some(f64::from_bits(size.to_bits() | (start as u64) << 63))
}

/// For a number whose fraction starts `at`, after its `whole` part. It is multiplied by a reciprocal, as in
/// Lemire (2021), unless that leaves its rounding in doubt.
#[inline(always)]
fn long(window: &[u8; WINDOW], whole: u64, at: usize, places: usize) -> Option<f64> {
    /// Of the product's 63 or 64 bits, these are below the one that decides its rounding.
    const SPARE: u64 = 0x1FF;
    let (mut number, mut strays) = (whole, 0);
    for done in [0, 8, 16] {
        let ((digits, flags), count) = (word(window, at + done), places.saturating_sub(done).min(8));
        (number, strays) = (
            number.wrapping_mul(POWERS[count]).wrapping_add(value_of(digits, count)),
            strays | (flags & first(count)),
        );
        if places <= done + 8 {
            break;
        }
    }
    if strays != 0 {
        return None;
    }
    let ((reciprocal, shift), lead) = (RECIPROCALS[places], number.leading_zeros() % 64);
    let product = ((u128::from(number << lead) * u128::from(reciprocal)) >> 64) as u64;
    if (product.wrapping_add(1) & SPARE) < 2 {
        return (number < 1 << 53).then(|| number as f64 / POWERS[places] as f64);
    }
    // Halved, it converts as a signed number; its last bit keeps it off a tie.
    let scale = f64::from_bits(u64::from(1023 + 65 - shift - lead) << 52);
    Some((product >> 1 | 1) as i64 as f64 * scale)
}

#[cfg(test)]
mod tests {
    use super::read_run;
    use proptest::prelude::*;

    const DECIMAL: &str = "-?[0-9]{0,9}(\\.[0-9]{0,20}(50*)?)?(e[0-9])?";

    proptest! {
        #![proptest_config(crate::testing::seeded(20_000))]

        #[test]
        fn a_run_agrees_with_the_standard_library(usual in -1e6..1e6, places in 0..13usize, any in DECIMAL) {
            let (line, mut values) = (format!("{:.places$},{usual},{any},{}", usual % 1e3, "x".repeat(100)), Vec::new());
            let used = read_run(line.as_bytes(), b',', &mut values);
            let expected = line[..used].split_terminator(',').map(|text| text.parse::<f64>().unwrap().to_bits());
            prop_assert!(used > 0 && values.iter().map(|value| value.to_bits()).eq(expected));
        }
    }
}
