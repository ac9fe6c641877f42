//! How a name is described, alike in hovers, completions and signatures.

use analysis::{BindingKind, DeclarationId, Module, Program};
use syntax::{Kind, TextRange};

use crate::cursor::tokens_before;
use crate::definition::{Definition, lambda_of};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Paragraph {
    Code(String),
    /// From the user, and never to be read as markup.
    Text(String),
    /// Ours, with no markup but backquotes, so it also reads well as it is.
    Markdown(String),
}

impl Definition {
    /// The declaration on one short line.
    pub(crate) fn heading(self, program: &Program) -> String {
        let name = match self {
            Definition::Declared(file, id) => return shorten(&declaration(&program[file], id)),
            Definition::Library(builtin) => builtin.name(),
            Definition::Academy(export) => export.name(),
        };
        match self.parameters(program) {
            Some(parameters) => format!("function {name}({})", parameters.join(", ")),
            None => format!("const {name}"),
        }
    }

    /// What a function takes and returns.
    pub(crate) fn summary(self, program: &Program) -> Option<Paragraph> {
        let sentence = match self {
            Definition::Declared(file, id) => {
                program.linked(file).function_description(id)?.sentence()
            }
            Definition::Library(builtin) => builtin.signature()?.sentence(),
            Definition::Academy(export) => export.signature()?.sentence(),
        };
        Some(Paragraph::Markdown(sentence))
    }

    /// What it is for: the library's words, or the user's comment.
    pub(crate) fn explanation(self, program: &Program) -> Option<Paragraph> {
        match self {
            Definition::Declared(file, id) => comment(&program[file], id).map(Paragraph::Text),
            Definition::Library(builtin) => Some(Paragraph::Markdown(builtin.description().into())),
            Definition::Academy(export) => {
                let module = export.module().name();
                Some(Paragraph::Markdown(match export.description() {
                    Some(description) => format!("{description}\n\nFrom the module `{module}`."),
                    None => {
                        format!("From the module `{module}`, which runs only on Source Academy.")
                    }
                }))
            }
        }
    }
}

fn declaration(module: &Module, id: DeclarationId) -> String {
    let tree = module.tree();
    let declared = &module.scopes[id];
    let name = module.name_of(id);
    let keyword = match declared.kind {
        BindingKind::Import => return format!("import {{ {name} }}"),
        BindingKind::Parameter => {
            let spread =
                tree.parent(declared.name).filter(|&it| matches!(tree[it], Kind::Spread(_)));
            return format!("{}{name}", if spread.is_some() { "..." } else { "" });
        }
        BindingKind::Function => "function",
        BindingKind::Constant => "const",
        BindingKind::Variable | BindingKind::LoopVariable => "let",
    };
    let Kind::Declaration { value, .. } = tree[declared.node] else { return name.to_owned() };
    let Some((_, lambda)) = lambda_of(module, id) else {
        return format!("{keyword} {name} = {}", shorten(module.text_of(value)));
    };
    let parameters: Vec<&str> = lambda.parameters.iter().map(|&it| module.text_of(it)).collect();
    let head = match (declared.kind, &parameters[..]) {
        (BindingKind::Function, _) => return format!("function {name}({})", parameters.join(", ")),
        (_, [only]) if !only.starts_with("...") => (*only).to_owned(),
        _ => format!("({})", parameters.join(", ")),
    };
    let body = if let Kind::Block(_) = tree[lambda.body] {
        "{ ... }".to_owned()
    } else {
        shorten(module.text_of(lambda.body))
    };
    format!("{keyword} {name} = {head} => {body}")
}

fn shorten(code: &str) -> String {
    const LONGEST: usize = 100;
    for (count, (offset, c)) in code.char_indices().enumerate() {
        if count == LONGEST || matches!(c, '\n' | '\r') {
            return format!("{} ...", code[..offset].trim_end());
        }
    }
    code.to_owned()
}

/// The comments on the lines just above a declaration, or else the one at the end of its line.
fn comment(module: &Module, id: DeclarationId) -> Option<String> {
    const MOST_LINES: usize = 40;
    let tree = module.tree();
    let declared = &module.scopes[id];
    if matches!(declared.kind, BindingKind::Parameter | BindingKind::LoopVariable) {
        return None;
    }
    let export = tree.parent(declared.node).filter(|&it| matches!(tree[it], Kind::Export(_)));
    let statement = tree.range(export.unwrap_or(declared.node));
    let mut comments = comments_above(module, statement);
    if comments.is_empty() {
        comments.extend(comment_after(module, statement));
    }
    let lines = comments.iter().flat_map(|&comment| without_markers(&module.text[comment]));
    let text = lines.take(MOST_LINES).collect::<Vec<_>>().join("\n");
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}

fn comments_above(module: &Module, statement: TextRange) -> Vec<TextRange> {
    let comments = &module.parse.comments;
    let lines = &module.parse.lines;
    let code_line =
        tokens_before(module, statement.start()).last().map(|it| lines.line(it.range.end()));
    let before = &comments[..comments.partition_point(|it| it.start() < statement.start())];
    let mut below = lines.line(statement.start());
    let mut above = Vec::new();
    for &comment in before.iter().rev() {
        let adjoins = lines.line(comment.end()) + 1 >= below;
        below = lines.line(comment.start());
        let has_own_line = code_line.is_none_or(|code_line| below > code_line);
        if !adjoins || !has_own_line || module.is_landmark(comment) {
            break;
        }
        above.push(comment);
    }
    above.reverse();
    above
}

fn comment_after(module: &Module, statement: TextRange) -> Option<TextRange> {
    let comments = &module.parse.comments;
    let lines = &module.parse.lines;
    let comment = *comments.get(comments.partition_point(|it| it.start() < statement.end()))?;
    let follows = tokens_before(module, comment.start()).last()?.range.end() == statement.end();
    (follows && lines.line(comment.start()) == lines.line(statement.start())).then_some(comment)
}

fn without_markers(comment: &str) -> impl Iterator<Item = &str> {
    let (inside, marker) = match comment.strip_prefix("/*") {
        Some(rest) => (rest.strip_suffix("*/").unwrap_or(rest), '*'),
        None => (comment.trim_start_matches('#'), '/'),
    };
    inside.lines().map(move |line| line.trim_start().trim_start_matches(marker).trim())
}
