//! Hover: a name's declaration, what it is for, and the frame that it lives in.

use analysis::{
    AcademyName, Binding, BindingKind, DeclarationId, FileId, Module, Program, SETTINGS_FILE,
    ScopeKind, SectionKind,
};
use syntax::{Kind, NodeId, TextRange, TextSize, quoted};

use crate::Paragraph;
use crate::cursor::{line_number, name_at};
use crate::definition::{Definition, local_half};

#[derive(Debug)]
pub struct Hover {
    pub range: TextRange,
    pub paragraphs: Vec<Paragraph>,
}

pub fn hover(program: &Program, offset: TextSize) -> Option<Hover> {
    let module = &program[FileId::ENTRY];
    let name = name_at(module, offset)?;
    let definition = Definition::of_name(program, name)?;
    let mut paragraphs = vec![Paragraph::Code(definition.heading(program))];
    paragraphs.extend(definition.explanation(program));
    paragraphs.extend(definition.summary(program));
    match definition {
        Definition::Library(builtin) => {
            let since = builtin.language();
            paragraphs.push(Paragraph::Markdown(if builtin.is_for_tests() {
                "In the Global frame of a file of tests.".to_owned()
            } else if builtin.is_in(module.language) {
                format!("In the Global frame, from {since} on.")
            } else {
                format!("It needs {since}, and this program is in {}.", module.language)
            }));
        }
        Definition::Declared(file, _)
            if program.preludes_of(FileId::ENTRY).any(|it| it == file) =>
        {
            let subject = module.context.subject.as_ref();
            let is_subject = subject.is_some_and(|it| it.path == program[file].path);
            let what = if is_subject { "the program under test" } else { "the prelude" };
            let from = format!("From {what}, {}.", program[file].file_name());
            paragraphs.push(Paragraph::Text(from));
        }
        Definition::Declared(file, _) if file != FileId::ENTRY => {
            paragraphs.push(Paragraph::Text(format!("From {}.", program[file].file_name())));
        }
        _ => {}
    }
    if let Some(Binding::Academy(export)) = module.scopes.binding(name) {
        paragraphs.push(Paragraph::Markdown(why_this_module(module, export)));
    }
    if let Some(id) = module.scopes.declaration_of(local_half(module, name)) {
        let shadowing = shadowing(module, id).unwrap_or_default();
        paragraphs.push(Paragraph::Markdown(frame(module, id) + &shadowing));
    }
    Some(Hover { range: module.tree().range(name), paragraphs })
}

/// For a name that the settings provide, which another of their modules may have as well.
fn why_this_module(module: &Module, export: AcademyName) -> String {
    let chosen = export.module().name();
    let mut text = format!("It needs no import, because `{SETTINGS_FILE}` lists `{chosen}`.");
    let mut others = module.scopes.modules.iter().filter(|&&other| other != export.module());
    if let Some(other) = others.find(|other| other.export(export.name()).is_some()) {
        text += &format!(
            " `{}` has this name too. The module whose names the file uses more gives it, or else \
             the one that is listed first.",
            other.name()
        );
    }
    text
}

fn frame(module: &Module, id: DeclarationId) -> String {
    let tree = module.tree();
    let declared = &module.scopes[id];
    let what = match declared.kind {
        BindingKind::Constant => "A constant",
        BindingKind::Variable | BindingKind::LoopVariable => "A variable",
        BindingKind::Function => "A function",
        BindingKind::Parameter => "A parameter",
        BindingKind::Import => "An import",
    };
    let scope = &module.scopes[declared.scope];
    let line = line_number(module, tree.range(scope.node));
    let lambda = tree.parent(scope.node).filter(|&it| matches!(tree[it], Kind::Lambda(_)));
    let frame = match (scope.kind, lambda) {
        (ScopeKind::Program, _) => match module.scopes.section(declared.scope).kind {
            SectionKind::Part(_) | SectionKind::Test(_) => {
                format!("the frame of `{}`", module.frame_name(declared.scope))
            }
            _ => format!("the {} frame", module.frame_name(declared.scope)),
        },
        (ScopeKind::Parameters, _) => {
            format!("the frame that each call of {} makes", function(module, scope.node))
        }
        (ScopeKind::Block, Some(lambda)) => {
            format!("the frame of the body of {}", function(module, lambda))
        }
        (ScopeKind::Block, None) => format!("the frame of the block that starts on line {line}"),
        (ScopeKind::Loop, _) => {
            format!("the frame that each round of the loop on line {line} makes")
        }
    };
    format!("{what} in {frame}.")
}

fn function(module: &Module, lambda: NodeId) -> String {
    let line = line_number(module, module.tree().range(lambda));
    module.function_name(lambda).map_or(format!("the lambda expression on line {line}"), quoted)
}

fn shadowing(module: &Module, id: DeclarationId) -> Option<String> {
    let scopes = &module.scopes;
    let name = module.name_of(id);
    let outer = scopes
        .chain(scopes[id].scope)
        .skip(1)
        .flat_map(|scope| scopes[scope].declarations())
        .find(|&other| scopes[other].symbol == scopes[id].symbol);
    if let Some(outer) = outer {
        let line = line_number(module, module.tree().range(scopes[outer].name));
        return Some(format!(" It shadows the {} of line {line}.", quoted(name)));
    }
    match module.course_names().into_iter().find(|&(other, _)| other == name) {
        Some((_, Binding::Academy(export))) => {
            return Some(format!(" It shadows the `{name}` of `{}`.", export.module().name()));
        }
        Some(_) => return Some(format!(" It shadows the prelude's {}.", quoted(name))),
        None => {}
    }
    analysis::Builtin::named(name).filter(|builtin| builtin.is_in(module.language))?;
    Some(format!(" It shadows the library's `{name}`."))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::Fixture;

    const RETURNS_NOTHING: &str = "Takes two values, and returns `undefined`.";

    #[track_caller]
    fn check(source: &str, expected: &[&str]) {
        let fixture = Fixture::new(source);
        let paragraphs = hover(&fixture.program, fixture.offset).map_or(vec![], |it| it.paragraphs);
        let texts: Vec<&str> = paragraphs
            .iter()
            .map(|(Paragraph::Code(it) | Paragraph::Text(it) | Paragraph::Markdown(it))| &**it)
            .collect();
        assert_eq!(texts, expected);
    }

    #[test]
    fn a_library_name_has_its_signature_description_and_chapter() {
        let about = "The number of milliseconds since the start of 1970.";
        let frame = "In the Global frame, from Source §1 on.";
        let types = "Takes no arguments, and returns a number.";
        check("get_ti$0me();", &["function get_time()", about, types, frame]);
        let about = analysis::Builtin::named("head").unwrap().description();
        let fixture = Fixture::new("// chapter=1\nhead$0;");
        let needs = "It needs Source §2, and this program is in Source §1.";
        assert_eq!(
            hover(&fixture.program, fixture.offset).unwrap().paragraphs[1..],
            [about, "Takes a pair, and returns a value.", needs]
                .map(|it| Paragraph::Markdown(it.to_owned()))
        );
    }

    #[test]
    fn each_kind_of_frame_is_named() {
        check("const n$0 = 1 + 2;", &["const n = 1 + 2", "A constant in the Program frame."]);
        let call = "A parameter in the frame that each call of `f` makes.";
        check("function f(a, ...b) { return b$0; }", &["...b", call]);
        let body = "A variable in the frame of the body of the lambda expression on line 1.";
        check("map(a => { let b = a; return $0b; }, null);", &["let b = a", body]);
        let block = "A function in the frame of the block that starts on line 2.";
        check("\n{ function g(a,b) {} g$0(); }", &["function g(a, b)", RETURNS_NOTHING, block]);
        let round = "A variable in the frame that each round of the loop on line 1 makes.";
        check("for (let i = 0; i$0 < 1; i = i + 1) {}", &["let i = 0", round]);
    }

    #[test]
    fn shadowing_is_pointed_out() {
        let frame = "A parameter in the frame that each call of `f` makes.";
        let shadows = format!("{frame} It shadows the `x` of line 1.");
        check("const x = 1;\nconst f = x => x$0;", &["x", &shadows]);
        let shadows = format!("{frame} It shadows the library's `list`.");
        check("const f = list => list$0;", &["list", &shadows]);
    }

    #[test]
    fn the_comment_is_the_one_that_belongs_to_the_declaration() {
        let code = "const n = 1";
        let frame = "A constant in the Program frame.";
        check("// Far.\n\n// One,\n// two.\nconst n$0 = 1;", &[code, "One,\ntwo.", frame]);
        check("/**\n * One.\n */\nexport const n$0 = 1;", &[code, "One.", frame]);
        check("const n$0 = 1; // Beside.", &[code, "Beside.", frame]);
        check("const m = 0; // Of m.\nconst n$0 = 1; m; // Not mine.", &[code, frame]);
        check("// chapter=1\nconst n$0 = 1;", &[code, frame]);
    }

    #[test]
    fn a_long_value_is_cut() {
        let frame = "A constant in the Program frame.";
        check("const n$0 = 1 +\n2;", &["const n = 1 + ...", frame]);
        check(
            "const f$0 = (a, b) => {\n};",
            &["const f = (a, b) => { ... }", RETURNS_NOTHING, frame],
        );
    }

    #[test]
    fn an_import_is_described_by_what_it_imports() {
        let frame = "An import in the Program frame.";
        check(
            "import { f$0 as g } from './a.sjs';\n//- a.sjs\n// Does.\nexport function f(x) {}",
            &[
                "function f(x)",
                "Does.",
                "Takes a value, and returns `undefined`.",
                "From a.sjs.",
                frame,
            ],
        );
        let about = "A heart that fills its frame.\n\nFrom the module `rune`.";
        check("import { heart } from 'rune'; heart$0;", &["const heart", about, frame]);
    }

    #[test]
    fn a_function_of_the_robot_is_described() {
        check(
            "import { ev3_motorGetSpeed } from 'ev3'; ev3_motorGetSpeed$0;",
            &[
                "function ev3_motorGetSpeed(motor)",
                "How fast the motor turns now, in counts a second.\n\nFrom the module `ev3`.",
                "Takes a motor, and returns a number.",
                "An import in the Program frame.",
            ],
        );
    }

    #[test]
    fn a_name_from_the_course_says_where_it_comes_from() {
        let course = "\n//- sourcescope.toml\nmodules = ['rune', 'curve']\nprelude = 'given.js'\nparts = true\n\
                      //- given.js\n// Given.\nconst n = 1;";
        check(&format!("n$0;{course}"), &["const n = 1", "Given.", "From the prelude, given.js."]);
        let frame = "A constant in the frame of `Task 2`. It shadows the prelude's `n`.";
        let parts = "const a = 1;\n// Task 2\nconst n$0 = 2; const a = 2;";
        check(&format!("{parts}{course}"), &["const n = 2", frame]);

        let fixture = Fixture::new(&format!("scale$0(x_of);{course}"));
        let why = "It needs no import, because `sourcescope.toml` lists `curve`. `rune` has this name \
                   too. The module whose names the file uses more gives it, or else the one that is \
                   listed first.";
        let last = hover(&fixture.program, fixture.offset).unwrap().paragraphs.pop();
        assert_eq!(last, Some(Paragraph::Markdown(why.to_owned())));
    }

    #[test]
    fn other_places_have_none() {
        for source in ["1$0;", "unknown$0;", "// display$0", "$0", "'display$0';"] {
            check(source, &[]);
        }
    }
}
