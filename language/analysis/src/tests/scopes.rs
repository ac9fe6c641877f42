use super::*;
use crate::{Binding, BindingKind, Builtin, Chapter, Enclosing, Language, ScopeId};

/// Each frame with its names, and a `*` if a function may keep it.
fn frames(text: &str) -> Vec<String> {
    let module = module(text);
    let frame = |id: ScopeId| {
        let scope = &module.scopes[id];
        let names: Vec<_> = scope.declarations().map(|id| module.name_of(id)).collect();
        format!("{:?}({}){}", scope.kind, names.join(" "), if scope.captured { "*" } else { "" })
    };
    module.scopes.scopes().map(frame).collect()
}

#[test]
fn a_block_scans_out_only_what_it_declares_directly() {
    let text = "import { a, b as c } from 'm'; export const d = 1;
        function f(x, ...y) { let z = 1; if (x) { const w = 1; } }
        for (let i = 0; i < 1; i = i + 1) { const j = () => i; }";
    let expected = [
        "Program(a c d f)*",
        "Parameters(x y)",
        "Block(z)",
        "Block(w)",
        "Loop(i)*",
        "Block(j)*",
        "Parameters()",
    ];
    assert_eq!(frames(text), expected);
}

/// What the name after the `$` refers to.
fn referent(text: &str) -> String {
    let module = module(&text.replace('$', ""));
    let name = module.tree().node_at((text.find('$').unwrap() as u32).into());
    match module.scopes.binding(name) {
        Some(Binding::Declared(id)) => module.text_of(module.scopes[id].node).to_owned(),
        Some(Binding::Library(builtin)) => builtin.heading(),
        other => format!("{other:?}"),
    }
}

#[test]
fn a_name_refers_to_the_first_frame_that_has_it() {
    assert_eq!(referent("const a = 1; { $a; const a = 2; }"), "const a = 2;");
    assert_eq!(referent("const a = 1; { const a = 2; } $a;"), "const a = 1;");
    assert_eq!(referent("const a = 1; a => $a;"), "a => a");
    assert_eq!(referent("const a = 1; const a = 2; $a;"), "const a = 1;");
    assert_eq!(referent("$head;"), "head(p)");
    assert_eq!(referent("$head; const head = 1;"), "const head = 1;");
    assert_eq!(referent("import { a as b } from 'm'; $a;"), "None");
}

#[test]
fn an_entry_sees_the_frames_around_it_and_may_hide_their_names() {
    let mut enclosing = Enclosing::default();
    enclosing.add_frame();
    enclosing.declare("a", 0, BindingKind::Constant);
    let codes = |text: &str| -> Vec<Code> {
        let module = Module::within(&enclosing, "", text, Context::default());
        module.diagnostics.iter().map(|found| found.code).collect()
    };
    assert_eq!(codes("a;"), []);
    assert_eq!(codes("let a = 1; a = a;"), []);
    assert_eq!(codes("a = 1;"), [Code::AssignmentToConstant]);
}

#[test]
fn each_library_name_exists_from_its_chapter_on() {
    for builtin in Builtin::all().filter(|builtin| !builtin.is_for_tests()) {
        let Language { chapter: first, variant, .. } = builtin.language();
        for chapter in [Chapter::One, Chapter::Two, Chapter::Three, Chapter::Four] {
            let text = format!("// chapter={chapter} variant={variant}\n{};", builtin.name());
            let refusal = (chapter < first).then_some((Code::NeedsLaterChapter, builtin.name()));
            assert_eq!(underlined(&text), Vec::from_iter(refusal));
        }
    }
}
