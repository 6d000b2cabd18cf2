//! How an installer's tapes fit the posts that they gave.

use super::value::{Record, Value, fine, length, list};
use crate::membrane::pair_name;
use crate::membrane::tapes::{Rival, Survey};

pub fn record(survey: &Survey, names: &[String]) -> Record {
    let tapes = survey.tapes.iter().zip(&survey.residuals).zip(&survey.are_checked).map(
        |((tape, residual), is_checked)| {
            Record::default()
                .with("name", pair_name(names, tape.posts).as_str())
                .with("anchors", list(tape.posts.map(|post| post + 1)))
                .with("length", length(tape.length))
                .with("residual", fine(*residual))
                .with("checked", Value::Flag(*is_checked))
        },
    );
    let mut record = Record::default()
        .with("misclosure", fine(survey.misclosure()))
        .with("spare", survey.spare())
        .with("play", fine(survey.play));
    let note =
        "a slip in a tape that is not checked would not show; another diagonal from its posts would check it";
    record.add_some("note", survey.are_checked.contains(&false).then_some(note));
    record.add_some("other_plan", survey.passed_over.map(|own| rival(own, names)));
    record.with("residuals", list(tapes))
}

fn rival(Rival { measure, lengths }: Rival, names: &[String]) -> Record {
    Record::default()
        .with("note", "a plan with a post folded inward fits too; this diagonal tells them apart")
        .with("diagonal", pair_name(names, measure).as_str())
        .with("as_taken", length(lengths[0]))
        .with("if_folded", length(lengths[1]))
}
