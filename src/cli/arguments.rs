//! The command line.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use shellform::{DxfVersion, ExportOptions, Spec, Units};
use std::path::PathBuf;

/// Contours, shells, patches and height grids, from YAML specs to CAD files and area reports.
#[derive(Parser)]
#[command(
    name = "shellform",
    version,
    after_help = "Start with: shellform new revolved > tent.yaml && shellform build tent.yaml"
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Use this many threads [default: all]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Print nothing but errors, warnings and --json
    #[arg(long, short, global = true)]
    pub quiet: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Build the geometry, write its files and print the report
    Build(Job),
    /// Print the report and write nothing
    Report(Input),
    /// Print a commented spec that builds as it stands
    New {
        /// The kind of shape
        #[arg(value_parser = PossibleValuesParser::new(Spec::kinds()))]
        kind: String,
    },
}

#[derive(Args)]
pub struct Input {
    /// A YAML spec
    #[arg(value_name = "INPUT")]
    pub path: PathBuf,
    /// Print the report as JSON
    #[arg(long)]
    pub json: bool,
    /// Convert files and report
    #[arg(long, value_name = "U", value_parser = PossibleValuesParser::new(["mm", "cm", "m", "in", "ft"]).try_map(|name| name.parse::<Units>()))]
    pub units: Option<Units>,
    /// Override a key of the spec, such as tolerance=1mm
    #[arg(long, value_name = "KEY=VALUE", value_parser = assignment)]
    pub set: Vec<String>,
    /// Fail on any warning, and write nothing
    #[arg(long)]
    pub strict: bool,
}

fn assignment(text: &str) -> Result<String, &'static str> {
    if text.contains('=') { Ok(text.into()) } else { Err("write KEY=VALUE, such as tolerance=1mm") }
}

#[derive(Args)]
pub struct Job {
    #[command(flatten)]
    pub input: Input,
    /// Write this file, in the format of its extension; may be repeated
    #[arg(long, short, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    /// Where the usual files go when there is no -o
    #[arg(long, value_name = "DIR", default_value = "out")]
    pub out_dir: PathBuf,
    /// Write STL as text
    #[arg(long)]
    ascii: bool,
    /// Write contours to DXF as exact splines
    #[arg(long)]
    splines: bool,
    /// The version of DXF
    #[arg(long, value_name = "VERSION", default_value = "r2000", ignore_case = true, value_parser = ["r2000", "r12"])]
    dxf_version: String,
}

impl Job {
    pub fn options(&self) -> ExportOptions {
        let mut options = ExportOptions::default();
        options.ascii = self.ascii;
        options.splines = self.splines;
        options.dxf_version =
            if self.dxf_version.eq_ignore_ascii_case("r12") { DxfVersion::R12 } else { DxfVersion::R2000 };
        options
    }
}
