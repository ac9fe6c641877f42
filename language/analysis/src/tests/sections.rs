use super::*;

const END: &str = "// END PREPEND -- DO NOT EDIT PREPEND";

fn in_parts(text: &str) -> Module {
    Module::new("main.js", text, Context { allows_parts: true, ..Context::default() })
}

/// Each top-level frame with its names.
fn frames(text: &str) -> Vec<String> {
    let module = in_parts(text);
    let frame = |scope: crate::ScopeId| {
        let names: Vec<_> =
            module.scopes[scope].declarations().map(|it| module.name_of(it)).collect();
        format!("{}: {}", module.frame_name(scope), names.join(" "))
    };
    module.scopes.sections().map(frame).collect()
}

#[test]
fn a_heading_is_named_as_it_is_written() {
    let headings = [
        ("// Question 2", "Question 2"),
        ("/* TASK 1 */", "TASK 1"),
        ("// --- Task 2a ---", "Task 2a"),
        ("//Q3: sums", "Q3"),
        ("  // qn. 4(b) again", "qn. 4(b)"),
        ("/*****\n * Exercise 1.3.\n */", "Exercise 1.3"),
        ("// ### Problem #12 (hard)", "Problem #12"),
        ("// (Part 2)", "Part 2"),
        ("// Mission 1(the first)", "Mission 1"),
        ("// Quest 9", "Quest 9"),
        ("// Week 3, Task 1", "Week 3, Task 1"),
        ("/* week 3 question 2b: sums */", "week 3 question 2b"),
        ("// == Rune Trials – Task 2 ==", "Rune Trials – Task 2"),
        ("// CS1101S S4 Q1", "CS1101S S4 Q1"),
        ("// Answer to Question 4", "Answer to Question 4"),
        ("// Studio 5", "Studio 5"),
        ("// Ex. 1.3", "Ex. 1.3"),
    ];
    for (comment, title) in headings {
        let text = format!("const a = 1;\n{comment}\nconst a = 2;");
        assert_eq!(frames(&text), ["Program: a".to_owned(), format!("{title}: a")]);
    }
}

#[test]
fn other_comments_start_no_part() {
    for comment in [
        "// Question",
        "// Parts 2",
        "// See Task 2",
        "// Quiz 2",
        "// Uses the helper of week 3",
        "// Week\u{1b}: Task 1",
        "/* Notes:\n Task 1 */",
        "1; // Q2",
        "{\n// Q2\n}",
        "// é2",
    ] {
        let text = format!("const a = 1;\n{comment}\nconst a = 2;");
        assert_eq!(frames(&text), ["Program: a"], "{comment}");
    }
}

#[test]
fn a_file_is_divided_only_if_it_repeats_a_top_level_name() {
    assert_eq!(
        frames("// Q1\nconst a = 1;\n// Q2\nconst b = 1; { const a = 1; }"),
        ["Program: a b"]
    );
    let import = "import { a } from './a';";
    assert_eq!(frames(&format!("// Q1\n{import}\n// Q2\n{import}")), ["Q1: a", "Q2: a"]);
    let prepended =
        format!("// PREPEND\nconst a = 1;\n{END}\n// Q1\nconst a = 1;\n// Q2\nconst b = 1;");
    assert_eq!(frames(&prepended), ["Prepend: a", "Program: a b"]);
}

#[test]
fn a_loose_heading_counts_only_where_it_parts_two_declarations_of_a_name() {
    let working = "// Q1\nconst a = () => b;\n// Week 3, Task 1\nconst b = 1;\n// Q2\nconst a = 2;";
    assert_eq!(frames(working), ["Q1: a b", "Q2: a"]);
    let mended = format!("{working}\n// Week 3, Task 2\nconst a = 3;");
    assert_eq!(frames(&mended), ["Q1: a b", "Q2: a", "Week 3, Task 2: a"]);
    assert!(!in_parts(&mended).diagnostics.iter().any(Diagnostic::is_error));
    let beside_the_point = "const a = () => b;\n// Week 3, Task 1\nconst b = 1; const b = 2;";
    assert_eq!(frames(beside_the_point), ["Program: a b"]);
}

#[test]
fn a_heading_without_statements_makes_no_frame() {
    let text = "// Q1\n// Q2\nconst a = 1;\n// Q3\nconst a = 1;\n// Q4\n";
    assert_eq!(frames(text), ["Q2: a", "Q3: a"]);
}

#[test]
fn a_prepend_needs_both_markers_above_the_code() {
    assert_eq!(
        frames(&format!("// Hi\n// PREPEND \r\nlet a = 1;\r\n{END}\r\n")),
        ["Prepend: a", "Program: "]
    );
    assert_eq!(frames("// PREPEND\nlet a = 1;\n"), ["Program: a"]);
    assert_eq!(frames(&format!("1;\n// PREPEND\nlet a = 1;\n{END}\n")), ["Program: a"]);
}

#[test]
fn a_prepend_gets_its_errors_but_no_hint_or_fix() {
    let module = module(&format!("// PREPEND\nconst a = dispaly(heart)\n{END}\n"));
    assert!(!module.diagnostics.is_empty());
    assert!(module.diagnostics.iter().all(|found| found.is_error() && found.fixes.is_empty()));
}

#[test]
fn a_declaration_that_is_moved_up_stays_in_its_part() {
    let text = "const b = 1;\n// Q2\n// Uses b.\nb;\nconst b = 2;\n";
    let program = Program::in_memory(text, &InMemory::new(&[("sourcescope.toml", "parts = true")]));
    let found = program.diagnostics(FileId::ENTRY);
    let early = found.iter().find(|it| it.code == Code::UseBeforeDeclaration).unwrap();
    assert_eq!(early.fixes[0].apply(text), "const b = 1;\n// Q2\nconst b = 2;\n// Uses b.\nb;\n");
}

#[test]
fn every_prefix_of_a_file_has_all_its_statements_in_sections() {
    let text = format!(
        "// PREPEND\nfunction f() {{ return 1; }}\n{END}\n\n// Q1\nconst a = f(1);\n// Q2\nconst a = [;\n// Week 1, Q1\nconst a = 1;\n// Week 2\n// Q3\nif (a"
    );
    for end in 0..=text.len() {
        let module = in_parts(&text[..end]);
        let scopes = module.scopes.sections();
        let statements: Vec<_> = scopes.flat_map(|it| module.statements_of(it)).copied().collect();
        assert_eq!(statements, module.tree().statements(module.tree().root()), "{}", &text[..end]);
    }
}
