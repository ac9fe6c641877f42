//! What `trace` records, and that folding a tree changes no count.

#[path = "../../evaluator/tests/generator.rs"]
mod generator;
mod parentheses;

use analysis::{InMemory, Program};
use evaluator::{Machine, Stop};
use trace::{Options, Row, Size, Trace};

const FIB: &str = "function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }";

fn traced_with(text: &str, calls: usize, only: &[&str]) -> Trace {
    let program = Program::in_memory(text, &InMemory::new(&[]));
    assert!(program.obstacles().is_empty(), "{:?}", program.obstacles());
    let mut machine = Machine::new(Default::default());
    machine.load(&program);
    let only = only.iter().map(|&name| name.to_owned()).collect();
    let options = Options { size: Size { calls, levels: 50, inner_row: calls }, only };
    trace::trace(&mut machine, &options, &mut |_, stop| match stop {
        Stop::Failed(failure) => Err(failure),
        _ => Ok(()),
    })
}

fn traced(text: &str) -> Trace {
    traced_with(text, 200, &[])
}

/// `>` marks a tail call and `*` a repeated one, and `+N` stands for folded calls.
fn outline(trace: &Trace, row: &Row) -> String {
    let mut items = Vec::new();
    for call in &row.calls {
        let inside = outline(trace, &call.inside);
        items.push(format!(
            "{}{}{}({})={}{}",
            if call.is_tail { ">" } else { "" },
            if call.is_repeated { "*" } else { "" },
            trace.functions[call.function].name,
            call.arguments.join(", "),
            call.result.as_deref().unwrap_or("?"),
            if inside.is_empty() { inside } else { format!("[{inside}]") },
        ));
    }
    items.extend((row.folded() > 0).then(|| format!("+{}", row.folded())));
    items.join(" ")
}

fn tree(trace: &Trace) -> String {
    outline(trace, &trace.tree)
}

fn counts(trace: &Trace) -> Vec<(&str, u64)> {
    trace.functions.iter().map(|function| (&*function.name, function.calls)).collect()
}

fn shown(row: &Row) -> usize {
    row.calls.iter().map(|call| 1 + shown(&call.inside)).sum()
}

#[test]
fn a_tree_recursion_repeats_its_calls() {
    let trace = traced(&format!("{FIB} fib(3);"));
    assert_eq!(tree(&trace), "fib(3)=2[fib(2)=1[fib(1)=1 fib(0)=0] *fib(1)=1]");
    assert_eq!((counts(&trace), trace.most_pending), (vec![("fib", 5)], 3));
    assert_eq!(trace.ending.unwrap(), "2");
}

#[test]
fn a_tail_call_stands_beside_its_caller() {
    let trace = traced("const down = n => n === 0 ? 'end' : down(n - 1); down(2); down(0);");
    assert_eq!(tree(&trace), r#"down(2)="end" >down(1)="end" >down(0)="end" *down(0)="end""#);
    assert_eq!(trace.most_pending, 1);
}

#[test]
fn the_librarys_calls_are_left_out_but_its_callbacks_are_not() {
    let trace = traced("const f = x => x + 1; const g = xs => map(f, xs); g(list(1, 2));");
    assert_eq!(tree(&trace), "g(list(1, 2))=list(2, 3)[f(1)=2 f(2)=3]");
    assert_eq!(trace.most_pending, 2);
}

#[test]
fn arguments_read_as_they_were_when_the_call_began() {
    let text = "function f(g, xs, ...more) { set_head(xs, 0); return g; } f(f, list(1), 2, head);";
    assert_eq!(tree(&traced(text)), "f(f, list(1), 2, head)=f");
}

#[test]
fn only_equal_arguments_of_one_function_are_repeated() {
    let is_repeated = |text: &str| {
        let text = format!("const f = x => 0; const adder = n => x => x + n; {text}");
        traced(&text).tree.calls.last().unwrap().is_repeated
    };
    assert!(is_repeated("f(list(1, 'ab')); f(list(1, 'a' + 'b'));"));
    assert!(is_repeated("const g = adder(1); f(g); f(g);"));
    assert!(!is_repeated("f(adder(1)); f(adder(2));"));
    assert!(!is_repeated("adder(1)(5); adder(2)(5);"));
    assert!(!is_repeated("f(enum_list(1, 90)); f(enum_list(1, 91));"));
    assert!(!is_repeated("f(1); f('1');"));
    assert!(!is_repeated("const ring = pair(1, 2); f(ring); set_tail(ring, ring); f(ring);"));
}

#[test]
fn a_rune_has_its_name_if_it_has_one_and_is_equal_only_to_itself() {
    let text = "import { heart, red } from 'rune'; const f = x => x;
                const r = red(heart); f(heart); f(r); f(red(heart)); f(r);";
    let expected = "f(heart)=heart f(<Rune>)=<Rune> f(<Rune>)=<Rune> *f(<Rune>)=<Rune>";
    assert_eq!(tree(&traced(text)), expected);
}

#[test]
fn a_large_tree_keeps_its_top() {
    let trace = traced_with(&format!("{FIB} fib(20);"), 5, &[]);
    assert_eq!(tree(&trace), "fib(20)=6765[fib(19)=4181[+13528] *fib(18)=2584[+8360]]");
    assert_eq!((counts(&trace), trace.most_pending), (vec![("fib", 21891)], 20));
}

#[test]
fn a_long_row_keeps_its_beginning_and_gets_its_result() {
    let trace = traced_with("const down = n => n === 0 ? 7 : down(n - 1); down(1000);", 2, &[]);
    assert_eq!(tree(&trace), "down(1000)=7 >down(999)=7 +999");
}

#[test]
fn a_deep_recursion_is_counted_to_its_bottom() {
    let trace = traced("const sum = n => n === 0 ? 0 : n + sum(n - 1); sum(100000);");
    assert_eq!((shown(&trace.tree), trace.most_pending), (50, 100_001));
}

#[test]
fn choosing_a_function_changes_the_tree_and_not_the_counts() {
    let text = "const f = n => n === 0 ? 0 : g(n); const g = n => 1 + f(n - 1); f(2);";
    let trace = traced_with(text, 200, &["f"]);
    assert_eq!(tree(&trace), "f(2)=2 f(1)=1 f(0)=0");
    assert_eq!((counts(&trace), trace.most_pending), (vec![("f", 3), ("g", 2)], 3));
}

#[test]
fn calls_that_fail_or_are_left_have_no_result() {
    let failed = traced("const f = x => 1 + g(x); const g = x => head(x); f(1);");
    assert_eq!(tree(&failed), "f(1)=?[g(1)=?]");
    assert!(failed.ending.is_err());

    let jumps = traced(
        "// chapter=4 variant=explicit-control
         let again = null;
         const keep = k => { again = k; return 0; };
         const f = () => 1 + call_cc(keep);
         const leave = x => 1 + again(x);
         if (f() === 1) { leave(5); }",
    );
    assert_eq!(tree(&jumps), "f()=1[keep(continuation)=0] leave(5)=?");
    assert_eq!(
        (counts(&jumps), jumps.most_pending),
        (vec![("f", 1), ("keep", 1), ("leave", 1)], 2)
    );
}

/// Whether one row has nothing that the other has not.
fn is_part_of(folded: &Row, whole: &Row) -> bool {
    folded.total == whole.total
        && folded.calls.len() <= whole.calls.len()
        && folded.calls.iter().zip(&whole.calls).all(|(a, b)| {
            (a.function, &a.arguments, &a.result) == (b.function, &b.arguments, &b.result)
                && (a.is_tail, a.is_repeated) == (b.is_tail, b.is_repeated)
                && is_part_of(&a.inside, &b.inside)
        })
}

#[test]
fn a_folded_tree_is_part_of_the_whole_and_has_its_counts() {
    let mut folded_trees = 0;
    for seed in 0..700 {
        let text = generator::program(seed);
        let whole = traced_with(&text, 5000, &[]);
        let total: u64 = whole.functions.iter().map(|function| function.calls).sum();
        assert_eq!(whole.tree.total, total, "{text}");
        let size = 1 + seed as usize % 12;
        let folded = traced_with(&text, size, &[]);
        assert!(shown(&folded.tree) <= size && is_part_of(&folded.tree, &whole.tree), "{text}");
        assert_eq!((counts(&folded), folded.most_pending), (counts(&whole), whole.most_pending));
        folded_trees += usize::from(total > size as u64);
    }
    assert!(folded_trees > 100, "only {folded_trees} trees were folded");
}
