//! The warnings about values, held against the machine on generated programs.

use analysis::{FileId, InMemory, Program};
use evaluator::{Machine, Options, Stop};
use fastrand::Rng;
use syntax::{Code, Edit, Fix, Kind, NodeId, Tree};

use crate::generator;

const MOST_TICKS: u64 = 20_000;
/// What an operation that has been warned of calls, if it gets through after all.
const GOT_THROUGH: &str = "(() => error('got through'))()";

fn program(text: &str) -> Program {
    Program::in_memory(text, &InMemory::default())
}

fn run(text: &str) -> (Machine, Stop) {
    let mut machine = Machine::new(Options::default());
    machine.load(&program(text));
    let last_tick = machine.tick() + MOST_TICKS;
    loop {
        match machine.run(last_tick, 0) {
            Stop::Output(_) | Stop::Draw(_) => {}
            stop => return (machine, stop),
        }
    }
}

/// The edits that make a program report it, if an operation does not fail.
fn alarm(tree: &Tree, node: NodeId) -> [Edit; 2] {
    let (node, is_wrong) = match tree[node] {
        Kind::If { predicate, .. }
        | Kind::While { predicate, .. }
        | Kind::For { predicate, .. }
        | Kind::Conditional { predicate, .. }
        | Kind::Logical { left: predicate, .. } => (predicate, "!is_boolean(v)"),
        Kind::Spread(array) => (array, "!is_array(v)"),
        _ => match tree.parent(node).unwrap() {
            parent if matches!(tree[parent], Kind::Assignment { target, .. } if target == node) => {
                (parent, "false")
            }
            _ => (node, "false"),
        },
    };
    let range = tree.range(node);
    [
        Edit::insert(range.start(), format!("(v => {is_wrong} ? v : {GOT_THROUGH})(")),
        Edit::insert(range.end(), ")"),
    ]
}

#[derive(Debug, Default)]
struct Counts {
    failures: usize,
    endless: usize,
    values: usize,
}

/// The program must have no line break after its first line, so that a warning covers its node.
fn hold_against_machine(text: &str, counts: &mut Counts) {
    let analysed = program(text);
    if !analysed.obstacles().is_empty() {
        return;
    }
    let tree = analysed[FileId::ENTRY].tree();
    let (_, stop) = run(text);
    for warning in analysed.diagnostics(FileId::ENTRY) {
        if !matches!(warning.code, Code::CertainFailure | Code::EndlessRecursion) {
            continue;
        }
        let node = tree.nodes().find(|&node| tree.range(node) == warning.range).unwrap();
        let alarmed = Fix { title: String::new(), edits: alarm(tree, node).into() }.apply(text);
        if let (_, Stop::Failed(failure)) = run(&alarmed) {
            assert_ne!(
                failure.diagnostic.message, r#"Error: "got through""#,
                "{warning:?}\n{alarmed}"
            );
        }
        match &stop {
            Stop::Failed(failure) if failure.diagnostic.range == warning.range => {
                counts.failures += 1
            }
            Stop::Reached if warning.code == Code::EndlessRecursion => counts.endless += 1,
            _ => {}
        }
    }
}

/// An operation that takes the very value of a program's last expression draws no warning.
fn hold_value_against_machine(declarations: &str, expression: &str, counts: &mut Counts) {
    let choose = "(v => is_number(v) ? '-' : is_string(v) ? '`` + ' : is_boolean(v) ? '!' : is_null(v) ? 'length'
                  : is_pair(v) ? 'head' : is_function(v) ? 'arity' : error(v))";
    let (machine, Stop::Finished) = run(&format!("{declarations} {choose}({expression});")) else {
        return;
    };
    let printed = machine.printed_value().unwrap();
    let operation = printed.trim_matches('"');
    let text = format!("{declarations} {operation}({expression});");
    let analysed = program(&text);
    for found in analysed.diagnostics(FileId::ENTRY) {
        let is_at_operation = usize::from(found.range.start()) == declarations.len() + 1;
        assert!(!is_at_operation || found.code != Code::CertainFailure, "{found:?}\n{text}");
    }
    counts.values += 1;
}

#[test]
fn what_is_warned_of_in_a_program_of_any_chapter_never_gets_through() {
    let mut counts = Counts::default();
    for seed in 0..400 {
        let text = generator::program(seed);
        let (header, rest) = text.split_once('\n').unwrap();
        hold_against_machine(&format!("{header}\n{}", rest.replace('\n', " ")), &mut counts);
    }
    assert!(counts.failures > 10, "{counts:?}");
}

#[test]
fn the_same_holds_for_functions_that_use_their_arguments_in_any_way() {
    let mut counts = Counts::default();
    for seed in 0..1_500 {
        let mut generator = Untyped::new(seed);
        let declarations = generator.declarations();
        for _ in 0..3 {
            let expression = generator.call();
            hold_against_machine(&format!("{declarations} {expression};"), &mut counts);
            hold_value_against_machine(&declarations, &expression, &mut counts);
        }
    }
    assert!(counts.failures > 300 && counts.endless > 30 && counts.values > 500, "{counts:?}");
}

/// Makes small programs with no regard to kinds. In a form, `$` is an expression and `#` a name.
struct Untyped {
    random: Rng,
    /// Only some programs change anything, since the analysis knows less of those.
    changes: &'static str,
    names: Vec<&'static str>,
}

const LEAVES: &str =
    "0 | 1 | 'a' | true | null | list(1, 2) | pair(1, 2) | [1] | (z => z) | head | stream(1, 2)";
const FORMS: &str = "# | # | # + $ | # - 1 | head(#) | tail(#) | head(tail(#)) | pair($, $) | list($, $) | [$, $] \
    | pair($, () => $) | #($) | f($, $) | g($, $) | h($, $) | f(#, #) | (z => $) | (z => z)($) | #[0] \
    | is_null(#) ? $ : $ | is_pair(#) ? $ : $ | is_number(#) ? $ : $ | is_list(#) ? $ : $ | # === # ? $ : $ \
    | is_pair(#) && is_pair(head(#)) ? $ : $ | !is_function(#) || $ | # === 0 ? $ : $ | is_array(#) ? $ : $ \
    | map(z => $, $) | map(#, #) | filter(is_number, $) | accumulate((z, y) => $, $, $) | append($, $) \
    | length(#) | reverse($) | member(1, $) | remove(1, $) | list_ref($, 1) | build_list(z => $, 2) \
    | stream_tail($) | stream_map(z => $, $) | stream_ref($, 1) | stream_to_list($) | display($) | error(#) \
    | (() => { const y = $; if (is_pair(y)) { return $; } else if (is_null(#)) { $; } else { return y; } })() \
    | (() => { for (let i = 0; i < 2; i = i + 1) { if (is_null(#)) { break; } $; } return #; })()";

impl Untyped {
    fn new(seed: u64) -> Untyped {
        let changes = [
            "#",
            "#",
            "#",
            "set_head(#, $)",
            "set_tail(#, $)",
            "#[1] = $",
            "#[2] = $",
            "v = $",
            "a = $",
        ];
        let changes = changes[seed as usize % changes.len()];
        Untyped { random: Rng::with_seed(seed), changes, names: Vec::new() }
    }

    fn declarations(&mut self) -> String {
        let mut text = format!("let v = {}; let a = 0; const c = {};", self.leaf(), self.leaf());
        self.names = vec!["a", "b", "a", "b", "c", "v"];
        for name in ["f", "g", "h"] {
            let effect =
                if self.random.bool() { self.fill(self.changes, 1) } else { "0".to_owned() };
            let result = self.expression(3);
            text += &format!(" function {name}(a, b) {{ {effect}; return {result}; }}");
        }
        self.names = vec!["c", "v"];
        text
    }

    fn call(&mut self) -> String {
        let form = self.choose("f($, $) | g($, $) | h($, $) | head(f($, $)) | tail(g($, $)) | h($, $)($) | head(pair(c, f(c, $)))");
        self.fill(form, 0)
    }

    fn choose(&mut self, forms: &'static str) -> &'static str {
        self.random.choice(forms.split(" | ").collect::<Vec<_>>()).unwrap()
    }

    fn leaf(&mut self) -> String {
        self.choose(LEAVES).to_owned()
    }

    fn expression(&mut self, depth: u32) -> String {
        match depth {
            0 if self.random.bool() => self.leaf(),
            0 => self.fill("#", 0),
            _ => {
                let form = self.choose(FORMS);
                let depth = self.random.u32(..depth);
                format!("({})", self.fill(form, depth))
            }
        }
    }

    fn fill(&mut self, form: &str, depth: u32) -> String {
        let outer = self.names.len();
        let mut text = String::new();
        for letter in form.chars() {
            match letter {
                '$' => text += &self.expression(depth),
                '#' => text += self.names[self.random.usize(..self.names.len())],
                _ => text.push(letter),
            }
            if text.ends_with("z => ") || text.ends_with("(z, y) => ") {
                self.names.extend(["z", "z"]);
            } else if letter == ',' || letter == ')' {
                self.names.truncate(outer);
            }
        }
        self.names.truncate(outer);
        text
    }
}
