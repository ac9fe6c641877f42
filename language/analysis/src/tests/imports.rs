use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::screen::screens;
use super::*;
use crate::{Choice, FileId, Files, Origin, Program};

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

    fn read(&self, path: &Path) -> Result<String, String> {
        match FILES.iter().find(|file| Path::new(file.0) == path).unwrap().1 {
            "\0" => Err("it is not a text file".to_owned()),
            text => Ok(text.to_owned()),
        }
    }
}

fn load(text: &str) -> Program {
    Program::load(Arc::new(module(text)), Choice::default(), &Folder)
}

#[test]
fn each_file_is_loaded_once_and_comes_after_those_that_it_imports() {
    let program = load("import { up } from './sub/up'; import { square } from './sub/../shapes';");
    let paths: Vec<_> = program.files().iter().map(|&file| &program[file].path).collect();
    assert_eq!(paths, ["shapes.sjs", "sub/up.source", "main.sjs"].map(Path::new));
    assert_eq!(program.obstacles(), []);
}

#[test]
fn an_import_leads_to_its_declaration_through_both_aliases() {
    let program = load("import { circle as c } from './shapes.sjs'; import { heart } from 'rune';");
    let [local, academy] = program.imports(FileId::ENTRY) else { panic!("expected two imports") };
    let Origin::File { file, declaration } = local.origin else { panic!("expected a file") };
    assert_eq!(program[file].name_of(declaration), "hidden");
    assert_eq!(academy.origin, Origin::Academy { module: "rune", name: "heart" });
}

#[test]
fn an_imported_file_is_in_the_chapter_of_the_entry() {
    let program = load("// chapter=2\nimport { f } from './loops.sjs';");
    let [(file, obstacle)] = &program.obstacles()[..] else { panic!("expected one obstacle") };
    assert_eq!(program[*file].path, Path::new("loops.sjs"));
    assert_eq!(obstacle.code, Code::NeedsLaterChapter);
}

#[test]
fn neither_a_use_before_declaration_nor_a_warning_keeps_a_program_from_starting() {
    assert_eq!(load("a; const a = pair(1);").obstacles(), []);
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
        "import { heart } from \"rune\";",
    ];
    let shown = screens(&programs, |text| {
        let obstacles = load(text).obstacles().into_iter();
        obstacles.filter(|(file, _)| *file == FileId::ENTRY).map(|(_, found)| found).collect()
    });
    insta::assert_snapshot!(shown);
}
