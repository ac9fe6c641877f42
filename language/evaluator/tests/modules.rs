//! The modules' exports, called with whatever the calls before have given.

use analysis::{AcademyModule, AcademyName};
use evaluator::{Failure, Machine, Options, Output, Stop};
use fastrand::Rng;
use syntax::Kind;

use crate::support::Folder;

const NUMBERS: [&str; 12] =
    ["0", "1", "2", "3", "0.5", "0.01", "-1", "60", "NaN", "Infinity", "1e308", "5e-324"];
const OTHERS: [&str; 9] = [
    "null",
    "undefined",
    "\"C4\"",
    "\"#\"",
    "(x => x)",
    "((x, y) => x)",
    "math_sin",
    "[]",
    "pair(1, 2)",
];
const CALLS: usize = 1500;
/// Some calls are rightly slow, as a sound of 60 seconds is.
const MOST_TICKS: u64 = 30_000;

/// A call of an export, or of what one has returned, with arguments of any kind.
fn application(random: &mut Rng, exports: &[AcademyName], made: &[String]) -> String {
    let export = exports[random.usize(..exports.len())];
    let Some(parameters) = export.parameters() else { return export.name().to_owned() };
    let earlier = |random: &mut Rng| made[random.usize(..made.len())].clone();
    let argument = |random: &mut Rng| match random.u8(..12) {
        0..5 => NUMBERS[random.usize(..NUMBERS.len())].to_owned(),
        5 => OTHERS[random.usize(..OTHERS.len())].to_owned(),
        6 => format!("list({}, {})", earlier(random), earlier(random)),
        7 => format!("(t => {})", earlier(random)),
        _ => earlier(random),
    };
    if random.u8(..4) == 0 {
        return format!("{}({})", earlier(random), argument(random));
    }
    let arguments: Vec<String> = parameters.iter().map(|_| argument(random)).collect();
    format!("{}({})", export.name(), arguments.join(", "))
}

/// The alternative is a call of what another call has given, such as a wave, which has no name.
fn is_at_call_of_name(failure: &Failure) -> bool {
    let tree = failure.module.tree();
    tree.nodes().any(|node| match tree[node] {
        Kind::Application { function, .. } => {
            tree.range(node) == failure.diagnostic.range && tree.name(function).is_some()
        }
        _ => false,
    })
}

/// Says whether the program has ended with a value.
fn run(machine: &mut Machine, text: &str, drawn: &mut usize) -> bool {
    machine.load(&Folder(&[]).program(text));
    let last_tick = machine.tick() + MOST_TICKS;
    loop {
        match machine.run(last_tick, 0) {
            Stop::Output(Output::Media(media)) => {
                *drawn += 1;
                if let Some(picture) = media.frames().last() {
                    assert_eq!(picture.thumbnail(8).pixels.len(), 64);
                }
            }
            Stop::Finished => return machine.printed_value().is_ok(),
            Stop::Failed(failure) => {
                assert!(failure.module.path.ends_with("main.sjs"), "{text}");
                let message = &failure.diagnostic.message;
                assert!(!message.contains("<Private>"), "{text}: {message}");
                let is_nameless = message.contains("This call needs");
                assert!(!(is_nameless && is_at_call_of_name(&failure)), "{text}: {message}");
                return false;
            }
            Stop::Reached => return false,
            other => panic!("{text}: {other:?}"),
        }
    }
}

#[test]
fn no_argument_breaks_a_module_or_is_blamed_inside_it() {
    let mut drawn = 0;
    for module in AcademyModule::all().filter(|module| module.is_common()) {
        let mut random = Rng::with_seed(1);
        let exports: Vec<AcademyName> = module.exports().collect();
        let names: Vec<&str> = exports.iter().map(|export| export.name()).collect();
        let import = format!("import {{ {} }} from \"{}\";\n", names.join(", "), module.name());
        let mut machine = Machine::new(Options::default());
        let mut made = vec!["(t => t)".to_owned()];
        for _ in 0..CALLS {
            let call = application(&mut random, &exports, &made);
            let has_value = run(&mut machine, &format!("{import}{call};"), &mut drawn);
            let is_plain = has_value
                && machine.printed_value().is_ok_and(|text| !text.contains(['<', '(', '[']));
            if has_value && !is_plain && call.len() < 200 {
                made.push(call);
            }
        }
    }
    assert!(drawn > 100, "{drawn}");
}
