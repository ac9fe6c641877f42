//! Files are matched by their canonical paths, and named as the client last spelt them.

use std::path::{Path, PathBuf};

use dap::requests::SourceArguments;
use dap::responses::{LoadedSourcesResponse, ResponseBody, SourceResponse};
use dap::types::Source;
use evaluator::{Machine, Unit};
use rustc_hash::FxHashMap;
use url::Url;

use crate::session::{Reply, Session};

/// The library has no path, so it is served by this reference.
const LIBRARY: i32 = 1;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum File {
    Library,
    /// By its canonical path.
    OnDisk(PathBuf),
}

#[derive(Default)]
pub(crate) struct Sources {
    pub(crate) uses_uris: bool,
    spellings: FxHashMap<PathBuf, String>,
    /// The launched program's files, as they were when it was read.
    units: Vec<(Unit, File)>,
}

impl Sources {
    /// The path that the client means. It is answered in the same spelling from now on.
    pub(crate) fn path(&mut self, spelling: &str) -> PathBuf {
        let uri = Url::parse(spelling).ok().filter(|uri| uri.scheme() == "file");
        let path = uri.as_ref().and_then(|uri| uri.to_file_path().ok()).unwrap_or(spelling.into());
        if path.is_absolute() && uri.is_some() == self.uses_uris {
            self.spellings.insert(canonical(&path), spelling.to_owned());
        }
        path
    }

    pub(crate) fn file(&mut self, source: &Source) -> Result<File, String> {
        match &source.path {
            _ if source.source_reference == Some(LIBRARY) => Ok(File::Library),
            Some(spelling) => Ok(File::OnDisk(canonical(&self.path(spelling)))),
            None => Err("The source has no path.".to_owned()),
        }
    }

    pub(crate) fn adopt(&mut self, machine: &Machine) {
        let on_disk = |unit| (unit, File::OnDisk(canonical(&machine.module(unit).path)));
        self.units = machine.files().map(on_disk).chain([(Unit::LIBRARY, File::Library)]).collect();
    }

    pub(crate) fn unit(&self, file: &File) -> Option<Unit> {
        self.units.iter().find(|(_, known)| known == file).map(|&(unit, _)| unit)
    }

    pub(crate) fn source(&self, machine: &Machine, unit: Unit) -> Source {
        let Some((_, File::OnDisk(canonical))) =
            self.units.iter().find(|(known, _)| *known == unit)
        else {
            return Source {
                name: Some("library.sjs".to_owned()),
                source_reference: Some(LIBRARY),
                origin: Some("the part of the library that is written in Source".to_owned()),
                ..Source::default()
            };
        };
        let path = &machine.module(unit).path;
        let spelling = self.spellings.get(canonical).cloned().unwrap_or_else(|| self.spell(path));
        let name = path.file_name().map(|name| name.to_string_lossy().into_owned());
        Source { name, path: Some(spelling), ..Source::default() }
    }

    fn spell(&self, path: &Path) -> String {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let uri = Url::from_file_path(&path).ok().filter(|_| self.uses_uris);
        uri.map_or_else(|| path.to_string_lossy().into_owned(), String::from)
    }
}

fn canonical(path: &Path) -> PathBuf {
    dunce::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

impl Session {
    pub(crate) fn loaded_sources(&self) -> Reply {
        let machine = self.debugger()?.machine();
        let library = machine.options().label_library_frames.then_some(Unit::LIBRARY);
        let units = machine.files().rev().chain(library);
        let sources = units.map(|unit| self.sources.source(machine, unit)).collect();
        Ok(ResponseBody::LoadedSources(LoadedSourcesResponse { sources }))
    }

    pub(crate) fn source(&mut self, arguments: &SourceArguments) -> Reply {
        let file = match &arguments.source {
            _ if arguments.source_reference == i64::from(LIBRARY) => File::Library,
            Some(source) => self.sources.file(source)?,
            None => return Err("There is no source with this reference.".to_owned()),
        };
        let unit = self.sources.unit(&file).ok_or("This file is not part of the program.")?;
        let content = self.debugger()?.machine().module(unit).text.clone();
        let mime_type = Some("text/javascript".to_owned());
        Ok(ResponseBody::Source(SourceResponse { content, mime_type }))
    }
}
