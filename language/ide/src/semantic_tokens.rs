//! What each name is, for an editor to colour it by.

use analysis::{BindingKind, FileId, Program};
use syntax::TextRange;

use crate::Access;
use crate::cursor::names;
use crate::definition::Definition;
use crate::highlights::access;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    Constant,
    Variable,
    Parameter,
    Function,
}

#[derive(Debug)]
pub struct SemanticToken {
    pub range: TextRange,
    pub kind: NameKind,
    pub access: Access,
    pub is_library: bool,
}

/// In the order of the text. A name that is not declared has no token.
pub fn semantic_tokens(program: &Program, within: TextRange) -> Vec<SemanticToken> {
    let module = &program[FileId::ENTRY];
    let token = |name| {
        let range = module.tree().range(name);
        range.intersect(within).filter(|shared| !shared.is_empty())?;
        let definition = Definition::of_name(program, name)?;
        let declared = match definition {
            Definition::Declared(file, id) => Some(program[file].scopes[id].kind),
            _ => None,
        };
        let kind = match declared {
            Some(BindingKind::Parameter) => NameKind::Parameter,
            Some(BindingKind::Variable | BindingKind::LoopVariable) => NameKind::Variable,
            _ if definition.is_function(program) => NameKind::Function,
            _ => NameKind::Constant,
        };
        let access = access(module, name);
        Some(SemanticToken { range, kind, access, is_library: declared.is_none() })
    };
    names(module).filter_map(token).collect()
}

#[cfg(test)]
mod tests {
    use syntax::TextSize;

    use super::*;
    use crate::fixture::Fixture;

    /// The tokens from the cursor on.
    #[track_caller]
    fn check(source: &str, expected: &str) {
        let fixture = Fixture::new(source);
        let text = &fixture.module().text;
        let tokens =
            semantic_tokens(&fixture.program, TextRange::new(fixture.offset, TextSize::of(text)));
        let show = |it: &SemanticToken| {
            format!("{}:{:?}{}", &text[it.range], it.kind, if it.is_library { "*" } else { "" })
        };
        assert_eq!(tokens.iter().map(show).collect::<Vec<_>>().join(" "), expected);
    }

    #[test]
    fn a_name_is_what_its_declaration_makes_it() {
        check(
            "const c = 1; let v = 2; const g = () => 3; function f(p) {$0 c; v; g; f; p; lost;",
            "c:Constant v:Variable g:Function f:Function p:Parameter",
        );
        check("$0head; math_PI; head => 1;", "head:Function* math_PI:Constant* head:Parameter");
    }

    #[test]
    fn an_import_is_what_it_imports() {
        check(
            "$0import { f as g } from './a'; import { show } from 'rune';\n//- a.sjs\nexport function f() {}",
            "f:Function g:Function show:Function*",
        );
    }
}
