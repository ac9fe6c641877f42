//! Where a command's result goes: standard output, or a file that its user names.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use analysis::{Program, has_program_extension, is_settings_path};
use files::canonical;

use crate::status::Trouble;
use crate::streams::Watched;

pub(crate) enum Destination {
    StandardOutput,
    File(PathBuf),
}

impl Destination {
    /// What `-o` stands for. It is refused at once, and not after a long run, if that would cost
    /// somebody a program.
    pub(crate) fn named(output: Option<&Path>, program: &Program) -> Result<Destination, Trouble> {
        let Some(path) = output.filter(|path| path.as_os_str() != "-") else {
            return Ok(Destination::StandardOutput);
        };
        // A file that is named on the command line is a program whatever its ending.
        let target = canonical(path);
        let mut own_files = program.files().iter().map(|&file| canonical(&program[file].path));
        if target.is_file() && own_files.any(|file| file == target) {
            return Err(Trouble::Refused("The result would overwrite the program.".to_owned()));
        }
        spare_source_file(path)?;
        Ok(Destination::File(path.to_owned()))
    }

    /// Whether the result may have colours, since a terminal shows it.
    pub(crate) fn takes_colours(&self) -> bool {
        matches!(self, Destination::StandardOutput)
            && anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
    }

    pub(crate) fn write<T>(
        &self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<T>,
    ) -> Result<T, Trouble> {
        match self {
            Destination::StandardOutput => {
                Ok(buffered(anstream::AutoStream::always(io::stdout()), write)?)
            }
            Destination::File(path) => write_file(path, write),
        }
    }
}

/// Writes all of a result or nothing, and never over a Source file.
pub(crate) fn write_file<T>(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<T>,
) -> Result<T, Trouble> {
    spare_source_file(path)?;
    let mut result = None;
    let written = files::overwrite(path, |file| {
        result = Some(buffered(file, write)?);
        Ok(())
    });
    written.map_err(|error| Trouble::Write(path.to_owned(), error))?;
    Ok(result.expect("the file has been filled"))
}

/// A file too may be a pipe that nobody reads, so the writes to any destination are watched.
fn buffered<T>(
    destination: impl Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<T>,
) -> io::Result<T> {
    let mut buffer = BufWriter::new(Watched(destination));
    let result = write(&mut buffer)?;
    buffer.flush()?;
    Ok(result)
}

/// A shell makes `-o q1.js q2.js` of `-o *.js`. Students save programs as `.js` with nothing to mark
/// them as Source, so every such file is spared.
fn spare_source_file(path: &Path) -> Result<(), Trouble> {
    let is_source = |path: &Path| has_program_extension(path) || is_settings_path(path);
    if path.is_file() && (is_source(path) || is_source(&canonical(path))) {
        return Err(Trouble::Refused(format!(
            "The result would overwrite {}, which is a Source file. Give the result another name.",
            path.display()
        )));
    }
    Ok(())
}
