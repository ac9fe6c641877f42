//! The kinds of mistake, each with the word that names it to users and to other programs.
//!
//! To add one, add a row to the table below and a section to `docs/reference/diagnostics.md`.
//! A test fails until the two agree.

use std::fmt;

/// Makes the enum [`Code`] and its lookups from one table, so that they cannot disagree.
macro_rules! codes {
    ($($variant:ident => $word:literal, $severity:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Code {
            $($variant,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            pub fn as_str(self) -> &'static str {
                match self {
                    $(Code::$variant => $word,)*
                }
            }

            /// The severity before the program runs. Whatever stops a running program is an error.
            pub fn severity(self) -> Severity {
                match self {
                    $(Code::$variant => Severity::$severity,)*
                }
            }
        }
    };
}

codes! {
    Syntax => "syntax", Error;
    NotInSource => "not-in-source", Error;
    NeedsLaterChapter => "needs-later-chapter", Error;
    MultipleDeclarations => "multiple-declarations", Error;
    UseBeforeDeclaration => "use-before-declaration", Error;
    PossibleUseBeforeDeclaration => "possible-use-before-declaration", Warning;
    UnboundName => "unbound-name", Error;
    AssignmentToConstant => "assignment-to-constant", Error;
    AssignmentInCondition => "assignment-in-condition", Warning;
    Import => "import", Error;
    Forbidden => "forbidden", Error;
    Expectation => "expectation", Error;
    ArgumentCount => "argument-count", Warning;
    MissingReturn => "missing-return", Warning;
    UnusedValue => "unused-value", Warning;
    EndlessRecursion => "endless-recursion", Warning;
    CertainFailure => "certain-failure", Warning;
    SuspectComparison => "suspect-comparison", Warning;
    UnusedName => "unused-name", Hint;
    UnreachableCode => "unreachable-code", Hint;
    Encoding => "encoding", Warning;
    Settings => "settings", Error;
    // A second row with the same word, since an unknown key is only a warning.
    UnknownSetting => "settings", Warning;
    TypeError => "type-error", Error;
    UserError => "user-error", Error;
    NeedsEnvironments => "needs-environments", Error;
    Limit => "limit", Error;
    Interrupted => "interrupted", Error;
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// It is certainly wrong.
    Error,
    /// It is probably wrong.
    Warning,
    /// It does no harm, but may not be what was meant.
    Hint,
}

impl Severity {
    pub fn as_str(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Hint => "hint",
        }
    }
}
