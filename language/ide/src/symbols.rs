//! The outline of a file, and the search for a declaration by its name.

use analysis::{BindingKind, DeclarationId, Module};
use syntax::TextRange;

use crate::definition::{lambda_of, parameters};
use crate::{InFile, NameKind, Workspace};

/// A search that finds more is narrowed by typing on.
const MOST_FOUND: usize = 1_000;

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    pub kind: NameKind,
    /// A function's parameters, in parentheses.
    pub detail: Option<String>,
    /// The whole declaration.
    pub range: TextRange,
    pub name_range: TextRange,
    /// How many other symbols it is inside, and the name of the nearest.
    pub depth: usize,
    pub container: Option<String>,
}

/// Each is followed by those that are inside it.
pub fn document_symbols(module: &Module) -> Vec<Symbol> {
    use BindingKind::*;
    let is_listed =
        |&id: &DeclarationId| matches!(module.scopes[id].kind, Constant | Variable | Function);
    let mut symbols: Vec<Symbol> =
        module.scopes.declarations().filter(is_listed).map(|id| symbol(module, id)).collect();
    symbols.sort_by_key(|symbol| symbol.range.start());
    // The symbols that the current one is inside of, from the outermost.
    let mut around: Vec<usize> = Vec::new();
    for at in 0..symbols.len() {
        let range = symbols[at].range;
        while around.last().is_some_and(|&outer| !symbols[outer].range.contains_range(range)) {
            around.pop();
        }
        symbols[at].depth = around.len();
        symbols[at].container = around.last().map(|&outer| symbols[outer].name.clone());
        around.push(at);
    }
    symbols
}

/// Functions at any depth, and the other names of each Program frame. The closest come first.
pub fn workspace_symbols(workspace: &dyn Workspace, query: &str) -> Vec<InFile<Symbol>> {
    let keep_closest = |all: &mut Vec<InFile<Symbol>>| {
        all.sort_by_key(|it| (it.found.name != query, !it.found.name.starts_with(query)));
        all.truncate(MOST_FOUND);
    };
    let mut all = Vec::new();
    for file in workspace.source_files() {
        let module = &file.module;
        let symbols = (document_symbols(module).into_iter()).filter(|it| {
            (it.depth == 0 || it.kind == NameKind::Function) && matches(query, &it.name)
        });
        all.extend(symbols.map(|found| InFile { module: module.clone(), found }));
        // Each symbol keeps its whole module in memory.
        if all.len() > 2 * MOST_FOUND {
            keep_closest(&mut all);
        }
    }
    keep_closest(&mut all);
    all
}

pub(crate) fn symbol(module: &Module, id: DeclarationId) -> Symbol {
    let tree = module.tree();
    let declared = &module.scopes[id];
    Symbol {
        name: module.name_of(id).to_owned(),
        kind: match declared.kind {
            _ if lambda_of(module, id).is_some() => NameKind::Function,
            BindingKind::Variable => NameKind::Variable,
            _ => NameKind::Constant,
        },
        detail: parameters(module, id).map(|all| format!("({})", all.join(", "))),
        range: tree.range(declared.node),
        name_range: tree.range(declared.name),
        depth: 0,
        container: None,
    }
}

/// Whether the name has the query's letters in order, in either case.
pub(crate) fn matches(query: &str, name: &str) -> bool {
    let mut letters = name.chars().flat_map(char::to_lowercase);
    query.chars().flat_map(char::to_lowercase).all(|wanted| letters.any(|it| it == wanted))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::Fixture;

    #[test]
    fn the_outline_nests_as_the_declarations_do() {
        let source =
            "function f(a) { const g = () => { let x = 1; }; { const y = 2; } } const z =$0";
        let outline: Vec<String> = document_symbols(Fixture::new(source).module())
            .into_iter()
            .map(|it| {
                let indent = "  ".repeat(it.depth);
                let detail = it.detail.unwrap_or_default();
                format!("{indent}{:?} {}{detail}", it.kind, it.name)
            })
            .collect();
        let expected =
            ["Function f(a)", "  Function g()", "    Variable x", "  Constant y", "Constant z"];
        assert_eq!(outline, expected);
    }

    #[test]
    fn a_search_covers_every_file_and_puts_the_closest_first() {
        let fixture = Fixture::new(
            "function make_Queue() { const mq1 = 1; function mq2() {} }$0\n//- a.sjs\nconst mq = 1; const qm = 2;",
        );
        let found = workspace_symbols(&fixture, "mq");
        let names: Vec<&str> = found.iter().map(|it| &*it.found.name).collect();
        assert_eq!(names, ["mq", "mq2", "make_Queue"]);
    }
}
