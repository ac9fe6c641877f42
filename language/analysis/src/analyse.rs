//! The passes that make a [`Module`] of a text: parse, divide, scan out and check.

use std::path::PathBuf;

use crate::checks;
use crate::files::SourceText;
use crate::header::Header;
use crate::module::{Context, Module};
use crate::scan_out::scan_out;
use crate::scopes::Enclosing;
use crate::sections;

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
        let SourceText { text, not_unicode } = text.into();
        let parse = syntax::parse(&text);
        let prepend = syntax::prepend(&text, &parse);
        let header = Header::find(&text, &parse, prepend);
        let preferences = context.preferences;
        let chosen = header.language(&text, preferences);
        let language = match chosen {
            Ok(language) => language,
            Err(_) => preferences.forced.or(preferences.fallback),
        };

        let headings = sections::headings(&text, &parse, prepend);
        let dividers = if context.allows_parts { &headings[..] } else { &[] };
        let sections = sections::divide(&text, &parse.tree, prepend, dividers);
        let (scopes, names) = scan_out(&parse.tree, sections, enclosing, &context);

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
            headings,
            not_unicode,
        };
        match chosen {
            Ok(_) => {
                let verdict = checks::run(&module, &names, enclosing);
                module.diagnostics = verdict.diagnostics;
                module.advice = verdict.advice;
            }
            // By the rules of another language, anything else that we found might be wrong.
            Err(unsupported) => module.diagnostics.push(unsupported),
        }
        module
    }
}
