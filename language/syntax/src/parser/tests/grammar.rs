use super::*;
use crate::{Literal, MAX_FILE_BYTES};

/// The expression with every compound part in brackets.
fn grouping(text: &str) -> String {
    fn show(tree: &Tree, text: &str, node: NodeId) -> String {
        let parts: Vec<_> = tree[node].children().map(|part| show(tree, text, part)).collect();
        match parts.len() {
            0 => text[tree.range(node)].to_owned(),
            _ => format!("[{}]", parts.join(" ")),
        }
    }
    let parse = parse(&format!("{text};"));
    assert_eq!(parse.errors, []);
    let statement = parse.tree.statements(parse.tree.root())[0];
    show(&parse.tree, text, parse.tree[statement].children().next().unwrap())
}

#[test]
fn operators_group_as_in_javascript() {
    assert_eq!(grouping("a - b - c * d % e"), "[[a b] [[c d] e]]");
    assert_eq!(grouping("a || b && c === d < e + f"), "[a [b [c [d [e f]]]]]");
    assert_eq!(grouping("-a(b)[c] * !d"), "[[[[a b] c]] [d]]");
    assert_eq!(grouping("a ? b : c ? d : e"), "[a b [c d e]]");
    assert_eq!(grouping("a = b = x => y => c ? d : e"), "[a [b [x [y [c d e]]]]]");
    assert_eq!(grouping("a ? x => x : b = c"), "[a [x x] [b c]]");
}

#[test]
fn every_form_of_the_grammar_is_accepted() {
    for text in [
        "",
        "import {} from 'a'; import { a, b as c } from \"b\";",
        "export const a = 1; export function f() {} export { a as b, f };",
        "function f(a, ...b) { return f(...b, a); } (...a) => {}; () => 1;",
        "if (a) {} else if (b) {} else {} if (a) {} {} debugger;",
        "while (a) { break; } for (let i = 0; a; b) { continue; } for (a; b; c) {}",
        "let a = [[], [1, null, true]]; a[0][1] = (a) = a ?.5 : - -1;",
        "const π = $$ + _45; `two\nlines`; /* a */ // b",
        // Words that are only hints of a mistake are still names.
        "const and = or; not(is); if (a) {} elif(b); int; async; from; as;",
        "f(x);\n{ retrun; }",
    ] {
        assert_eq!(parse(text).errors, [], "{text}");
    }
}

#[test]
fn literals_have_their_values() {
    let is = |text: &str, expected: Literal| {
        let tree = parse(&format!("{text};")).tree;
        let first = tree.nodes().next().unwrap();
        assert!(matches!(&tree[first], Kind::Literal(found) if *found == expected), "{text}");
    };
    for (text, value) in [("5.", 5.0), (".5", 0.5), ("43.2e-4", 43.2e-4), ("0x1F", 31.0)] {
        is(text, Literal::Number(value));
    }
    for (text, value) in [
        (r"'\t\v\0\b\f\n\r\'\\'", "\t\u{b}\0\u{8}\u{c}\n\r'\\"),
        (r"'\uD83D\uDC04\u{1F404}\x41'", "🐄🐄A"),
        ("`a\r\nb`", "a\nb"),
    ] {
        is(text, Literal::String(value.encode_utf16().collect()));
    }
}

fn codes(text: &str) -> Vec<Code> {
    parse(text).errors.iter().map(|error| error.code).collect()
}

#[test]
fn nesting_stops_just_past_its_limit() {
    for (open, inside, close, end) in [
        ("(", "1", ")", ";"),
        ("[", "", "]", ";"),
        ("f(", "", ")", ";"),
        ("a[", "0", "]", ";"),
        ("{", "", "}", ""),
        ("function f(x) {", "", "}", ""),
        ("for (a; b; c) {", "", "}", ""),
        ("x => {", "", "};", ""),
    ] {
        let nest = |depth| format!("{}{inside}{}{end}", open.repeat(depth), close.repeat(depth));
        assert_eq!(codes(&nest(2_000)), [], "{open}");
        assert_eq!(codes(&nest(2_001)), [Code::Limit], "{open}");
    }
}

#[test]
fn a_long_chain_works_and_an_endless_one_meets_a_limit() {
    for (link, end) in [
        ("a + ", "a;"),
        ("a && ", "a;"),
        ("a ? b : ", "c;"),
        ("if (a) {} else ", "{}"),
        ("x => ", "x;"),
        ("!", "a;"),
    ] {
        assert_eq!(codes(&(link.repeat(10_000) + end)), [], "{link}");
        assert_eq!(codes(&(link.repeat(50_001) + end)), [Code::Limit], "{link}");
    }
}

#[test]
fn size_and_the_number_of_errors_are_limited() {
    assert_eq!(codes(&" ".repeat(MAX_FILE_BYTES + 1)), [Code::Limit]);
    for mistake in ["a\n", "@\n", "@ ", "\\`\n"] {
        let codes = codes(&mistake.repeat(20_000));
        assert!(codes.len() <= 10_001 && codes.contains(&Code::Limit), "{mistake}");
    }
}
