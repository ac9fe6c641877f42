// chapter=4
display_list(
    parse(
        "const f = (x, y) => x + -y; if (f(1, 2) > 0 && true) { 1; } else {}"));
        // expect: list("sequence",
        // expect:      list(list("constant_declaration",
        // expect:                list("name", "f"),
        // expect:                list("lambda_expression",
        // expect:                     list(list("name", "x"), list("name", "y")),
        // expect:                     list("return_statement",
        // expect:                          list("binary_operator_combination",
        // expect:                               "+",
        // expect:                               list("name", "x"),
        // expect:                               list("unary_operator_combination", "-unary", list("name", "y")))))),
        // expect:           list("conditional_statement",
        // expect:                list("logical_composition",
        // expect:                     "&&",
        // expect:                     list("binary_operator_combination",
        // expect:                          ">",
        // expect:                          list("application", list("name", "f"), list(list("literal", 1), list("literal", 2))),
        // expect:                          list("literal", 0)),
        // expect:                     list("literal", true)),
        // expect:                list("literal", 1),
        // expect:                list("sequence", null))))
display_list(parse("function g(a) { let b = [a]; while (true) { b[0] = null; break; } return b; }"));
// expect: list("function_declaration",
// expect:      list("name", "g"),
// expect:      list(list("name", "a")),
// expect:      list("block",
// expect:           list("sequence",
// expect:                list(list("variable_declaration",
// expect:                          list("name", "b"),
// expect:                          list("array_expression", list(list("name", "a")))),
// expect:                     list("while_loop",
// expect:                          list("literal", true),
// expect:                          list("sequence",
// expect:                               list(list("object_assignment",
// expect:                                         list("object_access", list("name", "b"), list("literal", 0)),
// expect:                                         list("literal", null)),
// expect:                                    list("break_statement")))),
// expect:                     list("return_statement", list("name", "b"))))))
tokenize("f(1, 'a') // c");
// value: ["f", ["(", ["1", [",", ["'a'", [")", null]]]]]]
