//! Where a command's result goes: standard output, or the file that `-o` names.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use analysis::Program;
use clap::Args;

use crate::status::Trouble;
use crate::streams::Watched;

#[derive(Args)]
pub(crate) struct OutputFlag {
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

impl OutputFlag {
    pub(crate) fn has_extension(&self, wanted: &str) -> bool {
        let extension = self.output.as_deref().and_then(Path::extension);
        extension.is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
    }

    /// Whether the result may have colours, since a terminal shows it.
    pub(crate) fn takes_colours(&self) -> bool {
        self.output.is_none()
            && anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
    }

    /// A slip of the keyboard must not cost a student their program.
    pub(crate) fn spare(&self, program: &Program) -> Result<(), Trouble> {
        let Some(Ok(output)) = self.output.as_deref().map(Path::canonicalize) else {
            return Ok(());
        };
        let programs = program.files().iter().map(|&file| &program[file].path);
        let mut paths =
            programs.chain(program.settings().into_iter().map(|settings| &settings.path));
        if paths.any(|path| path.canonicalize().is_ok_and(|path| path == output)) {
            return Err(Trouble::Refused("The result would overwrite the program.".to_owned()));
        }
        Ok(())
    }

    pub(crate) fn write<T>(
        &self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<T>,
    ) -> Result<T, Trouble> {
        let write_to = |destination: &mut dyn Write| {
            let mut buffer = BufWriter::new(destination);
            let result = write(&mut buffer)?;
            buffer.flush().map(|()| result)
        };
        match &self.output {
            None => Ok(write_to(&mut Watched(anstream::AutoStream::always(io::stdout())))?),
            Some(path) => File::create(path)
                .and_then(|mut file| write_to(&mut file))
                .map_err(|error| Trouble::Write(path.clone(), error.into())),
        }
    }
}
