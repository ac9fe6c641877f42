//! Source Academy's modules, and the names that they export.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::LazyLock;

/// The book's package on npm, whose exports are the names of the library.
pub const BOOK_PACKAGE: &str = "sicp";

/// The modules that a first course uses. Where several modules have a name, these are likelier to
/// be meant, in this order.
const COMMON: [&str; 7] =
    ["rune", "curve", "sound", "stereo_sound", "binary_tree", "repeat", "midi"];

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
        COMMON.contains(&self.name())
    }

    /// A lower number stands for a module that more students use.
    pub(crate) fn rarity(self) -> usize {
        COMMON.iter().position(|&common| common == self.name()).unwrap_or(COMMON.len())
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
