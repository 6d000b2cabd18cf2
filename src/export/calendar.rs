//! The date, for the one format that demands it.

use std::time::{SystemTime, UNIX_EPOCH};

/// Year, month, day, hour and minute in UTC: of `SOURCE_DATE_EPOCH` if that is set, else of now.
pub fn now() -> [u64; 5] {
    let fixed = std::env::var("SOURCE_DATE_EPOCH").ok().and_then(|text| text.trim().parse::<u32>().ok());
    let seconds = fixed.map_or_else(
        || SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_secs()),
        u64::from,
    );
    let (mut year, mut month, mut day) = (1970u64, 1, seconds / 86_400);
    loop {
        let leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
        let length = [31, 28 + u64::from(leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month as usize - 1];
        if day < length {
            return [year, month, day + 1, seconds / 3600 % 24, seconds / 60 % 60];
        }
        (year, month, day) = (year + month / 12, month % 12 + 1, day - length);
    }
}
