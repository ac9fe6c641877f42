//! `needs-later-chapter`: syntax and library names that the file's chapter does not have yet.

use syntax::{
    Code, DeclarationKind, Diagnostic, Edit, Fix, Kind, Literal, NodeId, TextRange, TokenKind,
};

use super::comparisons;
use super::report::{Report, keyword};
use crate::{Binding, Chapter, Choice, Language, Module, Variant};

/// Something in the program that needs a later chapter, or another variant.
struct Need {
    node: NodeId,
    range: TextRange,
    /// The subject of the message.
    what: String,
    language: Language,
}

pub(super) fn check(report: &mut Report<'_>, uses: &[NodeId]) {
    let module = report.module;
    let mut needs: Vec<Need> = uses.iter().filter_map(|&name| library_need(module, name)).collect();
    if module.language.chapter < Chapter::Three {
        advise_const(report);
        // A `for` loop has a `let` and an assignment in its head, and is still one mistake. So only
        // the first need on each line is reported, and of two that start together, the outer.
        let mut syntax: Vec<Need> =
            module.tree().nodes().rev().filter_map(|node| syntax_need(module, node)).collect();
        syntax.sort_by_key(|need| need.range.start());
        syntax.dedup_by_key(|need| module.parse.lines.line(need.range.start()));
        needs.extend(syntax);
    }
    for need in needs {
        report.add(need.node, diagnostic(module, &need));
    }
}

/// The parser knows no chapters, and advises `let` in the place of `var` and its like.
fn advise_const(report: &mut Report<'_>) {
    let tokens = &report.module.parse.tokens;
    for error in &mut report.diagnostics {
        let [Fix { title, edits }] = &mut error.fixes[..] else { continue };
        let before = tokens.partition_point(|token| token.range.start() < error.range.start());
        let starts_loop = tokens[..before].last().is_some_and(|it| it.kind == TokenKind::OpenParen);
        if edits[0].text == "let" && !starts_loop {
            edits[0].text = "const".to_owned();
            *title = "Change to `const`".to_owned();
            error.hint = Some("Declare the name with `const`.".to_owned());
        }
    }
}

fn library_need(module: &Module, name: NodeId) -> Option<Need> {
    let Binding::Library(builtin) = module.scopes.binding(name)? else { return None };
    (!builtin.is_in(module.language_at(name))).then(|| Need {
        node: name,
        range: module.tree().range(name),
        what: format!("`{}`", builtin.name()),
        language: builtin.language(),
    })
}

fn syntax_need(module: &Module, node: NodeId) -> Option<Need> {
    let tree = module.tree();
    let whole = tree.range(node);
    let keyword = |word: &str| keyword(module, node, word);
    let (chapter, what, range) = match tree[node] {
        Kind::Literal(Literal::Null) => (Chapter::Two, "`null`", whole),
        Kind::Export(_) | Kind::ExportNames(_) => (Chapter::Two, "`export`", keyword("export")?),
        Kind::Declaration { kind: DeclarationKind::Variable, .. } => {
            (Chapter::Three, "`let`", keyword("let")?)
        }
        Kind::Assignment { .. } => (Chapter::Three, "Assignment", whole),
        Kind::While { .. } => (Chapter::Three, "A `while` loop", keyword("while")?),
        Kind::For { .. } => (Chapter::Three, "A `for` loop", keyword("for")?),
        Kind::Array(_) => (Chapter::Three, "An array", whole),
        Kind::Access { .. } => (Chapter::Three, "Array access", whole),
        Kind::Spread(_) => (Chapter::Three, "`...`", whole),
        Kind::If { alternative: None, consequent, .. }
            if module.text_of(consequent).ends_with('}') =>
        {
            (Chapter::Three, "An `if` without an `else`", keyword("if")?)
        }
        Kind::Program(_)
        | Kind::Block(_)
        | Kind::Declaration { .. }
        | Kind::Return(_)
        | Kind::If { .. }
        | Kind::Break
        | Kind::Continue
        | Kind::Debugger
        | Kind::ExpressionStatement(_)
        | Kind::Import { .. }
        | Kind::Literal(_)
        | Kind::Name(_)
        | Kind::Unary { .. }
        | Kind::Binary { .. }
        | Kind::Logical { .. }
        | Kind::Conditional { .. }
        | Kind::Application { .. }
        | Kind::Lambda(_)
        | Kind::Error(_) => return None,
    };
    let language = Language { chapter, ..module.language };
    (chapter > module.language_at(node).chapter).then(|| Need {
        node,
        range,
        what: what.to_owned(),
        language,
    })
}

fn diagnostic(module: &Module, need: &Need) -> Diagnostic {
    let what = &need.what;
    let now = module.language;
    let variant =
        if need.language.variant == Variant::Default { now.variant } else { need.language.variant };
    let wanted = Language { chapter: need.language.chapter, variant, ..now };
    let (message, title) = if variant == now.variant {
        (
            format!(
                "{what} needs Source §{}, and this program is in Source §{}.",
                wanted.chapter, now.chapter
            ),
            format!("Use Source §{} in this file", wanted.chapter),
        )
    } else {
        (
            format!("{what} needs Source §{} with the variant `{variant}`.", wanted.chapter),
            format!("Use the variant `{variant}` in this file"),
        )
    };
    let mut diagnostic = Diagnostic::new(Code::NeedsLaterChapter, need.range, message);
    let tree = module.tree();
    if comparisons::is_meant_to_compare(tree, need.node) {
        return comparisons::advise(module, need.node, diagnostic);
    }
    // In these chapters, `return a = b;` is likelier to be a slip than a step ahead.
    if let Kind::Assignment { .. } = tree[need.node]
        && !tree
            .parent(need.node)
            .is_some_and(|it| matches!(tree[it], Kind::ExpressionStatement(_)))
    {
        diagnostic = comparisons::advise(module, need.node, diagnostic);
    }
    if let Kind::If { .. } = tree[need.node] {
        let edit = Edit::insert(tree.range(need.node).end(), " else {}");
        diagnostic = diagnostic
            .with_hint("If there is nothing else to do, add `else {}`.")
            .with_fix("Add `else {}`", [edit]);
    }
    let variant = Some(variant).filter(|&variant| variant != Variant::Default);
    let choice = Choice { chapter: Some(wanted.chapter), variant };
    diagnostic.with_fix(title, module.set_language(choice))
}
