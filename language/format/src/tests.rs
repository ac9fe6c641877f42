mod comments;
mod limits;
mod properties;
mod style;

fn formatted(text: &str) -> String {
    let parse = syntax::parse(text);
    assert_eq!(parse.errors, [], "{text}");
    crate::format(text, &parse).unwrap_or_else(|| panic!("left alone:\n{text}"))
}

/// `after` may begin with a line end, which does not count.
#[track_caller]
fn check(before: &str, after: &str) {
    let after = after.strip_prefix('\n').unwrap_or(after);
    let result = formatted(before);
    assert!(result == after, "expected:\n{after}\nfound:\n{result}\n{result:?}");
    assert_eq!(formatted(after), after, "not idempotent");
}

#[track_caller]
fn unchanged(text: &str) {
    check(text, text);
}

#[test]
fn a_file_with_syntax_errors_is_left_alone() {
    for text in ["f(1", "var  x = 1;", "1 ;;", "/* open"] {
        assert_eq!(crate::format(text, &syntax::parse(text)), None);
    }
}

#[test]
fn the_guard_notices_each_kind_of_damage() {
    let text = "x => { return - -x; /* a b */ 1; };";
    let passes = |result: &str| crate::guard::same_program(text, &syntax::parse(text), result);
    assert!(passes(&text.replace("; ", ";\n")));
    for (old, new) in [
        ("return ", "return\n"),
        ("- -", "-"),
        ("1", "2"),
        ("a b", "ab"),
        ("/* a b */", ""),
        ("/* a b */ 1", "1 /* a b */"),
        ("};", "}; 1;"),
    ] {
        assert!(!passes(&text.replace(old, new)), "{old} became {new}");
    }
}

#[test]
fn the_first_line_end_is_used_for_all_but_those_in_strings() {
    check("{1;\r\n/* a\n\r\n b */\n2;}", "{\r\n    1;\r\n    /* a\r\n\r\n b */\r\n    2;\r\n}\r\n");
    check("1;\r2;", "1;\r2;\r");
    check("`a\r\n  b`;\n2;", "`a\r\n  b`;\n2;\n");
}

#[test]
fn an_empty_file_stays_empty() {
    unchanged("");
    check(" \n\n", "");
}
