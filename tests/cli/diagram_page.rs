//! What `diagram --format html` puts in its page. A browser tries the page itself, in
//! `editors/vscode/test/diagramPage.spec.ts`.

use std::io::BufReader;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::read::GzDecoder;
use serde_json::Value;

use crate::support::{Folder, Outcome};

const COUNTER: &str = "\
let count = 0;
function add(n) {
    count = count + n;
    return display(count);
}
add(2);
add(3);
";

struct Page {
    run: Value,
    steps: Value,
    words: Value,
    pictures: Value,
}

impl Page {
    fn of(outcome: &Outcome) -> Page {
        let data = |id: &str| -> Value {
            let (_, rest) = outcome.stdout.split_once(&format!("id=\"{id}\">")).expect(id);
            serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
        };
        let packed = BASE64_STANDARD.decode(data("pictures").as_str().unwrap()).unwrap();
        let pictures =
            serde_json::from_reader(BufReader::new(GzDecoder::new(&packed[..]))).unwrap();
        Page { run: data("run"), steps: data("steps"), words: data("words"), pictures }
    }

    fn steps_by(&self, way: &str) -> Vec<&Value> {
        let steps = self.steps.as_array().unwrap().iter();
        steps.filter(|step| !step["pictures"][way].is_null()).collect()
    }

    fn sentences_by(&self, way: &str) -> Vec<String> {
        self.steps_by(way).iter().map(|step| text(&self.words, &step["sentence"])).collect()
    }

    fn pictures_by(&self, way: &str) -> Vec<String> {
        self.steps_by(way).iter().map(|step| text(&self.pictures, &step["pictures"][way])).collect()
    }
}

fn text(all: &Value, number: &Value) -> String {
    let index = |value: &Value| value.as_u64().unwrap() as usize;
    let stretches = all["texts"][index(number)].as_array().unwrap().iter();
    let lines = stretches.flat_map(|it| index(&it[0])..index(&it[0]) + index(&it[1]));
    lines.map(|line| all["lines"][line].as_str().unwrap()).collect()
}

fn make(program: &str, flags: &str) -> Outcome {
    Folder::with_main(program).run(format!("diagram main.sjs --format html {flags}").trim())
}

#[test]
fn the_steps_are_those_of_the_debugger_in_each_way() {
    let outcome = make(COUNTER, "");
    assert_eq!((outcome.status, &*outcome.stderr), (0, ""));
    let page = Page::of(&outcome);
    let lines: Vec<String> =
        page.steps_by("statement").iter().map(|step| step["place"][1].to_string()).collect();
    assert_eq!(lines, ["0", "1", "5", "2", "3", "6", "2", "3", "null"]);
    assert!(
        page.sentences_by("change").contains(&"`count` in Program now has the value 5.".into())
    );

    let components = page.sentences_by("component");
    let (last, others) = components.split_last().unwrap();
    assert_eq!(last, "The program has finished, and its value is 5.");
    let typed = "step\n".repeat(others.len());
    let screen = Folder::with_main(COUNTER).run_with_input("debug main.sjs", &typed).stdout;
    let said: Vec<&str> = screen.lines().filter(|line| line.starts_with("Next, ")).collect();
    assert_eq!(said, others);

    let adding =
        page.steps_by("component")[others.iter().rposition(|it| it.contains("`+`")).unwrap()];
    assert!(text(&page.words, &adding["control"]).starts_with("+\nasgn count\n"));
    assert_eq!(text(&page.words, &adding["stash"]), "3\n2\n");
    let displayed = page.steps.as_array().unwrap().iter().filter_map(|it| it["displayed"].as_str());
    assert_eq!(displayed.collect::<Vec<_>>(), ["2\n", "5\n"]);
}

#[test]
fn each_way_marks_what_has_changed_since_its_own_last_step() {
    let page = Page::of(&make("let x = 1;\nx = 2;\nx + 1;", ""));
    let marked = |way| -> Vec<bool> {
        page.pictures_by(way).iter().map(|svg| svg.contains("data-changed")).collect()
    };
    assert_eq!(marked("statement"), [false, true, true, false]);
    assert_eq!(marked("change"), [false, true, true, false]);
    assert_eq!(marked("component").iter().filter(|&&is_marked| is_marked).count(), 2);
}

#[test]
fn a_long_run_is_cut_and_says_so() {
    let counting = "let i = 0;\nwhile (true) { i = i + 1; }";
    for (program, flags, way, length) in [
        (counting, "", "component", 1000),
        (counting, "--steps 1", "component", 1),
        (counting, "--steps 30 --by statement", "statement", 30),
        (counting, "--steps 30 --by change", "change", 30),
        ("while (true) {}", "--steps 3 --by change", "component", 60),
    ] {
        let outcome = make(program, flags);
        let page = Page::of(&outcome);
        assert_eq!((outcome.status, page.steps_by(way).len()), (0, length), "{flags}");
        let cut = page.run["ending"]["cut"].as_str().unwrap();
        assert!(cut.contains(&format!("after {length} step")) && cut.contains(way), "{cut}");
        assert!(outcome.stderr.contains(cut) && outcome.stderr.contains("--steps"), "{outcome:?}");
    }
}

#[test]
fn a_page_begins_at_the_chosen_moment_and_has_only_what_is_chosen() {
    let page = Page::of(&make(COUNTER, "--break add --hit 2 --hide-functions"));
    assert_eq!(page.steps[0]["displayed"], "2\n");
    assert_eq!(page.steps_by("statement").len(), 3);
    let pictures = page.pictures_by("component");
    assert!(pictures[0].contains(">n:<") && pictures.iter().all(|it| !it.contains("add :=")));
}

#[test]
fn a_failure_a_time_limit_or_an_empty_program_ends_the_page() {
    let failed = make("const f = x => head(x);\nf(7);", "");
    let page = Page::of(&failed);
    assert!(failed.status == 1 && failed.stderr.contains("`head` expects"), "{}", failed.stderr);
    assert_eq!(page.run["ending"]["failure"]["code"], "type-error");
    assert_eq!(page.sentences_by("change").last().unwrap(), "This has failed.");

    let stuck = make("const p = pair(1, 2);\nset_tail(p, p);\nmember(0, p);", "--timeout 0.3");
    assert_eq!(
        (stuck.status, &Page::of(&stuck).run["ending"]["failure"]["code"]),
        (1, &"limit".into())
    );

    for program in ["", "// Nothing yet.", "import { heart } from 'rune';"] {
        let sentences = Page::of(&make(program, "")).sentences_by("statement");
        assert!(sentences.last().unwrap().starts_with("The program has finished"), "{program}");
    }
}

#[test]
fn a_page_has_its_files_texts_as_text_and_none_of_their_paths() {
    let folder = Folder::with_main("import { f } from './lib/f.sjs';\nf('</script><!--');")
        .with("lib/f.sjs", "export const f = x => display(x);");
    let mut command = folder.command("diagram --format html");
    command.arg(folder.path("main.sjs"));
    let outcome = Outcome::of(command, "");
    let html = &outcome.stdout;
    assert!(html.starts_with("<!DOCTYPE html>") && !html.contains("<!--"));
    assert_eq!(html.matches("</script>").count(), html.matches("<script ").count());
    assert!(!html.contains(folder.path("").file_name().unwrap().to_str().unwrap()));
    assert_eq!(Page::of(&outcome).run["files"][1]["name"], "f.sjs");
}

#[test]
fn a_page_is_far_smaller_than_its_pictures() {
    let program = "const table = build_list(i => list(i, i * i), 12);
        while (true) { for_each(row => set_head(row, head(row) + 1), table); }";
    let outcome = make(program, "--steps 500 --line 2");
    let pictures = Page::of(&outcome).pictures_by("component");
    let in_full: usize = pictures.iter().map(String::len).sum();
    let size = outcome.stdout.len();
    assert!(in_full > 9_000_000 && size < 200_000, "{in_full} in {size}");
}
