//! Signature help: the parameters of the call that the cursor is in.

use analysis::{FileId, Module, Program};
use syntax::{NodeId, TextSize, TokenKind};

use crate::cursor::{name_at, tokens_before};
use crate::definition::Definition;
use crate::highlights::access;
use crate::{Access, Paragraph};

#[derive(Debug)]
pub struct SignatureHelp {
    pub name: String,
    pub parameters: Vec<String>,
    /// Past the last parameter if there are too many arguments.
    pub active: usize,
    /// What the function is for, and what it takes and returns.
    pub paragraphs: Vec<Paragraph>,
}

pub fn signature_help(program: &Program, offset: TextSize) -> Option<SignatureHelp> {
    let module = &program[FileId::ENTRY];
    let (name, argument) = open_call(module, offset)?;
    let definition = Definition::of_name(program, name)?;
    let parameters = definition.parameters(program)?;
    let rest = parameters.iter().position(|parameter| parameter.starts_with("..."));
    Some(SignatureHelp {
        name: module.text_of(name).to_owned(),
        active: argument.min(rest.unwrap_or(argument)),
        parameters,
        paragraphs: definition
            .explanation(program)
            .into_iter()
            .chain(definition.summary(program))
            .collect(),
    })
}

/// The name of the function, and how many arguments come before the cursor. This reads tokens,
/// since the tree of an unfinished call ends before the cursor.
fn open_call(module: &Module, offset: TextSize) -> Option<(NodeId, usize)> {
    use TokenKind::*;
    let tokens = tokens_before(module, offset);
    let mut depth = 0_usize;
    let mut commas = 0;
    for (at, token) in tokens.iter().enumerate().rev() {
        match token.kind {
            CloseParen | CloseBracket | CloseBrace => depth += 1,
            OpenParen | OpenBracket | OpenBrace if depth > 0 => depth -= 1,
            _ if depth > 0 => {}
            Comma => commas += 1,
            OpenParen if at > 0 && tokens[at - 1].kind == Name => {
                let name = name_at(module, tokens[at - 1].range.start())?;
                return (access(module, name) == Access::Read).then_some((name, commas));
            }
            // A call of what a call returns, whose parameters are unknown.
            OpenParen if at > 0 && matches!(tokens[at - 1].kind, CloseParen | CloseBracket) => {
                break;
            }
            OpenParen | OpenBracket => commas = 0,
            kind if kind.begins_statement() || matches!(kind, OpenBrace | Semicolon) => break,
            _ => {}
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::Fixture;

    /// The active parameter is in brackets.
    #[track_caller]
    fn check(source: &str, expected: &str) {
        let fixture = Fixture::new(&format!("function f(a, b) {{}}\n{source}"));
        let shown = signature_help(&fixture.program, fixture.offset).map(|mut help| {
            if let Some(active) = help.parameters.get_mut(help.active) {
                *active = format!("«{active}»");
            }
            format!("{}({})", help.name, help.parameters.join(", "))
        });
        assert_eq!(shown.unwrap_or_default(), expected);
    }

    #[test]
    fn the_active_parameter_follows_the_commas() {
        check("f($0", "f(«a», b)");
        check("f(1, $0);", "f(a, «b»)");
        check("f(1, 2, $0", "f(a, b)");
        check("f(pair(1, 2)$0", "f(«a», b)");
        check("f('a, b', [1, 2, (3$0", "f(a, «b»)");
        check("f((x, y) => { return 1; }, $0", "f(a, «b»)");
        check("list(1, 2, $0", "list(«...values»)");
    }

    #[test]
    fn the_innermost_call_wins() {
        check("f(1, display($0", "display(«value», prefix?)");
        check("const g = x => x; f(1, g($0));", "g(«x»)");
        check("import { h as i } from './a'; i($0\n//- a.sjs\nexport const h = y => y;", "i(«y»)");
    }

    #[test]
    fn a_half_typed_call_says_what_its_function_takes() {
        let fixture =
            Fixture::new("const total = (f, xs) => f(length(xs)) * 2;\ntotal(math_abs, $0");
        let help = signature_help(&fixture.program, fixture.offset).unwrap();
        let sentence = "Takes a function and a list, and returns a number.".to_owned();
        assert_eq!(help.paragraphs, [Paragraph::Markdown(sentence)]);
    }

    #[test]
    fn there_is_none_outside_a_known_call() {
        let sources =
            ["f(1)$0", "f$0(1)", "f(x => { $0", "function g(a$0) {}", "f => f($0", "f(f(1)($0"];
        sources.into_iter().for_each(|source| check(source, ""));
    }
}
