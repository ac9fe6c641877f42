//! A program as the substitution model shows it.

use std::sync::Arc;

use analysis::DeclarationId;
use evaluator::Unit;
use syntax::DeclarationKind;

/// A component of a program that is being rewritten. Its shape says what its children are.
///
/// A clone shares them. To change a part is to copy just the way down to it.
#[derive(Clone)]
pub(crate) struct Term {
    pub(crate) shape: Shape,
    pub(crate) children: Arc<[Term]>,
    pub(crate) mark: Option<Mark>,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Shape {
    /// A number without a sign, a string, a boolean or `null`, as it is written.
    Literal(Arc<str>),
    /// A value that Source has no way to write, such as a rune.
    Opaque(Arc<str>),
    /// A use of a name, or its place in a declaration or among parameters.
    Name(Name),
    Unary(&'static str),
    /// The logical operators are among these.
    Binary {
        operator: &'static str,
        precedence: u8,
    },
    /// The predicate, the consequent and the alternative.
    Conditional,
    /// The function, and then the arguments.
    Application,
    /// The parameters, and then the body.
    Lambda,
    /// The body of a function that has been applied, in the place of the application.
    BlockExpression,

    Program,
    /// A part of a file that has not begun, with its title. The next part is its last child.
    Part(Arc<str>),
    Block,
    /// The name, and then the value. That of a function declaration is a lambda.
    Declaration(DeclarationKind),
    Return,
    /// The predicate, the consequent and perhaps an alternative.
    If,
    ExpressionStatement,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Name {
    pub(crate) spelling: Arc<str>,
    pub(crate) meaning: Meaning,
}

/// What a name stands for. Names that are spelled alike may mean different things.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Meaning {
    /// A name of the library or of a module.
    Predeclared,
    Declared {
        /// The label of its frame. A name of the top level has none, and neither has one whose
        /// function or block has not been entered.
        frame: Option<u64>,
        unit: Unit,
        declaration: DeclarationId,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mark {
    /// The next step rewrites it.
    Redex,
    /// The last step has put it here.
    Result,
}

/// Where a term is inside another: which child to take, on each level from the outside in.
pub(crate) type Path = Vec<usize>;

impl Term {
    pub(crate) fn new(shape: Shape, children: Vec<Term>) -> Term {
        Term { shape, children: children.into(), mark: None }
    }

    pub(crate) fn leaf(shape: Shape) -> Term {
        Term { shape, children: Arc::default(), mark: None }
    }

    pub(crate) fn name(spelling: &str, meaning: Meaning) -> Term {
        Term::leaf(Shape::Name(Name { spelling: spelling.into(), meaning }))
    }

    /// The statement `undefined;`.
    pub(crate) fn undefined_statement() -> Term {
        Term::new(Shape::ExpressionStatement, vec![Term::name("undefined", Meaning::Predeclared)])
    }

    pub(crate) fn marked(mut self, mark: Mark) -> Term {
        self.mark = Some(mark);
        self
    }

    pub(crate) fn path_to_redex(&self) -> Option<Path> {
        let mut path = self.path_from_redex()?;
        path.reverse();
        Some(path)
    }

    fn path_from_redex(&self) -> Option<Path> {
        if self.mark == Some(Mark::Redex) {
            return Some(Path::new());
        }
        self.children.iter().enumerate().find_map(|(index, child)| {
            let mut path = syntax::recurse(|| child.path_from_redex())?;
            path.push(index);
            Some(path)
        })
    }

    pub(crate) fn at(&self, path: &[usize]) -> Option<&Term> {
        path.iter().try_fold(self, |term, &index| term.children.get(index))
    }

    pub(crate) fn at_mut(&mut self, path: &[usize]) -> &mut Term {
        path.iter().fold(self, |term, &index| &mut Arc::make_mut(&mut term.children)[index])
    }
}

/// A term can be as deep as it is large, so this may not recurse without care.
impl Drop for Term {
    fn drop(&mut self) {
        if !self.children.is_empty() && Arc::strong_count(&self.children) == 1 {
            syntax::recurse(|| self.children = Arc::default());
        }
    }
}
