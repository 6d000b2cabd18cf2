//! The spec that a data file implies, when it is given with no spec of its own.

use super::node::{Content, Node};
use crate::error::{Place, Result};
use crate::input::{self, raster};
use std::path::Path;

/// `None` if the file should be a spec itself.
pub fn document(path: &Path) -> Result<Option<Node>> {
    let (kind, key) = match input::extension(path).as_str() {
        "obj" | "stl" => ("mesh", "file"),
        "dxf" => ("contour", "points"),
        "asc" | "grd" | "tif" | "tiff" | "xyz" => ("grid", "heights"),
        "csv" | "tsv" | "txt" | "dat" | "xlsx" | "xlsm" | "ods" if raster::looks_like_one(path)? => {
            ("grid", "heights")
        }
        "csv" | "tsv" | "txt" | "dat" | "xlsx" | "xlsm" | "ods" => ("contour", "points"),
        _ => return Ok(None),
    };
    let node = |content| Node { content, place: Place::file(path) };
    let word = |text: &str| node(Content::Scalar(text.into()));
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    Ok(Some(node(Content::Map([(word("kind"), word(kind)), (word(key), word(&name))].into()))))
}
