//! Files are matched by their canonical paths, and named as the client last spelt them. One that
//! has been [edited](crate::edits) is named by a reference instead, under which its running text is
//! served.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use analysis::Module;
use dap::requests::SourceArguments;
use dap::responses::{LoadedSourcesResponse, ResponseBody, SourceResponse};
use dap::types::{OutputEventCategory, Source};
use evaluator::{Bytecode, Unit};
use files::{Disk, canonical};
use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::json;
use url::Url;

use crate::client::{Answer, Client, Reply};
use crate::corrections;
use crate::edits::Edit;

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
    /// Every text that a run of this session has had. A reference is a position here, plus one.
    /// Clients keep what they have fetched, so a reference must never come to mean another text.
    served: Vec<Arc<Module>>,
}

struct Loaded {
    unit: Unit,
    module: Arc<Module>,
    /// Canonical. A hidden unit has none.
    path: Option<PathBuf>,
    reference: i32,
    edit: Option<Edit>,
    informant: Informant,
    /// Whether the user has been told that the file has changed.
    is_announced: bool,
}

/// Who says what a file holds now.
#[derive(PartialEq)]
enum Informant {
    /// With the file's time and length at the last look.
    Disk(Option<(SystemTime, u64)>),
    /// The client knows of changes that are not saved, so once it has spoken, the disk is ignored.
    Client,
}

/// The arguments of `sourcescope/edited`.
#[derive(Deserialize)]
pub(crate) struct EditedArguments {
    source: Source,
    text: String,
}

impl Loaded {
    fn compare_with(&mut self, text: &str, client: &mut Client) {
        self.edit = Edit::between(&self.module.text, text);
        if self.edit.is_some() && !std::mem::replace(&mut self.is_announced, true) {
            let news = format!(
                "{} has changed, but this run goes on with its text from before. \
                 Restart to run the new text.\n",
                self.module.file_name()
            );
            client.print(OutputEventCategory::Console, news);
        }
    }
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

    pub(crate) fn adopt(&mut self, bytecode: &Bytecode, client: &mut Client) {
        // A console keeps its lines, so the word that a file has changed has to be taken back.
        if self.loaded.iter().any(|loaded| loaded.is_announced) {
            let news = "The run has restarted, with the new text.\n";
            client.print(OutputEventCategory::Console, news.to_owned());
        }
        self.loaded.clear();
        for unit in bytecode.hidden_units().chain(bytecode.files()) {
            let module = bytecode.module(unit).clone();
            let path = if bytecode.is_hidden(unit) { None } else { Some(canonical(&module.path)) };
            let reference = self.serve(&module);
            self.loaded.push(Loaded {
                unit,
                module,
                path,
                reference,
                edit: None,
                informant: Informant::Disk(None),
                is_announced: false,
            });
        }
    }

    fn serve(&mut self, module: &Arc<Module>) -> i32 {
        let is_same = |old: &Arc<Module>| old.path == module.path && old.text == module.text;
        let position = self.served.iter().position(is_same).unwrap_or_else(|| {
            self.served.push(module.clone());
            self.served.len() - 1
        });
        position as i32 + 1
    }

    /// Notices the files that have been saved with changes. One that cannot be read counts as it was.
    pub(crate) fn look_at_disk(&mut self, disk: &Disk, client: &mut Client) {
        for loaded in &mut self.loaded {
            let Some(path) = loaded.path.as_ref().filter(|_| loaded.informant != Informant::Client)
            else {
                continue;
            };
            let Some(file) = path.metadata().ok().filter(|file| file.is_file()) else { continue };
            let look = Informant::Disk(file.modified().ok().map(|time| (time, file.len())));
            if look != loaded.informant
                && let Ok(read) = disk.read_file(path)
            {
                loaded.informant = look;
                loaded.compare_with(&read.source.text, client);
            }
        }
    }

    /// The answer to `sourcescope/edited`.
    pub(crate) fn edited(&mut self, arguments: &EditedArguments, client: &mut Client) -> Answer {
        let file = self.file(&arguments.source)?;
        let is_meant =
            |loaded: &&mut Loaded| loaded.path.clone().map(File::OnDisk).as_ref() == Some(&file);
        let mut body = json!({});
        if let Some(loaded) = self.loaded.iter_mut().find(is_meant) {
            loaded.informant = Informant::Client;
            loaded.compare_with(&arguments.text, client);
            if loaded.edit.is_some() {
                body["source"] = corrections::source(&running_text(loaded));
            }
        }
        Ok(Some(body))
    }

    /// How the text in which the client counts lines differs from the one that is running.
    pub(crate) fn edit(&self, file: &File) -> Option<&Edit> {
        match file {
            File::OnDisk(_) => self.find(file).ok()?.edit.as_ref(),
            File::Served(_) => None,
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
        if loaded.edit.is_some() {
            return running_text(loaded);
        }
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
        let module = match (arguments.source_reference, &arguments.source) {
            (0, Some(source)) => {
                let file = self.file(source)?;
                &self.find(&file)?.module
            }
            (reference, _) => {
                let position = usize::try_from(reference.saturating_sub(1)).ok();
                let served = position.and_then(|position| self.served.get(position));
                served.ok_or("There is no source with this reference.")?
            }
        };
        let content = module.text.clone();
        let mime_type = Some("text/javascript".to_owned());
        Ok(ResponseBody::Source(SourceResponse { content, mime_type }))
    }
}

fn running_text(loaded: &Loaded) -> Source {
    Source {
        name: Some(format!("{} (running)", loaded.module.file_name())),
        source_reference: Some(loaded.reference),
        origin: Some("the text from before the file was changed".to_owned()),
        ..Source::default()
    }
}
