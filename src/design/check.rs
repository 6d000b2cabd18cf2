//! The checks that a spec's reader makes of each number, for numbers that came with no spec.

use crate::error::{Error, Result};
use crate::limits;
use std::ops::RangeInclusive;

pub fn numbers(what: &str, values: &[f64]) -> Result<()> {
    match values.iter().find(|value| !(0.0..=limits::LARGEST_NUMBER).contains(&value.abs())) {
        Some(value) => Err(Error::spec(
            format!("{what} is {value:e}"),
            format!("give a finite number, up to {:e}", limits::LARGEST_NUMBER),
        )),
        None => Ok(()),
    }
}

pub fn within(what: &str, value: f64, range: RangeInclusive<f64>) -> Result<()> {
    if range.contains(&value) {
        return Ok(());
    }
    Err(Error::spec(
        format!("{what} is {value}"),
        format!("give a number from {} to {}", range.start(), range.end()),
    ))
}

pub fn size(what: &str, value: f64) -> Result<()> {
    numbers(what, &[value])?;
    if value >= limits::SMALLEST_SIZE {
        Ok(())
    } else {
        Err(Error::spec(format!("{what} is {value}"), "give a number above zero"))
    }
}

pub fn not_negative(what: &str, value: f64) -> Result<()> {
    numbers(what, &[value])?;
    if value >= 0.0 { Ok(()) } else { Err(Error::spec(format!("{what} is {value}"), "give zero or more")) }
}

pub fn index(thing: &str, index: usize, count: usize) -> Result<()> {
    if index < count {
        return Ok(());
    }
    Err(Error::spec(
        format!("no {thing} has the index {index}"),
        format!("give an index below {count}; they count from 0"),
    ))
}
