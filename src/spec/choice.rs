//! Values that a spec picks by a word.

/// A type whose values each have a word, read by [`Node::choice`](super::node::Node::choice).
pub trait Choice: Clone + 'static {
    const WORDS: &'static [&'static str];
    /// In the same order.
    const VALUES: &'static [Self];
}

/// Pairs each word with its value, so that the two lists cannot fall out of step.
macro_rules! choice {
    ($type:ty: $($word:literal => $value:expr),+ $(,)?) => {
        impl $crate::spec::choice::Choice for $type {
            const WORDS: &'static [&'static str] = &[$($word),+];
            const VALUES: &'static [Self] = &[$($value),+];
        }
    };
}

pub(super) use choice;
