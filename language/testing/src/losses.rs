//! The statements that have errors, and the names that are lost with them.
//!
//! A statement with an error is left out, and one that fails is given up. Either way, a name that it
//! declares stays unassigned. The machine would call a use of that name too early, which misleads. So
//! such a failure is traded for the mistake that has kept the declaration from being evaluated.

use std::sync::Arc;

use analysis::{Binding, DeclarationId, Document, FileId, Finding, Module, Origin, Program};
use evaluator::Failure;
use rustc_hash::FxHashMap;
use syntax::{Code, Diagnostic, NodeId};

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
            let mut mistakes = Vec::new();
            for error in linked.errors() {
                if let Some(cause) = losses.cause_in_subject(&linked.module, error) {
                    mistakes.push(cause);
                    continue;
                }
                let document = Document::Module(linked.module.clone());
                let mistake =
                    Arc::new(Mistake::Found(Finding { document, diagnostic: error.clone() }));
                losses.errors.push((file, mistake.clone()));
                mistakes.push(mistake);
            }
            for faulty in linked.faulty_statements() {
                program.leave_out(file, faulty.statement);
                let cause = mistakes[faulty.error].clone();
                losses.causes.insert(Statement { file, node: faulty.statement }, cause);
            }
        }
        losses
    }

    /// If the tests lack a name that the program has written, a syntax error may have taken its
    /// declaration out of the top level, as a missing `}` does. That is then the mistake to show.
    fn cause_in_subject(&self, tests: &Module, error: &Diagnostic) -> Option<Arc<Mistake>> {
        let subject = tests.context.subject.as_ref().filter(|_| error.code == Code::UnboundName)?;
        let name = &tests.text[error.range];
        let is_declared = subject.scopes.declarations().any(|id| subject.name_of(id) == name);
        let mut mistakes = self.errors.iter().map(|(_, mistake)| mistake);
        let cause =
            mistakes.find(|it| it.path() == subject.path && it.diagnostic().code == Code::Syntax);
        cause.filter(|_| is_declared).cloned()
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
