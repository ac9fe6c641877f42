//! Programs for tests. `$0` is the cursor, `«` and `»` enclose the expected answer, and a line
//! `//- name` starts another file. The first file is `main.sjs`, and has the cursor.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use analysis::{
    Cache, FileId, Files, InMemory, LinkedFile, Module, Preferences, Program, SETTINGS_FILE,
    SourceText,
};
use syntax::{Edit, TextRange, TextSize};

use crate::Workspace;

pub(crate) struct Fixture {
    pub(crate) program: Program,
    pub(crate) offset: TextSize,
    folder: InMemory,
    cache: Cache,
    /// The source with its brackets, and without its cursor.
    marked: String,
}

impl Fixture {
    pub(crate) fn new(source: &str) -> Fixture {
        let lines: Vec<&str> = source
            .split('\n')
            .map(
                |line| if line.trim_start().starts_with("//- ") { line.trim_start() } else { line },
            )
            .collect();
        let source = lines.join("\n");
        let plain = source.replace(['«', '»'], "");
        let offset = TextSize::new(plain.find("$0").expect("a fixture needs a cursor") as u32);
        let plain = format!("main.sjs\n{}", plain.replacen("$0", "", 1));
        let files = plain.split("\n//- ").map(|file| file.split_once('\n').unwrap());
        let folder = InMemory::new(&files.collect::<Vec<_>>());
        let program = Program::in_memory(&folder.files[0].1, &folder);
        Fixture {
            program,
            offset,
            folder,
            cache: Cache::default(),
            marked: source.replacen("$0", "", 1),
        }
    }

    pub(crate) fn entry(&self) -> &Arc<LinkedFile> {
        self.program.linked(FileId::ENTRY)
    }

    pub(crate) fn module(&self) -> &Arc<Module> {
        &self.program[FileId::ENTRY]
    }

    /// All the files, each changed by `change`, in the form that a fixture is written in.
    pub(crate) fn rewritten(&self, change: impl Fn(&Path, &str) -> String) -> String {
        let file = |(path, text): &(PathBuf, String)| {
            format!("{}\n{}", path.display(), change(path, text))
        };
        let all = self.folder.files.iter().map(file).collect::<Vec<_>>().join("\n//- ");
        all.strip_prefix("main.sjs\n").unwrap().to_owned()
    }

    #[track_caller]
    pub(crate) fn assert_marked(&self, places: impl IntoIterator<Item = (Arc<Module>, TextRange)>) {
        let places: Vec<_> = places.into_iter().collect();
        let actual = self.rewritten(|path, text| {
            let ranges = places.iter().filter(|(module, _)| module.path == path).map(|&(_, it)| it);
            let mut edits: Vec<Edit> =
                ranges.map(|it| Edit::replace(it, format!("«{}»", &text[it]))).collect();
            edits.sort_by_key(|edit| edit.range.start());
            apply(text, &edits)
        });
        assert_eq!(actual, self.marked);
    }

    #[track_caller]
    pub(crate) fn assert_marked_here(&self, ranges: impl IntoIterator<Item = TextRange>) {
        self.assert_marked(ranges.into_iter().map(|range| (self.module().clone(), range)));
    }
}

/// The edits must be in order of position.
pub(crate) fn apply(text: &str, edits: &[Edit]) -> String {
    let mut text = text.to_owned();
    for edit in edits.iter().rev() {
        text.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text);
    }
    text
}

impl Files for Fixture {
    fn identity(&self, path: &Path) -> Option<PathBuf> {
        self.folder.identity(path)
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        self.folder.absolute(path)
    }

    fn is_folder(&self, path: &Path) -> bool {
        self.folder.is_folder(path)
    }

    fn check_root(&self, path: &Path) -> Result<(), String> {
        self.folder.check_root(path)
    }

    fn read(&self, path: &Path) -> Result<SourceText, String> {
        self.folder.read(path)
    }
}

impl Workspace for Fixture {
    fn cache(&self) -> &Cache {
        &self.cache
    }

    fn source_files(&self) -> Box<dyn Iterator<Item = Arc<LinkedFile>> + '_> {
        Box::new(self.files_with("").into_iter())
    }

    fn files_with(&self, word: &str) -> Vec<Arc<LinkedFile>> {
        let cache = self.cache.renewed_for_search();
        let mut files = Vec::new();
        for (path, text) in &self.folder.files {
            if !path.ends_with(SETTINGS_FILE) && text.contains(word) {
                let text = text.as_str().into();
                files.push(LinkedFile::load(path, text, Preferences::default(), self, &cache));
            }
        }
        files
    }

    fn entries(&self, folder: &Path) -> Vec<String> {
        let folder = folder.strip_prefix(".").unwrap_or(folder);
        let inside =
            self.folder.files.iter().filter_map(|(path, _)| path.strip_prefix(folder).ok());
        inside.filter_map(|path| Some(path.to_str()?.split_inclusive('/').next()?.into())).collect()
    }
}
