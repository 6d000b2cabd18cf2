//! The manual page, made from the same text as `--help`.

use crate::arguments::Arguments;
use clap::CommandFactory;
use clap_mangen::Man;
use std::io::{self, Write};

/// One page, with a section for each command.
pub fn page() -> io::Result<Vec<u8>> {
    let (mut page, program) = (Vec::new(), Arguments::command());
    let whole = Man::new(program.clone());
    for render in [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_options_section,
    ] {
        render(&whole, &mut page)?;
    }
    for command in program.get_subcommands() {
        let mut options = Vec::new();
        Man::new(command.clone()).render_options_section(&mut options)?;
        writeln!(
            page,
            ".SH \"SHELLFORM {}\"\n{}.",
            command.get_name().to_uppercase(),
            command.get_about().unwrap_or_default()
        )?;
        page.extend(
            String::from_utf8_lossy(&options).split_once(".SH OPTIONS\n").map_or("", |parts| parts.1).bytes(),
        );
    }
    writeln!(page, ".SH \"EXIT STATUS\"\n0: done. 1: bad input, or a failed write. 2: wrong usage.")?;
    Ok(page)
}
