use super::{check, unchanged};

#[test]
fn comments_keep_their_lines() {
    check(
        "function f() { // why  \n// first\n\n1;/* a */// b\n\n// last\n}\n// else\n\n// end",
        "
function f() { // why
    // first

    1; /* a */ // b

    // last
}
// else

// end
",
    );
    check(
        "if (p) {\n// nothing\n} else {/* yet */}",
        "if (p) {\n    // nothing\n} else { /* yet */ }\n",
    );
}

#[test]
fn comments_inside_expressions() {
    unchanged("f(/* a */ 1 /* b */, /* c */ 2 /* d */);\n");
    unchanged("f(1, // one\n  // two\n  2 // last\n  );\n");
    unchanged("p(x) // test\n? 1\n: // otherwise\n  2;\n");
    unchanged("if (p) {} // done\nelse {}\n");
}

#[test]
fn return_and_the_arrow_stay_on_their_lines() {
    let long = "a".repeat(90);
    unchanged(&format!("function f() {{\n    return /* {long} */ {long};\n}}\n"));
    unchanged(&format!("{long} /* {long} */ =>\n  1;\n"));
    check("() => { return ( // why\n1); };", "() => {\n    return ( // why\n            1);\n};\n");
}

#[test]
fn the_chapter_comment_neither_leaves_the_first_line_nor_enters_it() {
    check("  // chapter=2\n1;", "// chapter=2\n1;\n");
    check("\n\n// chapter=2\n1;", "\n\n// chapter=2\n1;\n");
    check("\n\n// title\n1;", "// title\n1;\n");
}

#[test]
fn a_column_of_comments_stays_a_column() {
    check(
        "a=1;   // one\nb = 22;// two\n       // more\nc;  // apart",
        "a = 1;  // one\nb = 22; // two\n        // more\nc;  // apart\n",
    );
}

#[test]
fn a_long_comment_does_not_break_the_code_before_it() {
    unchanged(&format!("f(1, 2); //{}\n", " long".repeat(20)));
}

#[test]
fn only_a_column_of_stars_moves_with_its_comment() {
    check("{\n/**\n* a  \n*/\n1;}", "{\n    /**\n     * a\n     */\n    1;\n}\n");
    check("{\n/* a\n  b\n*/\n1;}", "{\n    /* a\n  b\n*/\n    1;\n}\n");
}
