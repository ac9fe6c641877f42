//! What the inference has found out about one file, as plain data for the checks to judge.

use std::num::NonZeroU32;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use syntax::{Kind, Lambda, NodeId};

use super::flow::{Narrowing, Path};
use crate::academy::AcademyName;
use crate::description::{DeclaredFunction, Description};
use crate::kinds::Kinds;
use crate::library::Builtin;
use crate::module::Module;
use crate::scopes::{DeclarationId, ScopeId};
use crate::signature::{ArgumentOrder, Arity, Parameter, Signature};

#[derive(Default)]
pub(crate) struct Facts<'a> {
    pub(super) callees: Callees,
    /// In no order. None of them only follows from another.
    pub(crate) failures: Vec<Failure<'a>>,
    /// For an application that fails, an order of its arguments in which it would not.
    pub(crate) fitting_orders: FxHashMap<NodeId, ArgumentOrder>,
    /// The expression statements in functions and loops that have a value and no effect.
    pub(crate) useless_statements: Vec<NodeId>,
    pub(crate) endings: Vec<Ending>,
    /// The calls of those functions of the file that may give `undefined`.
    pub(crate) calls: Vec<ResultUse>,
    pub(crate) endless: Vec<Endless>,
    /// In the order of their declarations' ids.
    pub(crate) functions: Vec<DeclaredFunction>,
}

impl Facts<'_> {
    pub(crate) fn callee(&self, expression: NodeId) -> Option<Callee> {
        let number = self.callees.numbers[expression.index()]?;
        Some(self.callees.found[number.get() as usize - 1])
    }
}

/// For the function and the arguments of each application, which function it is. Most nodes are
/// neither, so a node has only a number here, which takes a quarter of a callee's room.
#[derive(Default)]
pub(super) struct Callees {
    /// By node, which of those found it is, counted from 1.
    numbers: Vec<Option<NonZeroU32>>,
    found: Vec<Callee>,
}

impl Callees {
    pub(super) fn new(nodes: usize) -> Callees {
        Callees { numbers: vec![None; nodes], found: Vec::new() }
    }

    pub(super) fn insert(&mut self, expression: NodeId, callee: Callee) {
        self.found.push(callee);
        self.numbers[expression.index()] = NonZeroU32::new(self.found.len() as u32);
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Callee {
    Lambda {
        /// The scope of its parameters.
        function: ScopeId,
        maker: Maker,
    },
    Parameter(DeclarationId),
    Library(Builtin),
    Academy(AcademyName),
    /// A function of a prelude or of an imported file.
    Elsewhere(Arity),
}

/// How a function came to be at hand: written in place, or returned by calls.
///
/// It matters because a returned function has the frames of the call that made it. In
/// `const next = make_counter(); next();`, that call of `make_counter` is over, so all its names
/// have their values, even if we are now inside another call of it that has only just begun.
///
/// This holds the outermost function around it whose frame is not one of its caller's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Maker(pub(super) Option<ScopeId>);

impl Maker {
    /// Whether the function sees the same frames of `owner` as its caller does. It does unless
    /// `owner`, or a function around it, was called in order to make it.
    pub(crate) fn shares(self, owner: ScopeId) -> bool {
        self.0.is_none_or(|maker| owner < maker)
    }
}

/// An operation that cannot succeed.
#[derive(Clone)]
pub(crate) struct Failure<'a> {
    pub(crate) module: &'a Module,
    pub(crate) node: NodeId,
    pub(crate) reason: Reason<'a>,
}

#[derive(Clone)]
pub(crate) enum Reason<'a> {
    /// A binary operator cannot take these two. It takes two of one of the kinds `taken`.
    Operands {
        taken: Kinds,
        left: Found,
        right: Found,
    },
    Operand {
        role: Role,
        found: Found,
    },
    Argument {
        function: Callable<'a>,
        position: usize,
        /// Which part of the argument is wrong.
        path: Path,
        found: Found,
        expected: Description,
        /// In a function of the program, the operation that needs that.
        needed_at: Option<NodeId>,
    },
    ArgumentCount {
        function: Callable<'a>,
        arity: Arity,
        count: usize,
    },
    /// The function fails with the arguments that it is given here.
    Inside {
        function: Callable<'a>,
        failure: Rc<Failure<'a>>,
    },
}

/// What an operation uses its operand as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Condition,
    Negated,
    Called,
    Array,
    Index,
    Spread,
    /// What the function that is given to `filter` returns.
    Verdict,
}

#[derive(Clone, Copy)]
pub(crate) enum Callable<'a> {
    Lambda {
        module: &'a Module,
        lambda: NodeId,
    },
    /// A function of the library or of a module. One that a module's function has made has no name.
    Predeclared {
        name: Option<&'static str>,
        signature: &'static Signature,
    },
}

impl<'a> Callable<'a> {
    pub(crate) fn name(self) -> Option<&'a str> {
        match self {
            Callable::Lambda { module, lambda } => module.function_name(lambda),
            Callable::Predeclared { name, .. } => name,
        }
    }

    pub(crate) fn arity(self) -> Arity {
        match self {
            Callable::Lambda { module, lambda } => {
                Arity::of(module.tree(), lambda_at(module, lambda))
            }
            Callable::Predeclared { signature, .. } => signature.arity(),
        }
    }

    /// As they are written.
    pub(crate) fn parameters(self) -> Vec<String> {
        match self {
            Callable::Lambda { module, lambda } => {
                let parameters = lambda_at(module, lambda).parameters.iter();
                parameters.map(|&parameter| module.text_of(parameter).to_owned()).collect()
            }
            Callable::Predeclared { signature, .. } => {
                signature.parameters.iter().map(Parameter::label).collect()
            }
        }
    }
}

pub(crate) fn lambda_at(module: &Module, node: NodeId) -> &Lambda {
    let Kind::Lambda(lambda) = &module.tree()[node] else { unreachable!("a closure has a lambda") };
    lambda
}

/// An operand of a failing operation.
#[derive(Clone)]
pub(crate) struct Found {
    /// `None` if the library supplies it, as `map` does.
    pub(crate) node: Option<NodeId>,
    pub(crate) description: Description,
    /// It starts as a list or a stream does, and a tail is what is wrong.
    pub(crate) has_wrong_tail: bool,
    /// What has shown that it has those kinds, if it was not made so.
    pub(crate) narrowing: Option<Narrowing>,
    /// The function of this file that has given it, by ending without `return`.
    pub(crate) missing_return: Option<NodeId>,
}

impl<'a> Failure<'a> {
    /// Itself, then the failure inside the function that it calls, and so on.
    pub(crate) fn chain(&self) -> impl Iterator<Item = &Failure<'a>> {
        std::iter::successors(Some(self), |failure| {
            if let Reason::Inside { failure, .. } = &failure.reason {
                Some(&**failure)
            } else {
                None
            }
        })
    }

    pub(crate) fn innermost(&self) -> &Failure<'a> {
        self.chain().last().expect("the chain starts with itself")
    }

    /// The operands that are to blame, at the innermost failure.
    pub(crate) fn operands(&self) -> Vec<&Found> {
        match &self.innermost().reason {
            Reason::Operands { taken, left, right } => {
                match [left, right].map(|found| found.description.kinds.intersects(*taken)) {
                    [true, false] => vec![right],
                    [false, true] => vec![left],
                    [true, true] | [false, false] => vec![left, right],
                }
            }
            Reason::Operand { found, .. } | Reason::Argument { found, .. } => vec![found],
            Reason::ArgumentCount { .. } | Reason::Inside { .. } => Vec::new(),
        }
    }
}

/// A place where a function can end without `return`.
pub(crate) struct Ending {
    pub(crate) lambda: NodeId,
    /// The last statement on the way, or an `if` without `else`, or an empty block.
    pub(crate) last: NodeId,
    /// That statement is an expression that may have a value other than `undefined`.
    pub(crate) has_value: bool,
    /// Something is known of that value, which is not so of a command's.
    pub(crate) is_value_known: bool,
    pub(crate) effect: EffectLevel,
    /// Another way through the function returns something other than `undefined`.
    pub(crate) others_return_value: bool,
}

/// The most that evaluating something may do, apart from giving a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum EffectLevel {
    None,
    /// It matters only within the present call, as an assignment to one of its own names does.
    Local,
    /// It may call `error`, as a function does that checks its arguments.
    Error,
    /// It displays, draws or plays.
    Output,
    /// It calls a function of which nothing is known.
    Unknown,
    /// It changes names or data, or takes input, the time or chance.
    State,
}

/// A call of a function, and what becomes of its result.
#[derive(Clone, Copy)]
pub(crate) struct ResultUse {
    pub(crate) application: NodeId,
    pub(crate) lambda: NodeId,
    /// The application is one of the library's, which needs the result whatever becomes of its own.
    pub(crate) is_needed: bool,
    /// The application calls this function only for some arguments of the function around it.
    pub(crate) is_specific: bool,
    /// Apart from giving a result, this call does nothing but perhaps call `error`.
    pub(crate) has_no_effect: bool,
}

/// A call from which a function never comes back.
pub(crate) struct Endless {
    pub(crate) lambda: NodeId,
    pub(crate) application: NodeId,
    /// Otherwise, some way through the function avoids the call, but the call changes nothing.
    pub(crate) is_on_every_way: bool,
}
