//! A page of the manual, taken apart into its blocks of code, its links and its headings.

use std::fs;
use std::path::{Path, PathBuf};

pub(super) const REPOSITORY: &str = env!("CARGO_MANIFEST_DIR");

/// The folders that tools fill.
const GENERATED: [&str; 5] = [".git", "target", "node_modules", "test-results", "corpus"];

/// Each by its path from the root of the repository.
pub(super) fn files_of_repository() -> Vec<PathBuf> {
    let mut files = Vec::new();
    let mut folders = vec![PathBuf::new()];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(Path::new(REPOSITORY).join(&folder)).unwrap() {
            let entry = entry.unwrap();
            let path = folder.join(entry.file_name());
            if !entry.file_type().unwrap().is_dir() {
                files.push(path);
            } else if !GENERATED.iter().any(|name| path.ends_with(name)) {
                folders.push(path);
            }
        }
    }
    files.sort();
    files
}

pub(super) struct Page {
    /// From the root of the repository.
    pub(super) path: PathBuf,
    pub(super) blocks: Vec<Block>,
    /// The lines outside the blocks.
    pub(super) prose: Vec<String>,
}

pub(super) struct Block {
    /// The page and the line, for a message.
    pub(super) place: String,
    pub(super) language: String,
    /// The words that follow the language on the opening line, such as `file=square.sjs`.
    marks: Vec<String>,
    pub(super) text: String,
}

impl Page {
    /// The README and every page under `docs`.
    pub(super) fn all() -> Vec<Page> {
        let mut paths = files_of_repository();
        paths.retain(|path| path == Path::new("README.md") || path.starts_with("docs"));
        paths.retain(|path| path.extension().is_some_and(|it| it == "md"));
        paths.iter().map(|path| Page::read(path)).collect()
    }

    pub(super) fn read(path: &Path) -> Page {
        let text = fs::read_to_string(Path::new(REPOSITORY).join(path)).unwrap();
        let mut page = Page { path: path.to_owned(), blocks: Vec::new(), prose: Vec::new() };
        let mut lines = text.lines().enumerate();
        while let Some((index, line)) = lines.next() {
            let Some((indent, opening)) = line.split_once("```") else {
                page.prose.push(line.to_owned());
                continue;
            };
            let mut words = opening.split_whitespace().map(str::to_owned);
            let mut block = Block {
                place: format!("{}:{}", path.display(), index + 1),
                language: words.next().unwrap_or_default(),
                marks: words.collect(),
                text: String::new(),
            };
            for (_, line) in lines.by_ref().take_while(|(_, line)| line.trim() != "```") {
                block.text += line.strip_prefix(indent).unwrap_or(line);
                block.text += "\n";
            }
            page.blocks.push(block);
        }
        page
    }

    /// Where the links and the pictures point.
    pub(super) fn link_targets(&self) -> Vec<&str> {
        let mut targets = Vec::new();
        for outside_code in self.prose.iter().flat_map(|line| line.split('`').step_by(2)) {
            for rest in outside_code.split("](").skip(1) {
                targets.push(rest.split(')').next().unwrap());
            }
        }
        targets
    }

    /// The name by which a link reaches each heading.
    pub(super) fn anchors(&self) -> Vec<String> {
        let mut anchors = Vec::new();
        for heading in self.prose.iter().filter(|line| line.starts_with('#')) {
            let mut anchor = heading.trim_start_matches(['#', ' ']).to_lowercase();
            anchor.retain(|c| c.is_alphanumeric() || [' ', '-', '_'].contains(&c));
            anchors.push(anchor.replace(' ', "-"));
        }
        anchors
    }
}

impl Block {
    pub(super) fn is_marked(&self, mark: &str) -> bool {
        self.marks.iter().any(|it| it == mark)
    }

    /// The name under which the page's commands find this text.
    pub(super) fn file_name(&self) -> Option<&str> {
        self.marks.iter().find_map(|mark| mark.strip_prefix("file="))
    }
}
