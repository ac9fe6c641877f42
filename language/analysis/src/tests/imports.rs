use std::path::{Path, PathBuf};

use super::screen::screens;
use super::*;
use crate::{AcademyModule, Cache, FileId, Files, Origin, Preferences, Program, SourceText};

const FILES: &[(&str, &str)] = &[
    ("shapes.sjs", "export const square = 1; const hidden = 2; export { hidden as circle };"),
    ("sub/up.source", "import { square } from '../shapes.sjs'; export const up = square;"),
    ("back.sjs", "import { a } from './round.sjs'; export const b = a;"),
    ("round.sjs", "import { main } from './main.sjs'; export const a = main;"),
    ("loops.sjs", "export function f() { while (true) {} }"),
    ("main.sjs", ""),
    ("picture.sjs", "\0"),
];

struct Folder;

impl Files for Folder {
    fn identity(&self, path: &Path) -> Option<PathBuf> {
        FILES.iter().map(|file| PathBuf::from(file.0)).find(|known| known == path)
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }

    fn is_folder(&self, _: &Path) -> bool {
        false
    }

    fn check_root(&self, _: &Path) -> Result<(), String> {
        Ok(())
    }

    fn read(&self, path: &Path) -> Result<SourceText, String> {
        match FILES.iter().find(|file| Path::new(file.0) == path).unwrap().1 {
            "\0" => Err("it is not a text file".to_owned()),
            text => Ok(text.into()),
        }
    }
}

fn load(text: &str) -> Program {
    Program::load(Path::new("main.sjs"), text, Preferences::default(), &Folder, &Cache::default())
}

#[test]
fn each_file_is_loaded_once_and_comes_after_those_that_it_imports() {
    let program = load("import { up } from './sub/up'; import { square } from './sub/../shapes';");
    let paths: Vec<_> = program.files().iter().map(|&file| &program[file].path).collect();
    assert_eq!(paths, ["shapes.sjs", "sub/up.source", "main.sjs"].map(Path::new));
    assert!(program.obstacles().is_empty());
}

#[test]
fn an_import_leads_to_its_declaration_through_both_aliases() {
    let program = load("import { circle as c } from './shapes.sjs'; import { heart } from 'rune';");
    let [local, academy] = program.imports(FileId::ENTRY) else { panic!("expected two imports") };
    let Origin::File { file, declaration } = local.origin else { panic!("expected a file") };
    assert_eq!(program[file].name_of(declaration), "hidden");
    let heart = AcademyModule::named("rune").unwrap().export("heart").unwrap();
    assert_eq!(academy.origin, Origin::Academy(heart));
}

#[test]
fn an_imported_file_is_in_the_chapter_of_the_entry() {
    let program = load("// chapter=2\nimport { f } from './loops.sjs';");
    let [obstacle] = &program.obstacles()[..] else { panic!("expected one obstacle") };
    assert_eq!(obstacle.document.path(), Path::new("loops.sjs"));
    assert_eq!(obstacle.diagnostic.code, Code::NeedsLaterChapter);
}

#[test]
fn neither_a_use_before_declaration_nor_a_warning_keeps_a_program_from_starting() {
    assert!(load("a; const a = pair(1);").obstacles().is_empty());
}

#[test]
fn a_misspelt_import_is_corrected_with_its_uses() {
    let fixed = |text: &str| load(text).diagnostics(FileId::ENTRY)[0].fixes[0].apply(text);
    assert_eq!(
        fixed("import { haert } from 'rune'; haert; haert => haert;"),
        "import { heart } from 'rune'; heart; haert => haert;"
    );
    assert_eq!(
        fixed("import { haert } from 'rune'; const heart = haert; heart;"),
        "import { heart as haert } from 'rune'; const heart = haert; heart;"
    );
}

#[test]
fn messages() {
    let programs = [
        "import { a } from \"./absent.sjs\";",
        "import { a } from \"./picture.sjs\";",
        "import { sqare } from \"./shapes.sjs\";",
        "import { hidden } from \"./shapes.sjs\";",
        "import { b } from \"./back.sjs\";",
        "import { a } from \"./main.sjs\";",
        "import { heart } from \"runes\";",
        "import { square } from \"shapes.sjs\";",
        "import { haert } from \"rune\";",
    ];
    let shown = screens(&programs, |text| {
        let obstacles = load(text).obstacles().into_iter();
        let in_entry = obstacles.filter(|found| found.document.path() == "main.sjs");
        in_entry.map(|found| found.diagnostic).collect()
    });
    insta::assert_snapshot!(shown);
}
