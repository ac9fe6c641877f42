//! `test` and `mark`, with an assessment in Source Academy's XML.

use serde_json::Value;

use crate::support::Folder;

fn assessment(chapter: u8, problems: &[&str]) -> String {
    let problem = |inside: &&str| match inside.starts_with("<PROBLEM") {
        true => format!("{inside}\n"),
        false => {
            format!("<PROBLEM type='programming' maxxp='1'><SNIPPET>{inside}</SNIPPET></PROBLEM>\n")
        }
    };
    let problems: String = problems.iter().map(problem).collect();
    format!(
        "<CONTENT><TASK><PROBLEMS>\n{problems}</PROBLEMS><DEPLOYMENT interpreter='{chapter}'/></TASK></CONTENT>"
    )
}

/// From each test's program and answer.
fn cases(all: &[(&str, &str)]) -> String {
    let case = |(program, answer): &(&str, &str)| {
        format!("<PUBLIC score='1' answer='{answer}'>{program}</PUBLIC>")
    };
    format!("<TESTCASES>{}</TESTCASES>", all.iter().map(case).collect::<String>())
}

fn marked(xml: &str, submission: &str) -> Value {
    let folder = Folder::new().with("m.xml", xml).with("s.js", submission);
    folder.run("mark --format json m.xml s.js").json()["submissions"][0]["tests"].take()
}

fn statuses(tests: &Value) -> String {
    let all = tests.as_array().unwrap().iter().map(|test| test["status"].as_str().unwrap());
    all.collect::<Vec<_>>().join(" ")
}

#[test]
fn each_test_stands_on_the_prepend_the_submission_and_the_postpend_afresh() {
    let tests = cases(&[
        ("count();", "2"),
        ("count();", " 2 "),
        ("const map = 1; [map, post];", "[1, 5]"),
        ("map();", "\"own\""),
        ("char_at(__PROGRAM__, 0);", "\"f\""),
        ("list(1);", "list(1)"),
        ("import { heart } from 'rune'; heart;", "&lt;Rune&gt;"),
        ("import { heart } from 'rune'; heart;", "&lt;Rune&gt;"),
    ]);
    let given = "<PREPEND>let n = 0; function count() { n = n + 1; return n; }</PREPEND><POSTPEND>let post = 4 + count();</POSTPEND>";
    let found =
        marked(&assessment(1, &[&format!("{given}{tests}")]), "function map() { return 'own'; }");
    assert_eq!(statuses(&found), "pass pass pass pass pass fail pass pass");
}

#[test]
fn the_first_error_ends_a_test_and_is_blamed_on_its_own_line() {
    let xml = assessment(1, &[&cases(&[("f(1);", "1"), ("\n2 + true;", "1"), ("3;", "3")])]);
    let found = marked(&xml, "const f = x =>\n    x + true;");
    assert_eq!(statuses(&found), "error error pass");
    let place = |test: usize| {
        format!("{}:{}", found[test]["errors"][0]["file"], found[test]["errors"][0]["line"])
    };
    assert_eq!([place(0), place(1)], ["\"s.js\":2", "\"m.xml\":3"]);
    for submission in ["const f = x => x;\nf(1, 2);", "const f = x => head(pair(x, x));"] {
        assert_eq!(statuses(&marked(&xml, submission)), "error error error");
    }
}

#[test]
fn question_n_is_the_part_of_that_number_or_else_the_whole_file() {
    let mcq = "<PROBLEM type='mcq' maxxp='1'/>";
    let [first, third] = ["1", "3"].map(|answer| cases(&[("f();", answer)]));
    let xml = assessment(1, &[&first, mcq, &third]);
    for (submission, wanted) in [
        ("// Question 1\nconst f = () => 1;\n// Question 3\nconst f = () => 3;", "pass pass"),
        (
            "// Mission 3\nconst one = 1;\n// Q1a\n// Q1b\nconst f = () => one;\n// Q3\nf(;",
            "pass error",
        ),
        ("// Task 1\nerror(1);\n// Task 3\nconst f = () => 3;", "error pass"),
        ("// Question 1\nconst two = 2;\n// Question 3\nconst f = () => two + 1;", "error pass"),
        ("const f = () => 3;", "fail pass"),
    ] {
        assert_eq!(statuses(&marked(&xml, submission)), wanted, "{submission}");
    }
    let misnumbered =
        marked(&xml, "// Question 3\nconst g = 1;\n// Question 4\nconst f = () => 3;");
    let message = misnumbered[1]["errors"][0]["message"].as_str().unwrap();
    assert!(message.contains("the part whose heading has the number 3."), "{message}");
}

#[test]
fn the_solution_says_which_of_the_librarys_names_a_student_may_replace() {
    let tests = cases(&[("equal(reverse(list(1, 2)), list(2, 1));", "true")]);
    let solution = "<SOLUTION>const reverse = xs => list(2, 1);</SOLUTION><POSTPEND>1;</POSTPEND>";
    let xml = assessment(2, &[&format!("{solution}{tests}")]);
    for (submission, wanted) in [
        ("const reverse = xs => list(2, 1);\nconst equal = 0;", "pass"),
        ("const reverse = xs => xs;\nconst equal = (a, b) => true;", "fail"),
    ] {
        assert_eq!(statuses(&marked(&xml, submission)), wanted, "{submission}");
    }
}

#[test]
fn test_tries_each_solution_and_notes_what_it_skips() {
    let tests = "<TESTCASES><PRIVATE score='2' answer='1'>f();</PRIVATE><SECRET score='1' answer='2'>f();</SECRET></TESTCASES>";
    let solved = format!("<SOLUTION><![CDATA[const f = () => 0 < 1 ? 1 : 0;]]></SOLUTION>{tests}");
    let xml = assessment(1, &[&solved, "<PROBLEM type='voting' maxxp='1'/>", tests]);
    let outcome = Folder::new().with("m.xml", xml).run("test --format json m.xml");
    let found = &outcome.json()["tests"];
    assert_eq!((outcome.status, &*statuses(found)), (1, "pass fail error error"));
    assert!(found[0]["hidden"] == true && found[0]["marks"] == 2 && found[0]["name"] == "Q1: f()");
    let notes = "note: m.xml:3: Question 2 is a voting problem, so it is skipped.\nnote: m.xml:4: Question 3 has no `SOLUTION`.\n";
    assert_eq!(outcome.stderr, notes);
}

#[test]
fn the_old_libraries_and_globals_are_given_to_the_student() {
    let library = "<PROGRAMMINGLANGUAGE interpreter='1'><EXTERNAL name='RUNES'/></PROGRAMMINGLANGUAGE><GRADERDEPLOYMENT><GLOBAL><IDENTIFIER>n</IDENTIFIER><VALUE>3</VALUE></GLOBAL></GRADERDEPLOYMENT>";
    let problem = format!(
        "<PROBLEM type='programming'><SNIPPET>{}</SNIPPET>{library}</PROBLEM>",
        cases(&[("r;", "&lt;Rune>")])
    );
    assert_eq!(
        statuses(&marked(&assessment(4, &[&problem]), "const r = stackn(n, heart);")),
        "pass"
    );
}

#[test]
fn a_mistake_in_the_xml_is_reported_with_its_line() {
    let with_test = |test: &str| assessment(1, &[&format!("<TESTCASES>\n{test}</TESTCASES>")]);
    let entity = "<!DOCTYPE c [<!ENTITY e SYSTEM 'secret.txt'>]>".to_owned();
    for (xml, said) in [
        (with_test("<PUBLIC score='1' answer='1'>1 < 2;</PUBLIC>"), "m.xml:3: This is not XML"),
        (with_test("<PUBLIC score='one' answer='1'>1;</PUBLIC>"), "m.xml:3: The score `one`"),
        (
            with_test("<PUBLIC score='1'>1;</PUBLIC>"),
            "m.xml:3: `PUBLIC` needs the attribute `answer`",
        ),
        (with_test("<PUBLIK score='1' answer='1'>1;</PUBLIK>"), "m.xml:3: A test is"),
        (with_test("<PUBLIC score='1' answer='1'>1 +;</PUBLIC>"), "m.xml:3:"),
        (
            entity + &with_test("<PUBLIC score='1' answer='1'>&e;</PUBLIC>"),
            "m.xml:3: This is not XML",
        ),
        (assessment(5, &[&cases(&[("1;", "1")])]), "m.xml:3: There is no chapter `5`"),
        ("<CONTENT>\n<TASK>".to_owned(), "m.xml:2: This is not XML"),
        ("<a>".repeat(200_000), "This is not XML"),
    ] {
        let folder =
            Folder::new().with("m.xml", xml).with("secret.txt", "4711;").with("s.js", "1;");
        let outcome = folder.run("mark m.xml s.js");
        assert!(outcome.status == 2 && outcome.stderr.contains(said), "{outcome:?}");
        assert!(!outcome.stderr.contains("4711"));
    }
}
