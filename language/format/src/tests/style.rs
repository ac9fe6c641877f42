use super::{check, unchanged};

#[test]
fn statements() {
    check(
        "let n=0;function f (a,...b)\n{if(a){\n}\nelse if(b){n=1;}else{\n\n\treturn a [ 0 ] ;\n\n}}
        while(true){break;}for(let i=0;i<n;i=i+1){continue;}{debugger;}",
        "
let n = 0;
function f(a, ...b) {
    if (a) {} else if (b) {
        n = 1;
    } else {
        return a[0];
    }
}
while (true) {
    break;
}
for (let i = 0; i < n; i = i + 1) {
    continue;
}
{
    debugger;
}
",
    );
}

#[test]
fn up_to_two_blank_lines_are_kept() {
    check("\n\n1;\n\n2;\n\n\n\n\n3;\n\n", "1;\n\n2;\n\n\n3;\n");
    check("f(\n\n1,\n\n2 +\n\n3);", "f(\n    1,\n\n    2 +\n    3);\n");
}

#[test]
fn operators_are_spaced_but_not_the_sign_of_a_number() {
    check("[-x,- 1,!p,- -x,- -1,1- -1,(a)*b];", "[- x, -1, ! p, - - x, - -1, 1 - -1, (a) * b];\n");
}

#[test]
fn a_line_may_have_eighty_columns() {
    let a = "é".repeat(37);
    let b = "b".repeat(37);
    unchanged(&format!("f({a}, {b});\n"));
    check(&format!("f({a}, {b}b);"), &format!("f({a},\n  {b}b);\n"));
}

#[test]
fn a_small_function_stays_on_one_line_if_written_as_the_book_does() {
    unchanged("function twice(x) { return 2 * x; }\n");
    check("function twice(x){return 2*x;}", "function twice(x) {\n    return 2 * x;\n}\n");
    check("function f() { 1; 2; }", "function f() {\n    1;\n    2;\n}\n");
}

#[test]
fn a_chain_of_conditionals_is_aligned_under_its_first_predicate() {
    check(
        "function size(n) { return n < 9 ? 1 : n < 99 ? odd(n) ?\n2 : 3 : 4; }",
        "
function size(n) {
    return n < 9
           ? 1
           : n < 99
           ? odd(n)
             ? 2
             : 3
           : 4;
}
",
    );
}

#[test]
fn one_conditional_is_joined_only_if_it_applies_no_function() {
    check("const gap = wide\n? 4 * em\n: em;", "const gap = wide ? 4 * em : em;\n");
    check(
        "const gap = wide\n? f(em) : em;",
        "const gap = wide\n            ? f(em)\n            : em;\n",
    );
}

#[test]
fn arguments_are_aligned_or_else_indented_from_the_function() {
    check(
        "const route = shortest_route(stations_of(northern_line), first_station, last_station);
        const fare = fare_for_the_whole_journey(zone_of_the_station_where_the_journey_began, 2);
        display(the_cheapest_of_all_the_fares(zone_of_the_station_where_the_journey_began, 2));",
        "
const route = shortest_route(stations_of(northern_line),
                             first_station,
                             last_station);
const fare =
    fare_for_the_whole_journey(zone_of_the_station_where_the_journey_began, 2);
display(
    the_cheapest_of_all_the_fares(zone_of_the_station_where_the_journey_began,
                                  2));
",
    );
}

#[test]
fn the_authors_breaks_are_kept_and_indented() {
    check("go(a, b,\nc\n);", "go(a, b,\n   c);\n");
    check("f(go(\na, b));", "f(go(\n      a, b));\n");
    check("p &&\nq\n|| r;", "p &&\nq\n|| r;\n");
    check("f(1)\n(2);", "f(1)\n    (2);\n");
    check("const all = list(\n  1, 2\n);", "const all =\n    list(\n        1, 2);\n");
    check("const all = list(\n\t1);", "const all =\n    list(\n        1);\n");
    unchanged("const all = /* c */ list(\n                1);\n");
    unchanged("pair(1, () => join(a,\n                   b));\n");
}

#[test]
fn many_names_or_literals_fill_their_lines() {
    let numbers = |count| vec!["-1000"; count].join(", ");
    check(&format!("[{}];", numbers(14)), &format!("[{},\n {}];\n", numbers(11), numbers(3)));
}

#[test]
fn long_conditions_get_a_line_each_and_long_sums_fill() {
    let a = "a".repeat(30);
    check(&format!("{a} && {a} && {a};"), &format!("{a} &&\n{a} &&\n{a};\n"));
    check(&format!("{a} + {a} + {a};"), &format!("{a} + {a} +\n{a};\n"));
}

#[test]
fn a_string_too_long_for_any_line_is_not_moved() {
    unchanged(&format!("display(\"{}\");\n", "long ".repeat(20)));
    unchanged("const poem = parse(`one  \n\ttwo\n`, 1);\n");
}

#[test]
fn lambdas() {
    check(
        "const tick = () => {n = n + 1;};
        function f() { return map(x => {return x;}, filter(y =>\ny > 0, ys)); }",
        "
const tick = () => {
    n = n + 1;
};
function f() {
    return map(x => {
                   return x;
               },
               filter(y =>
                        y > 0,
                      ys));
}
",
    );
}

#[test]
fn an_array_begun_on_a_new_line_is_laid_out_like_a_block() {
    check("const grid = [\n[1, 2],\n[3, 4]];", "const grid = [\n    [1, 2],\n    [3, 4]\n];\n");
}

#[test]
fn labels_stay_left_of_instructions() {
    check(
        "list(\n\"top\",\n go(\"top\"),\n\"end\");",
        "list(\n  \"top\",\n    go(\"top\"),\n  \"end\");\n",
    );
}

#[test]
fn imports_and_exports() {
    check(
        "import{a,b as c}from'x';import{d,e,\nf}from'y';import{ }from'z';export{a};export  const g=1;",
        "
import { a, b as c } from 'x';
import {
    d, e,
    f
} from 'y';
import {} from 'z';
export { a };
export const g = 1;
",
    );
}
