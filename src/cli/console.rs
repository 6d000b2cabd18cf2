//! Standard output and standard error.

use shellform::{Error, Result};
use std::io::{self, IsTerminal, Write};

/// Writes to standard output. A reader that has gone away, as `head` does, is no failure.
pub fn print(bytes: &[u8]) -> Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

fn say(label: &str, colour: u8, text: &str) {
    let coloured = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let label = if coloured { format!("\x1b[1;{colour}m{label}\x1b[0m") } else { label.into() };
    // With standard error gone there is nowhere left to report to.
    _ = writeln!(io::stderr(), "{label} {text}");
}

fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

pub fn error(error: &Error) {
    say("error:", 31, &error.to_string());
}

pub fn warning(text: &str) {
    say("warning:", 33, &one_line(text));
}

pub fn status(verb: &str, text: &str) {
    say(verb, 32, &one_line(text));
}
