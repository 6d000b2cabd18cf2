//! Writing several files so that a failure leaves every earlier one whole.

use crate::error::{Error, Place, Result};
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

pub fn write_all(
    paths: &[&Path],
    inputs: &[PathBuf],
    write: impl Fn(&Path, &mut dyn Write) -> Result<()>,
) -> Result<()> {
    let about = |path: &Path, error: Error| {
        error.within(&format!("cannot write {}", path.display())).at(&Place::file(path))
    };
    let inputs: Vec<PathBuf> = inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
    let mut targets: Vec<(&Path, PathBuf)> = Vec::new();
    for &path in paths {
        let target = resolve(path, &inputs).map_err(|error| about(path, error))?;
        if targets.iter().all(|earlier| earlier.1 != target) {
            targets.push((path, target));
        }
    }
    let stage = |(path, target): &(&Path, PathBuf)| {
        stage(target, |out| write(path, out)).map_err(|error| about(path, error))
    };
    let staged = targets.iter().map(stage).collect::<Result<Vec<_>>>()?;
    for (file, (path, target)) in staged.into_iter().zip(&targets) {
        file.map(|file| file.persist(target)).transpose().map_err(|error| about(path, error.error.into()))?;
    }
    Ok(())
}

/// Where `path` really leads, with its folder made.
fn resolve(path: &Path, inputs: &[PathBuf]) -> Result<PathBuf> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let Ok(target) = path.canonicalize() else {
        return Ok(folder.canonicalize()?.join(path.file_name().unwrap_or_default()));
    };
    if inputs.contains(&target) {
        return Err(Error::io("it is an input of this run", "give the output another name"));
    }
    if target.is_dir() {
        return Err(Error::io("it is a folder", "give the output another name"));
    }
    if target.metadata()?.permissions().readonly() {
        return Err(Error::io("it is read-only", "make it writable, or give the output another name"));
    }
    Ok(target)
}

/// The whole file beside its target; or nothing, after writing straight to a device or pipe.
fn stage(target: &Path, write: impl Fn(&mut dyn Write) -> Result<()>) -> Result<Option<NamedTempFile>> {
    let fill = |file: &File| {
        let mut out = BufWriter::with_capacity(1 << 16, file);
        write(&mut out)?;
        Ok::<_, Error>(out.flush()?)
    };
    let existing = target.metadata().ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return fill(&File::options().write(true).open(target)?).map(|()| None);
    }
    let create = |path: &Path| -> io::Result<File> { File::create_new(path) };
    let file = tempfile::Builder::new()
        .prefix(".shellform-")
        .suffix(".part")
        .make_in(target.parent().unwrap_or(target), create)?;
    fill(file.as_file())?;
    if let Some(metadata) = existing {
        file.as_file().set_permissions(metadata.permissions())?;
    }
    Ok(Some(file))
}
