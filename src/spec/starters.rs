//! Specs for the common jobs, which run as they stand and need no data file.

macro_rules! starters {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("starters/", $name, ".yaml")))),*]
    };
}

/// Each with its name.
pub const STARTERS: [(&str, &str); 7] =
    starters!("sail", "bell-tent", "marquee", "tank-survey", "scan", "wing", "terrain");
