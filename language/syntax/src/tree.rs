//! The tree of components. Nodes live side by side, so neither dropping a tree nor listing its
//! nodes recurses, and later passes keep their facts in tables indexed by [`NodeId`].
//!
//! Parentheses are no components, so they have no nodes: `(f)(x)` and `f(x)` have the same tree.
//! Only what formats or edits the text needs them, and it asks [`Tree::parentheses`].

use std::num::NonZeroU32;
use std::ops::Index;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use text_size::{TextRange, TextSize};

use crate::any_statement;

/// Nodes are numbered in the order in which they end in the text, and children before their parents.
/// Ids count from 1, so that an `Option<NodeId>` takes no more room than an id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(NonZeroU32);

/// A spelling. Within one tree, equal names have equal symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

/// Most lists of nodes are so short that they need no memory of their own.
pub type NodeList = SmallVec<[NodeId; 4]>;

impl NodeId {
    fn at(index: usize) -> NodeId {
        NodeId(NonZeroU32::MIN.saturating_add(index as u32))
    }

    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

impl Symbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Any child may be an [`Error`](Kind::Error) in a tree that came with errors.
#[derive(Debug)]
pub enum Kind {
    Program(NodeList),

    Block(NodeList),
    /// A function declaration's value is a lambda with the same range as the declaration.
    Declaration {
        kind: DeclarationKind,
        name: NodeId,
        value: NodeId,
    },
    Return(NodeId),
    If {
        predicate: NodeId,
        consequent: NodeId,
        alternative: Option<NodeId>,
    },
    While {
        predicate: NodeId,
        body: NodeId,
    },
    /// `init` is a declaration or an expression.
    For {
        init: NodeId,
        predicate: NodeId,
        update: NodeId,
        body: NodeId,
    },
    Break,
    Continue,
    Debugger,
    ExpressionStatement(NodeId),
    /// `from` is a string literal.
    Import {
        names: Box<[Renaming]>,
        from: NodeId,
    },
    /// `export` before a declaration.
    Export(NodeId),
    /// `export { a, b as c };`
    ExportNames(Box<[Renaming]>),

    Literal(Literal),
    /// A use of a name, or its place in a declaration, a parameter list or an import.
    Name(Symbol),
    Unary {
        operator: UnaryOperator,
        operand: NodeId,
    },
    Binary {
        operator: BinaryOperator,
        left: NodeId,
        right: NodeId,
    },
    Logical {
        operator: LogicalOperator,
        left: NodeId,
        right: NodeId,
    },
    Conditional {
        predicate: NodeId,
        consequent: NodeId,
        alternative: NodeId,
    },
    Application {
        function: NodeId,
        arguments: NodeList,
    },
    Lambda(Box<Lambda>),
    /// `target` is a name or an access.
    Assignment {
        target: NodeId,
        value: NodeId,
    },
    Access {
        array: NodeId,
        index: NodeId,
    },
    Array(NodeList),
    /// `...x`, as an argument or as the last parameter.
    Spread(NodeId),

    /// Something missing or not understood, with whatever was understood inside it.
    Error(Box<[NodeId]>),
}

#[derive(Debug)]
pub struct Lambda {
    /// Names, of which the last may be inside a [`Spread`](Kind::Spread).
    pub parameters: NodeList,
    /// A block or an expression.
    pub body: NodeId,
}

/// `name`, or `name as alias`.
#[derive(Clone, Copy, Debug)]
pub struct Renaming {
    pub name: NodeId,
    pub alias: Option<NodeId>,
}

impl Renaming {
    /// The name that results: what an import declares, or what an export offers.
    pub fn new_name(self) -> NodeId {
        self.alias.unwrap_or(self.name)
    }

    fn nodes(&self) -> impl Iterator<Item = NodeId> {
        std::iter::once(self.name).chain(self.alias)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DeclarationKind {
    Constant,
    Variable,
    Function,
}

#[derive(Debug, PartialEq)]
pub enum Literal {
    Number(f64),
    /// UTF-16, since an escape can spell half of a surrogate pair.
    String(Box<[u16]>),
    Boolean(bool),
    Null,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOperator {
    Negate,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOperator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LogicalOperator {
    And,
    Or,
}

impl UnaryOperator {
    pub fn as_str(self) -> &'static str {
        match self {
            UnaryOperator::Negate => "-",
            UnaryOperator::Not => "!",
        }
    }
}

impl BinaryOperator {
    pub fn as_str(self) -> &'static str {
        match self {
            BinaryOperator::Add => "+",
            BinaryOperator::Subtract => "-",
            BinaryOperator::Multiply => "*",
            BinaryOperator::Divide => "/",
            BinaryOperator::Remainder => "%",
            BinaryOperator::Equal => "===",
            BinaryOperator::NotEqual => "!==",
            BinaryOperator::Less => "<",
            BinaryOperator::LessOrEqual => "<=",
            BinaryOperator::Greater => ">",
            BinaryOperator::GreaterOrEqual => ">=",
        }
    }

    /// Higher binds tighter, on the same scale as [`LogicalOperator::precedence`].
    pub fn precedence(self) -> u8 {
        use BinaryOperator::*;
        match self {
            Equal | NotEqual => 3,
            Less | LessOrEqual | Greater | GreaterOrEqual => 4,
            Add | Subtract => 5,
            Multiply | Divide | Remainder => 6,
        }
    }
}

impl LogicalOperator {
    pub fn as_str(self) -> &'static str {
        match self {
            LogicalOperator::And => "&&",
            LogicalOperator::Or => "||",
        }
    }

    pub fn precedence(self) -> u8 {
        match self {
            LogicalOperator::Or => 1,
            LogicalOperator::And => 2,
        }
    }
}

impl Kind {
    /// The children in the order of the text.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        let mut children = NodeList::new();
        self.for_each_child(|child| children.push(child));
        children.into_iter()
    }

    /// Visits the [`children`](Self::children) without a list of them, which is quicker.
    #[inline]
    pub fn for_each_child(&self, mut visit: impl FnMut(NodeId)) {
        match *self {
            Kind::Break | Kind::Continue | Kind::Debugger | Kind::Literal(_) | Kind::Name(_) => {}
            Kind::Program(ref all) | Kind::Block(ref all) | Kind::Array(ref all) => {
                all.iter().copied().for_each(visit);
            }
            Kind::Error(ref understood) => understood.iter().copied().for_each(visit),
            Kind::Return(only)
            | Kind::ExpressionStatement(only)
            | Kind::Export(only)
            | Kind::Unary { operand: only, .. }
            | Kind::Spread(only) => visit(only),
            Kind::Declaration { name: first, value: second, .. }
            | Kind::While { predicate: first, body: second }
            | Kind::Binary { left: first, right: second, .. }
            | Kind::Logical { left: first, right: second, .. }
            | Kind::Assignment { target: first, value: second }
            | Kind::Access { array: first, index: second } => {
                visit(first);
                visit(second);
            }
            Kind::If { predicate, consequent, alternative } => {
                visit(predicate);
                visit(consequent);
                alternative.into_iter().for_each(visit);
            }
            Kind::Conditional { predicate, consequent, alternative } => {
                [predicate, consequent, alternative].into_iter().for_each(visit);
            }
            Kind::For { init, predicate, update, body } => {
                [init, predicate, update, body].into_iter().for_each(visit);
            }
            Kind::Application { function, ref arguments } => {
                visit(function);
                arguments.iter().copied().for_each(visit);
            }
            Kind::Lambda(ref lambda) => {
                lambda.parameters.iter().copied().for_each(&mut visit);
                visit(lambda.body);
            }
            Kind::Import { ref names, from } => {
                names.iter().flat_map(Renaming::nodes).for_each(&mut visit);
                visit(from);
            }
            Kind::ExportNames(ref names) => names.iter().flat_map(Renaming::nodes).for_each(visit),
        }
    }

    pub fn is_statement(&self) -> bool {
        matches!(self, any_statement!())
    }
}

/// A walk over a long file mostly waits for memory, and most walks need only one thing of each node.
/// So each thing has a vector of its own, by node.
#[derive(Debug, Default)]
pub struct Tree {
    kinds: Vec<Kind>,
    ranges: Vec<TextRange>,
    /// The root is its own parent.
    parents: Vec<NodeId>,
    /// The most steps from a node down to a leaf.
    heights: Vec<u16>,
    parentheses: FxHashMap<NodeId, Vec<TextRange>>,
    spellings: Vec<Arc<str>>,
    symbols: FxHashMap<Arc<str>, Symbol>,
}

impl Index<NodeId> for Tree {
    type Output = Kind;

    fn index(&self, node: NodeId) -> &Kind {
        &self.kinds[node.index()]
    }
}

impl Tree {
    /// The [`Program`](Kind::Program).
    pub fn root(&self) -> NodeId {
        NodeId::at(self.kinds.len() - 1)
    }

    /// Every node, children before their parents.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> + DoubleEndedIterator + use<> {
        (0..self.kinds.len()).map(NodeId::at)
    }

    /// Without any parentheses that stand around the node.
    pub fn range(&self, node: NodeId) -> TextRange {
        self.ranges[node.index()]
    }

    /// Each pair of parentheses around an expression with all that it holds, innermost first.
    pub fn parentheses(&self, node: NodeId) -> &[TextRange] {
        self.parentheses.get(&node).map_or(&[], Vec::as_slice)
    }

    /// The text that an edit must move, or write beside, to leave an expression whole.
    pub fn range_with_parentheses(&self, node: NodeId) -> TextRange {
        self.parentheses(node).last().copied().unwrap_or(self.range(node))
    }

    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        let parent = self.parents[node.index()];
        if parent == node { None } else { Some(parent) }
    }

    /// The node itself, then its parent, up to the root.
    pub fn ancestors(&self, node: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        std::iter::successors(Some(node), |&node| self.parent(node))
    }

    /// The statements of a program or a block. Other nodes have none.
    pub fn statements(&self, node: NodeId) -> &[NodeId] {
        if let Kind::Program(statements) | Kind::Block(statements) = &self[node] {
            statements
        } else {
            &[]
        }
    }

    /// The innermost node that contains or touches the offset. Of two that touch, a name wins.
    pub fn node_at(&self, offset: TextSize) -> NodeId {
        let mut node = self.root();
        while let Some(child) = self[node]
            .children()
            .filter(|&child| self.range(child).contains_inclusive(offset))
            .max_by_key(|&child| self.name(child).is_some())
        {
            node = child;
        }
        node
    }

    /// The spelling of a [`Name`](Kind::Name) node.
    pub fn name(&self, node: NodeId) -> Option<&str> {
        if let Kind::Name(symbol) = self[node] { Some(self.spelling(symbol)) } else { None }
    }

    pub fn spelling(&self, symbol: Symbol) -> &str {
        &self.spellings[symbol.index()]
    }

    /// The symbol for a spelling, if the text uses it.
    pub fn symbol(&self, spelling: &str) -> Option<Symbol> {
        self.symbols.get(spelling).copied()
    }

    pub fn symbol_count(&self) -> usize {
        self.spellings.len()
    }

    pub(crate) fn with_capacity(nodes: usize) -> Tree {
        Tree {
            kinds: Vec::with_capacity(nodes),
            ranges: Vec::with_capacity(nodes),
            parents: Vec::with_capacity(nodes),
            heights: Vec::with_capacity(nodes),
            ..Tree::default()
        }
    }

    pub(crate) fn intern(&mut self, spelling: &str) -> Symbol {
        if let Some(symbol) = self.symbol(spelling) {
            return symbol;
        }
        let symbol = Symbol(self.spellings.len() as u32);
        let spelling = Arc::<str>::from(spelling);
        self.spellings.push(Arc::clone(&spelling));
        self.symbols.insert(spelling, symbol);
        symbol
    }

    /// Adds a node above its children. It is its own parent until a later node has it as a child.
    #[inline]
    pub(crate) fn add(&mut self, kind: Kind, range: TextRange) -> NodeId {
        let id = NodeId::at(self.kinds.len());
        let mut height = 0;
        kind.for_each_child(|child| {
            debug_assert_eq!(self.parents[child.index()], child, "a node has only one parent");
            self.parents[child.index()] = id;
            height = height.max(self.heights[child.index()].saturating_add(1));
        });
        self.push(kind, range, height)
    }

    pub(crate) fn add_leaf(&mut self, kind: Kind, range: TextRange) -> NodeId {
        debug_assert!(kind.children().next().is_none());
        self.push(kind, range, 0)
    }

    #[inline]
    fn push(&mut self, kind: Kind, range: TextRange, height: u16) -> NodeId {
        debug_assert!(self.ranges.last().is_none_or(|last| last.end() <= range.end()));
        let id = NodeId::at(self.kinds.len());
        self.kinds.push(kind);
        self.ranges.push(range);
        self.parents.push(id);
        self.heights.push(height);
        id
    }

    pub(crate) fn add_parentheses(&mut self, node: NodeId, range: TextRange) {
        self.parentheses.entry(node).or_default().push(range);
    }

    pub(crate) fn height(&self, node: NodeId) -> u32 {
        self.heights[node.index()].into()
    }
}
