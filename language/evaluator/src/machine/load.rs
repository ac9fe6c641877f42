//! Making a machine, and giving it programs to run.

use std::sync::Arc;

use analysis::{Enclosing, FileId, Origin, Outer, Program, Variant};
use rustc_hash::FxHashMap;

use super::{Frame, Machine, Options, Registers, State};
use crate::code::{Code, Op, Unit};
use crate::compiler::{Compiler, Role, Source};
use crate::heap::Heap;
use crate::library::Library;
use crate::value::Value;

impl Machine {
    /// A machine with the library and nothing else.
    pub fn new(options: Options) -> Machine {
        let registers =
            Registers { pc: 0, top: 0, base: 0, environment: Value::GLOBAL, tick: 0, frames: 0 };
        let state = State {
            registers,
            stack: Vec::new(),
            calls: Vec::new(),
            programs: Vec::new(),
            entry: Value::GLOBAL,
            value: Value::UNDEFINED,
            kept: Default::default(),
            random: fastrand::Rng::with_seed(options.seed),
        };
        let module = Arc::new(Library::module());
        let mut machine = Machine {
            library: Library::new(&module),
            code: Code { units: vec![module], ..Code::default() },
            heap: Heap::new(options.max_memory),
            state,
            options,
            input: None,
            watched: Vec::new(),
            over_limit: false,
            excused_until: 0,
            trials: Default::default(),
            arguments: Vec::new(),
        };
        machine.start(&[Source {
            unit: Unit::LIBRARY,
            role: Role::Imported,
            prelude: None,
            imports: Vec::new(),
        }]);
        machine.code.library_end = machine.code.ops.len() as u32;
        while let super::Stop::Reached = machine.step() {}
        machine
    }

    /// Abandons whatever was running, and makes ready to run a program that has no
    /// [obstacles](Program::obstacles). Its entry's frame extends that of the last program.
    pub fn load(&mut self, program: &Program) {
        if self.code.units.len() == 1 {
            self.library.program_text = self.heap.literals.intern_str(&program[FileId::ENTRY].text);
        }
        let mut units: FxHashMap<FileId, Unit> = FxHashMap::default();
        let mut sources = Vec::new();
        for &file in program.files() {
            let module = &program[file];
            if let Some(unit) = self.evaluated_earlier(module).filter(|_| file != FileId::ENTRY) {
                units.insert(file, unit);
                continue;
            }
            let mut imports = Vec::new();
            for import in program.imports(file) {
                let value = match import.origin {
                    Origin::File { file, declaration } => {
                        let scopes = &program[file].scopes;
                        let depth = scopes.depth_from_end(scopes[declaration].scope);
                        Op::Exported { unit: units[&file], depth, slot: scopes[declaration].slot }
                    }
                    Origin::Library(builtin) => self.library.load(builtin),
                    Origin::Academy(_) => unreachable!("an import from a module is an obstacle"),
                };
                let name = module.scopes.declaration_of(import.renaming.new_name());
                imports.push((name.expect("an import declares its names"), value));
            }
            let role = if file == FileId::ENTRY { Role::Entry } else { Role::Imported };
            let prelude = program.prelude_of(file).map(|prelude| units[&prelude]);
            let source = Source { unit: self.add_unit(module.clone()), role, prelude, imports };
            units.insert(file, source.unit);
            sources.push(source);
        }
        self.start(&sources);
    }

    /// A file that an earlier REPL entry imported keeps its state.
    fn evaluated_earlier(&self, module: &analysis::Module) -> Option<Unit> {
        let last_section = module.scopes.sections().next_back();
        let is_complete = |frame: Frame| {
            Some(self.layout(frame.layout).scope) == last_section
                && self.values(frame).all(|value| value != Value::UNASSIGNED)
        };
        (1..self.state.programs.len() as u32).map(Unit).find(|&unit| {
            let earlier = self.module(unit);
            earlier.path == module.path
                && earlier.text == module.text
                && earlier.scopes.sections().next_back() == last_section
                && self.program_frame(unit).is_some_and(is_complete)
        })
    }

    pub(super) fn add_unit(&mut self, module: Arc<analysis::Module>) -> Unit {
        self.code.units.push(module);
        Unit(self.code.units.len() as u32 - 1)
    }

    pub(super) fn compile(&mut self, sources: &[Source]) -> usize {
        let continuations = self
            .code
            .units
            .iter()
            .any(|module| module.language.variant == Variant::ExplicitControl);
        let Machine { code, heap, library, options, .. } = self;
        Compiler { code, literals: &mut heap.literals, library, options, continuations }
            .compile(sources)
    }

    fn start(&mut self, sources: &[Source]) {
        let function = self.compile(sources);
        let (function, state) = (&self.code.functions[function], &mut self.state);
        state.programs.resize(self.code.units.len(), Value::GLOBAL);
        state.stack.resize(state.stack.len().max(function.slots as usize), Value::UNDEFINED);
        state.calls.clear();
        state.value = Value::UNDEFINED;
        state.registers = Registers {
            pc: function.entry,
            top: 1,
            base: 0,
            environment: Value::GLOBAL,
            ..state.registers
        };
        (self.input, self.over_limit) = (None, false);
    }

    /// The names that a REPL's next entry can use. One whose declaration failed is not among them,
    /// so it hides no earlier one.
    pub fn declared_names(&self) -> Enclosing {
        self.names_in(self.heap_frames(self.state.entry), |value| value != Value::UNASSIGNED)
    }

    pub(super) fn names_in(
        &self,
        frames: impl Iterator<Item = Frame>,
        wanted: impl Fn(Value) -> bool,
    ) -> Enclosing {
        let mut names = Enclosing::default();
        for (depth, frame) in (0..).zip(frames) {
            let layout = self.layout(frame.layout);
            let module = self.module(layout.unit);
            for (id, value) in module.scopes[layout.scope].declarations().zip(self.values(frame)) {
                let (slot, kind) = (module.scopes[id].slot, module.scopes[id].kind);
                if wanted(value) {
                    names.entry(module.name_of(id).into()).or_insert(Outer { depth, slot, kind });
                }
            }
        }
        names
    }
}
