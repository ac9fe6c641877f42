//! Files are matched by their canonical paths, and named as the client last spelt them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use analysis::Module;
use dap::requests::SourceArguments;
use dap::responses::{LoadedSourcesResponse, ResponseBody, SourceResponse};
use dap::types::Source;
use evaluator::{Bytecode, Unit};
use rustc_hash::FxHashMap;
use url::Url;

use crate::client::Reply;

/// How a client names a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum File {
    /// By its canonical path.
    OnDisk(PathBuf),
    /// By the reference under which the adapter serves it.
    Served(i32),
}

#[derive(Default)]
pub(crate) struct Sources {
    pub(crate) uses_uris: bool,
    /// By canonical path.
    spellings: FxHashMap<PathBuf, String>,
    /// The launched program's units, as they were when it was read. The hidden ones come first.
    loaded: Vec<Loaded>,
}

struct Loaded {
    unit: Unit,
    module: Arc<Module>,
    /// Canonical. A hidden unit has none.
    path: Option<PathBuf>,
    reference: i32,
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
        match (source.source_reference, &source.path) {
            (Some(reference @ 1..), _) => Ok(File::Served(reference)),
            (_, Some(spelling)) => Ok(File::OnDisk(canonical(&self.path(spelling)))),
            _ => Err("The source has no path.".to_owned()),
        }
    }

    pub(crate) fn adopt(&mut self, bytecode: &Bytecode) {
        self.loaded.clear();
        for (reference, unit) in (1..).zip(bytecode.hidden_units().chain(bytecode.files())) {
            let module = bytecode.module(unit).clone();
            let path = if bytecode.is_hidden(unit) { None } else { Some(canonical(&module.path)) };
            self.loaded.push(Loaded { unit, module, path, reference });
        }
    }

    pub(crate) fn unit(&self, file: &File) -> Result<Unit, String> {
        Ok(self.find(file)?.unit)
    }

    fn find(&self, file: &File) -> Result<&Loaded, String> {
        let found = self.loaded.iter().find(|loaded| match file {
            File::OnDisk(path) => loaded.path.as_ref() == Some(path),
            File::Served(reference) => loaded.reference == *reference,
        });
        found.ok_or_else(|| "This file is not part of the program.".to_owned())
    }

    pub(crate) fn source(&self, unit: Unit) -> Source {
        // A function that was made in the debug console has a unit with no text to show.
        let Some(loaded) = self.loaded.iter().find(|loaded| loaded.unit == unit) else {
            return Source { name: Some("debug console".to_owned()), ..Source::default() };
        };
        let Some(canonical) = &loaded.path else {
            return Source {
                name: Some(format!("{}.sjs", loaded.module.file_name())),
                source_reference: Some(loaded.reference),
                origin: Some("the part of the library that is written in Source".to_owned()),
                ..Source::default()
            };
        };
        let spelling = self.spellings.get(canonical).cloned();
        let path = Some(spelling.unwrap_or_else(|| self.spell(&loaded.module.path)));
        Source { name: Some(loaded.module.file_name()), path, ..Source::default() }
    }

    fn spell(&self, path: &Path) -> String {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        match Url::from_file_path(&path) {
            Ok(uri) if self.uses_uris => uri.into(),
            _ => path.to_string_lossy().into_owned(),
        }
    }

    /// The answer to `loadedSources`.
    pub(crate) fn loaded(&self, with_hidden: bool) -> ResponseBody {
        let listed = self.loaded.iter().rev().filter(|loaded| with_hidden || loaded.path.is_some());
        let sources = listed.map(|loaded| self.source(loaded.unit)).collect();
        ResponseBody::LoadedSources(LoadedSourcesResponse { sources })
    }

    /// The answer to `source`.
    pub(crate) fn text(&mut self, arguments: &SourceArguments) -> Reply {
        let loaded = match (i32::try_from(arguments.source_reference), &arguments.source) {
            (Ok(0), Some(source)) => {
                let file = self.file(source)?;
                self.find(&file)?
            }
            (reference, _) => (reference.ok().and_then(|it| self.find(&File::Served(it)).ok()))
                .ok_or("There is no source with this reference.")?,
        };
        let content = loaded.module.text.clone();
        let mime_type = Some("text/javascript".to_owned());
        Ok(ResponseBody::Source(SourceResponse { content, mime_type }))
    }
}

fn canonical(path: &Path) -> PathBuf {
    dunce::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}
