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
    /// How many levels its layout has. A chain such as `a + b + c` or `else if` is one level.
    pub(crate) nesting: u32,
    /// Whether it is or has a [`Shape::BlockExpression`].
    pub(crate) has_pending_body: bool,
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
    /// It stands for the rest of a long sequence of statements.
    MoreStatements,
}

impl Shape {
    /// Whether a child only makes a chain longer, and is no level of its own.
    pub(crate) fn is_continued_by(&self, index: usize, child: &Shape) -> bool {
        match self {
            Shape::Binary { precedence, .. } => {
                index == 0
                    && matches!(child, Shape::Binary { precedence: its, .. } if its == precedence)
            }
            Shape::Conditional => index == 2 && matches!(child, Shape::Conditional),
            Shape::Program
            | Shape::Part(_)
            | Shape::Declaration(_)
            | Shape::Return
            | Shape::If
            | Shape::ExpressionStatement => true,
            Shape::Literal(_)
            | Shape::Opaque(_)
            | Shape::Name(_)
            | Shape::Unary(_)
            | Shape::Application
            | Shape::Lambda
            | Shape::BlockExpression
            | Shape::Block
            | Shape::MoreStatements => false,
        }
    }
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
    pub(crate) fn new(shape: Shape, children: impl Into<Arc<[Term]>>) -> Term {
        let children = children.into();
        let mut nesting = 0;
        let mut has_pending_body = matches!(shape, Shape::BlockExpression);
        for (index, child) in children.iter().enumerate() {
            let is_level = !shape.is_continued_by(index, &child.shape);
            nesting = nesting.max(child.nesting + u32::from(is_level));
            has_pending_body |= child.has_pending_body;
        }
        Term { shape, children, mark: None, nesting, has_pending_body }
    }

    pub(crate) fn leaf(shape: Shape) -> Term {
        Term { shape, children: Arc::default(), mark: None, nesting: 0, has_pending_body: false }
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

    /// A copy that has `part` in the place of the one at `path`.
    pub(crate) fn with_part(&self, path: &[usize], part: Term) -> Term {
        let Some((&index, rest)) = path.split_first() else { return part };
        let mut children: Arc<[Term]> = self.children.iter().cloned().collect();
        Arc::make_mut(&mut children)[index] =
            syntax::recurse(|| self.children[index].with_part(rest, part));
        Term::new(self.shape.clone(), children)
    }

    /// For changing a mark. A change of shape needs [`with_part`](Self::with_part).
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
