use fastrand::Rng;
use serde_json::{Value, json};

use super::adapter::Adapter;
use super::{BANK, SPIN, SUM};

const COMMANDS: &str = "initialize launch configurationDone restart terminate setBreakpoints \
    breakpointLocations setFunctionBreakpoints dataBreakpointInfo setDataBreakpoints \
    setExceptionBreakpoints continue stepIn stepIn next stepOut stepBack stepBack reverseContinue \
    restartFrame pause pause threads stackTrace exceptionInfo scopes scopes variables variables \
    setVariable evaluate completions loadedSources source goto sourcescope/stepping \
    sourcescope/diagram nonsense";

/// Every field that any request has, most of them sensible.
fn arguments(random: &mut Rng, source: &Value) -> Value {
    let number = |random: &mut Rng| match random.u8(..12) {
        0 => json!(*random.choice(&[i64::MIN, -1, 0, i64::MAX]).unwrap()),
        _ => json!(random.u8(1..6)),
    };
    let words = [
        "n",
        "sum",
        "w",
        "head",
        "0",
        "1",
        "n = 5",
        "balance > 3",
        "list(1, 2)",
        "{",
        "é😀",
        "% 2",
        "",
    ];
    let word = |random: &mut Rng| *random.choice(&words).unwrap();
    let mut breakpoint =
        json!({ "line": number(random), "name": word(random), "dataId": word(random) });
    breakpoint[*random.choice(&["condition", "hitCondition", "logMessage", "other"]).unwrap()] =
        word(random).into();
    let mut all = json!({
        "program": source["path"], "stopOnEntry": true, "stepIntoLibrary": random.bool(), "source": source,
        "breakpoints": [breakpoint], "filters": ["error"], "stepping": "statement", "format": "text",
        "context": if random.bool() { "repl" } else { "watch" },
    });
    for field in [
        "frameId",
        "variablesReference",
        "sourceReference",
        "line",
        "column",
        "start",
        "count",
        "startFrame",
    ] {
        all[field] = number(random);
    }
    for field in ["name", "value", "expression", "text"] {
        all[field] = word(random).into();
    }
    let fields = all.as_object_mut().unwrap();
    fields.retain(|field, _| random.u8(..if field == "format" { 2 } else { 20 }) > 0);
    if random.u8(..30) == 0 { json!(word(random)) } else { all }
}

#[test]
fn any_sequence_of_requests_gets_exactly_one_answer_each() {
    let commands: Vec<&str> = COMMANDS.split(' ').collect();
    for seed in 0..24 {
        let mut random = Rng::with_seed(seed);
        let program =
            [BANK, SUM, SPIN, "map(x => head(x), list(prompt(\"?\")));"][seed as usize % 4];
        let mut adapter =
            if seed < 4 { Adapter::new(program) } else { Adapter::at_entry(program, json!({})) };
        let source = adapter.source("main.sjs");
        let mut sent: Vec<i64> = (0..150)
            .map(|_| {
                adapter.send(random.choice(&commands).unwrap(), arguments(&mut random, &source))
            })
            .collect();
        sent.push(adapter.send("disconnect", json!({})));
        assert_eq!(adapter.wire.wait().stderr, "", "seed {seed}");
        let answered =
            adapter.wire.unread.iter().filter_map(|message| message["request_seq"].as_i64());
        assert_eq!(answered.collect::<Vec<_>>(), sent, "seed {seed}");
    }
}
