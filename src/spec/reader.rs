//! What reading one shape needs throughout: its units, its folder, and a log of the files read.

use super::choice::choice;
use super::file::FileSource;
use super::node::Node;
use crate::error::Result;
use crate::geometry::{Vec2, Vec3};
use crate::input::{Reading, length, number};
use crate::limits;
use crate::units::Units;
use std::path::{Path, PathBuf};

pub struct Reader<'a> {
    pub folder: &'a Path,
    /// Of bare numbers in the spec.
    pub written: Units,
    /// Of every length that leaves here.
    pub target: Units,
    pub files: Vec<FileRead>,
    pub warnings: Vec<String>,
}

#[derive(Debug, Clone)]
pub struct FileRead {
    /// As the spec gives it.
    pub name: String,
    pub path: PathBuf,
    pub reading: Reading,
}

choice!(Units: "mm" => Units::Millimetres, "cm" => Units::Centimetres, "m" => Units::Metres, "in" => Units::Inches, "ft" => Units::Feet, "yd" => Units::Yards, "km" => Units::Kilometres, "ftUS" => Units::SurveyFeet);

impl Reader<'_> {
    pub fn length(&self, node: &Node) -> Result<f64> {
        self.length_in(node, self.written)
    }

    /// A length whose bare number would be in `bare`.
    pub fn length_in(&self, node: &Node, bare: Units) -> Result<f64> {
        let text = node.scalar().unwrap_or_default().trim();
        let typed = (!text.ends_with(|c: char| c.is_ascii_digit())
            || text.contains(['/', '\'', ' '])
            || text.matches('-').count() > 1)
            .then(|| length::typed(text, &number::plain));
        if let Some((value, unit)) = typed.flatten().filter(|own| own.0.abs() <= limits::LARGEST_NUMBER) {
            return Ok(value * unit.unwrap_or(bare.into()).factor_to(self.target));
        }
        let (value, unit) = node.number_and_unit()?;
        let units = if unit.is_empty() { Ok(bare) } else { unit.parse::<Units>() };
        Ok(value * units.map_err(|error| error.at(&node.place))?.factor_to(self.target))
    }

    /// A length above zero.
    pub fn size(&self, node: &Node) -> Result<f64> {
        node.above_zero(self.length(node)?)
    }

    pub fn plan_point(&self, node: &Node) -> Result<Vec2> {
        let [x, y] = node.tuple("[x, y]")?;
        Ok(Vec2::new(self.length(x)?, self.length(y)?))
    }

    pub fn point(&self, node: &Node) -> Result<Vec3> {
        let [x, y, z] = node.tuple("[x, y, z]")?;
        Ok(Vec3::new(self.length(x)?, self.length(y)?, self.length(z)?))
    }

    pub fn path(&self, node: &Node) -> Result<PathBuf> {
        let (text, literal) = (node.text()?, self.folder.join(node.text()?));
        // A spec written on Windows should build elsewhere.
        Ok(if text.contains('\\') && !literal.exists() {
            self.folder.join(text.replace('\\', "/"))
        } else {
            literal
        })
    }

    /// Every file comes through here, and so does all that was left out of it.
    pub fn log(&mut self, source: &FileSource, reading: Reading) {
        self.warnings.extend(
            reading.all_warnings(&source.ignored).map(|warning| format!("{}: {warning}", source.name)),
        );
        self.files.push(FileRead { name: source.name.clone(), path: source.path.clone(), reading });
    }
}
