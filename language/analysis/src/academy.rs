//! Source Academy's modules, and the names that they export.
//!
//! `academy-modules.json` lists what each exports there. The modules that also run here are written
//! in Source, in `academy/`, where the comment above an export has its description and its type.
//! `ev3` is no module there: it has the names that a program gets when it runs on a robot.

mod documentation;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use crate::signature::{Signature, ValueType};
use documentation::{Documentation, Exported};

/// The book's package on npm, whose exports are the names of the library.
pub const BOOK_PACKAGE: &str = "sicp";

/// The modules that a first course uses, each with its text. Where several modules have a name,
/// these are likelier to be meant, in this order.
const COMMON: [(&str, &str); 10] = [
    ("rune", include_str!("academy/rune.sjs")),
    ("curve", include_str!("academy/curve.sjs")),
    ("sound", include_str!("academy/sound.sjs")),
    ("stereo_sound", include_str!("academy/stereo_sound.sjs")),
    ("binary_tree", include_str!("academy/binary_tree.sjs")),
    ("repeat", include_str!("academy/repeat.sjs")),
    ("midi", include_str!("academy/midi.sjs")),
    ("pix_n_flix", include_str!("academy/pix_n_flix.sjs")),
    ("ev3", include_str!("academy/ev3.sjs")),
    ("plotly", include_str!("academy/plotly.sjs")),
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

    /// Whether Source Academy would accept an import of it. Here, `ev3` can be imported too.
    pub fn is_imported_there(self) -> bool {
        self.name() != "ev3"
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

    /// `None` in a module that does not run here.
    pub fn value_type(self) -> Option<ValueType> {
        Some(self.documentation()?.value_type)
    }

    /// `None` for a constant, and in a module that does not run here.
    pub fn signature(self) -> Option<&'static Signature> {
        self.documentation()?.signature.as_ref()
    }

    /// In Markdown, if its module runs here.
    pub fn description(self) -> Option<&'static str> {
        Some(&self.documentation()?.description)
    }

    fn documentation(self) -> Option<&'static Documentation> {
        let module = self.module();
        let text = module.text()?;
        let exports = module.row().comments.get_or_init(|| documentation::exports(text));
        match &exports[self.name()] {
            Exported::Own(comment) => Some(
                self.row()
                    .documentation
                    .get_or_init(|| Documentation::read(comment, self.parameters())),
            ),
            Exported::Imported { from } => {
                AcademyModule::named(from)?.export(self.name())?.documentation()
            }
        }
    }

    fn row(self) -> &'static NameRow {
        &TABLE.names[usize::from(self.0)]
    }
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
    /// By export. Its text is parsed when one is first asked for.
    comments: OnceLock<FxHashMap<&'static str, Exported>>,
}

struct NameRow {
    module: AcademyModule,
    name: String,
    parameters: Option<Vec<String>>,
    documentation: OnceLock<Documentation>,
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
            table.names.push(NameRow { module, name, parameters, documentation: OnceLock::new() });
        }
        let exports = start..index(table.names.len());
        table.modules.push(ModuleRow { name, exports, comments: OnceLock::new() });
    }
    table
});

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_export_that_runs_has_a_description_and_a_type() {
        let common = AcademyModule::all().filter(|module| module.is_common());
        for export in common.flat_map(AcademyModule::exports) {
            let name = export.name();
            assert!(export.description().is_some_and(|text| text.ends_with('.')), "{name}");
            assert_eq!(export.signature().is_some(), export.parameters().is_some(), "{name}");
        }
    }

    #[test]
    fn an_export_that_is_passed_on_is_described_where_it_is_declared() {
        let stereo = AcademyModule::named("stereo_sound").unwrap();
        let export = stereo.export("letter_name_to_frequency").unwrap();
        assert!(export.description().unwrap().starts_with("The frequency of a note's name"));
        assert_eq!(export.signature().unwrap().sentence(), "Takes a string, and returns a number.");
    }
}
