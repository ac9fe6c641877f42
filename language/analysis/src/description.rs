//! What is known of a function of the program, in words for a student.

use smallvec::SmallVec;

use crate::kinds::Kinds;
use crate::scopes::DeclarationId;
use crate::signature::{ValueType, takes_and_returns};

#[derive(Clone, Debug)]
pub struct FunctionDescription {
    pub(crate) parameters: Descriptions,
    pub(crate) has_rest: bool,
    pub(crate) result: Description,
}

/// A name that is declared as a function.
pub(crate) struct DeclaredFunction {
    pub(crate) declaration: DeclarationId,
    pub(crate) description: FunctionDescription,
}

pub(crate) type Descriptions = SmallVec<[Description; 4]>;

/// Some kinds, and perhaps a better name for them, such as "a stream".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Description {
    pub(crate) kinds: Kinds,
    pub(crate) value_type: Option<ValueType>,
}

impl FunctionDescription {
    /// Such as "Takes a function and a list, and returns a number.", in Markdown.
    pub fn sentence(&self) -> String {
        let mut parameters: Vec<String> = self.parameters.iter().map(|it| it.words()).collect();
        if self.has_rest {
            parameters.push("any number of values".to_owned());
        }
        let result = (!self.result.kinds.is_empty()).then(|| self.result.words());
        takes_and_returns(&parameters, result.as_deref())
    }
}

impl Description {
    pub(crate) const fn of(kinds: Kinds) -> Description {
        Description { kinds, value_type: None }
    }

    pub(crate) const fn of_type(value_type: ValueType) -> Description {
        Description { kinds: value_type.kinds(), value_type: Some(value_type) }
    }

    pub(crate) fn words(self) -> String {
        match self.value_type {
            Some(value_type) => value_type.words().to_owned(),
            None => self.kinds.words(),
        }
    }
}
