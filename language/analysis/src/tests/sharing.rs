//! Programs that are loaded through one cache share their files, and mean what they mean alone.

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use crate::{Cache, FileId, Files, InMemory, LinkedFile, Preferences, Program, SourceText};

fn link(path: &Path, files: &dyn Files, cache: &Cache) -> Arc<LinkedFile> {
    LinkedFile::load(path, files.read(path).unwrap(), Preferences::default(), files, cache)
}

/// Files that each import the next, and that count how often they are read.
struct Chain {
    texts: FxHashMap<PathBuf, String>,
    reads: Cell<usize>,
}

impl Chain {
    fn new(length: usize) -> Chain {
        let mut texts = FxHashMap::default();
        for number in 1..length {
            let text = format!("import {{ x as y }} from './{}'; export const x = y;", number + 1);
            texts.insert(number.to_string().into(), text);
        }
        texts.insert(length.to_string().into(), "export const x = 1;".to_owned());
        Chain { texts, reads: Cell::new(0) }
    }
}

impl Files for Chain {
    fn identity(&self, path: &Path) -> Option<PathBuf> {
        self.texts.contains_key(path).then(|| path.to_owned())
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
        self.reads.set(self.reads.get() + 1);
        Ok(self.texts[path].as_str().into())
    }
}

#[test]
fn each_file_of_a_long_chain_is_linked_once_from_either_end() {
    const LENGTH: usize = 10_000;
    let forwards: Vec<usize> = (1..=LENGTH).collect();
    let backwards: Vec<usize> = (1..=LENGTH).rev().collect();
    for order in [forwards, backwards] {
        let chain = Chain::new(LENGTH);
        let cache = Cache::default();
        for number in order {
            link(Path::new(&number.to_string()), &chain, &cache);
        }
        // Each is read as an entry, and all but the first as an import.
        assert_eq!(chain.reads.get(), 2 * LENGTH - 1);
        let first = link(Path::new("1"), &chain, &cache);
        assert_eq!(Program::new(&first).files().len(), LENGTH);
    }
}

#[test]
fn a_renewed_cache_sees_a_change_and_keeps_the_rest() {
    let mut chain = Chain::new(3);
    let cache = Cache::default();
    let old = link(Path::new("1"), &chain, &cache);
    assert!(Arc::ptr_eq(&old, &link(Path::new("1"), &chain, &cache.renewed())));

    chain.texts.get_mut(Path::new("2")).unwrap().push_str(" lost;");
    let new = link(Path::new("1"), &chain, &cache.renewed());
    assert!(old.obstacle.is_none() && new.obstacle.is_some());
    let [old, new] = [old, new].map(|entry| Program::new(&entry));
    let is_kept = |&file: &FileId| Arc::ptr_eq(&old[file], &new[file]);
    assert_eq!(new.files().iter().map(is_kept).collect::<Vec<_>>(), [true, false, true]);
}

/// Two courses and some loose files, with imports at random.
fn tangle(rng: &mut Rng) -> InMemory {
    const PATHS: [&str; 7] = ["a/0.js", "a/1.js", "a/2.js", "b/3.js", "b/4.js", "c/5.js", "c/6.js"];
    let mut files = Vec::new();
    for path in PATHS {
        let mut text = if rng.bool() { "// chapter=2\n" } else { "" }.to_owned();
        for number in 0..rng.u32(..3) {
            let other = rng.choice(PATHS).unwrap();
            text += &format!("import {{ x as y{number} }} from '../{other}';\n");
        }
        text += rng.choice(["export const x = 1;", "export let x = 1;"]).unwrap();
        files.push((path.into(), text));
    }
    for course in ["a", "b"] {
        let prelude = format!("prelude = '../{}'", rng.choice(PATHS).unwrap());
        let text = if rng.bool() { prelude } else { "chapter = 1".to_owned() };
        files.push((format!("{course}/sourcescope.toml").into(), text));
    }
    InMemory { files }
}

/// Its files in order, each with its prelude and its diagnostics.
fn meaning(entry: &Arc<LinkedFile>) -> Vec<String> {
    let program = Program::new(entry);
    let mut lines = vec![format!("{:?}", entry.obstacle.as_ref().map(|it| &it.diagnostic))];
    for (place, &file) in program.files().iter().enumerate() {
        let prelude = program.prelude_of(file);
        let directives = program[file].directives();
        let imported = directives.filter_map(|it| program.imported_file(file, it.from));
        for needed in imported.chain(prelude) {
            assert!(program.files()[..place].contains(&needed));
        }
        lines.push(format!("{:?} {prelude:?} {:?}", program[file].path, program.diagnostics(file)));
    }
    lines
}

#[test]
fn a_program_means_the_same_whatever_was_loaded_before() {
    let mut rng = Rng::with_seed(16);
    for _ in 0..1_000 {
        let folder = tangle(&mut rng);
        let cache = Cache::default();
        for (path, _) in folder.files.iter().filter(|(path, _)| !crate::is_settings_path(path)) {
            let alone = link(path, &folder, &Cache::default());
            assert_eq!(meaning(&link(path, &folder, &cache)), meaning(&alone), "{folder:#?}");
        }
    }
}
