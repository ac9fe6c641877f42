//! Each signature of the library and of the modules, held against what the machine does.

use analysis::{AcademyModule, Builtin, Effect, Kinds, Parameter, Signature, Usage, ValueType};
use evaluator::{Input, Machine, Options, Stop};
use syntax::Code;

use crate::support::Folder;

const OPENING: &str = r#"// chapter=4 variant=explicit-control
import { heart as a_rune } from "rune";
import { make_point as a_point, draw_connected as a_drawer, invert as a_transformer } from "curve";
"#;
/// It gives the name of a kind, or the text of a module's value.
const KIND_OF: &str = r#"(v => is_number(v) ? "NUMBER" : is_string(v) ? "STRING" : v === true ? "TRUE"
    : v === false ? "FALSE" : v === undefined ? "UNDEFINED" : v === null ? "NULL" : is_pair(v) ? "PAIR"
    : is_array(v) ? "OTHER_ARRAY" : is_function(v) ? "FUNCTION" : stringify(v))"#;
const SAMPLES: [(Kinds, &str); 12] = [
    (Kinds::NUMBER, "2"),
    (Kinds::STRING, "'b'"),
    (Kinds::TRUE, "true"),
    (Kinds::FALSE, "false"),
    (Kinds::UNDEFINED, "undefined"),
    (Kinds::NULL, "null"),
    (Kinds::PAIR, "pair(1, 2)"),
    (Kinds::OTHER_ARRAY, "[1]"),
    (Kinds::FUNCTION, "(x => x)"),
    (Kinds::RUNE, "a_rune"),
    (Kinds::POINT, "a_point(0, 0)"),
    (Kinds::DRAWING, "a_drawer(1)(t => a_point(t, t))"),
];

struct Function {
    /// What a program needs in order to name it.
    import: String,
    name: &'static str,
    signature: &'static Signature,
}

fn functions() -> Vec<Function> {
    let mut all = Vec::new();
    for builtin in Builtin::all().filter(|builtin| !builtin.is_for_tests()) {
        if let Some(signature) = builtin.signature() {
            all.push(Function { import: String::new(), name: builtin.name(), signature });
        }
    }
    for export in AcademyModule::all().flat_map(AcademyModule::exports) {
        if let Some(signature) = export.signature() {
            let name = export.name();
            let import = format!("import {{ {name} }} from '{}';\n", export.module().name());
            all.push(Function { import, name, signature });
        }
    }
    all
}

/// A value of a parameter's type. Each function in it says when it is called.
fn fitting(function: &str, parameter: &Parameter) -> &'static str {
    match (parameter.value_type, function, parameter.name) {
        (_, _, "radix") => "10",
        (_, _, "text") => "'1;'",
        (_, _, "accidental") => "'#'",
        (_, _, "list_of_sounds") => "list(pair(t => display(0), 0.001))",
        (_, _, "envelopes") => "list(sound => display(sound))",
        (_, _, "waveform") => "((f, d) => pair(t => 0, 0.001))",
        (_, _, "duration") => "0.001",
        (_, "animate_rune" | "animate_anaglyph", "func") => "(t => display(a_rune))",
        (_, "animate_curve" | "animate_3D_curve", "func") => "(t => display(u => a_point(t, u)))",
        (ValueType::Number | ValueType::Any, _, _) => "1",
        (ValueType::Boolean, _, _) => "true",
        (ValueType::Text, _, _) => "'C4'",
        (ValueType::Pair | ValueType::List | ValueType::Array, _, _) => "list(1, 2)",
        (ValueType::Stream, _, _) => "pair(1, () => display(pair(2, () => null)))",
        (ValueType::Function, _, _) => "((...all) => display(true))",
        (ValueType::Rune, _, _) => "a_rune",
        (ValueType::Point, _, _) => "a_point(0, 0)",
        (ValueType::Curve, _, _) => "(t => display(a_point(t, t)))",
        (ValueType::CurveTransformer, _, _) => "a_transformer",
        (ValueType::Drawer, "animate_curve", _) => "a_drawer(1)",
        (ValueType::Drawer, _, _) => "a_drawer_in_space(1)",
        (ValueType::Wave, _, _) => "(t => display(0))",
        (ValueType::Sound, _, _) => "pair(pair(t => display(0), t => 0), 0.001)",
        (ValueType::Tree | ValueType::NonEmptyTree, _, _) => "list(1, null, null)",
        (ValueType::Pixel, _, _) => "[1, 2, 3, 4]",
        (ValueType::Image, _, _) => {
            "accumulate((y, rows) => { rows[y] = []; return rows; }, [], enum_list(0, 299))"
        }
        (ValueType::Filter, _, _) => "((src, dest) => display(0))",
        (ValueType::Motor | ValueType::Sensor | ValueType::Light, _, _) => "null",
        (other, _, _) => panic!("no parameter has had the type {other:?} before"),
    }
}

impl Function {
    fn fitting_arguments(&self) -> Vec<&'static str> {
        self.signature.parameters.iter().map(|parameter| fitting(self.name, parameter)).collect()
    }

    fn call(&self, machine: &mut Machine, arguments: &[&str]) -> Outcome {
        run(machine, &self.import, &format!("{}({})", self.name, arguments.join(", ")))
    }
}

struct Outcome {
    result: Result<Kinds, Code>,
    has_output: bool,
    has_input: bool,
}

fn run(machine: &mut Machine, import: &str, expression: &str) -> Outcome {
    let in_space = "import { draw_3D_connected as a_drawer_in_space } from 'curve';\n";
    let text = format!("{OPENING}{in_space}{import}{KIND_OF}({expression});");
    machine.load(&Folder(&[]).program(&text));
    let mut has_output = false;
    let mut has_input = false;
    let last_tick = machine.tick() + 5_000_000;
    let result = loop {
        match machine.run(last_tick, 0) {
            Stop::Output(_) | Stop::Draw(_) => has_output = true,
            Stop::Prompt(_) => {
                has_input = true;
                machine.supply(Input::Answer(None));
            }
            Stop::Clock => {
                has_input = true;
                machine.supply(Input::Time(0.0));
            }
            Stop::Failed(failure) => break Err(failure.diagnostic.code),
            Stop::Finished => break Ok(kind_named(&machine.printed_value().unwrap())),
            other => panic!("{expression}: {other:?}"),
        }
    };
    Outcome { result, has_output, has_input }
}

fn kind_named(printed: &str) -> Kinds {
    match printed.trim_matches('"') {
        name if let Some(kind) = Kinds::from_name(name) => kind,
        "<Rune>" => Kinds::RUNE,
        label if label.starts_with('<') => Kinds::DRAWING,
        _ => Kinds::POINT,
    }
}

#[test]
fn each_constant_and_each_sample_has_its_kind() {
    let mut machine = Machine::new(Options::default());
    assert_eq!(SAMPLES.iter().map(|&(kind, _)| kind).collect::<Kinds>(), Kinds::all());
    for (kind, sample) in SAMPLES {
        assert_eq!(run(&mut machine, "", sample).result, Ok(kind), "{sample}");
    }
    for builtin in Builtin::all().filter(|builtin| !builtin.is_for_tests()) {
        let kinds = builtin.value_type().kinds();
        assert_eq!(run(&mut machine, "", builtin.name()).result, Ok(kinds), "{builtin:?}");
    }
    for export in AcademyModule::all().flat_map(AcademyModule::exports) {
        let Some(value_type) = export.value_type() else { continue };
        let import = format!("import {{ {} }} from '{}';", export.name(), export.module().name());
        let found = run(&mut machine, &import, export.name()).result;
        assert_eq!(found, Ok(value_type.kinds()), "{}", export.name());
    }
}

#[test]
fn arguments_of_the_right_types_give_the_result_and_no_other_effect() {
    let mut machine = Machine::new(Options::default());
    for function in functions() {
        let Function { name, signature, .. } = function;
        let outcome = function.call(&mut machine, &function.fitting_arguments());
        match outcome.result {
            Ok(kind) => assert!(signature.result.kinds().contains(kind), "{name} gave {kind:?}"),
            Err(Code::UserError) => assert_eq!(signature.result, ValueType::Never),
            // It needs a network, a microphone, a robot or the like.
            Err(code) => {
                assert_eq!((code, signature.effect), (Code::Import, Effect::State), "{name}")
            }
        }
        assert!(!outcome.has_output || signature.effect != Effect::None, "{name}");
        assert!(!outcome.has_input || signature.effect == Effect::State, "{name}");
    }
}

#[test]
fn only_a_function_with_state_uses_chance_or_changes_its_arguments() {
    let after = |function: &Function, is_called: bool| {
        let arguments = function.fitting_arguments().join(", ");
        let call = if is_called { format!("{}(...all);", function.name) } else { String::new() };
        let text = format!(
            "{OPENING}{}import {{ draw_3D_connected as a_drawer_in_space }} from 'curve';
             const all = [{arguments}]; {call} stringify(all) + stringify(math_random());",
            function.import
        );
        let mut machine = Machine::new(Options::default());
        machine.load(&Folder(&[]).program(&text));
        while let Stop::Output(_) | Stop::Draw(_) = machine.run(u64::MAX, 0) {}
        machine.printed_value().unwrap()
    };
    for function in functions() {
        let Signature { effect, result, .. } = *function.signature;
        if effect != Effect::State && result != ValueType::Never {
            assert_eq!(after(&function, true), after(&function, false), "{}", function.name);
        }
    }
}

#[test]
fn an_argument_of_every_kind_in_every_place_is_refused_unless_it_is_accepted() {
    let mut machine = Machine::new(Options::default());
    for function in functions() {
        let Function { name, signature, .. } = function;
        for (position, parameter) in signature.parameters.iter().enumerate() {
            for (kind, sample) in SAMPLES {
                let mut arguments = function.fitting_arguments();
                arguments[position] = sample;
                let result = function.call(&mut machine, &arguments).result;
                let call = format!("{name}({})", arguments.join(", "));
                if let Ok(given) = result {
                    assert!(parameter.accepted.contains(kind), "{call} has succeeded");
                    assert!(signature.possible_results.contains(given), "{call} gave {given:?}");
                    let is_improper = kind == Kinds::PAIR && parameter.usage == Usage::Traversed;
                    assert!(!is_improper, "{call} has not followed the tails");
                } else if (parameter.accepted - parameter.value_type.kinds()).contains(kind) {
                    assert!(can_succeed(&mut machine, &function, position, sample), "{call}");
                }
            }
        }
    }
}

/// Whether there are other arguments with which a call takes one that is not meant.
fn can_succeed(machine: &mut Machine, function: &Function, position: usize, sample: &str) -> bool {
    let mut arguments = Vec::new();
    for (other, parameter) in function.signature.parameters.iter().enumerate() {
        arguments.push(match (parameter.value_type, parameter.name) {
            _ if other == position => sample,
            (_, "start") => "'c'",
            (_, "end") => "'a'",
            (ValueType::List | ValueType::Stream, _) => "null",
            _ => "0",
        });
    }
    let result = function.call(machine, &arguments).result;
    result.is_ok() || result == Err(Code::UserError)
}
