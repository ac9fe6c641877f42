//! What fits the memory limit runs, in linear time, and snapshots share what they have in common.

use evaluator::{Machine, Options, Snapshot, Stop};

use crate::support::{Folder, Outcome, load};

const MIB: usize = 1 << 20;
const EXPLICIT_CONTROL: &str = "// chapter=4 variant=explicit-control\n";

fn within(mebibytes: usize, text: &str) -> String {
    Folder(&[]).run(text, Options { max_memory: mebibytes * MIB, ..Options::default() }).summary()
}

/// Each of these keeps over nine tenths of 64 MiB alive.
#[test]
fn data_that_nearly_fills_the_limit_fits_among_garbage() {
    let garbage = "for (let i = 0; i < 2000000; i = i + 1) { list(i, i); }";
    for (filling, question, answer) in [
        ("const xs = build_list(x => x, 2700000);", "length(xs);", "2700000"),
        (
            "const a = []; for (let i = 0; i < 7900000; i = i + 1) { a[i] = i; }",
            "a[7899999] + a[1234567];",
            "9134566",
        ),
        (
            "let s = \"ab\"; for (let i = 0; i < 23; i = i + 1) { s = s + s; }
             const t = s + \"!\"; char_at(t, 0); const xs = build_list(x => x, 1200000);",
            "char_at(t, 16777215) + char_at(t, 16777216);",
            "\"b!\"",
        ),
        ("function f(n) { return n === 0 ? 0 : 1 + f(n - 1); }", "f(1300000);", "1300000"),
    ] {
        assert_eq!(within(64, &format!("{filling} {garbage} {question}")), answer, "{filling}");
    }
}

#[test]
fn what_one_kind_of_data_has_left_is_there_for_another() {
    let text = "function f(n) { return n === 0 ? 0 : 1 + f(n - 1); }
                f(1300000) + length(build_list(x => x, 2700000)) + f(1300000);";
    assert_eq!(within(64, text), "5300000");
}

#[test]
fn a_large_value_can_be_printed_under_a_small_limit() {
    let question = "char_at(stringify(a), 2);";
    for (count, element, answer) in [(1_600_000, "i", "\"0\""), (460_000, "pair(i, i)", "\"[\"")] {
        let filling = format!(
            "const a = []; for (let i = 0; i < {count}; i = i + 1) {{ a[i] = {element}; }}"
        );
        assert_eq!(within(64, &format!("{filling} {question}")), answer, "{filling}");
    }
}

#[test]
fn a_string_as_large_as_the_limit_allows_can_be_quoted() {
    let text = r#"let s = "abcdefghijklmnopqrstuvwxyz01234";
                  for (let i = 0; i < 20; i = i + 1) { s = s + s; }
                  const quoted = stringify(s);
                  char_at(quoted, 1) + char_at(quoted, 32505856) + char_at(quoted, 32505857);"#;
    assert_eq!(within(64, text), r#""a4\"""#);
}

/// Copying all the pending calls each time would take terabytes.
#[test]
fn continuations_share_the_calls_that_they_have_in_common() {
    let text = "let all = null;
                function f(n) {
                    return n === 0 ? 0 : call_cc(k => { all = pair(k, all); return k(1); }) + f(n - 1);
                }
                f(200000) + length(all);";
    assert_eq!(within(128, &format!("{EXPLICIT_CONTROL}{text}")), "400000");
}

#[test]
fn a_continuation_brings_back_calls_that_others_have_replaced() {
    let text = "const ks = []; let round = 0;
                function f(n) { return n === 0 ? 0 : n * call_cc(k => { ks[n] = k; return 1; }) + f(n - 1); }
                display(f(4));
                round = round + 1;
                round === 1 ? ks[3](10) : round === 2 ? ks[1](100) : round === 3 ? ks[4](0) : 0;";
    assert_eq!(within(4, &format!("{EXPLICIT_CONTROL}{text}")), "10\n37\n136\n6\n0");
}

/// Copying the string in each round would take hours.
#[test]
fn adding_to_a_string_and_reading_it_in_one_loop_is_linear() {
    for longer in ["s + \"ab\"", "\"ab\" + s", "\"a\" + s + \"b\""] {
        let text = format!(
            "let s = \"\"; let count = 0;
             for (let i = 0; i < 1000000; i = i + 1) {{
                 s = {longer};
                 count = char_at(s, 2 * i + 1) === \"b\" ? count + 1 : count;
             }}
             count;"
        );
        assert_eq!(within(16, &text), "1000000", "{longer}");
    }
}

#[test]
fn strings_that_grow_from_the_same_one_keep_their_own_characters() {
    let text = r#"function read(s) { char_at(s, 0); return s; }
        let s = "";
        for (let i = 0; i < 500; i = i + 1) { s = read(s + "-"); }
        const all = list(read(s + "a"), read(s + "b"), read("c" + s), read("d" + s + "e"), s);
        accumulate((t, rest) => char_at(t, 0) + char_at(t + ".", 500) + " " + rest, "", all);"#;
    assert_eq!(within(4, text), r#""-a -b c- d- -. ""#);
}

fn finish(machine: &mut Machine) -> String {
    Outcome::of(machine, |machine| machine.run(u64::MAX, 0)).summary()
}

#[test]
fn a_snapshot_copies_only_what_has_changed() {
    let text = "const xs = build_list(x => x, 200000); while (true) { set_head(xs, list(1)); }";
    let mut machine = load(&Folder(&[]).program(text), Options::default());
    machine.run(1_000_000, 0);
    let first = machine.snapshot();
    machine.run(1_100_000, 0);
    let second = machine.snapshot();
    assert!(second.bytes_beyond(None) > 4 * MIB);
    assert!(second.bytes_beyond(Some(&first)) < MIB / 8);
}

/// The program's data spans many pages. It changes old objects, and drops some so that others move.
#[test]
fn a_run_ends_the_same_whichever_snapshots_it_goes_back_to() {
    let text = r#"const table = []; const far = []; let text = ""; let key = 1; let sum = 0;
        for (let i = 0; i < 20000; i = i + 1) { table[i] = list(i); }
        for (let i = 0; i < 20000; i = i + 1) {
            key = key * 16807 % 2147483647;
            const at = math_floor(i / 2) + key % 500;
            sum = (sum * 31 + head(table[at])) % 1000003;
            if (key % 3 === 0) { table[at] = enum_list(sum, sum + 20); } else { set_head(table[at], i); }
            far[key % 1000 * 100000] = table[at];
            text = key % 2 === 0 ? text + stringify(sum) : stringify(i) + text;
            sum = sum + parse_int(char_at(text, key % (i + 1)), 10);
        }
        [sum, parse_int(char_at(text, 50000), 10), head(far[100000])];"#;
    let program = Folder(&[]).program(text);
    let options = Options { max_memory: 4 * MIB, ..Options::default() };
    let mut machine = load(&program, options.clone());
    let expected = finish(&mut machine);
    assert!(expected.starts_with('['), "{expected}");

    for seed in 0..4 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut machine = load(&program, options.clone());
        let mut snapshots: Vec<Snapshot> = vec![machine.snapshot()];
        while let Stop::Reached = machine.run(machine.tick() + random.u64(1..6000), 0) {
            let recent = random.usize(snapshots.len().saturating_sub(4)..snapshots.len());
            match random.u32(0..8) {
                0 | 1 => machine.restore(&snapshots[recent]),
                2 if recent > 0 => drop(snapshots.remove(recent)),
                _ => snapshots.push(machine.snapshot()),
            }
        }
        assert_eq!(finish(&mut machine), expected, "seed {seed}");
        machine.restore(&snapshots[snapshots.len() / 2]);
        assert_eq!(finish(&mut machine), expected, "seed {seed}");
    }
}
