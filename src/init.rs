//! `sourcescope init`

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use analysis::{
    Cache, LinkedFile, Preferences, Proposal, SETTINGS_FILE, Settings, SourceText, Survey, propose,
    relative_path,
};
use clap::Args;
use files::{Depth, Disk, ReadError};

use crate::options::RootFlag;
use crate::report::printable;
use crate::status::{Status, Trouble};

#[derive(Args)]
pub(crate) struct Options {
    /// The folder whose `.js` files are Source
    #[arg(default_value = ".")]
    folder: PathBuf,
    #[command(flatten)]
    root: RootFlag,
}

pub(crate) fn main(options: &Options) -> Result<Status, Trouble> {
    let folder = &options.folder;
    let disk = options.root.disk();
    if disk.is_outside(folder) {
        return Err(Trouble::Read(folder.clone(), ReadError::Outside));
    } else if !folder.is_dir() {
        return Err(Trouble::Refused(format!("There is no folder {}.", folder.display())));
    }
    let path = analysis::without_dots(&folder.join(SETTINGS_FILE));
    if path.symlink_metadata().is_ok() {
        let why = format!("{} exists already, and is left as it is.", path.display());
        return Err(Trouble::Refused(why));
    }
    let settings_above = Settings::nearest(&path, disk);

    let paths = programs_in(folder, settings_above.as_deref(), disk);
    let mut programs: Vec<(String, SourceText)> = Vec::new();
    for path in &paths {
        // A file that cannot be read says nothing about the settings. It is counted as failing.
        if let Ok(decoded) = disk.read_file(path) {
            programs.push((relative_path(folder, path), decoded.source));
        }
    }
    let proposal = propose(&programs);
    files::create_new(&path, proposal.to_toml().as_bytes())
        .map_err(|error| Trouble::Write(path.clone(), error.into()))?;

    let mut lines = vec![format!("Wrote {}. The `.js` files here are now Source.", path.display())];
    lines.extend(choices(&proposal).iter().map(|choice| format!("  {choice}")));
    if let Some(above) = &settings_above {
        lines.push(format!("In this folder it takes the place of {}.", above.display()));
    }
    let programs = programs_in(folder, Some(&path), disk);
    let passing = count_passing(&programs, disk);
    lines.push(match programs.len() {
        0 => "There are no programs here yet.".to_owned(),
        all => format!("Files that now check without an error: {passing} of {all}."),
    });
    writeln!(io::stdout(), "{}", printable(&lines.join("\n")))?;
    // Editors show standard output, and their users may have no such command.
    if passing < programs.len() {
        let advice = format!("To see the errors, run `sourcescope check {}`.", folder.display());
        _ = writeln!(io::stderr(), "{}", printable(&advice));
    }
    Ok(Status::Success)
}

/// The programs in a folder, without those that have other settings further down.
fn programs_in(folder: &Path, settings: Option<&Path>, disk: &Disk) -> Vec<PathBuf> {
    let contents = disk.walk(folder, Depth::AllBelow, disk);
    let mut paths = [contents.source, contents.javascript].concat();
    paths.retain(|path| Settings::nearest(path, disk).as_deref() == settings);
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

/// How many of the programs check without an error.
fn count_passing(paths: &[PathBuf], disk: &Disk) -> usize {
    let cache = Cache::default();
    let mut survey = Survey::default();
    // By identity, the files that have an error or need a file that has one.
    let mut failing: HashSet<PathBuf> = HashSet::new();
    let mut passing = 0;
    for path in paths {
        let Ok(decoded) = disk.read_file(path) else { continue };
        let entry = LinkedFile::load(path, decoded.source, Preferences::default(), disk, &cache);
        for file in survey.new_files(&entry) {
            if file.diagnostics().iter().any(|found| found.is_error())
                || file.needs().any(|needed| failing.contains(&needed.identity))
            {
                failing.insert(file.identity.clone());
            }
        }
        if !failing.contains(&entry.identity) {
            passing += 1;
        }
    }
    passing
}
