//! What an import or a prelude may lead to. The files are a mock, so no path reaches the system.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use crate::{Cache, Files, InMemory, Preferences, Program, SourceText};

/// Files that are confined to `class`, and that note each path that they are asked about.
struct Recording {
    folder: InMemory,
    asked: RefCell<Vec<PathBuf>>,
}

impl Recording {
    fn note(&self, path: &Path) -> &InMemory {
        self.asked.borrow_mut().push(path.to_owned());
        &self.folder
    }
}

impl Files for Recording {
    fn identity(&self, path: &Path) -> Option<PathBuf> {
        self.note(path).identity(path)
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }

    fn is_folder(&self, path: &Path) -> bool {
        self.note(path).is_folder(path)
    }

    fn check_root(&self, path: &Path) -> Result<(), String> {
        if path.starts_with("class") { Ok(()) } else { Err("it is outside".to_owned()) }
    }

    fn read(&self, path: &Path) -> Result<SourceText, String> {
        self.note(path).read(path)
    }
}

/// The one error of a program, which must be found without a look outside `class`.
#[track_caller]
fn refusal(settings: &str, text: &str) -> String {
    let folder = InMemory::new(&[("class/sourcescope.toml", settings), ("class/ada.js", text)]);
    let files = Recording { folder, asked: RefCell::default() };
    let path = Path::new("class/ada.js");
    let program = Program::load(path, text, Preferences::default(), &files, &Cache::default());
    let outside: Vec<PathBuf> =
        files.asked.take().into_iter().filter(|path| !path.starts_with("class")).collect();
    assert_eq!(outside, [] as [PathBuf; 0]);
    let [error] = &program.obstacles()[..] else { panic!("expected one error") };
    error.diagnostic.message.clone()
}

#[test]
fn a_prelude_on_another_computer_is_refused_unseen() {
    for name in ["//host.invalid/share/x.js", r"\\host.invalid\share\x.js", r"\\?\UNC\h.invalid\s"]
    {
        for settings in [format!("prelude = '{name}'"), format!("prelude = ['ada.js', '{name}']")] {
            let message = refusal(&settings, "1;");
            assert!(message.ends_with("may lead to another computer or to a device."), "{message}");
        }
    }
}

#[test]
fn a_path_out_of_the_root_is_refused_unseen() {
    for name in ["../model.js", "/model.js", "a/../../model.js", "../class2/x.js"] {
        let message = refusal(&format!("prelude = '{name}'"), "1;");
        assert_eq!(message, format!("`{name}` cannot be read: it is outside."));
    }
    for name in ["../model", "./a/../../model.js", "../../../../net/x"] {
        let message = refusal("", &format!("import {{ x }} from '{name}';"));
        assert_eq!(message, format!("`{name}` cannot be read: it is outside."));
    }
    assert_eq!(refusal("", "import { x } from '../class';"), "`../class` is a folder, not a file.");
}

fn errors(text: &str) -> Vec<String> {
    let javascript = "var a = {}; class B {} module.exports = { a, B };";
    let folder = InMemory::new(&[
        ("sourcescope.toml", "exclude = ['lib/']"),
        ("lib/plain.js", javascript),
        ("lib/packaged.js", "import { z } from 'lodash'; export const a = z;"),
        ("lib/good.js", "export const a = 1;"),
        ("node_modules/p/index.js", javascript),
        ("both/x.js", ""),
        ("both.js", "export const a = 1;"),
    ]);
    let obstacles = Program::in_memory(text, &folder).obstacles().into_iter();
    obstacles.map(|found| found.diagnostic.message).collect()
}

#[test]
fn an_import_of_excluded_javascript_draws_one_error() {
    let why = "cannot be imported: `exclude` in `sourcescope.toml` says that it is not Source.";
    for name in ["./lib/plain.js", "./lib/packaged"] {
        let text = format!("import {{ a, B }} from '{name}'; a(B);");
        assert_eq!(errors(&text), [format!("`{name}` {why}")]);
    }
    assert_eq!(
        errors("import { a } from './node_modules/p/index';"),
        ["`./node_modules/p/index` cannot be imported: it is part of a package in `node_modules`."]
    );
}

#[test]
fn an_excluded_file_that_is_good_source_can_be_imported() {
    assert_eq!(errors("import { a } from './lib/good';"), [""; 0]);
    assert_eq!(errors("import { b } from './lib/good';"), ["`good.js` does not export `b`."]);
}

#[test]
fn an_import_of_a_folder_says_so_unless_a_file_has_the_name_too() {
    assert_eq!(errors("import { a, b } from './lib';"), ["`./lib` is a folder, not a file."]);
    assert_eq!(errors("import { a } from './lib/';"), ["`./lib/` is a folder, not a file."]);
    assert_eq!(errors("import { a } from './both';"), [""; 0]);
}
