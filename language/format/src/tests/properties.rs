//! Generated programs, with white space and comments of every kind between any two tokens.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use super::formatted;

/// In a generated program a space parts the tokens. This parts them where no line may end.
const SAME_LINE: char = '~';

const GAPS_WITHIN_A_LINE: &[&str] = &[" ", " ", "  ", "\t", " /* c */ ", " /*a*//*b*/"];
const GAPS_ACROSS_LINES: &[&str] = &[
    "\n",
    "\n        ",
    "\r\n\r\n\r\n\r\n",
    "\u{2028}",
    " // c \n",
    "    // c\n    // d\n",
    "\n\n  // c\n\n",
    " /* c */\n",
    "\n/* c */ ",
    " /* c\n\n  d */ ",
    "\n/**\n* c\n*/\n",
];

fn name() -> impl Strategy<Value = String> + Clone {
    select(
        &["x", "é2", "total", "a_name_of_some_length", "a_name_that_takes_up_half_of_a_whole_line"]
            [..],
    )
    .prop_map(String::from)
}

fn list(item: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
    vec(item, 0..7).prop_map(|items| items.join(" , "))
}

fn expression() -> BoxedStrategy<String> {
    let literal = select(&["1", "2.5e3", "null", "'//'", "`a\n\tb`", "\"a\\\nb\""][..]);
    let long_string = (60..90usize).prop_map(|length| format!("'{}'", "s".repeat(length)));
    let leaf = prop_oneof![12 => name(), 6 => literal.prop_map(String::from), 1 => long_string];
    let combinations = |inner: BoxedStrategy<String>| {
        let operand =
            inner.clone().prop_map(|it| if it.contains('=') { format!("( {it} )") } else { it });
        let operator = select(&["+", "-", "*", "/", "<", "&&", "||"][..]);
        let parameters = prop_oneof![name(), list(name()).prop_map(|it| format!("( {it} )"))];
        let body =
            prop_oneof![inner.clone(), inner.clone().prop_map(|it| format!("{{ return~{it} ; }}"))];
        prop_oneof![
            (select(&["-", "!"][..]), operand.clone()).prop_map(|(sign, a)| format!("{sign} {a}")),
            (operand.clone(), operator, operand.clone())
                .prop_map(|(a, op, b)| format!("{a} {op} {b}")),
            (operand.clone(), inner.clone(), inner.clone())
                .prop_map(|(p, a, b)| format!("{p} ? {a} : {b}")),
            (name(), list(inner.clone())).prop_map(|(f, all)| format!("{f} ( {all} )")),
            (operand.clone(), inner.clone()).prop_map(|(f, a)| format!("{f} ( ... {a} )")),
            (operand, inner.clone()).prop_map(|(a, i)| format!("{a} [ {i} ]")),
            (parameters, body).prop_map(|(names, body)| format!("{names}~=> {body}")),
            (name(), inner.clone()).prop_map(|(x, a)| format!("{x} = {a}")),
            list(inner).prop_map(|all| format!("[ {all} ]")),
        ]
    };
    leaf.prop_recursive(5, 30, 2, combinations).boxed()
}

fn statement() -> impl Strategy<Value = String> {
    let value = expression();
    let simple = prop_oneof![
        value.clone().prop_map(|it| format!("{it} ;")),
        (name(), value.clone()).prop_map(|(x, it)| format!("const {x} = {it} ;")),
    ];
    simple.prop_recursive(3, 8, 2, move |inner| {
        let block = vec(inner, 0..3).prop_map(|all| format!("{{ {} }}", all.join(" ")));
        let templates = &[
            "B",
            "if ( E ) B",
            "if ( x ) { } else if ( E ) B else { debugger ; }",
            "while ( E ) { B break ; }",
            "for ( let i = E ; E ; i = i + 1 ) B",
            "function f ( x , total , ... rest ) { B return~E ; }",
            "function g ( ) { return~E ; }",
        ];
        (select(&templates[..]), block, value.clone())
            .prop_map(|(it, block, value)| it.replace('E', &value).replace('B', &block))
    })
}

fn program() -> impl Strategy<Value = String> {
    let directives =
        &["", "import { x , a as b } from 'm' ;", "export { }  ;", "export let e = 1 ;"];
    // One gap in `rarity` is unusual, so that some programs are dense with comments and some have
    // long lines for the formatter to break.
    let gaps = (select(&[1, 4, 20, 200][..]), vec(any::<(u16, u8)>(), 97));
    (select(&directives[..]), vec(statement(), 0..3), gaps).prop_map(
        |(directive, statements, (rarity, choices))| {
            let mut choices = choices.into_iter().cycle();
            let mut text = String::new();
            for c in format!(" {directive} {} ", statements.join(" ")).chars() {
                if c != ' ' && c != SAME_LINE {
                    text.push(c);
                    continue;
                }
                let (chance, choice) = choices.next().unwrap();
                let across = if c == ' ' { GAPS_ACROSS_LINES } else { &[] };
                let gaps = [GAPS_WITHIN_A_LINE, across].concat();
                text +=
                    if chance % rarity == 0 { gaps[usize::from(choice) % gaps.len()] } else { " " };
            }
            text
        },
    )
}

fn components(text: &str) -> Vec<String> {
    let tree = syntax::parse(text).tree;
    tree.nodes().map(|node| format!("{:?} {:?}", tree[node], tree.name(node))).collect()
}

fn comments(text: &str) -> Vec<Vec<&str>> {
    syntax::parse(text)
        .comments
        .iter()
        .map(|&it| text[it].lines().map(str::trim).collect())
        .collect()
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn the_meaning_and_the_comments_are_kept(text in program()) {
        let result = formatted(&text);
        prop_assert_eq!(components(&result), components(&text));
        prop_assert_eq!(comments(&result), comments(&text));
    }

    #[test]
    fn formatting_again_changes_nothing(text in program()) {
        let once = formatted(&text);
        let twice = formatted(&once);
        prop_assert!(once == twice, "once:\n{once}\ntwice:\n{twice}");
    }

    #[test]
    fn no_line_ends_in_a_space(text in program()) {
        let result = formatted(&text);
        prop_assert!(!result.lines().any(|line| line.ends_with([' ', '\t'])), "{result}");
    }
}
