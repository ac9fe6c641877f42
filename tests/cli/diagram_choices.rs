//! Choosing a diagram's moment, and what it shows.

use crate::support::{Folder, Outcome};

const SQUARES: &str = "\
const square = x => x * x;
function sum(xs) {
    return is_null(xs) ? 0 : square(head(xs)) + sum(tail(xs));
}
sum(list(3, 4, 5));
";

const ACCOUNTS: &str = "\
function open_account(balance) {
    function withdraw(amount) {
        balance = balance - amount;
        return balance;
    }
    return withdraw;
}
const twice = x => 2 * x;
const ada = open_account(100);
const bob = open_account(20);
const owners = list('Ada', twice);
ada(30);
list(777);
";

#[track_caller]
fn draw(program: &str, flags: &[&str]) -> String {
    let folder = Folder::with_main(program);
    let mut command = folder.command("diagram main.sjs");
    command.args(flags);
    let outcome = Outcome::of(command, "");
    assert_eq!(outcome.status, 0, "{outcome:?}");
    outcome.stdout
}

#[track_caller]
fn check(picture: &str, present: &[&str], absent: &[&str]) {
    for text in present {
        assert!(picture.contains(text), "{text} is missing:\n{picture}");
    }
    for text in absent {
        assert!(!picture.contains(text), "{text} is there:\n{picture}");
    }
}

#[test]
fn a_moment_is_chosen_by_column_by_function_or_by_condition() {
    check(&draw(SQUARES, &["--break", "1:21"]), &["x: 3"], &[]);
    check(&draw(SQUARES, &["--break", "main.sjs:1:21", "--hit", "2"]), &["x: 4"], &["x: 3"]);
    check(&draw(SQUARES, &["--break", "square", "--hit", "3"]), &["x: 5"], &[]);
    check(&draw(SQUARES, &["--break", "square if x > 3"]), &["x: 4"], &[]);
    check(&draw(SQUARES, &["--break", "square if x > 3", "--hit", "2"]), &["x: 5"], &[]);
    check(&draw(SQUARES, &["--break", "3 if is_null(xs)"]), &["xs: null"], &[]);
    assert_eq!(draw(SQUARES, &["--break", "3"]), draw(SQUARES, &["--line", "3"]));
}

#[test]
fn a_moment_that_never_comes_or_cannot_be_is_explained() {
    let folder = Folder::with_main(SQUARES);
    let cases: [(&[&str], i32, &str); 13] = [
        (&["--line", "1", "--hit", "2"], 1, "after reaching line 1 only once, but `--hit` is 2."),
        (&["--line", "1", "--hit", "2"], 1, "the lambda on that line, write `--break 1:21`."),
        (&["--break", "1:21", "--hit", "9"], 1, "reaching line 1, column 21 only 3 times"),
        (&["--break", "sum if xs === 0"], 1, "without calling `sum` with `xs === 0` true."),
        (&["--break", "square if x > 3", "--hit", "3"], 1, "only twice"),
        (&["--break", "cube"], 2, "`cube` is neither a line nor a function"),
        (&["--break", "other.sjs:1"], 2, "has no file `other.sjs`"),
        (&["--break", "square if x >"], 2, "does not work"),
        (&["--break", "square if x"], 2, "must be a boolean"),
        (&["--break", "square", "--line", "1"], 2, "cannot be used with"),
        (&["--only", "sum,cube"], 2, "declares no name `cube`"),
        (&["--steps", "5"], 2, "Add `--format html`"),
        (&["--worksheet", "--format", "html"], 2, "is one picture"),
    ];
    for (flags, status, reason) in cases {
        let mut command = folder.command("diagram main.sjs");
        command.args(flags);
        let outcome = Outcome::of(command, "");
        assert_eq!((outcome.status, &*outcome.stdout), (status, ""), "{flags:?}");
        assert!(outcome.stderr.contains(reason), "{outcome:?}");
    }
}

#[test]
fn the_top_levels_functions_are_left_out_unless_something_else_holds_them() {
    let present = ["… 2 functions", "ada :=", "withdraw :=", "balance: 70", "body: 2 * x"];
    let absent = ["open_account :=", "twice :=", "Not drawn"];
    check(&draw(ACCOUNTS, &["--hide-functions"]), &present, &absent);
}

#[test]
fn with_all_functions_hidden_each_names_its_frame() {
    let present = ["ada := withdraw in E2", "twice in Program", "balance: 70", "… 1 function"];
    let absent = ["(●)(●)", "withdraw :=", "Not drawn"];
    check(&draw(ACCOUNTS, &["--hide-functions=all"]), &present, &absent);
}

#[test]
fn only_what_some_names_reach_is_kept() {
    let present = ["ada :=", "balance: 70", "withdraw :=", "… 4 other names"];
    let absent = ["bob", "balance: 20", "Ada", "777", "Not drawn"];
    check(&draw(ACCOUNTS, &["--only", "ada"]), &present, &absent);
    check(&draw(ACCOUNTS, &["--only", "bob, owners"]), &["balance: 20", "Ada"], &["balance: 70"]);

    // A name of a pending call counts too, and the call's other names do not.
    let in_call = draw(ACCOUNTS, &["--only", "amount", "--line", "3"]);
    check(&in_call, &["amount: 30", "… 5 names"], &["balance:", "(●)(●)"]);
}

/// Six wires and four gates, each of which is a few closures, under many helpers.
#[test]
fn a_circuit_fits_a_slide() {
    let helpers: String =
        (0..30).map(|n| format!("function help_{n}(x) {{ return x; }}\n")).collect();
    let program = helpers
        + "function make_line() {
            let level = 0;
            let listeners = null;
            function put(value) { level = value; for_each(f => f(), listeners); }
            function listen(f) { listeners = pair(f, listeners); }
            function line(m) { return m === 'get' ? level : m === 'put' ? put : listen; }
            return line;
        }
        function gate(rule, x, y, out) {
            function recompute() { out('put')(rule(x('get'), y('get'))); }
            x('listen')(recompute);
            y('listen')(recompute);
        }
        const a = make_line(); const b = make_line(); const c = make_line();
        const d = make_line(); const e = make_line(); const s = make_line();
        gate(math_max, a, b, d); gate(math_min, a, b, c);
        gate(math_pow, c, c, e); gate(math_min, d, e, s);";
    let size = |flags: &[&str]| {
        let svg = draw(&program, &[flags, &["--format", "svg"]].concat());
        [" width=\"", " height=\""].map(|name| {
            svg.split_once(name).unwrap().1.split('"').next().unwrap().parse::<u32>().unwrap()
        })
    };
    assert!(size(&[])[1] > 5000);
    for flags in [&["--hide-functions=all"][..], &["--only", "s"]] {
        let [width, height] = size(flags);
        assert!(width <= 1920 && height <= 1080, "{flags:?}: {width} by {height}");
    }
}

#[test]
fn empty_frames_are_drawn_on_request() {
    let program = "function f() {\n    return 1;\n}\nf();";
    check(&draw(program, &["--line", "2"]), &[], &["E1"]);
    check(&draw(program, &["--line", "2", "--show-empty-frames"]), &["E1 f"], &[]);
}

#[test]
fn a_worksheet_is_the_same_picture_without_its_values() {
    let program = "const word = 'secret';
        let none = null;
        const xs = list(417, true);
        const f = n => n;
        938 + f(625);";
    let flags = ["--break", "f", "--show-control-and-stash"];
    let answers = draw(program, &flags);
    let sheet = draw(program, &[&flags[..], &["--worksheet"]].concat());
    let values = ["secret", "null", "417", "true", "938", "625"];
    check(&answers, &values, &[]);
    check(&sheet, &["word := ________", "n: ___", "parameters: n", "│ + "], &values);
    check(&sheet, &[], &["╱"]);
    assert_eq!(answers.chars().count(), sheet.chars().count());
    assert!(answers.chars().zip(sheet.chars()).all(|(answer, own)| own == answer || own == '_'));

    let flags = [&flags[..], &["--worksheet", "--format", "svg"]].concat();
    let svg = draw(program, &flags);
    check(&svg, &[">word :=<"], &["secret", ">null<", ">417<", ">true<", ">938<", ">625<"]);

    let rune = "import { heart } from 'rune';\nconst mine = heart;";
    check(&draw(rune, &["--format", "svg"]), &["<image"], &[]);
    check(&draw(rune, &["--format", "svg", "--worksheet"]), &[], &["<image"]);
}
