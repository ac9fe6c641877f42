//! The passes that make a [`Module`] of a text: parse, divide, scan out and check. What needs the
//! values of names comes later, when someone first asks about the [`LinkedFile`].

use std::path::PathBuf;

use syntax::{Diagnostic, TextRange};

use crate::broken::broken_ranges;
use crate::checks;
use crate::description::FunctionDescription;
use crate::files::SourceText;
use crate::header::Header;
use crate::linked::{Inferred, LinkedFile};
use crate::module::{Context, Module};
use crate::scan_out::scan_out;
use crate::scopes::{DeclarationId, Enclosing};
use crate::{inference, sections};

impl Module {
    pub fn new(path: impl Into<PathBuf>, text: impl Into<SourceText>, context: Context) -> Module {
        Module::within(&Enclosing::default(), path, text, context)
    }

    /// A module whose Program frame extends frames that exist already.
    pub fn within(
        enclosing: &Enclosing,
        path: impl Into<PathBuf>,
        text: impl Into<SourceText>,
        context: Context,
    ) -> Module {
        let SourceText { mut text, not_unicode } = text.into();
        let mut parse = syntax::parse(&text);
        let mut prepend = syntax::prepend(&text, &parse);
        if let Some(range) = prepend.take_if(|_| context.is_submission) {
            blank(&mut text, range);
            parse = syntax::parse(&text);
        }
        let header = Header::find(&text, &parse, prepend);
        let preferences = context.preferences;
        let chosen = header.language(&text, preferences);
        let mut language = match chosen {
            Ok(language) => language,
            Err(_) => preferences.forced.or(preferences.fallback),
        };
        language.is_for_tests = context.is_tests;

        let headings = sections::headings(&text, &parse, prepend);
        let dividers = if context.allows_parts { &headings[..] } else { &[] };
        let mut sections = sections::divide(&text, &parse.tree, prepend, dividers);
        let mut test_headings = Vec::new();
        if context.is_tests {
            test_headings = sections::divide_into_tests(&text, &parse, &mut sections);
        }
        let (scopes, names) = scan_out(&parse.tree, sections, enclosing, &context);

        let broken = broken_ranges(&text, &parse);

        let mut module = Module {
            path: path.into(),
            text,
            context,
            parse,
            header,
            prepend,
            language,
            scopes,
            diagnostics: Vec::new(),
            advice: Vec::new(),
            names,
            is_supported: chosen.is_ok(),
            broken,
            headings,
            test_headings,
            unreported_errors: Vec::new(),
            not_unicode,
        };
        match chosen {
            Ok(_) => {
                let verdict = checks::of_names(&module, enclosing);
                module.diagnostics = verdict.diagnostics;
                module.advice = verdict.advice;
                module.unreported_errors = verdict.unreported_errors;
            }
            // By the rules of another language, anything else that we found might be wrong.
            Err(unsupported) => module.diagnostics.push(unsupported),
        }
        module
    }
}

/// Puts spaces in a range of a text, so that all the rest keeps its line and its offset.
fn blank(text: &mut String, range: TextRange) {
    let space_or_break = |byte| if matches!(byte, b'\n' | b'\r') { char::from(byte) } else { ' ' };
    let spaces: String = text[range].bytes().map(space_or_break).collect();
    text.replace_range(std::ops::Range::<usize>::from(range), &spaces);
}

impl LinkedFile {
    /// All that is reported in this file, in order of position.
    pub fn diagnostics(&self) -> Vec<&Diagnostic> {
        let mut all = self.diagnostics_of_names();
        all.extend(&self.inferred().diagnostics);
        all.sort_by_key(|diagnostic| diagnostic.range.start());
        all
    }

    /// What the function takes and returns that a name of this file is declared as.
    pub fn function_description(&self, declaration: DeclarationId) -> Option<&FunctionDescription> {
        let functions = &self.inferred().functions;
        let found = functions.binary_search_by_key(&declaration, |function| function.declaration);
        Some(&functions[found.ok()?].description)
    }

    /// Nothing that is found here keeps a program from starting, so a run never pays for it.
    fn inferred(&self) -> &Inferred {
        self.inferred.get_or_init(|| {
            if !self.module.is_supported {
                return Inferred::default();
            }
            let facts = inference::infer(self);
            let diagnostics = checks::of_values(&self.module, &facts);
            Inferred { diagnostics, functions: facts.functions }
        })
    }
}
