use serde_json::{Value, json};

use super::adapter::{Adapter, list, text};
use super::{BANK, SUM};

#[test]
fn scopes_are_the_environment_chain() {
    let mut adapter = Adapter::at_line(BANK, 4);
    let program = "Program | make_withdraw = function make_withdraw(balance), w = amount => ..., later = *unassigned*";
    let chain = [
        "E4: block | total = *unassigned*",
        "E3: amount => ... | amount = 10",
        "E2: block | fee = 1",
        "E1: make_withdraw | balance = 100",
        program,
    ];
    assert_eq!(adapter.environment(0), chain);
    assert_eq!(adapter.environment(1), [program]);
    let names: Vec<String> = adapter.scopes(1).iter().map(|scope| text(&scope["name"])).collect();
    assert_eq!(names, ["Program", "Global", "Control", "Stash"]);
}

#[test]
fn a_shadowed_name_shows_in_every_frame_and_empty_frames_on_request() {
    let program = "const x = 1;\nfunction f(x) {\n    { const x = 3;\n      x; }\n}\nf(2);";
    let top = "Program | x = 1, f = function f(x)";
    let mut adapter = Adapter::at_line(program, 4);
    assert_eq!(adapter.environment(0), ["E2: block | x = 3", "E1: f | x = 2", top]);
    let [inner, outer] = ["E2: block", "E1: f"].map(|name| adapter.scope(name));
    assert_eq!(adapter.member(&inner, "x")["evaluateName"], "x");
    assert_eq!(adapter.member(&outer, "x").get("evaluateName"), None);

    let mut adapter =
        Adapter::running(program, json!({ "showEmptyFrames": true }), json!([{ "line": 4 }]));
    adapter.stop();
    assert_eq!(adapter.environment(0), ["E3: block | x = 3", "E2: block | ", "E1: f | x = 2", top]);
}

#[test]
fn values_open_and_the_same_pair_is_told_from_its_twin() {
    let program = format!(
        "{BANK}const a = list(1, 2, 3);\nconst b = a;\nconst c = list(1, 2, 3);\nconst d = [a, 5, 6];\n0;"
    );
    let mut adapter = Adapter::at_line(&program, 15);
    let top = adapter.scope("Program");
    let [a, b, c, d, w] = ["a", "b", "c", "d", "w"].map(|name| adapter.member(&top, name));
    assert_eq!(a["value"], "list(1, 2, 3)");
    assert_eq!(adapter.bindings(&a), "head = 1, tail = list(2, 3)");
    assert_eq!(adapter.member(&a, "tail")["evaluateName"], "tail(a)");
    assert_eq!(adapter.bindings(&d), "0 = list(1, 2, 3), 1 = 5, 2 = 6");
    for field in ["type", "variablesReference"] {
        assert!(a[field] == b[field] && a[field] != c[field]);
    }
    assert!(
        adapter
            .bindings(&w)
            .starts_with("E2: block = fee = 1, E1: make_withdraw = balance = 89, Program")
    );
    let frame = adapter.member(&w, "E1: make_withdraw");
    assert_eq!(adapter.bindings(&frame), "balance = 89");
}

#[test]
fn huge_values_have_short_previews_and_come_in_pages() {
    let program = "const xs = enum_list(1, 200000);\nconst ring = list(1);\nset_tail(ring, ring);\nconst far = [];\nfar[4000000000] = 1;\n0;";
    let mut adapter = Adapter::at_line(program, 6);
    let top = adapter.scope("Program");
    assert!(adapter.open(&top).iter().all(|each| text(&each["value"]).len() < 100));
    let far = adapter.member(&top, "far");
    let reference = &far["variablesReference"];
    let page = json!({ "variablesReference": reference, "filter": "indexed", "start": 3999999999u64, "count": 5 });
    let values: Vec<Value> = list(&adapter.ask("variables", page)["variables"])
        .iter()
        .map(|each| each["value"].clone())
        .collect();
    assert_eq!(values, ["undefined", "1"]);
    let named =
        adapter.ask("variables", json!({ "variablesReference": reference, "filter": "named" }));
    assert_eq!(named["variables"], json!([]));
    let rest = adapter.open(&far).pop().unwrap();
    assert_eq!((&rest["name"], &adapter.open(&rest)[0]["name"]), (&json!("..."), &json!("10000")));
}

#[test]
fn a_stack_a_million_deep_is_paged() {
    let program =
        "function f(n) {\n    return n === 0\n        ? 0\n        : n + f(n - 1);\n}\nf(1000000);";
    let mut adapter = Adapter::at_line(program, 3);
    let page =
        adapter.ask("stackTrace", json!({ "threadId": 1, "startFrame": 1000000, "levels": 5 }));
    assert_eq!((&page["totalFrames"], list(&page["stackFrames"]).len()), (&json!(1000002), 2));
    let outermost = json!({ "expression": "n", "frameId": page["stackFrames"][0]["id"] });
    assert_eq!(adapter.ask("evaluate", outermost)["result"], "1000000");
    let stash = adapter.scope("Stash");
    assert_eq!(stash["indexedVariables"], json!(null), "counting it would take long");
    let page =
        json!({ "variablesReference": stash["variablesReference"], "start": 41, "count": 1 });
    assert_eq!(adapter.ask("variables", page)["variables"][0]["value"], "42");
}

#[test]
fn an_expression_is_evaluated_in_any_stack_frame() {
    let mut adapter = Adapter::at_line(BANK, 4);
    assert_eq!(adapter.watch("map(x => x * amount, list(fee, balance))"), "list(10, 1000)");
    assert_eq!(adapter.watch("total"), "*unassigned*");
    let caller = adapter.frames()[1]["id"].clone();
    assert!(
        adapter
            .refusal("evaluate", json!({ "expression": "fee", "frameId": caller }))
            .contains("`fee`")
    );
    let found = adapter.ask("completions", json!({ "text": "1 + ba + 2", "column": 7 }));
    assert_eq!(found["targets"], json!([{ "label": "balance", "length": 2 }]));
}

#[test]
fn watches_leave_no_effect_and_endless_ones_fail() {
    let mut adapter = Adapter::at_line(&format!("{BANK}const p = pair(1, 2);\nlist(w(1), p);"), 12);
    for _ in 0..2 {
        assert_eq!(adapter.watch("w(8)"), "80");
    }
    adapter.watch("display(set_head(p, 0))");
    for endless in ["(f => f(f))(f => f(f))", "(f => f(f))(f => 1 + f(f))", "enum_list(1, 1e12)"] {
        let reason =
            adapter.refusal("evaluate", json!({ "expression": endless, "context": "hover" }));
        assert!(reason.contains("more work than") || reason.contains("limit"), "{reason}");
    }
    adapter.go("continue");
    assert_eq!(adapter.output("stdout"), "[87, [[1, 2], null]]\n");
}

#[test]
fn the_console_may_assign() {
    let mut adapter = Adapter::at_line(SUM, 5);
    assert_eq!(adapter.type_in_console("sum = display(sum) * 2;"), "42");
    adapter.event("invalidated");
    adapter.go("continue");
    assert_eq!(
        (adapter.output("console"), adapter.output("stdout")),
        ("21\n".into(), "42\n".into())
    );
}

#[test]
fn set_variable_takes_an_expression_and_refuses_constants() {
    let mut adapter = Adapter::at_line(BANK, 4);
    let set = |scope: &Value, name: &str, value: &str| json!({ "variablesReference": scope["variablesReference"], "name": name, "value": value });
    let [call, block, global] =
        ["E3: amount => ...", "E2: block", "Global"].map(|name| adapter.scope(name));
    assert_eq!(adapter.ask("setVariable", set(&call, "amount", "amount * 2 + fee"))["value"], "21");
    assert_eq!(adapter.bindings(&call), "amount = 21");
    let constant = adapter.refusal("setVariable", set(&block, "fee", "2"));
    assert_eq!(constant, "`fee` cannot be changed: it is a constant, declared with `const`.");
    assert!(
        adapter
            .refusal("setVariable", set(&global, "map", "2"))
            .contains("constant of the library")
    );
    assert!(
        adapter
            .refusal("setVariable", set(&call, "amount", "total"))
            .contains("before its declaration")
    );
    assert_eq!((adapter.walk("next next").len(), adapter.watch("balance")), (2, "78".into()));
}

#[test]
fn a_part_of_a_pair_can_be_set() {
    let mut adapter = Adapter::at_line("const p = pair(1, 2);\nlist(p, pair(0, 0));", 2);
    let top = adapter.scope("Program");
    let reference = adapter.member(&top, "p")["variablesReference"].clone();
    adapter.ask(
        "setVariable",
        json!({ "variablesReference": reference, "name": "tail", "value": "list(3)" }),
    );
    adapter.go("continue");
    assert_eq!(adapter.output("stdout"), "[[1, [3, null]], [[0, 0], null]]\n");
}

#[test]
fn a_watch_has_its_own_bound_inside_one_operation() {
    let program = "let s = 'x';\nfor (let i = 0; i < 20; i = i + 1) { s = s + s; }\ns;";
    let mut adapter = Adapter::at_line(program, 3);
    let watch = json!({ "expression": "accumulate((_, t) => t + t, s, enum_list(1, 8))", "context": "watch" });
    assert!(adapter.refusal("evaluate", watch).contains("more work than the debugger allows"));
}

#[test]
fn the_console_and_the_clipboard_get_the_whole_value() {
    let mut adapter = Adapter::at_line("const xs = enum_list(1, 600);\n0;", 2);
    let whole = adapter.type_in_console("xs");
    assert!(whole.starts_with("list(1, 2, ") && whole.ends_with(", 599, 600)"), "{whole}");
    let copied = adapter.ask("evaluate", json!({ "expression": "xs", "context": "clipboard" }));
    assert_eq!(copied["result"], whole);
    assert!(adapter.watch("xs").ends_with(", ...)"));
}

#[test]
fn every_env_is_shown_if_it_is_asked_for() {
    let program = "const f = n => n === 0\n ? 1\n : n * f(n - 1);\nf(2);";
    for (every, expected) in [(false, "1 * *"), (true, "1 env * env * env")] {
        let at_base_case = json!([{ "line": 2, "column": 4 }]);
        let mut adapter = Adapter::running(program, json!({ "showEveryEnv": every }), at_base_case);
        adapter.stop();
        assert_eq!(adapter.entries("Control").join(" "), expected);
    }
}

#[test]
fn the_console_says_that_it_does_not_keep_a_declaration() {
    let mut adapter = Adapter::at_entry("1;", json!({}));
    assert_eq!(adapter.type_in_console("{ const y = 1; y + 1; }"), "2");
    adapter.watch("const w = 1; w");
    for (entry, names) in
        [("const z = 4", "`z`"), ("let a = 1; function f() { return a; } f();", "`a`, `f`")]
    {
        adapter.type_in_console(entry);
        let note = text(&adapter.event("output")["output"]);
        assert!(note.contains(&format!("lasts for one entry only: {names}.")), "{note}");
    }
}
