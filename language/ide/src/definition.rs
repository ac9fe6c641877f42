//! What a name stands for in the end, once its imports are followed.

use analysis::{
    AcademyName, Binding, BindingKind, Builtin, DeclarationId, FileId, Import, Module, Origin,
    Parameter, Program,
};
use syntax::{Kind, Lambda, NodeId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Definition {
    /// An import is its own definition only if what it names was not found.
    Declared(FileId, DeclarationId),
    Library(Builtin),
    Academy(AcademyName),
}

impl Definition {
    /// Of a name in the entry.
    pub(crate) fn of_name(program: &Program, name: NodeId) -> Option<Definition> {
        let module = &program[FileId::ENTRY];
        Definition::of_binding(program, module.scopes.binding(local_half(module, name))?)
    }

    /// Of what a name in the entry is bound to.
    pub(crate) fn of_binding(program: &Program, binding: Binding) -> Option<Definition> {
        match binding {
            Binding::Declared(id) => Some(Definition::of(program, FileId::ENTRY, id)),
            Binding::Prelude(given) => {
                let prelude = program.prelude_with(FileId::ENTRY, given);
                Some(Definition::of(program, prelude, given.declaration))
            }
            Binding::Academy(export) => Some(Definition::Academy(export)),
            Binding::Library(builtin) => Some(Definition::Library(builtin)),
            Binding::Outer(_) => None,
        }
    }

    pub(crate) fn of(program: &Program, mut file: FileId, mut id: DeclarationId) -> Definition {
        // The imports that close a cycle are not among the program's imports, so this loop ends.
        while let Some(import) = import_of(program, file, id) {
            (file, id) = match import.origin {
                Origin::File { file, declaration } => (file, declaration),
                Origin::Academy(export) => return Definition::Academy(export),
                Origin::Library(builtin) => return Definition::Library(builtin),
            };
        }
        Definition::Declared(file, id)
    }

    /// A function's parameters, as in `x`, `prefix?` or `...rest`.
    pub(crate) fn parameters(self, program: &Program) -> Option<Vec<String>> {
        match self {
            Definition::Declared(file, id) => parameters(&program[file], id),
            Definition::Library(builtin) => {
                Some(builtin.signature()?.parameters.iter().map(Parameter::label).collect())
            }
            Definition::Academy(export) => Some(export.parameters()?.to_vec()),
        }
    }

    pub(crate) fn is_function(self, program: &Program) -> bool {
        match self {
            Definition::Declared(file, id) => lambda_of(&program[file], id).is_some(),
            _ => self.parameters(program).is_some(),
        }
    }
}

/// In `a as b`, one name belongs to another file. This gives the one that this file declares.
pub(crate) fn local_half(module: &Module, name: NodeId) -> NodeId {
    let tree = module.tree();
    let Some(parent) = tree.parent(name) else { return name };
    let (Kind::Import { names, .. } | Kind::ExportNames(names)) = &tree[parent] else {
        return name;
    };
    let at = names.partition_point(|each| each.new_name() < name);
    // Past the last name, the node is the import's string.
    let Some(renaming) = names.get(at) else { return name };
    if let Kind::Import { .. } = tree[parent] { renaming.new_name() } else { renaming.name }
}

/// The import that a declaration stands for, if it is one and was found.
pub(crate) fn import_of(
    program: &Program,
    file: FileId,
    id: DeclarationId,
) -> Option<Import<FileId>> {
    let imports = program.imports(file);
    let name = program[file].scopes[id].name;
    let at = imports.binary_search_by_key(&name, |import| import.renaming.new_name()).ok()?;
    Some(imports[at])
}

/// The lambda that a name is declared as, by `function` or with `=`.
pub(crate) fn lambda_of(module: &Module, id: DeclarationId) -> Option<(NodeId, &Lambda)> {
    let tree = module.tree();
    let Kind::Declaration { value, .. } = tree[module.scopes[id].node] else { return None };
    let Kind::Lambda(lambda) = &tree[value] else { return None };
    (module.scopes[id].kind != BindingKind::LoopVariable).then_some((value, lambda))
}

pub(crate) fn parameters(module: &Module, id: DeclarationId) -> Option<Vec<String>> {
    let (_, lambda) = lambda_of(module, id)?;
    Some(lambda.parameters.iter().map(|&parameter| module.text_of(parameter).to_owned()).collect())
}
