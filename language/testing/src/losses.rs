//! The statements that have errors, and the names that are lost with them.
//!
//! A statement with an error is left out, and one that fails is given up. Either way, a name that it
//! declares stays unassigned. The machine would call a use of that name too early, which misleads. So
//! such a failure is traded for the mistake that has kept the declaration from being evaluated.

use std::sync::Arc;

use analysis::{Binding, DeclarationId, Document, FileId, Finding, Origin, Program};
use evaluator::Failure;
use rustc_hash::FxHashMap;
use syntax::{Code, NodeId};

use crate::verdict::Mistake;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Statement {
    pub(crate) file: FileId,
    pub(crate) node: NodeId,
}

#[derive(Default)]
pub(crate) struct Losses {
    /// All that the analysis has found, file by file.
    pub(crate) errors: Vec<(FileId, Arc<Mistake>)>,
    pub(crate) causes: FxHashMap<Statement, Arc<Mistake>>,
}

impl Losses {
    /// Leaves the statements that have errors out of a program.
    pub(crate) fn leave_out_of(program: &mut Program) -> Losses {
        let mut losses = Losses::default();
        for file in program.files().to_vec() {
            let linked = program.linked(file).clone();
            let first = losses.errors.len();
            for error in linked.errors() {
                let document = Document::Module(linked.module.clone());
                let finding = Finding { document, diagnostic: error.clone() };
                losses.errors.push((file, Arc::new(Mistake::Found(finding))));
            }
            for faulty in linked.faulty_statements() {
                program.leave_out(file, faulty.statement);
                let (_, cause) = &losses.errors[first + faulty.error];
                losses.causes.insert(Statement { file, node: faulty.statement }, cause.clone());
            }
        }
        losses
    }

    /// The mistake behind a failure, if that is only the use of a lost name.
    pub(crate) fn cause_of(&self, failure: &Failure, program: &Program) -> Option<&Arc<Mistake>> {
        if !matches!(failure.diagnostic.code, Code::UseBeforeDeclaration | Code::Import) {
            return None;
        }
        let module = &failure.module;
        let user = *program.files().iter().find(|&&file| Arc::ptr_eq(&program[file], module))?;
        let name = module.tree().node_at(failure.diagnostic.range.start());
        let (mut file, mut declaration) = match module.scopes.binding(name)? {
            Binding::Declared(declaration) => (user, declaration),
            Binding::Prelude(name) => (program.prelude_with(user, name), name.declaration),
            Binding::Outer(_) | Binding::Academy(_) | Binding::Library(_) => return None,
        };
        while let Some(Origin::File { file: exporter, declaration: exported }) =
            origin_of(program, file, declaration)
        {
            (file, declaration) = (exporter, exported);
        }
        let tree = program[file].tree();
        let mut node = program[file].scopes[declaration].node;
        if let Some(export) =
            tree.parent(node).filter(|&it| matches!(tree[it], syntax::Kind::Export(_)))
        {
            node = export;
        }
        self.causes.get(&Statement { file, node })
    }
}

/// Where a name comes from, if it is imported.
fn origin_of(program: &Program, file: FileId, name: DeclarationId) -> Option<Origin<FileId>> {
    let scopes = &program[file].scopes;
    let mut imports = program.imports(file).iter();
    Some(imports.find(|it| scopes.declaration_of(it.renaming.new_name()) == Some(name))?.origin)
}
