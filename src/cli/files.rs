//! Writing files without losing any: an input is never replaced, and an existing output only by a
//! complete new one.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::{Error, Result, text};

/// The files that a job has a use for, each by its real path.
pub(super) struct Files {
    inputs: Vec<PathBuf>,
    outputs: Vec<PathBuf>,
}

impl Files {
    pub(super) fn reading<'a>(inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<Self> {
        let inputs: Vec<_> = inputs.into_iter().cloned().collect();
        if inputs.iter().filter(|path| *path == "-").count() > 1 {
            return Err(Error::input("only one input can come from stdin"));
        }
        Ok(Self { inputs, outputs: Vec::new() })
    }

    /// Fails if writing `path` is sure to fail or to destroy something, so that no long job ends so.
    pub(super) fn claim(&mut self, path: &Path) -> Result<()> {
        if path == "-" {
            return Err(Error::input("this output cannot go to stdout").help("name a file"));
        }
        if is_stream(path) {
            return Ok(());
        }
        let real = destination(path).map_err(|error| unwritable(path, &error))?;
        let is_real = |input: &PathBuf| {
            let input = if input == "-" { Path::new("/dev/stdin") } else { input };
            input.canonicalize().is_ok_and(|input| input == real)
        };
        let clash = if self.inputs.iter().any(is_real) {
            "it is an input"
        } else if self.outputs.contains(&real) {
            "it is another output too"
        } else {
            self.outputs.push(real);
            return Ok(());
        };
        Err(unwritable(path, &io::Error::other(clash)).help("choose another name"))
    }
}

/// Writes every file beside its destination, and only then moves them into place.
pub(super) fn write_all(files: &[(PathBuf, String)]) -> Result<()> {
    let mut staged = Vec::new();
    for (path, content) in files {
        let stage = stage(path, content).map_err(|error| unwritable(path, &error))?;
        staged.extend(stage.map(|stage| (path, stage)));
    }
    for (path, (file, real)) in staged {
        file.persist(real).map_err(|failure| unwritable(path, &failure.error))?;
    }
    Ok(())
}

/// The complete temporary file and its destination; nothing for a stream, which is written at once.
fn stage(path: &Path, content: &str) -> io::Result<Option<(NamedTempFile, PathBuf)>> {
    if is_stream(path) {
        return File::options()
            .append(true)
            .open(path)?
            .write_all(content.as_bytes())
            .map(|()| None);
    }
    let real = destination(path)?;
    let folder = real.parent().unwrap_or(&real);
    // Unlike a default temporary file, this one has the permissions of any new file.
    let mut file =
        tempfile::Builder::new().prefix(".mitppl").make_in(folder, |at| File::create_new(at))?;
    if let Ok(existing) = real.metadata() {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.write_all(content.as_bytes())?;
    Ok(Some((file, real)))
}

/// A device or a pipe, which cannot be replaced, or a name for one of this process's descriptors.
pub(super) fn is_stream(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|stream| path.starts_with(stream))
        || path.metadata().is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
}

/// The file that writing to `path` would change, with links followed.
fn destination(path: &Path) -> io::Result<PathBuf> {
    match fs::metadata(path) {
        Ok(metadata) if metadata.is_dir() => Err(io::Error::other("it is a directory")),
        Ok(metadata) if metadata.permissions().readonly() => {
            Err(io::Error::other("it is read-only"))
        }
        Ok(_) => path.canonicalize(),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            let path = std::path::absolute(path)?;
            let (folder, name) = path.parent().zip(path.file_name()).ok_or(error)?;
            match fs::read_link(&path) {
                Ok(target) => destination(&folder.join(target)),
                Err(_) => Ok(folder.canonicalize()?.join(name)),
            }
        }
        Err(error) => Err(error),
    }
}

fn unwritable(path: &Path, error: &io::Error) -> Error {
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "its directory does not exist".to_owned(),
        _ => error.to_string(),
    };
    Error::input(format!("cannot write {}: {cause}", text::name(path)))
}
