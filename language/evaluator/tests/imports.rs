//! Programs of several files.

use evaluator::Options;

use crate::support::Folder;

const FOLDER: Folder<'_> = Folder(&[
    (
        "lib/counter.sjs",
        "display(\"counter\"); let count = 0; const hidden = 1;
         export function next() { count = count + hidden; return count; }",
    ),
    (
        "lib/twice.sjs",
        "import { next } from \"./counter\"; display(\"twice\");
         function both() { next(); return next(); } export { both as twice };",
    ),
    ("first.sjs", "export function first(xs) {\n    return head(xs);\n}\n42;"),
]);

#[test]
fn each_file_is_evaluated_once_before_those_that_import_it() {
    let text = "import { twice } from \"./lib/twice.sjs\";
                import { next as step } from \"./lib/../lib/counter.sjs\";
                const hidden = 100; display(\"main\"); [step(), twice(), step()];";
    let summary = FOLDER.run(text, Options::default()).summary();
    assert_eq!(summary, "\"counter\"\n\"twice\"\n\"main\"\n[1, 3, 4]");
}

#[test]
fn only_the_entry_gives_the_program_its_value() {
    let outcome = FOLDER.run("import { first } from \"./first.sjs\";", Options::default());
    assert_eq!(outcome.summary(), "undefined");
}

#[test]
fn a_failure_is_placed_in_its_own_file() {
    let outcome = FOLDER.run("import { first } from \"./first\";\nfirst(1);", Options::default());
    insta::assert_snapshot!(outcome.report().unwrap(), @r"
    type-error: `head` expects a pair, but got the number 1.
        at first.sjs:2: head(xs)
        in first, at first.sjs:2:12
        in Program, at main.sjs:2:1
    ");
}
