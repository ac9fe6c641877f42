use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::*;

const PIECES: &str = r#"( ) ( ) { } { } [ ] ; ; , ? : => = === == + - * ! ++ += . ... -> x y f 1 0x
    "s" " ` ${ “ ” – \ # // /* */ é 😀 const let var function return if else while for break import
    export from as of in elif cosnt int async not and class try do new this throw null"#;

fn soup() -> impl Strategy<Value = String> {
    let piece = select(PIECES.split_whitespace().collect::<Vec<_>>());
    let gap = select(vec!["", " ", " ", " ", "\n", "\r\n    "]);
    prop::collection::vec((piece, gap), 0..40)
        .prop_map(|pieces| pieces.into_iter().flat_map(<[&str; 2]>::from).collect())
}

fn assert_well_formed(text: &str) {
    let crate::Parse { tree, errors, .. } = parse(text);
    for node in tree.nodes() {
        let range = tree.range(node);
        assert!(text.get(std::ops::Range::<usize>::from(range)).is_some());
        assert_eq!(tree.ancestors(node).last(), Some(tree.root()), "{node:?} is adrift");
        let mut reached = range.start();
        for child in tree[node].children() {
            // A declared function's lambda has the range of the whole declaration.
            let is_declared = matches!(tree[child], Kind::Lambda(_)) && tree.range(child) == range;
            assert!(
                is_declared || reached <= tree.range(child).start(),
                "{child:?} is out of order"
            );
            reached = tree.range(child).end();
        }
        assert!(reached <= range.end(), "a child sticks out of {node:?}");
        assert!(!errors.is_empty() || !matches!(tree[node], Kind::Error(_)));
    }
    for error in &errors {
        assert!(text.get(std::ops::Range::<usize>::from(error.range)).is_some());
        for fix in &error.fixes {
            assert!(fix.edits.is_sorted_by(|a, b| a.range.end() <= b.range.start()));
            assert_ne!(fix.apply(text), text);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3_000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_tokens_give_a_well_formed_tree(text in soup()) {
        assert_well_formed(&text);
    }

    #[test]
    fn any_characters_give_a_well_formed_tree(text in prop::collection::vec(any::<char>(), 0..30)) {
        assert_well_formed(&String::from_iter(text));
    }
}
