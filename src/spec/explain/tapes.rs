//! Faults and doubts of an installer's tapes, each with what to measure.

use crate::error::Error;
use crate::membrane::tapes::{Doubt, Rival, Survey, Suspect, Tape, TapeError};
use crate::membrane::{pair_name, post_name};
use crate::units::{Units, decimals};

pub struct Words<'a> {
    pub names: &'a [String],
    pub tapes: &'a [Tape],
    /// Of the lengths, and those in which they were written.
    pub units: Units,
    pub shown: Units,
}

/// The one tape that an error is about.
pub fn blamed(error: &TapeError) -> Option<usize> {
    if let TapeError::TooSteep(index) = error { Some(*index) } else { None }
}

impl Words<'_> {
    fn pair(&self, posts: [usize; 2]) -> String {
        pair_name(self.names, posts)
    }

    /// To about a millimetre.
    fn length(&self, length: f64) -> String {
        let places = (-self.shown.of_mm(1.0).log10()).ceil().max(0.0) as usize;
        format!("{} {}", decimals(length * self.units.factor_to(self.shown), places), self.shown)
    }

    pub fn error(&self, error: TapeError) -> Error {
        match error {
            TapeError::TooSteep(index) => Error::spec(
                format!(
                    "tape {} is no longer than its posts differ in height",
                    self.pair(self.tapes[index].posts)
                ),
                "check it, the `heights` and their units; a tape runs straight between the two fixings",
            ),
            TapeError::TooFew(missing) => Error::spec(
                format!("too few tapes to fix the posts: it takes {} more", missing.len()),
                format!(
                    "measure {}, and add {} to `diagonals`; one more again would check them",
                    missing.iter().map(|own| self.pair(*own)).collect::<Vec<_>>().join(" and "),
                    if missing.len() > 1 { "them" } else { "it" }
                ),
            ),
            TapeError::NoPlan(Some([a, b, c])) => Error::geometry(
                format!(
                    "the tapes make no plan: once levelled, {} and {} together are no longer than {}",
                    self.pair([a, b]),
                    self.pair([b, c]),
                    self.pair([a, c])
                ),
                "measure those three again, and the heights of their posts",
            ),
            TapeError::NoPlan(None) => Error::geometry(
                "the tapes make no plan whose sides do not cross",
                "check that `sides` are in order round the edge, and that each diagonal has its own two posts",
            ),
        }
    }

    pub fn warnings(&self, survey: &Survey) -> Vec<String> {
        survey.doubts.iter().map(|doubt| self.warning(doubt, survey)).collect()
    }

    fn warning(&self, doubt: &Doubt, survey: &Survey) -> String {
        match doubt {
            Doubt::Disagree(suspects) => {
                let by = self.units.show_fine(survey.misclosure());
                format!(
                    "the tapes disagree, with a misclosure of {by}, so the posts are not true: {}",
                    self.suspects(suspects)
                )
            }
            Doubt::Weak { post, by, measure } => format!(
                "the tapes fix post {} only weakly: reading them to the millimetre can move it by {}; {}",
                post_name(self.names, *post),
                self.units.show_fine(*by),
                measure.map_or(
                    "the plan is too slender for tapes alone, so check it another way".into(),
                    |own| { format!("measure {} too", self.pair(own)) }
                )
            ),
            Doubt::Ambiguous(Rival { measure, lengths }) => format!(
                "the tapes fit more than one plan: {} is {} in the one taken, and {} in another; measure it, and add it to `diagonals`",
                self.pair(*measure),
                self.length(lengths[0]),
                self.length(lengths[1])
            ),
        }
    }

    fn suspects(&self, suspects: &[Suspect]) -> String {
        let named = |suspect: &Suspect| match *suspect {
            Suspect::Tape { index, likely } => {
                (format!("tape {}", self.pair(self.tapes[index].posts)), self.length(likely))
            }
            Suspect::Height { post, likely } => {
                (format!("the height of post {}", post_name(self.names, post)), self.length(likely))
            }
        };
        match &suspects.iter().map(named).collect::<Vec<_>>()[..] {
            [] => "no one reading explains it; measure again, and check the order of the posts".into(),
            [(name, likely)] => {
                format!("the suspect is {name}, which the others make {likely}; measure it again")
            }
            all => {
                let each: Vec<String> =
                    all.iter().map(|(name, likely)| format!("{name} ({likely})")).collect();
                format!(
                    "any one of these could be wrong, and the others make it: {}; measure them again, and the heights",
                    each.join(", ")
                )
            }
        }
    }
}
