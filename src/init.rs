//! `sourcescope init`

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use analysis::{
    Cache, FileId, Preferences, Program, Proposal, SETTINGS_FILE, Settings, SourceText, propose,
    relative_path,
};
use clap::Args;
use files::{Depth, Disk};

use crate::report::{count, printable};
use crate::status::{Status, Trouble};

#[derive(Args)]
pub(crate) struct Options {
    /// The folder whose `.js` files are Source
    #[arg(default_value = ".")]
    folder: PathBuf,
}

pub(crate) fn main(options: &Options) -> Result<Status, Trouble> {
    let folder = &options.folder;
    if !folder.is_dir() {
        return Err(Trouble::Refused(format!("There is no folder {}.", folder.display())));
    }
    let path = analysis::without_dots(&folder.join(SETTINGS_FILE));
    if path.symlink_metadata().is_ok() {
        let why = format!("{} exists already, and is left as it is.", path.display());
        return Err(Trouble::Refused(why));
    }
    let settings_above = Settings::nearest(&path, &Disk);

    let paths = programs_in(folder, settings_above.as_deref());
    let mut programs: Vec<(String, SourceText)> = Vec::new();
    for path in &paths {
        // A file that cannot be read says nothing about the settings. It is counted as failing.
        if let Ok(decoded) = files::read(path) {
            programs.push((relative_path(folder, path), decoded.source));
        }
    }
    let proposal = propose(&programs);
    let write = || File::create_new(&path)?.write_all(proposal.to_toml().as_bytes());
    write().map_err(|error| Trouble::Write(path.clone(), error.into()))?;

    let mut lines = vec![format!("Wrote {}. The `.js` files here are now Source.", path.display())];
    lines.extend(choices(&proposal).iter().map(|choice| format!("  {choice}")));
    if let Some(above) = &settings_above {
        lines.push(format!("In this folder it takes the place of {}.", above.display()));
    }
    lines.push(outcome(folder, &programs_in(folder, Some(&path))));
    writeln!(io::stdout(), "{}", printable(&lines.join("\n")))?;
    Ok(Status::Success)
}

/// The programs in a folder, without those that have other settings further down.
fn programs_in(folder: &Path, settings: Option<&Path>) -> Vec<PathBuf> {
    let contents = files::walk(folder, Depth::AllBelow, &Disk);
    let mut paths = [contents.source, contents.javascript].concat();
    paths.retain(|path| Settings::nearest(path, &Disk).as_deref() == settings);
    paths.sort();
    paths
}

fn choices(proposal: &Proposal) -> Vec<String> {
    let mut choices = Vec::new();
    for setting in proposal.settings() {
        choices.push(format!("{}: {}", setting.line, setting.reason));
    }
    if choices.is_empty() {
        choices.push("They need no other settings.".to_owned());
    }
    choices
}

fn outcome(folder: &Path, paths: &[PathBuf]) -> String {
    if paths.is_empty() {
        return "There are no programs here yet.".to_owned();
    }
    let cache = Cache::default();
    // The program before is held so that the cache still has the prelude.
    let mut held: Option<Program> = None;
    let mut passing = 0;
    for path in paths {
        let Ok(decoded) = files::read(path) else { continue };
        let program = Program::load(path, decoded.source, Preferences::default(), &Disk, &cache);
        let has_error = |&file: &FileId| program.diagnostics(file).iter().any(|it| it.is_error());
        if !program.files().iter().any(has_error) {
            passing += 1;
        }
        held.replace(program);
    }
    let verb = if passing == 1 { "checks" } else { "check" };
    let mut text =
        format!("{passing} of {} now {verb} without an error.", count(paths.len(), "file"));
    if passing < paths.len() {
        text += &format!(" To see the errors, run `sourcescope check {}`.", folder.display());
    }
    text
}
