//! The one type that owns the code and the state, and lends them to the rest.

mod statements;

use std::sync::{Arc, LazyLock};

use analysis::{Enclosing, Module, Program};
use media::Media;
use syntax::{Code, Diagnostic, TextRange};

use crate::bytecode::{Bytecode, Role, Visibility};
use crate::cell::Cell;
use crate::compiler::{Source, compile};
use crate::entries::Entries;
use crate::execute::{Executor, RunContext};
use crate::explain::Explainer;
use crate::failure::{Caller, Culprit, Failure};
use crate::history::{History, Instant};
use crate::ids::{FunctionId, PauseId};
use crate::inquiry::{Followed, Inquiry, Replay, Start, Subject, cell_of_binding, fingerprint};
use crate::inspect::{Activation, Calls, Frame, Frames, Storage, Values};
use crate::library::Library;
use crate::options::{Interrupt, Options};
use crate::print::{Style, View};
use crate::state::{Snapshot, State};
use crate::stop::{Input, Stop, WatchTarget};
use crate::trial::{Effects, Evaluation, Trial};
use crate::value::{Part, Value};
use crate::{inspect, load, modules, trial, viewers};
pub use statements::Bookmark;

#[derive(Debug)]
pub struct Machine {
    bytecode: Bytecode,
    library: Library,
    options: Options,
    state: State,
    context: RunContext,
    expressions: trial::Compiled,
    entries: Entries,
    history: History,
}

/// Does what a machine has stopped for, on behalf of code that drives it and does no I/O. It is
/// given output, questions, interrupts and failures, and answers with a failure to end the run.
pub type Host<'a> = dyn FnMut(&mut Machine, Stop) -> Result<(), Box<Failure>> + 'a;

/// A program's value as Source prints it, or why it has none.
pub type Ending = Result<String, Box<Failure>>;

// Loading.
impl Machine {
    /// A machine with the library and nothing else.
    pub fn new(options: Options) -> Machine {
        // To analyse the library takes about as long as all the rest of marking a submission.
        static USUAL: LazyLock<Arc<Module>> = LazyLock::new(|| Arc::new(Library::module("")));
        let module = match options.library_replacements {
            "" => USUAL.clone(),
            replacements => Arc::new(Library::module(replacements)),
        };
        let mut bytecode = Bytecode::default();
        let unit = bytecode.add_unit(module.clone(), Role::Imported, Visibility::Hidden);
        let mut machine = Machine {
            bytecode,
            library: Library::new(unit, &module),
            state: State::new(&options),
            options,
            context: RunContext::default(),
            expressions: trial::Compiled::default(),
            entries: Entries::default(),
            history: History::default(),
        };
        machine.evaluate_hidden(&[Source { unit, prelude: None, imports: Vec::new() }]);
        machine
    }

    /// Abandons whatever was running, and makes ready to run a program that has no
    /// [obstacles](Program::obstacles). Its entry's frame extends that of the last program.
    pub fn load(&mut self, program: &Program) {
        let left = Instant::of(&self.state);
        if self.library.program_text.is_none() {
            let text = self.state.heap.literals.intern_str(program.own_text());
            self.library.program_text = Some(text);
        }
        let modules = modules::add_units(program, &mut self.bytecode, &mut self.library);
        if !modules.is_empty() {
            self.evaluate_hidden(&modules);
        }
        let sources = load::add_units(program, &mut self.bytecode, &self.library, &self.state);
        self.start(&sources);
        if self.options.stops_at_boundaries {
            self.trap_boundaries();
        }
        self.leave_garbage_out();
        // This entry may be the one that frees what is too much.
        self.context.is_over_limit = false;
        self.history.note_break(left, &mut self.state);
    }

    /// The names that a REPL's next entry can use.
    pub fn declared_names(&mut self) -> &Enclosing {
        self.entries.update(Frames { bytecode: &self.bytecode, state: &self.state });
        &self.entries.names
    }

    /// The top level of a hidden unit only declares things. It has no place at which an error could
    /// be shown, so no interrupt and no limit may end it.
    fn evaluate_hidden(&mut self, sources: &[Source]) {
        self.start(sources);
        let mut executor = Executor {
            options: &Options::default(),
            context: &mut RunContext { ignore_limit_until: u64::MAX, ..RunContext::default() },
            ..self.executor()
        };
        let mut stop = Stop::Reached;
        while let Stop::Reached = stop {
            stop = executor.step();
        }
        assert!(matches!(stop, Stop::Finished), "a hidden unit's top level has stopped: {stop:?}");
    }

    fn start(&mut self, sources: &[Source]) {
        self.unstack();
        let function = self.compile(sources);
        let entry = self.bytecode.function(function).entry;
        self.state.start(entry, self.bytecode.units().len());
        self.context.input = None;
        self.context.is_over_limit = false;
    }

    /// Moves the last entry's stacked names into its frames, since the next takes over the stack.
    fn unstack(&mut self) {
        for (position, name) in std::mem::take(&mut self.bytecode.stacked).iter() {
            let frames = self.frames();
            let frame = frames
                .chain(frames.of_unit(name.unit))
                .find(|frame| frame.unit == name.unit && frame.scope == name.scope);
            // An entry that has failed may not have come to the name's section.
            if let Some(frame) = frame {
                self.set_binding(frame, name.slot, self.state.stack[position as usize]);
            }
        }
    }

    fn compile(&mut self, sources: &[Source]) -> FunctionId {
        let literals = &mut self.state.heap.literals;
        compile(
            sources,
            &mut self.bytecode,
            literals,
            &self.library,
            &self.options,
            &self.entries.layouts,
        )
    }
}

// Running.
impl Machine {
    /// Runs until the clock reaches `tick`, or fewer than `depth` calls are pending.
    pub fn run(&mut self, tick: u64, depth: usize) -> Stop {
        self.executor().run(tick, depth)
    }

    /// Executes one plain instruction, even at a trap.
    pub fn step(&mut self) -> Stop {
        self.executor().step()
    }

    /// Gives what the last [`Stop::Prompt`] or [`Stop::Clock`] asked for.
    pub fn supply(&mut self, input: Input) {
        self.history.note_input(self.tick(), &input);
        self.context.input = Some(input);
    }

    /// Makes [`run`](Self::run) stop at the positions of these pauses, and at no others.
    pub fn set_traps(&mut self, pauses: impl IntoIterator<Item = PauseId>) {
        let traps = pauses.into_iter().map(|pause| self.bytecode.pause(pause).pc).collect();
        self.bytecode.layers.set_traps(traps);
    }

    /// Makes the machine stop after each assignment to one of these.
    pub fn set_watched(&mut self, places: Vec<WatchTarget>) {
        self.bytecode.layers.set_watching(!places.is_empty());
        self.context.watched = places;
    }

    fn executor(&mut self) -> Executor<'_> {
        let Machine { bytecode, library, options, state, context, .. } = self;
        Executor { bytecode, library, options, state, context }
    }
}

// Going back in time.
impl Machine {
    /// Saves the state. Like running, this may move what values refer to.
    pub fn snapshot(&mut self) -> Snapshot {
        self.leave_garbage_out();
        self.state.snapshot()
    }

    /// How many bytes a snapshot would add to those that have been taken, or `None` if there is no
    /// memory for it. This too may move what values refer to.
    pub fn cost_of_snapshot(&mut self) -> Option<usize> {
        self.leave_garbage_out();
        if self.state.bytes() > self.room_for_snapshots() {
            return None;
        }
        let bytes = self.state.unsaved_bytes();
        self.state.heap.does_system_have(bytes).then_some(bytes)
    }

    /// How many bytes of snapshots fit beside the machine, within what the memory limit promises.
    pub fn room_for_snapshots(&self) -> usize {
        self.state.heap.spare_bytes()
    }

    fn leave_garbage_out(&mut self) {
        // If there is no memory for this, the run itself finds that out when it goes on.
        _ = self.executor().collect();
    }

    pub fn restore(&mut self, snapshot: &Snapshot) {
        self.context.ignore_limit_until = self.context.ignore_limit_until.max(self.tick() + 1);
        self.context.input = None;
        self.context.is_over_limit = false;
        self.state.restore(snapshot);
    }

    /// The state has been changed from outside, so the run from here on is no replay.
    pub fn forget_future(&mut self) {
        self.context.ignore_limit_until = 0;
        self.history.note_break(Instant::of(&self.state), &mut self.state);
    }

    /// Makes ready to find out where a value came from, which leaves this machine as it is. The
    /// search heeds `interrupt`. An error is a sentence that says why there is nothing to find.
    pub fn inquire(
        &mut self,
        subject: Subject<'_>,
        interrupt: Interrupt,
    ) -> Result<Inquiry, String> {
        let on_stack = |position: u32| {
            (Start::Cell(Cell::Stack(position)), self.state.stack[position as usize])
        };
        let in_array = |array: Value, index: u32| {
            let heap = &self.state.heap;
            let cell = Cell::Element { serial: heap.serial(array), index };
            (Start::Cell(cell), heap.element(array, index))
        };
        let program_value = (Start::Cell(Cell::ProgramValue), self.state.roots.value);
        let (start, value) = match subject {
            Subject::Culprit(failure) => {
                let Culprit { position, ends_wrongly } =
                    failure.culprit.ok_or("No one value is to blame for this error.")?;
                let value = self.state.stack[position as usize];
                if ends_wrongly && let Some(pair) = self.state.heap.last_pair(value) {
                    in_array(pair, Part::Tail as u32)
                } else {
                    on_stack(position)
                }
            }
            Subject::Name { frame, slot } => (
                Start::Cell(cell_of_binding(self.frames(), frame, slot)),
                self.frames().value(frame, slot),
            ),
            Subject::Element { array, index } => in_array(array, index),
            Subject::Operand { call, index } => {
                on_stack(self.calls().positions_of_operands(call).start + index as u32)
            }
            Subject::StatementValue(call) => match self.calls().function(call).value_slot {
                Some(slot) => on_stack(self.state.base(call.depth) + slot),
                None => program_value,
            },
            Subject::ProgramValue => program_value,
            Subject::Expression { call, text } => {
                let evaluated = self.evaluate(call, text, Effects::Undo, 0.0);
                let value = evaluated.map_err(|error| error.full_message())?.value;
                let function =
                    self.compile_expression(call, text).expect("it has just been evaluated");
                (Start::Expression { call, function }, value)
            }
        };
        if value == Value::UNASSIGNED {
            return Err(
                "That name has no value yet: its declaration has not been evaluated.".to_owned()
            );
        }
        let view = self.view();
        let followed = Followed {
            fingerprint: fingerprint(view.heap, value),
            mention: view.mention(value),
            preview: view.outline(value),
        };
        let Machine { bytecode, library, options, state, history, .. } = &*self;
        let replay = Replay::new(bytecode, library, options, state, history, interrupt);
        Ok(Inquiry::new(replay, Instant::of(state), start, followed))
    }
}

// Changing a paused run.
impl Machine {
    /// Evaluates a text in a call's environment. `now` is what `get_time` gives. Values and frames
    /// from before stay good.
    pub fn evaluate(
        &mut self,
        activation: Activation,
        text: &str,
        effects: Effects,
        now: f64,
    ) -> Result<Evaluation, Diagnostic> {
        let function = self.compile_expression(activation, text)?;
        let executor = Executor { context: &mut RunContext::default(), ..self.executor() };
        Trial { executor, activation, function, now }.evaluate(effects)
    }

    fn compile_expression(
        &mut self,
        call: Activation,
        text: &str,
    ) -> Result<FunctionId, Diagnostic> {
        let innermost = self.frames().innermost(call);
        let scope = innermost.map(|frame| frame.layout);
        if let Some(&function) = self.expressions.get(&scope).and_then(|known| known.get(text)) {
            return Ok(function);
        }
        let names = self.frames().names(innermost);
        let paused = self.bytecode.module(self.bytecode.pause(call.pause).unit);
        let module = Arc::new(trial::analyse(text, &names, paused)?);
        let unit = self.bytecode.add_unit(module, Role::Expression, Visibility::Shown);
        let function = self.compile(&[Source { unit, prelude: None, imports: Vec::new() }]);
        self.expressions.entry(scope).or_default().insert(text.into(), function);
        Ok(function)
    }

    /// Draws or plays a value that is [viewable](Values::viewable), and changes nothing.
    pub fn view_value(
        &mut self,
        activation: Activation,
        value: Value,
        now: f64,
    ) -> Result<Arc<Media>, Diagnostic> {
        let viewable = self.values().viewable(value).expect("the caller has asked");
        let viewer = viewers::add_unit(viewable, value, &mut self.bytecode, &self.library);
        let function = self.compile(&[viewer]);
        let executor = Executor { context: &mut RunContext::default(), ..self.executor() };
        Trial { executor, activation, function, now }.view()
    }

    pub fn set_binding(&mut self, frame: Frame, slot: u32, value: Value) {
        match frame.storage {
            Storage::Stack { first, .. } => {
                self.state.stack[(first + slot) as usize] = value;
                self.state.roots.saved_calls = Value::NULL;
            }
            Storage::Heap(frame) => self.state.set_binding(&self.bytecode, frame, slot, value),
        }
    }

    /// Says whether there was enough memory.
    pub fn set_element(&mut self, array: Value, index: u32, value: Value) -> bool {
        assert!(array.is_array());
        self.state.heap.set_element(array, index, value).is_ok()
    }
}

// Reading.
impl Machine {
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The machine's clock, which counts calls, returns and rounds of loops.
    pub fn tick(&self) -> u64 {
        self.state.registers.tick
    }

    /// While a module samples a curve, a wave or an animation: the share that is done.
    pub fn progress(&self) -> Option<f64> {
        self.state.counters.progress
    }

    /// Where the student's innermost call is. After an output, that is the call which gave it.
    pub fn innermost_caller(&self) -> Caller {
        self.explainer().innermost_caller()
    }

    pub fn bytecode(&self) -> &Bytecode {
        &self.bytecode
    }

    pub fn calls(&self) -> Calls<'_> {
        Calls {
            bytecode: &self.bytecode,
            state: &self.state,
            shows_hidden: self.options.show_hidden,
        }
    }

    /// A pending call with its arguments, such as `factorial(3)`.
    pub fn application(&self, call: Activation) -> String {
        inspect::application(self.calls(), self.view(), call)
    }

    pub fn frames(&self) -> Frames<'_> {
        Frames { bytecode: &self.bytecode, state: &self.state }
    }

    pub fn values(&self) -> Values<'_> {
        Values { view: self.view(), frames: self.frames(), library: &self.library }
    }

    /// The value of the program that has finished, as Source prints it.
    pub fn printed_value(&self) -> Result<String, Stop> {
        self.printed(self.state.roots.value)
    }

    /// As [`printed_value`](Self::printed_value), with a host to say why there is none.
    pub fn value_for(&mut self, host: &mut Host<'_>) -> Ending {
        loop {
            match self.printed_value() {
                Ok(value) => return Ok(value),
                Err(stop) => host(self, stop)?,
            }
        }
    }

    /// A value in full. This can take long enough to be [interrupted](Stop::Interrupted), or
    /// [fail](Stop::Failed) by the memory limit.
    pub fn printed(&self, value: Value) -> Result<String, Stop> {
        let text = self.view().stringify(value, Style::default());
        text.map_err(|fault| self.explainer().stop(fault))
    }

    /// An error of the owner's own, such as a time limit, at the component being evaluated.
    pub fn failure_here(&self, code: Code, message: String, hint: &str) -> Failure {
        let error = Diagnostic::new(code, TextRange::default(), message).with_hint(hint);
        self.explainer().failure(error)
    }

    /// For an owner whose own limit has been met: a hint, if the pending calls show that a higher limit
    /// would not help. A function is called again with the same arguments, or a stream lacks `() =>`.
    pub fn endless_recursion_hint(&self) -> Option<String> {
        self.explainer().endless_recursion_hint()
    }

    fn view(&self) -> View<'_> {
        View {
            heap: &self.state.heap,
            bytecode: &self.bytecode,
            interrupt: &self.options.interrupt,
        }
    }

    fn explainer(&self) -> Explainer<'_> {
        Explainer { calls: self.calls(), view: self.view() }
    }
}
