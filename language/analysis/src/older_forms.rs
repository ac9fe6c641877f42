//! What students copy from older programs, or from other variants of Source, and what to do now.

use syntax::{Diagnostic, Edit, Kind, Literal, NodeId, quoted};

use crate::academy::{AcademyModule, AcademyName, BOOK_PACKAGE};
use crate::module::Module;

/// An export that a module used to have.
struct FormerExport {
    modules: &'static [&'static str],
    name: &'static str,
    successor: &'static str,
}

const FORMER_EXPORTS: [FormerExport; 3] = [
    FormerExport {
        modules: &["sound", "stereo_sound"],
        name: "play_concurrently",
        successor: "play",
    },
    FormerExport { modules: &["curve"], name: "scale_curve", successor: "scale" },
    FormerExport { modules: &["curve"], name: "translate_curve", successor: "translate" },
];

/// The export that has taken the place of one that a module used to have.
pub(crate) fn successor(module: &str, name: &str) -> Option<&'static str> {
    let found = FORMER_EXPORTS.iter().find(|it| it.name == name && it.modules.contains(&module))?;
    Some(found.successor)
}

pub(crate) fn successor_hint(module: &str, successor: &str) -> String {
    format!(
        "That name is from an older version of the module `{module}`. Use `{successor}` instead."
    )
}

impl AcademyName {
    /// What to write now, if an older version of this function took that many arguments.
    pub fn advice_on_older_call(self, arguments: usize) -> Option<&'static str> {
        (self.name() == "rotate_around_origin" && arguments == 3).then_some(
            "It used to take three angles, but now takes one. For three, use `rotate_around_origin_3D`.",
        )
    }
}

/// The error for an unbound name with its explanation, if it is one of these forms.
pub(crate) fn explain_unbound(
    module: &Module,
    name: NodeId,
    error: &Diagnostic,
) -> Option<Diagnostic> {
    let spelling = module.text_of(name);
    if let Some(former) = FORMER_EXPORTS.iter().find(|former| former.name == spelling) {
        let successor = former.successor;
        let error = error.clone().with_hint(successor_hint(former.modules[0], successor));
        let edit = Edit::replace(error.range, successor);
        return Some(error.with_fix(format!("Change to `{successor}`"), [edit]));
    }
    let hint = match (spelling, string_argument(module, name)) {
        ("require", Some(path)) => instead_of_require(&path),
        _ => format!(
            "It belongs to the {} variant of Source, which does not run here.",
            variant_with(spelling)?
        ),
    };
    Some(error.clone().with_hint(hint))
}

fn instead_of_require(path: &str) -> String {
    if path == BOOK_PACKAGE {
        return "The book's library is always there in Source, so delete this statement and use its \
                names as they are."
            .to_owned();
    }
    let is_importable = AcademyModule::named(path).is_some() || path.starts_with('.');
    let example = quoted(&format!("import {{ a, b }} from {path:?};"));
    if is_importable {
        format!("In Source, import the names that you need, as in {example}.")
    } else {
        "It belongs to Node, whose packages a Source program cannot use.".to_owned()
    }
}

/// The variant whose library has a name that ours lacks.
fn variant_with(name: &str) -> Option<&'static str> {
    match name {
        "amb" | "ambR" | "require" | "an_element_of" | "an_integer_between" | "implication"
        | "bi_implication" => Some("non-deterministic"),
        "concurrent_execute" | "test_and_set" => Some("concurrent"),
        _ => None,
    }
}

/// The string in `name("...")`.
fn string_argument(module: &Module, name: NodeId) -> Option<String> {
    let tree = module.tree();
    let Kind::Application { function, arguments } = &tree[tree.parent(name)?] else { return None };
    let Kind::Literal(Literal::String(units)) = &tree[*arguments.first()?] else { return None };
    (*function == name).then(|| String::from_utf16_lossy(units))
}
