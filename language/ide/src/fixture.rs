//! Programs for tests. `$0` is the cursor, `«` and `»` enclose the expected answer, and a line
//! `//- name` starts another file. The first file is `main.sjs`, and has the cursor.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use analysis::{Choice, FileId, Files, Module, Program, Settings};
use syntax::{Edit, TextRange, TextSize};

use crate::Workspace;

pub(crate) struct Fixture {
    pub(crate) program: Program,
    pub(crate) offset: TextSize,
    files: Memory,
    /// The source with its brackets, and without its cursor.
    marked: String,
}

struct Memory(Vec<(PathBuf, String)>);

impl Fixture {
    pub(crate) fn new(source: &str) -> Fixture {
        let lines: Vec<&str> = (source.split('\n'))
            .map(
                |line| if line.trim_start().starts_with("//- ") { line.trim_start() } else { line },
            )
            .collect();
        let source = lines.join("\n");
        let plain = source.replace(['«', '»'], "");
        let offset = TextSize::new(plain.find("$0").expect("a fixture needs a cursor") as u32);
        let plain = format!("main.sjs\n{}", plain.replacen("$0", "", 1));
        let files = plain.split("\n//- ").map(|file| file.split_once('\n').unwrap());
        let files = Memory(files.map(|(name, text)| (name.into(), text.to_owned())).collect());
        Fixture { program: files.program(0), offset, files, marked: source.replacen("$0", "", 1) }
    }

    pub(crate) fn module(&self) -> &Arc<Module> {
        &self.program[FileId::ENTRY]
    }

    /// All the files, each changed by `change`, in the form that a fixture is written in.
    pub(crate) fn rewritten(&self, change: impl Fn(&Path, &str) -> String) -> String {
        let file = |(path, text): &(PathBuf, String)| {
            format!("{}\n{}", path.display(), change(path, text))
        };
        let all = self.files.0.iter().map(file).collect::<Vec<_>>().join("\n//- ");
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

impl Memory {
    fn program(&self, index: usize) -> Program {
        let (path, text) = self.0[index].clone();
        Program::load(
            Arc::new(Module::new(path, text, Settings::default())),
            Choice::default(),
            self,
        )
    }
}

impl Files for Memory {
    fn identity(&self, path: &Path) -> Option<PathBuf> {
        self.read(path).ok().map(|_| path.to_owned())
    }

    fn read(&self, path: &Path) -> Result<String, String> {
        let file = self.0.iter().find(|(name, _)| name == path);
        file.map(|(_, text)| text.clone()).ok_or_else(|| "there is no such file".to_owned())
    }
}

impl Files for Fixture {
    fn identity(&self, path: &Path) -> Option<PathBuf> {
        self.files.identity(path)
    }

    fn read(&self, path: &Path) -> Result<String, String> {
        self.files.read(path)
    }
}

impl Workspace for Fixture {
    fn programs_with(&self, word: &str) -> Vec<Arc<Program>> {
        let files = self.files.0.iter().enumerate();
        files
            .filter(|(_, (path, text))| path.extension().unwrap() == "sjs" && text.contains(word))
            .map(|(index, _)| Arc::new(self.files.program(index)))
            .collect()
    }

    fn entries(&self, folder: &Path) -> Vec<String> {
        let folder = folder.strip_prefix(".").unwrap_or(folder);
        let inside = self.files.0.iter().filter_map(|(path, _)| path.strip_prefix(folder).ok());
        inside.filter_map(|path| Some(path.to_str()?.split_inclusive('/').next()?.into())).collect()
    }
}
