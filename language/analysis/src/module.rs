//! One file, with everything that can be known of it without following its imports.

use std::path::PathBuf;
use std::sync::Arc;

use syntax::{Diagnostic, Edit, Kind, Literal, NodeId, Parse, Renaming, TextRange, TextSize, Tree};

use crate::academy::{AcademyModule, BOOK_PACKAGE};
use crate::files::{NotUnicode, SourceText};
use crate::header::Header;
use crate::language::{Chapter, Choice, Language, Preferences, Variant};
use crate::library::Builtin;
use crate::names::Names;
use crate::scopes::{Binding, BindingKind, DeclarationId, PreludeName, ScopeId, ScopeKind, Scopes};
use crate::sections::{Heading, NumberedPart, SectionKind, TestHeading, numbered_parts};
use crate::settings::SettingsChange;

#[derive(Debug)]
pub struct Module {
    /// As it should be shown. Imports are relative to its folder.
    pub path: PathBuf,
    pub text: String,
    pub context: Context,
    pub parse: Parse,
    pub header: Header,
    /// From its first marker to the end of its second.
    pub prepend: Option<TextRange>,
    pub language: Language,
    pub scopes: Scopes,
    /// Those of the parser and about names, in order of position. What needs the values of names is
    /// found once the file is linked.
    pub diagnostics: Vec<Diagnostic>,
    pub advice: Vec<Advice>,
    pub(crate) names: Names,
    /// Its language is one that is known here, so it can be judged.
    pub(crate) is_supported: bool,
    /// What a syntax error may have changed the meaning of, in the order of the text.
    pub(crate) broken: Vec<TextRange>,
    pub(crate) headings: Vec<Heading>,
    /// One for each section that is a test.
    pub(crate) test_headings: Vec<TestHeading>,
    /// In order, where the errors start that the checks have found and kept quiet about.
    pub(crate) unreported_errors: Vec<TextSize>,
    pub(crate) not_unicode: Option<NotUnicode>,
}

/// All that the meaning of a file depends on, apart from its text.
#[derive(Clone, Debug, Default)]
pub struct Context {
    pub preferences: Preferences,
    /// The modules whose names need no import, in the order of the settings.
    pub modules: Vec<AcademyModule>,
    /// The file whose frame this one's extends. It may stand on a prelude in its turn, and this
    /// file can use the top-level names of the whole chain. Each file keeps its own chapter.
    pub prelude: Option<Arc<Module>>,
    pub allows_parts: bool,
    /// This file is a course's prelude, so its names are there for other files.
    pub is_prelude: bool,
    /// The settings have an error, so a name that seems unbound may be one that they meant to give.
    pub is_in_doubt: bool,
    /// The names of the library and the modules that it may not use.
    pub forbidden: Vec<String>,
    /// It has been handed in for marking, so what stands between its prepend markers is left out.
    pub is_submission: bool,
    /// This is a file of tests.
    pub is_tests: bool,
    /// The program that this file tests, which is among its preludes.
    pub subject: Option<Arc<Module>>,
    /// In marking, the teacher's own answer. A name that the library or the course has is the
    /// subject's just if this declares it. So a student can neither replace a function that the
    /// tests rely on, nor leave the library to answer for one that they were to write.
    ///
    /// An assessment was written for Source Academy's grader, so there the model does less: it only
    /// keeps a student from replacing what the library or a module has.
    pub model: Option<Arc<Module>>,
}

/// A change to the settings that would remove the diagnostic at a range.
#[derive(Clone, Copy, Debug)]
pub struct Advice {
    pub range: TextRange,
    pub change: SettingsChange,
}

#[derive(Clone, Copy, Debug)]
pub struct Export {
    /// The name that other files import.
    pub name: NodeId,
    /// `None` if it names nothing that the file declares.
    pub declaration: Option<DeclarationId>,
}

/// One `import { ... } from "...";`.
#[derive(Clone, Debug)]
pub struct Directive<'a> {
    pub statement: NodeId,
    pub names: &'a [Renaming],
    /// The string after `from`.
    pub from: NodeId,
    /// What that string says.
    pub path: String,
}

impl PartialEq for Context {
    fn eq(&self, other: &Context) -> bool {
        let Context {
            preferences,
            modules,
            prelude,
            allows_parts,
            is_prelude,
            is_in_doubt,
            forbidden,
            is_submission,
            is_tests,
            subject,
            model,
        } = self;
        *preferences == other.preferences
            && *modules == other.modules
            && prelude.as_ref().map(Arc::as_ptr) == other.prelude.as_ref().map(Arc::as_ptr)
            && *allows_parts == other.allows_parts
            && *is_prelude == other.is_prelude
            && *is_in_doubt == other.is_in_doubt
            && *forbidden == other.forbidden
            && *is_submission == other.is_submission
            && *is_tests == other.is_tests
            && subject.as_ref().map(Arc::as_ptr) == other.subject.as_ref().map(Arc::as_ptr)
            && model.as_ref().map(Arc::as_ptr) == other.model.as_ref().map(Arc::as_ptr)
    }
}

impl Context {
    /// That of a file of tests, which may use all of Source §4, in the place of a program's.
    pub(crate) fn for_tests(mut self, subject: Option<Arc<Module>>) -> Context {
        self.preferences.forced.chapter = Some(Chapter::Four);
        Context { is_tests: true, subject, allows_parts: false, forbidden: Vec::new(), ..self }
    }

    /// The chain of preludes, from the nearest.
    pub fn preludes(&self) -> impl Iterator<Item = &Arc<Module>> {
        std::iter::successors(self.prelude.as_ref(), |prelude| prelude.context.prelude.as_ref())
    }

    pub(crate) fn library_name(&self, spelling: &str) -> Option<Builtin> {
        let builtin = Builtin::named(spelling)?;
        let is_there =
            if builtin.is_for_tests() { self.is_tests } else { !self.is_asked_for(spelling) };
        is_there.then_some(builtin)
    }

    /// Whether the model answer declares a name, other than by importing it.
    fn is_asked_for(&self, spelling: &str) -> bool {
        let Some(model) = self.model.as_ref().filter(|_| self.is_tests) else { return false };
        let declaration = model.top_level_declaration(spelling);
        declaration.is_some_and(|id| model.scopes[id].kind != BindingKind::Import)
    }

    fn is_kept_from_subject(&self, spelling: &str) -> bool {
        let builtin = Builtin::named(spelling);
        // No program under test may say for itself how many steps it takes.
        if self.is_tests && self.subject.is_some() && builtin.is_some_and(Builtin::is_for_tests) {
            return true;
        }
        let declares_it = |module: &Arc<Module>| module.top_level_declaration(spelling).is_some();
        self.model.as_ref().is_some_and(|model| !declares_it(model))
            && (builtin.is_some()
                || self.is_tests && self.preludes().skip(1).any(declares_it)
                || self.modules.iter().any(|module| module.export(spelling).is_some()))
    }

    /// The declaration of a name in the nearest prelude that has one.
    pub(crate) fn prelude_name(&self, spelling: &str) -> Option<PreludeName> {
        for (distance, prelude) in (0..).zip(self.preludes()) {
            // The answer to an assessment's question may be in several parts.
            let is_subject = prelude.context.is_submission || self.is_tests && distance == 0;
            if let Some(declaration) = prelude.top_level_declaration(spelling)
                && !(is_subject && self.is_kept_from_subject(spelling))
            {
                return Some(PreludeName { distance, declaration });
            }
        }
        None
    }
}

impl Directive<'_> {
    /// Whether it names a file, rather than a module.
    pub fn is_relative(&self) -> bool {
        self.path.starts_with("./") || self.path.starts_with("../")
    }
}

impl Module {
    pub fn tree(&self) -> &Tree {
        &self.parse.tree
    }

    pub fn text_of(&self, node: NodeId) -> &str {
        &self.text[self.tree().range(node)]
    }

    pub fn name_of(&self, declaration: DeclarationId) -> &str {
        self.tree().spelling(self.scopes[declaration].symbol)
    }

    /// The last part of its path, for a message.
    pub fn file_name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub(crate) fn is_analysis_of(&self, source: &SourceText, context: &Context) -> bool {
        self.context == *context
            && self.text == source.text
            && self.not_unicode == source.not_unicode
    }

    /// Where the student's own text starts: on the line after the prepend, if there is one.
    pub fn own_start(&self) -> TextSize {
        let lines = &self.parse.lines;
        match self.prepend {
            Some(prepend) => lines.line_range(lines.line(prepend.end()) + 1).start(),
            None => TextSize::new(0),
        }
    }

    pub fn is_in_prepend(&self, node: NodeId) -> bool {
        self.prepend.is_some_and(|prepend| self.tree().range(node).start() < prepend.end())
    }

    /// A prepend may use all of Source, whatever the student's chapter.
    pub fn language_at(&self, node: NodeId) -> Language {
        if self.is_in_prepend(node) {
            Language { chapter: Chapter::Four, ..self.language }
        } else {
            self.language
        }
    }

    /// The edits that put the file in another language, by its chapter comment.
    pub fn set_language(&self, choice: Choice) -> Vec<Edit> {
        self.header.edits(choice, |comment| self.insert_line(self.first_free_line(), comment))
    }

    /// The start of the first line that can be added: below a prepend, or a line such as `#!/bin/sh`.
    pub(crate) fn first_free_line(&self) -> TextSize {
        if self.prepend.is_none() && self.text.starts_with("#!") {
            self.parse.lines.line_range(1).start()
        } else {
            self.own_start()
        }
    }

    /// The edit that adds a line at the start of another, or after a last line that has no ending.
    pub(crate) fn insert_line(&self, at: TextSize, line: &str) -> Edit {
        let lines = &self.parse.lines;
        let line_break = lines.line_break(&self.text);
        let is_line_start = lines.line_range(lines.line(at)).start() == at;
        let before = if is_line_start { "" } else { line_break };
        Edit::insert(at, format!("{before}{line}{line_break}"))
    }

    /// Whether a comment tells how the file is read, so that it belongs to no declaration and must
    /// stay where it is.
    pub fn is_landmark(&self, comment: TextRange) -> bool {
        self.prepend.is_some_and(|prepend| prepend.end() == comment.end())
            || self.prepend.is_some_and(|prepend| prepend.start() == comment.start())
            || self.is_expectation(comment)
            || self.header.comments().any(|header| header == comment)
            || self.headings.binary_search_by_key(&comment.start(), |it| it.comment.start()).is_ok()
            || self
                .test_headings
                .binary_search_by_key(&comment.start(), |it| it.comment.start())
                .is_ok()
    }

    /// What a student calls the frame of a top-level scope: `Program`, `Prelude`, `Prepend`, or a
    /// part's title such as `Question 2`.
    pub fn frame_name(&self, scope: ScopeId) -> &str {
        match self.scopes.section(scope).kind {
            SectionKind::Prepend => "Prepend",
            SectionKind::Program if self.context.is_prelude => "Prelude",
            SectionKind::Program => "Program",
            SectionKind::Part(title) | SectionKind::Test(title) => &self.text[title],
        }
    }

    /// The stretches that headings such as `// Question 2` start, whether or not it is read in parts.
    pub fn numbered_parts(&self) -> Vec<NumberedPart> {
        numbered_parts(&self.text, &self.headings)
    }

    /// The tests that headings start, in the order of the text. Only a file of tests has any.
    pub fn tests(&self) -> impl Iterator<Item = (ScopeId, &TestHeading)> {
        let others = self.scopes.sections().len() - self.test_headings.len();
        self.scopes.sections().skip(others).zip(&self.test_headings)
    }

    /// The statements that stand directly in a scope. Parameters and a loop's head have none.
    pub fn statements_of(&self, scope: ScopeId) -> &[NodeId] {
        match self.scopes[scope].kind {
            ScopeKind::Program => self.scopes.section(scope).statements(self.tree()),
            _ => self.tree().statements(self.scopes[scope].node),
        }
    }

    /// The declaration that a name means after the file's last statement.
    pub fn top_level_declaration(&self, name: &str) -> Option<DeclarationId> {
        self.scopes.at_end[self.tree().symbol(name)?.index()]
    }

    /// The prelude that declares a name.
    pub fn prelude_with(&self, name: PreludeName) -> &Arc<Module> {
        let prelude = self.context.preludes().nth(name.distance as usize);
        prelude.expect("the name was found in this file's preludes")
    }

    /// How many frames lie between this file's first and the one that has a prelude's name.
    pub fn depth_of(&self, name: PreludeName) -> u32 {
        let between = self.context.preludes().take(name.distance as usize);
        let frames_between: usize = between.map(|prelude| prelude.scopes.sections().len()).sum();
        let scopes = &self.prelude_with(name).scopes;
        frames_between as u32 + scopes.depth_from_end(scopes[name.declaration].scope)
    }

    /// Each name that the file's course gives it, nearest frame first. A name may come twice.
    pub fn course_names(&self) -> Vec<(&str, Binding)> {
        let mut names = Vec::new();
        for (distance, prelude) in (0..).zip(self.context.preludes()) {
            let mut declarations: Vec<DeclarationId> =
                prelude.scopes.at_end.iter().flatten().copied().collect();
            declarations.sort_unstable();
            for declaration in declarations {
                let binding = Binding::Prelude(PreludeName { distance, declaration });
                names.push((prelude.name_of(declaration), binding));
            }
        }
        for export in self.scopes.modules.iter().flat_map(|module| module.exports()) {
            names.push((export.name(), Binding::Academy(export)));
        }
        names
    }

    /// The library's name that a name stands for, be it directly or through `"sicp"`.
    pub fn builtin_of(&self, name: NodeId) -> Option<Builtin> {
        if let Binding::Library(builtin) = self.scopes.binding(name)? {
            return builtin.is_in(self.language_at(name)).then_some(builtin);
        }
        let (path, exported) = self.import_behind(name)?;
        Builtin::named(exported).filter(|_| path == BOOK_PACKAGE)
    }

    /// For a use of an imported name, what it is imported from and what it is called there.
    fn import_behind(&self, name: NodeId) -> Option<(String, &str)> {
        let declaration = &self.scopes[self.scopes.declaration_of(name)?];
        let directive = self.directive(declaration.node).filter(|_| !declaration.redeclared)?;
        let at =
            directive.names.binary_search_by_key(&declaration.name, |it| it.new_name()).ok()?;
        Some((directive.path, self.text_of(directive.names[at].name)))
    }

    pub(crate) fn is_broken(&self, node: NodeId) -> bool {
        if self.broken.is_empty() {
            return false;
        }
        let start = self.tree().range(node).start();
        let after = self.broken.partition_point(|range| range.start() <= start);
        self.broken[..after].last().is_some_and(|range| range.contains(start))
    }

    /// Whether a call might jump elsewhere and never come back, which leaves nothing after it sure.
    pub(crate) fn may_meet_continuation(&self) -> bool {
        let is_import = |id: DeclarationId| self.scopes[id].kind == BindingKind::Import;
        self.language.variant == Variant::ExplicitControl
            && (self.tree().symbol(Builtin::CallCc.name()).is_some()
                || self.context.prelude.is_some()
                || self.scopes.declarations().any(is_import))
    }

    /// The assignment whose target this node is.
    pub fn assignment_to(&self, node: NodeId) -> Option<NodeId> {
        let tree = self.tree();
        let parent = tree.parent(node)?;
        matches!(tree[parent], Kind::Assignment { target, .. } if target == node).then_some(parent)
    }

    /// The name that a lambda is declared with, in `function f...` or `const f = ...`.
    pub fn function_name(&self, lambda: NodeId) -> Option<&str> {
        let tree = self.tree();
        let Kind::Declaration { name, .. } = tree[tree.parent(lambda)?] else { return None };
        tree.name(name)
    }

    /// Whether a name is declared as a function, or with a lambda expression as its value.
    pub(crate) fn declares_function(&self, declaration: DeclarationId) -> bool {
        let tree = self.tree();
        matches!(tree[self.scopes[declaration].node], Kind::Declaration { value, .. }
            if matches!(tree[value], Kind::Lambda(_)))
    }

    /// Whether a name stands inside the function that it names.
    pub(crate) fn is_recursive_use(&self, name: NodeId, declaration: DeclarationId) -> bool {
        let declared = &self.scopes[declaration];
        (declared.name..declared.node).contains(&name) && self.declares_function(declaration)
    }

    /// Whether a name stands in `export { ... }`, which is read once the file has been evaluated.
    pub(crate) fn is_export(&self, name: NodeId) -> bool {
        let tree = self.tree();
        tree.parent(name).is_some_and(|parent| matches!(tree[parent], Kind::ExportNames(_)))
    }

    pub(crate) fn has_exports(&self) -> bool {
        let tree = self.tree();
        let is_export = |&it: &NodeId| matches!(tree[it], Kind::Export(_) | Kind::ExportNames(_));
        tree.statements(tree.root()).iter().any(is_export)
    }

    pub fn exports(&self) -> Vec<Export> {
        let tree = self.tree();
        let export = |name, local| Export { name, declaration: self.scopes.declaration_of(local) };
        let mut exports = Vec::new();
        for &statement in tree.statements(tree.root()) {
            if let Kind::Export(declaration) = tree[statement]
                && let Kind::Declaration { name, .. } = tree[declaration]
            {
                exports.push(export(name, name));
            } else if let Kind::ExportNames(names) = &tree[statement] {
                exports.extend(names.iter().map(|each| export(each.new_name(), each.name)));
            }
        }
        exports
    }

    /// The imports, in the order of the text.
    pub fn directives(&self) -> impl Iterator<Item = Directive<'_>> {
        let tree = self.tree();
        tree.statements(tree.root()).iter().filter_map(|&statement| self.directive(statement))
    }

    /// `None` for any statement but an import, and for an import whose string is missing.
    pub fn directive(&self, statement: NodeId) -> Option<Directive<'_>> {
        let tree = self.tree();
        let Kind::Import { names, from } = &tree[statement] else { return None };
        let Kind::Literal(Literal::String(units)) = &tree[*from] else { return None };
        Some(Directive { statement, names, from: *from, path: String::from_utf16_lossy(units) })
    }
}
