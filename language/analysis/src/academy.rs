//! Source Academy's modules, and the names that they export.
//!
//! `academy-modules.json` lists what each exports there. The modules that also run here are written
//! in Source, in `academy/`, where the comment above an export is its description.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::LazyLock;

use crate::library::Arity;

/// The book's package on npm, whose exports are the names of the library.
pub const BOOK_PACKAGE: &str = "sicp";

/// The modules that a first course uses, each with its text. Where several modules have a name,
/// these are likelier to be meant, in this order.
const COMMON: [(&str, &str); 7] = [
    ("rune", include_str!("academy/rune.sjs")),
    ("curve", include_str!("academy/curve.sjs")),
    ("sound", include_str!("academy/sound.sjs")),
    ("stereo_sound", include_str!("academy/stereo_sound.sjs")),
    ("binary_tree", include_str!("academy/binary_tree.sjs")),
    ("repeat", include_str!("academy/repeat.sjs")),
    ("midi", include_str!("academy/midi.sjs")),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct AcademyModule(u16);

/// One export of one module. Names are ordered by their module, and then alphabetically.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct AcademyName(u16);

impl AcademyModule {
    /// In alphabetical order.
    pub fn all() -> impl Iterator<Item = AcademyModule> {
        (0..TABLE.modules.len() as u16).map(AcademyModule)
    }

    pub fn named(name: &str) -> Option<AcademyModule> {
        AcademyModule::all().find(|module| module.name() == name)
    }

    pub fn name(self) -> &'static str {
        &self.row().name
    }

    /// In alphabetical order.
    pub fn exports(self) -> impl Iterator<Item = AcademyName> {
        self.row().exports.clone().map(AcademyName)
    }

    pub fn export(self, name: &str) -> Option<AcademyName> {
        let Range { start, end } = self.row().exports;
        let exports = &TABLE.names[usize::from(start)..usize::from(end)];
        let position = exports.binary_search_by(|export| export.name.as_str().cmp(name)).ok()?;
        Some(AcademyName(start + position as u16))
    }

    pub fn is_common(self) -> bool {
        self.text().is_some()
    }

    /// Its program, if it runs here.
    pub fn text(self) -> Option<&'static str> {
        COMMON.get(self.rarity()).map(|&(_, text)| text)
    }

    /// A lower number stands for a module that more students use.
    pub(crate) fn rarity(self) -> usize {
        COMMON.iter().position(|&(name, _)| name == self.name()).unwrap_or(COMMON.len())
    }

    fn row(self) -> &'static ModuleRow {
        &TABLE.modules[usize::from(self.0)]
    }
}

impl AcademyName {
    pub fn module(self) -> AcademyModule {
        self.row().module
    }

    pub fn name(self) -> &'static str {
        &self.row().name
    }

    /// A function's parameters. A constant has none.
    pub fn parameters(self) -> Option<&'static [String]> {
        self.row().parameters.as_deref()
    }

    /// `None` for a constant, and in a module that does not run here, whose list of parameters does
    /// not say which are optional.
    pub(crate) fn arity(self) -> Option<Arity> {
        let parameters = self.parameters().filter(|_| self.module().is_common())?;
        let count = parameters.len() as u32;
        Some(match parameters.last() {
            Some(last) if last.starts_with("...") => Arity { least: count - 1, most: None },
            _ => Arity { least: count, most: Some(count) },
        })
    }

    /// In Markdown, if its module runs here.
    pub fn description(self) -> Option<String> {
        // A module passes on names only from those of sound, in which no name has two meanings.
        let sources = ["sound", "midi"].map(|name| AcademyModule::named(name)?.text());
        let mut texts = [self.module().text()?].into_iter().chain(sources.into_iter().flatten());
        texts.find_map(|text| comment_above_export(text, self.name()))
    }

    fn row(self) -> &'static NameRow {
        &TABLE.names[usize::from(self.0)]
    }
}

fn comment_above_export(text: &str, name: &str) -> Option<String> {
    let function = text.find(&format!("\nexport function {name}("));
    let start = function.or_else(|| text.find(&format!("\nexport const {name} =")))?;
    let mut lines: Vec<&str> =
        text[..start].lines().rev().map_while(|line| line.strip_prefix("// ")).collect();
    lines.reverse();
    Some(lines.join(" "))
}

#[derive(Default)]
struct Table {
    modules: Vec<ModuleRow>,
    names: Vec<NameRow>,
}

struct ModuleRow {
    name: String,
    /// Its rows among the table's names.
    exports: Range<u16>,
}

struct NameRow {
    module: AcademyModule,
    name: String,
    parameters: Option<Vec<String>>,
}

/// It is read on first use, so a program without modules does not pay for it.
static TABLE: LazyLock<Table> = LazyLock::new(|| {
    type Exports = BTreeMap<String, Option<Vec<String>>>;
    let modules: BTreeMap<String, Exports> =
        serde_json::from_str(include_str!("academy-modules.json"))
            .expect("the built-in list is JSON");
    let index = |length: usize| u16::try_from(length).expect("the built-in list is short");
    let mut table = Table::default();
    for (name, exports) in modules {
        let module = AcademyModule(index(table.modules.len()));
        let start = index(table.names.len());
        for (name, parameters) in exports {
            table.names.push(NameRow { module, name, parameters });
        }
        table.modules.push(ModuleRow { name, exports: start..index(table.names.len()) });
    }
    table
});

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_export_that_runs_has_a_description_and_the_listed_parameters() {
        let common = AcademyModule::all().filter(|module| module.is_common());
        for export in common.flat_map(AcademyModule::exports) {
            let name = export.name();
            assert!(export.description().is_some_and(|text| text.ends_with('.')), "{name}");
            let text = export.module().text().unwrap();
            if let Some((_, rest)) = text.split_once(&format!("export function {name}(")) {
                let (parameters, _) = rest.split_once(')').unwrap();
                assert_eq!(parameters, export.parameters().unwrap().join(", "), "{name}");
            }
        }
    }
}
