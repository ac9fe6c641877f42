//! `sourcescope completions` and `sourcescope manpages`, which are made from the flags' own help.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, Command};
use clap_complete::Shell;
use clap_mangen::Man;

use crate::status::{Status, Trouble};

/// It ends the first page of the manual.
const EPILOGUE: &str = "\
A file's chapter is given by a comment such as `// chapter=2`, or by the nearest sourcescope.toml.

The exit status is 0 if all went well, 1 if the program has errors or failed, and 2 if the command \
was wrong or a file could not be read or written.";

#[derive(Args)]
pub(crate) struct CompletionOptions {
    shell: Shell,
}

#[derive(Args)]
pub(crate) struct PageOptions {
    /// Where to write them, such as ~/.local/share/man/man1
    folder: PathBuf,
}

pub(crate) fn completions(
    options: &CompletionOptions,
    mut command: Command,
) -> Result<Status, Trouble> {
    // `generate` panics if it cannot write, so it is given a buffer and not a pipe.
    let mut script = Vec::new();
    clap_complete::generate(options.shell, &mut command, "sourcescope", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Status::Success)
}

pub(crate) fn manual_pages(options: &PageOptions, command: Command) -> Result<Status, Trouble> {
    let folder = &options.folder;
    fs::create_dir_all(folder).map_err(|error| Trouble::Write(folder.clone(), error.into()))?;
    let mut command = command.after_long_help(EPILOGUE).disable_help_subcommand(true);
    command.build();
    for subcommand in command.get_subcommands() {
        write_page(subcommand.clone(), folder)?;
    }
    write_page(command, folder)?;
    Ok(Status::Success)
}

fn write_page(command: Command, folder: &Path) -> Result<(), Trouble> {
    let page = Man::new(command);
    let path = folder.join(page.get_filename());
    files::create(&path, |out| page.render(out)).map_err(|error| Trouble::Write(path, error.into()))
}
