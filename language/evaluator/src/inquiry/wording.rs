//! A transfer as a step of an origin: a sentence, a place in the text, and a moment.
//!
//! A transfer is only a few numbers. To word it, the replay goes to its instant, and looks.

use std::sync::Arc;

use analysis::{Builtin, Module, ValueType};
use syntax::{DeclarationKind, Kind, NodeId, quoted, shortened};

use super::observer::cell_of_binding;
use super::replay::{CutShort, Replay};
use super::transfers::{Destination, Role, Transfer};
use crate::bytecode::Op;
use crate::cell::Cell;
use crate::ids::{PauseId, Unit};
use crate::inspect::{Activation, application};
use crate::origin::{OriginStep, StepKind};
use crate::value::{Part, Value};

/// In characters.
const LONGEST_CODE: usize = 40;

/// What is known of the value, wherever it is.
pub(crate) struct Followed {
    pub(crate) fingerprint: u64,
    /// As a sentence mentions it, and in one line. These serve for a step that cannot read it.
    pub(crate) mention: String,
    pub(crate) preview: String,
}

pub(super) enum Worded {
    Step(OriginStep),
    /// The compiler has put a constant's literal in place of its name. The value comes from here.
    Constant(Cell),
    /// It has no place in the student's code.
    Unseen,
}

/// What can be seen before the instruction of a transfer is executed.
struct Scene {
    op: Op,
    /// The student's innermost call, at the last pause that it has passed.
    call: Activation,
    /// That call with its arguments.
    caller: String,
    unit: Unit,
    module: Arc<Module>,
    node: NodeId,
    is_in_library: bool,
    /// As a sentence mentions them, if they are one or two.
    operands: Vec<String>,
}

/// A step, apart from its value and its moment.
struct Sentence {
    text: String,
    node: NodeId,
    kind: StepKind,
}

pub(super) fn word(
    replay: &mut Replay,
    transfer: Transfer,
    followed: &Followed,
) -> Result<Worded, CutShort> {
    replay.go_on_to(transfer.instant)?;
    let Some(mut pause) = replay.last_pause.filter(|_| !is_import(replay)) else {
        return Ok(Worded::Unseen);
    };
    let scene = Scene::new(replay, pause);
    if transfer.from.is_none()
        && let Some(cell) = scene.constant(replay)
    {
        return Ok(Worded::Constant(cell));
    }
    let ends_without_return = ends_without_return(replay);
    let missing_element = missing_element(replay);
    let is_unapplied = takes_tail_of_stream(replay);
    let indexes_list = indexes_list(replay);
    let before = Shown::in_cell(replay, transfer.from);
    replay.step()?;
    let after = if let Destination::Cell(cell) = transfer.to {
        Shown::in_cell(replay, Some(cell))
    } else {
        None
    };
    let Shown { mention, preview } = before.or(after).unwrap_or_else(|| Shown {
        mention: followed.mention.clone(),
        preview: followed.preview.clone(),
    });

    let mut tick = transfer.instant.tick;
    let value = &mention;
    let sentence = match transfer.role {
        // The `undefined` is made just before it is returned, and that step has said it all.
        Role::Made if ends_without_return => return Ok(Worded::Unseen),
        Role::Returned if ends_without_return => scene.without_return(),
        Role::Library => {
            if let Op::Return = scene.op {
                // The student's call now has the value on its stash.
                tick = replay.now().tick;
                pause = scene.call.pause;
            }
            scene.through_library(value, transfer, replay)
        }
        Role::Made if scene.is_in_library => {
            scene.about(StepKind::Library, format!("{value} came from {}", scene.code()))
        }
        Role::Made if indexes_list => scene.beyond_pair_of_list(value),
        Role::Made if let Some(missing) = missing_element => {
            let text = format!("{value} came from {}, which read {missing}", scene.code());
            scene.about(StepKind::Missing, text)
        }
        Role::Made => scene.made(value, transfer.to),
        Role::Selected if is_unapplied => scene.unapplied(value),
        Role::Selected => scene.selected(value, transfer.from, indexes_list),
        Role::Stored => scene.stored(value, transfer.to),
        Role::Named => scene.named(value),
        Role::Argument(index) => scene.passed(value, index, replay),
        Role::Returned => {
            scene.about(StepKind::Passed, format!("{value} was returned by {}", scene.caller))
        }
        Role::Kept => {
            let text = format!("{value} became the program's value, as that of {}", scene.code());
            scene.about(StepKind::Passed, text)
        }
        Role::Copied => unreachable!("a copy is no step"),
    };
    Ok(Worded::Step(OriginStep {
        explanation: capitalised(sentence.text) + ".",
        value: preview,
        kind: sentence.kind,
        unit: scene.unit,
        range: scene.module.tree().range(sentence.node),
        module: scene.module,
        tick,
        pause,
    }))
}

/// The value as it is at the time of a step. A pair may have changed since.
struct Shown {
    mention: String,
    preview: String,
}

impl Shown {
    fn in_cell(replay: &Replay, cell: Option<Cell>) -> Option<Shown> {
        let Cell::Stack(position) = cell? else { return None };
        let value = replay.state.stack[position as usize];
        Some(Shown { mention: replay.view().mention(value), preview: replay.view().outline(value) })
    }
}

impl Scene {
    fn new(replay: &Replay, last_pause: PauseId) -> Scene {
        let calls = replay.calls();
        let is_in_library = calls.is_hidden(calls.depth());
        let call = match (0..=calls.depth()).rfind(|&depth| !calls.is_hidden(depth)) {
            Some(depth) if is_in_library => calls.activation(depth),
            _ => Activation { depth: calls.depth(), pause: last_pause },
        };
        let pause = replay.bytecode.pause(call.pause);
        let op = replay.bytecode.layers.plain(replay.now().pc);
        let count = op.stack_effect().pops;
        let mention = |&value: &Value| replay.view().mention(value);
        let has_few = count <= 2 && !op.is_call();
        Scene {
            op,
            call,
            caller: format!("`{}`", application(calls, replay.view(), call)),
            unit: pause.unit,
            module: replay.bytecode.module(pause.unit).clone(),
            node: pause.node,
            is_in_library,
            operands: if has_few {
                replay.state.operands(count).iter().map(mention).collect()
            } else {
                Vec::new()
            },
        }
    }

    fn constant(&self, replay: &Replay) -> Option<Cell> {
        let is_pushed =
            matches!(self.op, Op::Push { .. }) && replay.calls().pauses_here().next().is_some();
        let scopes = &self.module.scopes;
        let declaration = &scopes
            [scopes.declaration_of(self.node).filter(|_| is_pushed && !self.is_in_library)?];
        let frames = replay.frames();
        let mut environment = frames.environment(self.call);
        let frame = environment
            .find(|frame| frame.unit == self.unit && frame.scope == declaration.scope)?;
        Some(cell_of_binding(frames, frame, declaration.slot))
    }

    fn about(&self, kind: StepKind, text: String) -> Sentence {
        Sentence { text, node: self.node, kind }
    }

    fn code(&self) -> String {
        self.code_of(self.node)
    }

    fn code_of(&self, node: NodeId) -> String {
        let words = self.module.text_of(node).split_whitespace();
        let characters = words.flat_map(|word| std::iter::once(' ').chain(word.chars())).skip(1);
        format!("`{}`", shortened(characters, LONGEST_CODE))
    }

    fn without_return(&self) -> Sentence {
        let tree = self.module.tree();
        let mut outwards = std::iter::once(self.node).chain(tree.ancestors(self.node));
        let mut last =
            outwards.find(|&node| tree[node].is_statement()).expect("the body is a block");
        let parent = tree.parent(last).expect("the body is in a lambda");
        let after = match tree[last] {
            Kind::Block(_) if let Kind::Lambda(_) = tree[parent] => " in its empty body".to_owned(),
            Kind::Block(_) => {
                if !matches!(tree[parent], Kind::Block(_)) {
                    last = parent;
                }
                " after an empty block".to_owned()
            }
            Kind::If { predicate, .. }
            | Kind::While { predicate, .. }
            | Kind::For { predicate, .. } => {
                last = predicate;
                format!(" after {} was false", self.code_of(predicate))
            }
            _ => format!(" after {}", self.code_of(last)),
        };
        let text =
            format!("`undefined` came from {}, which ended without `return`{after}", self.caller);
        Sentence { text, node: last, kind: StepKind::Missing }
    }

    /// The replay has executed the instruction.
    fn through_library(&self, value: &str, transfer: Transfer, replay: &Replay) -> Sentence {
        let code = self.code();
        let has_called = replay.calls().began(replay.calls().depth()) == replay.now().tick;
        let text = match transfer.to {
            Destination::Cell(Cell::Element { .. }) => {
                format!("{value} was put into {} by {code}", self.what_library_builds())
            }
            _ if has_called && self.is_in_library => {
                format!("{value} was passed to {} by {code}", running_call(replay))
            }
            _ if has_called => format!("{value} was given to the library in {code}"),
            _ => format!("{value} came from {code}"),
        };
        self.about(StepKind::Library, text)
    }

    fn what_library_builds(&self) -> &'static str {
        if let Kind::Application { function, .. } = self.module.tree()[self.node]
            && let Some(signature) = self.module.builtin_of(function).and_then(Builtin::signature)
            && let ValueType::List | ValueType::Stream = signature.result
        {
            signature.result.words()
        } else {
            "a pair or an array"
        }
    }

    fn made(&self, value: &str, to: Destination) -> Sentence {
        let tree = self.module.tree();
        let code = self.code();
        let (kind, text) = match (&tree[self.node], &self.operands[..]) {
            (Kind::Array(_), _) if let Destination::NewArrays { .. } = to => (
                StepKind::Missing,
                format!(
                    "{value} stands for an element that was never assigned, of the array made by {code}"
                ),
            ),
            (Kind::Literal(_), _) => {
                (StepKind::Literal, format!("{value} is written in the program"))
            }
            (Kind::Name(_), _) => {
                (StepKind::Literal, format!("{value} is the value of the predeclared name {code}"))
            }
            (Kind::Lambda(_), _) => {
                (StepKind::Literal, format!("{value} was made by a lambda expression"))
            }
            (Kind::Declaration { kind: DeclarationKind::Function, .. } | Kind::Export(_), _) => {
                return Sentence { kind: StepKind::Literal, ..self.named(value) };
            }
            (Kind::Binary { .. }, [left, right]) => {
                (StepKind::Made, format!("{value} was computed from {left} and {right} by {code}"))
            }
            (Kind::Unary { .. }, [operand]) => {
                (StepKind::Made, format!("{value} was computed from {operand} by {code}"))
            }
            (Kind::Application { .. }, [operand]) if let Op::Math { .. } = self.op => {
                (StepKind::Made, format!("{value} was computed from {operand} by {code}"))
            }
            (Kind::If { .. } | Kind::While { .. } | Kind::For { .. }, _) => (
                StepKind::Made,
                format!("{value} is the value of a statement that has produced no other"),
            ),
            _ => (StepKind::Made, format!("{value} was made by {code}")),
        };
        self.about(kind, text)
    }

    fn selected(&self, value: &str, from: Option<Cell>, indexes_list: bool) -> Sentence {
        let Some(Cell::Element { index, .. }) = from else {
            unreachable!("only an element is selected")
        };
        // What `xs[1]` gives of a list is not the element that a student would count as that.
        let part = if matches!(self.op, Op::Element) && !indexes_list {
            format!("element {index}")
        } else {
            name_of_part(index).to_owned()
        };
        let whole = self.operands.first().map_or("a pair", String::as_str);
        self.about(
            StepKind::Passed,
            format!("{value} was {part} of {whole}, and was taken by {}", self.code()),
        )
    }

    fn beyond_pair_of_list(&self, value: &str) -> Sentence {
        let text = format!(
            "{value} came from a list that was indexed as an array, and not with `list_ref`, by {}",
            self.code()
        );
        self.about(StepKind::Missing, text)
    }

    fn unapplied(&self, value: &str) -> Sentence {
        let text = format!(
            "{value} is a stream's tail that was not applied: in place of `stream_tail`, it was \
             taken by {}",
            self.code()
        );
        self.about(StepKind::Unapplied, text)
    }

    fn stored(&self, value: &str, to: Destination) -> Sentence {
        let Destination::Cell(Cell::Element { index, .. }) = to else {
            unreachable!("only an element is stored")
        };
        let code = self.code();
        let text = match self.op {
            Op::Pair => format!("{value} became {} of a new pair in {code}", name_of_part(index)),
            Op::List { .. } => format!("{value} was put into a new list by {code}"),
            Op::Array { .. } => format!("{value} became element {index} of a new array in {code}"),
            Op::SetElement => format!("{value} was assigned to element {index} by {code}"),
            Op::PrimitiveShortcut { .. } => {
                format!("{value} became {} of a pair by {code}", name_of_part(index))
            }
            _ => format!("{value} was put into a pair or an array by {code}"),
        };
        self.about(StepKind::Passed, text)
    }

    fn named(&self, value: &str) -> Sentence {
        let tree = self.module.tree();
        let node =
            if let Kind::Export(declaration) = tree[self.node] { declaration } else { self.node };
        let text = match tree[node] {
            Kind::Declaration { kind: DeclarationKind::Function, name, .. } => {
                let text = format!("{} was declared as a function", self.code_of(name));
                return Sentence { text, node: name, kind: StepKind::Passed };
            }
            Kind::Declaration { name, .. } => {
                format!("{} was declared with {value}", self.code_of(name))
            }
            Kind::Assignment { target, .. } => {
                format!("{} was assigned {value}", self.code_of(target))
            }
            _ => unreachable!("only a declaration or an assignment gives a name a value"),
        };
        Sentence { text, node, kind: StepKind::Passed }
    }

    /// The replay has entered the function.
    fn passed(&self, value: &str, index: u32, replay: &Replay) -> Sentence {
        let function = replay.bytecode.function_at(replay.now().pc);
        let callee = replay.bytecode.module(function.unit);
        let Kind::Lambda(lambda) = &callee.tree()[function.node] else {
            unreachable!("only a lambda is called")
        };
        let parameter = quoted(callee.text_of(lambda.parameters[index as usize]));
        let tree = self.module.tree();
        // Arguments that were spread, or passed on by a primitive, are not written one by one.
        let node = match &tree[self.node] {
            Kind::Application { function, arguments }
                if !matches!(self.op, Op::CallSpread { .. })
                    && self.module.builtin_of(*function).is_none()
                    && arguments.len() >= lambda.parameters.len() =>
            {
                arguments[index as usize]
            }
            _ => self.node,
        };
        let text = format!("{value} was the argument for {parameter} in {}", running_call(replay));
        Sentence { text, node, kind: StepKind::Passed }
    }
}

/// Whether the next instruction loads an imported name, which has no pause of its own.
fn is_import(replay: &Replay) -> bool {
    let pc = replay.now().pc;
    replay.calls().pauses_here().next().is_none()
        && matches!(replay.bytecode.layers.plain(pc), Op::Push { .. } | Op::Foreign { .. })
        && matches!(replay.bytecode.layers.plain(pc + 1), Op::Initialise { .. })
}

/// Whether the next instruction is one of those that the compiler adds after a function's block.
fn ends_without_return(replay: &Replay) -> bool {
    let bytecode = &replay.bytecode;
    let pc = replay.now().pc;
    let function = bytecode.function_at(pc);
    let tree = bytecode.module(function.unit).tree();
    let has_block = matches!(&tree[function.node], Kind::Lambda(lambda) if matches!(tree[lambda.body], Kind::Block(_)));
    let mut from_the_end = bytecode.positions_of_function_at(pc).rev();
    let last_push = from_the_end.find(|&pc| matches!(bytecode.layers.plain(pc), Op::Push { .. }));
    has_block && !function.is_hidden && last_push.is_some_and(|push| pc >= push)
}

/// If the next instruction reads beyond the end of an array, the words for what it reads.
fn missing_element(replay: &Replay) -> Option<String> {
    let Op::Element = replay.bytecode.layers.plain(replay.now().pc) else { return None };
    let index = replay.state.operand(0).as_array_index()?;
    let length = replay.state.heap.array_length(replay.state.operand(1));
    (index >= length).then(|| format!("index {index} of an array of length {length}"))
}

/// Whether the next instruction reads a list by an index.
fn indexes_list(replay: &Replay) -> bool {
    matches!(replay.bytecode.layers.plain(replay.now().pc), Op::Element)
        && replay.view().looks_like_list(replay.state.operand(1))
}

fn takes_tail_of_stream(replay: &Replay) -> bool {
    let Op::Part { part: Part::Tail } = replay.bytecode.layers.plain(replay.now().pc) else {
        return false;
    };
    replay.view().looks_like_stream(replay.state.operand(0))
}

fn running_call(replay: &Replay) -> String {
    let calls = replay.calls();
    format!("`{}`", application(calls, replay.view(), calls.activation(calls.depth())))
}

fn name_of_part(index: u32) -> &'static str {
    if index == Part::Head as u32 { "the head" } else { "the tail" }
}

/// A sentence may begin with code or a number, which stay as they are.
fn capitalised(text: String) -> String {
    match text.split_once(' ') {
        Some(("the", rest)) => format!("The {rest}"),
        Some(("a", rest)) => format!("A {rest}"),
        _ => text,
    }
}
