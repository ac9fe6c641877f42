display_list(parse("-x;"));
// expect: list("unary_operator_combination", "-unary", list("name", "x"))
display_list(parse("")); // expect: list("sequence", null)
display_list(parse("{ 1; }")); // expect: list("literal", 1)
display_list(parse("{ let x = 1; }"));
// expect: list("block", list("variable_declaration", list("name", "x"), list("literal", 1)))
display_list(parse("() => 1;"));
// expect: list("lambda_expression", null, list("return_statement", list("literal", 1)))
display_list(tokenize("f('a') /* no */ === 1.0;"));
// expect: list("f", "(", "'a'", ")", "===", "1.0", ";")
