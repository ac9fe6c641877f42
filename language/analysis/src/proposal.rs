//! The settings that a folder of programs needs, worked out from the programs themselves.
//!
//! A wrong guess must do no harm. So this never proposes a chapter, which could only forbid
//! things, and it takes a file as the prelude only if evaluating it first can change no program
//! that is valid without it.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{Code, Diagnostic, Kind, Literal, NodeId, UnaryOperator};

use crate::academy::{AcademyModule, BOOK_PACKAGE};
use crate::files::SourceText;
use crate::language::Variant;
use crate::library::Builtin;
use crate::module::{Context, Module};
use crate::paths::name_under_test;
use crate::scopes::{Binding, ScopeId};
use crate::settings::{SettingsChange, toml_string};

#[derive(Debug, Default)]
pub struct Proposal {
    needs_continuations: bool,
    modules: Vec<AcademyModule>,
    prelude: Option<String>,
    parts: bool,
    /// The paths of the files that are plainly JavaScript.
    exclude: Vec<String>,
}

/// One line of the settings.
#[derive(Debug)]
pub struct ProposedSetting {
    pub line: String,
    /// Why the programs need it, as a clause.
    pub reason: &'static str,
}

/// Each program comes with its path from the folder, which has `/` between its parts.
pub fn propose(programs: &[(String, SourceText)]) -> Proposal {
    let mut proposal = Proposal::default();
    let mut modules = Vec::new();
    for (path, text) in programs {
        let module = Module::new(path, text.clone(), Context::default());
        if is_plainly_javascript(&module) {
            proposal.exclude.push(path.clone());
        } else if name_under_test(&module.path).is_none() {
            // A file of tests gets its program's names anyway, and would make that seem a prelude.
            modules.push(module);
        }
    }
    proposal.needs_continuations = modules.iter().any(lacks_continuations);
    proposal.parts = modules
        .iter()
        .flat_map(|module| &module.advice)
        .any(|advice| advice.change == SettingsChange::AllowParts);
    proposal.modules = missing_modules(&modules);

    let context = Context {
        modules: proposal.modules.clone(),
        allows_parts: proposal.parts,
        ..Context::default()
    };
    let again = |module: Module| Module::new(module.path, module.text, context.clone());
    let modules: Vec<Module> = modules.into_iter().map(again).collect();
    proposal.prelude = best_prelude(&modules).map(|it| it.path.to_string_lossy().into_owned());
    proposal
}

impl Proposal {
    pub fn settings(&self) -> Vec<ProposedSetting> {
        let list = |items: Vec<String>| format!("[{}]", items.join(", "));
        let mut settings = Vec::new();
        let mut add = |line: String, reason| settings.push(ProposedSetting { line, reason });
        if self.needs_continuations {
            add(format!("variant = \"{}\"", Variant::ExplicitControl), "a program uses `call_cc`");
        }
        if !self.modules.is_empty() {
            let names = self.modules.iter().map(|module| toml_string(module.name())).collect();
            add(format!("modules = {}", list(names)), "their names are used without an import");
        }
        if let Some(prelude) = &self.prelude {
            add(
                format!("prelude = {}", toml_string(prelude)),
                "other files use the names that it declares",
            );
        }
        if self.parts {
            add("parts = true".to_owned(), "a file declares a name again under another heading");
        }
        if !self.exclude.is_empty() {
            let patterns = self.exclude.iter().map(|path| toml_string(&pattern(path))).collect();
            add(format!("exclude = {}", list(patterns)), "these are JavaScript, and not Source");
        }
        settings
    }

    /// The text of the settings file.
    pub fn to_toml(&self) -> String {
        let mut text = String::from(
            "# The .js files in this folder and below it are Source, the language of SICP JS.\n\n\
             # To allow only what one chapter has, remove the # before the next line.\n\
             # chapter = 2\n",
        );
        for ProposedSetting { line, reason } in self.settings() {
            text += &format!("\n# Because {reason}:\n{line}\n");
        }
        text
    }
}

/// The pattern of a `.gitignore` that matches this path and no other.
fn pattern(path: &str) -> String {
    let mut pattern = String::from('/');
    for c in path.chars() {
        if "*?[]{}\\".contains(c) {
            pattern.push('\\');
        }
        pattern.push(c);
    }
    pattern
}

/// A student's slip, such as `console.log` or `==`, does not make a file JavaScript. Talking to a
/// browser or to Node does.
fn is_plainly_javascript(module: &Module) -> bool {
    module.file_name().ends_with(".min.js")
        || module.path.extension().is_some_and(|it| it == "js")
            && module.diagnostics.iter().any(|found| found.code == Code::NotInSource)
            && talks_to_host(module)
}

/// The word alone is no sign of that. Students leave written answers among their code, and those
/// speak of a "process" or a "window" too.
fn talks_to_host(module: &Module) -> bool {
    let mut hosts = FxHashSet::default();
    for token in &module.parse.tokens {
        let word = &module.text[token.range];
        let after = &module.text[usize::from(token.range.end())..];
        let is_used = match word {
            // Older programs of the book's readers get its library so.
            "require" => after.strip_prefix('(').is_some_and(|argument| {
                !argument.trim_start_matches([' ', '"', '\'']).starts_with(BOOK_PACKAGE)
            }),
            "module" | "exports" | "process" | "document" | "window" => {
                after.strip_prefix('.').is_some_and(|rest| rest.starts_with(char::is_lowercase))
            }
            _ => false,
        };
        if is_used {
            hosts.insert(word);
        }
    }
    for declaration in module.scopes.declarations() {
        hosts.remove(module.name_of(declaration));
    }
    !hosts.is_empty()
}

fn lacks_continuations(module: &Module) -> bool {
    let is_about_call_cc = |found: &Diagnostic| {
        found.code == Code::NeedsLaterChapter && &module.text[found.range] == "call_cc"
    };
    module.diagnostics.iter().any(is_about_call_cc)
}

/// Names of the modules that the book has its readers declare for themselves. Where one of them is
/// missing, the likelier cause is that its declaration was left behind.
const DECLARED_IN_THE_BOOK: [&str; 9] = [
    "compose",
    "entry",
    "left_branch",
    "make_point",
    "make_tree",
    "record",
    "right_branch",
    "square",
    "stack",
];

/// Those that the most files need come first, since the order settles which gives a shared name.
fn missing_modules(programs: &[Module]) -> Vec<AcademyModule> {
    let mut declared: FxHashSet<&str> = FxHashSet::default();
    for program in programs {
        declared.extend(program.scopes.at_end.iter().flatten().map(|&id| program.name_of(id)));
    }
    let mut users: FxHashMap<AcademyModule, usize> = FxHashMap::default();
    for program in programs {
        let mut names: FxHashMap<AcademyModule, FxHashSet<&str>> = FxHashMap::default();
        for advice in &program.advice {
            if let SettingsChange::AddModule(wanted) = advice.change {
                names.entry(wanted).or_default().insert(&program.text[advice.range]);
            }
        }
        for (wanted, names) in names {
            if is_evidence_of(wanted, &names, &declared) {
                *users.entry(wanted).or_default() += 1;
            }
        }
    }
    let mut modules: Vec<AcademyModule> = users.keys().copied().collect();
    modules.sort_by_key(|module| (Reverse(users[module]), module.rarity(), *module));
    modules
}

/// Whether the names of a module that one file lacks show that it uses that module. A wrong guess
/// would hide a true error. `declared` has the top-level names of all the files.
fn is_evidence_of(
    module: AcademyModule,
    names: &FxHashSet<&str>,
    declared: &FxHashSet<&str>,
) -> bool {
    let telling = || names.iter().filter(|name| !DECLARED_IN_THE_BOOK.contains(name));
    // Anyone might choose a word such as `red` or `width`, but hardly `make_cross`.
    let is_compound = |name: &str| name.contains(|c: char| c == '_' || c.is_uppercase());
    if module.is_common() {
        names.len() > 1 && telling().next().is_some()
            || telling().any(|name| is_compound(name) && !declared.contains(name))
    } else {
        // The rarer modules have hundreds of everyday words.
        names.len() > 1 && telling().any(|name| is_compound(name))
    }
}

/// The file that declares all the unbound names of the most other files.
fn best_prelude(programs: &[Module]) -> Option<&Module> {
    let mut needs: Vec<Vec<&str>> = Vec::new();
    for program in programs {
        let unbound = program.diagnostics.iter().filter(|found| found.code == Code::UnboundName);
        needs.push(unbound.map(|found| &program.text[found.range]).collect());
    }
    needs.retain(|names| !names.is_empty());
    let files_helped = |candidate: &Module| {
        let is_given = |name: &&str| candidate.top_level_declaration(name).is_some();
        needs.iter().filter(|names| names.iter().all(is_given)).count()
    };
    // In a large folder, some answer will always happen to declare what one other lacks.
    let enough = needs.len().div_ceil(4).max(1);
    let scored = programs.iter().map(|candidate| (files_helped(candidate), candidate));
    let useful = scored.filter(|&(helped, candidate)| helped >= enough && is_harmless(candidate));
    // Of two that help alike, the shorter is the likelier: an answer may have a copy of the other.
    let best = useful.min_by_key(|&(helped, candidate)| (Reverse(helped), candidate.text.len()));
    best.map(|(_, candidate)| candidate)
}

/// Whether a file only declares names of its own. Then it displays nothing, cannot fail, and hides
/// nothing that another file could be using.
fn is_harmless(module: &Module) -> bool {
    let tree = module.tree();
    let scopes = &module.scopes;
    let hides_a_name = scopes.sections().flat_map(|it| scopes[it].declarations()).any(|id| {
        let name = module.name_of(id);
        Builtin::named(name).is_some() || scopes.modules.iter().any(|it| it.export(name).is_some())
    });
    let mut top_level =
        tree.nodes().filter(|&node| scopes[scopes.scope_at(node)].function == ScopeId::PROGRAM);
    !hides_a_name
        && !module.diagnostics.iter().any(|found| found.is_error())
        && top_level.all(|node| is_inert(module, node))
}

/// Whether evaluating a component, apart from its own components, is sure to succeed in silence.
fn is_inert(module: &Module, node: NodeId) -> bool {
    let tree = module.tree();
    let is_number = |node: NodeId| matches!(tree[node], Kind::Literal(Literal::Number(_)));
    match &tree[node] {
        Kind::Program(_)
        | Kind::Declaration { .. }
        | Kind::Export(_)
        | Kind::ExportNames(_)
        | Kind::Literal(_)
        | Kind::Array(_) => true,
        Kind::Name(_) => !matches!(module.scopes.binding(node), Some(Binding::Academy(_))),
        &Kind::Unary { operator, operand } => {
            operator == UnaryOperator::Negate && is_number(operand)
        }
        &Kind::Binary { left, right, .. } => is_number(left) && is_number(right),
        Kind::Application { function, arguments } => {
            let name = module.builtin_of(*function).map(Builtin::name);
            name == Some("list") || name == Some("pair") && arguments.len() == 2
        }
        Kind::Block(_)
        | Kind::Return(_)
        | Kind::If { .. }
        | Kind::While { .. }
        | Kind::For { .. }
        | Kind::Break
        | Kind::Continue
        | Kind::Debugger
        | Kind::ExpressionStatement(_)
        | Kind::Import { .. }
        | Kind::Logical { .. }
        | Kind::Conditional { .. }
        | Kind::Lambda(_)
        | Kind::Assignment { .. }
        | Kind::Access { .. }
        | Kind::Spread(_)
        | Kind::Error(_) => false,
    }
}
