//! What each predeclared name does.
//!
//! The *primitives* are written in Rust. The rest are written in Source, in `functions.sjs`, so
//! that they can be paused, stepped and interrupted, and never depend on Rust's stack. That file is
//! a hidden unit. It may import *natives*: primitives that students cannot name.

mod digits;
mod math;
mod natives;
mod parse_tree;
mod primitive;
mod primitives;
mod shortcuts;

use analysis::{AcademyModule, AcademyName, Binding, Builtin, Context, Module};
use rustc_hash::FxHashMap;
use syntax::{Kind, NodeId};

use crate::bytecode::Op;
use crate::ids::{PrimitiveId, Unit};
use crate::value::{Part, Value, tag};
pub(crate) use natives::PATH as NATIVES_PATH;
pub(crate) use primitive::{Implementation, Invocation};

#[derive(Clone, Debug)]
pub(crate) struct Library {
    /// The unit of `functions.sjs`.
    unit: Unit,
    /// By [`PrimitiveId`].
    implementations: Vec<NamedImplementation>,
    /// For each export of the modules that have been loaded, the instruction that pushes its value.
    exports: FxHashMap<AcademyName, Op>,
    /// The same for `play_video`, once `pix_n_flix` has been loaded.
    pub(crate) video_player: Option<Op>,
    /// The value of `__PROGRAM__`, once a program has been loaded.
    pub(crate) program_text: Option<Value>,
}

#[derive(Clone, Debug)]
struct NamedImplementation {
    name: &'static str,
    implementation: Implementation,
}

/// An application that calls a primitive by name, so that the machine never pushes the function.
pub(crate) struct DirectCall {
    pub(crate) op: Op,
    /// `None` for a native.
    pub(crate) builtin: Option<Builtin>,
}

impl Library {
    /// The part that is written in Source. Its text ends with the replacements.
    pub(crate) fn module(replacements: &str) -> Module {
        let mut text = include_str!("library/functions.sjs").to_owned();
        if !replacements.is_empty() {
            text = without_namesakes(&text, replacements) + replacements;
        }
        Module::new("library", text, Context::default())
    }

    pub(crate) fn new(unit: Unit, module: &Module) -> Library {
        let mut implementations = Vec::new();
        for builtin in Builtin::all() {
            let name = builtin.name();
            let in_rust = math::implementation(builtin).or(primitives::implementation(builtin));
            let implementation = in_rust.unwrap_or_else(|| {
                let Some(declaration) = module.top_level_declaration(name) else {
                    panic!("`{name}` is in neither math.rs, primitives.rs nor functions.sjs")
                };
                Implementation::InSource { slot: module.scopes[declaration].slot }
            });
            implementations.push(NamedImplementation { name, implementation });
        }
        implementations.extend(
            natives::all()
                .map(|&(name, implementation)| NamedImplementation { name, implementation }),
        );
        let exports = FxHashMap::default();
        Library { unit, implementations, exports, video_player: None, program_text: None }
    }

    pub(crate) fn add_exports(&mut self, academy: AcademyModule, unit: Unit, module: &Module) {
        let mut declarations = FxHashMap::default();
        for export in module.exports() {
            declarations.insert(module.text_of(export.name), export.declaration);
        }
        for export in academy.exports() {
            let Some(&Some(declaration)) = declarations.get(export.name()) else {
                panic!("{}.sjs does not export `{}`", academy.name(), export.name())
            };
            let slot = module.scopes[declaration].slot;
            self.exports.insert(export, Op::Foreign { unit, depth: 0, slot });
        }
        if let Some(&Some(declaration)) = declarations.get("play_video") {
            let slot = module.scopes[declaration].slot;
            self.video_player = Some(Op::Foreign { unit, depth: 0, slot });
        }
    }

    /// The instruction that pushes an export's value. `None` if its module does not run here.
    pub(crate) fn load_export(&self, export: AcademyName) -> Option<Op> {
        self.exports.get(&export).copied()
    }

    pub(crate) fn name(&self, primitive: PrimitiveId) -> &'static str {
        self.implementations[primitive.index()].name
    }

    pub(crate) fn implementation(&self, primitive: PrimitiveId) -> Implementation {
        self.implementations[primitive.index()].implementation
    }

    /// The instruction that pushes a name's value.
    pub(crate) fn load(&self, builtin: Builtin) -> Op {
        let value = match self.implementation(id_of(builtin)) {
            Implementation::InSource { slot } => {
                return Op::Foreign { unit: self.unit, depth: 0, slot };
            }
            Implementation::Constant(value) => value,
            Implementation::ProgramText => self.program_text.expect("a program has been loaded"),
            _ => Value::tagged(tag::PRIMITIVE, builtin.index()),
        };
        Op::Push { value }
    }

    pub(crate) fn direct_call(&self, module: &Module, application: NodeId) -> Option<DirectCall> {
        let tree = module.tree();
        let Kind::Application { function, ref arguments } = tree[application] else { return None };
        if arguments.iter().any(|&argument| matches!(tree[argument], Kind::Spread(_))) {
            return None;
        }
        let count = arguments.len() as u32;
        match module.scopes.binding(function)? {
            Binding::Library(builtin) if builtin.arity()?.accepts(arguments.len()) => {
                Some(DirectCall { op: self.call_of(builtin, count)?, builtin: Some(builtin) })
            }
            Binding::Declared(declaration) => {
                let directive = module.directive(module.scopes[declaration].node)?;
                let name = module.name_of(declaration);
                let primitive = (directive.path == natives::PATH).then(|| self.native(name))?;
                let op = match shortcuts::of_native(name) {
                    Some(shortcut) => Op::PrimitiveShortcut {
                        primitive,
                        count: count as u8,
                        has_effect: false,
                        shortcut,
                    },
                    None => Op::Primitive { primitive, count },
                };
                Some(DirectCall { op, builtin: None })
            }
            _ => None,
        }
    }

    fn call_of(&self, builtin: Builtin, count: u32) -> Option<Op> {
        let primitive = id_of(builtin);
        Some(match (builtin, self.implementation(primitive)) {
            (Builtin::Pair, _) => Op::Pair,
            (Builtin::Head, _) => Op::Part { part: Part::Head },
            (Builtin::Tail, _) => Op::Part { part: Part::Tail },
            (Builtin::IsPair, _) => Op::IsPair,
            (Builtin::IsNull, _) => Op::Is { value: Value::NULL },
            (Builtin::IsUndefined, _) => Op::Is { value: Value::UNDEFINED },
            (Builtin::List, _) => Op::List { count },
            _ if let Some(shortcut) = shortcuts::of(builtin, count) => {
                let has_effect = matches!(builtin, Builtin::SetHead | Builtin::SetTail);
                Op::PrimitiveShortcut { primitive, count: count as u8, has_effect, shortcut }
            }
            (Builtin::StreamTail, _) => Op::Thunk,
            (_, Implementation::Math(function)) => Op::Math { function },
            (_, Implementation::Inward(_) | Implementation::Outward(_)) => {
                Op::Primitive { primitive, count }
            }
            _ => return None,
        })
    }

    pub(crate) fn native(&self, name: &str) -> PrimitiveId {
        let builtins = Builtin::all().len();
        let Some(index) = self.implementations[builtins..].iter().position(|it| it.name == name)
        else {
            panic!("there is no native `{name}`")
        };
        PrimitiveId((builtins + index) as u16)
    }
}

/// A text without the declarations of those names that another text declares too.
fn without_namesakes(text: &str, other: &str) -> String {
    let other = Module::new("library", other, Context::default());
    let tree = syntax::parse(text).tree;
    let is_replaced = |&statement: &NodeId| {
        let Kind::Declaration { name, .. } = tree[statement] else { return false };
        other.top_level_declaration(&text[tree.range(name)]).is_some()
    };
    let kept = tree.statements(tree.root()).iter().filter(|statement| !is_replaced(statement));
    kept.flat_map(|&statement| [&text[tree.range(statement)], "\n"]).collect()
}

fn id_of(builtin: Builtin) -> PrimitiveId {
    PrimitiveId(builtin.index() as u16)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_function_in_source_has_the_parameters_that_the_catalogue_gives() {
        let module = Library::module("");
        assert_eq!(module.diagnostics, []);
        let library = Library::new(Unit(0), &module);
        for builtin in Builtin::all() {
            let heading = format!("function {} {{", builtin.heading());
            let implementation = library.implementation(id_of(builtin));
            let is_in_source = matches!(implementation, Implementation::InSource { .. });
            assert_eq!(module.text.contains(&heading), is_in_source, "{heading}");
        }
    }
}
