//! From a tree and its scopes to plain instructions, one function at a time.
//!
//! `body` lays out a function's frames and finds its names, `statements` and `expressions` say what
//! each component becomes, and `emitter` writes the instructions down.

mod body;
mod emitter;
mod expressions;
mod job;
mod statements;
mod video;

use std::sync::Arc;

use crate::bytecode::Bytecode;
use crate::heap::Literals;
use crate::ids::{FunctionId, LayoutId};
use crate::library::Library;
use crate::options::Options;
use body::Body;
use job::Job;
pub(crate) use job::{ImportedName, Source};

/// Compiles units to run one after another, and returns the function that starts the first.
pub(crate) fn compile(
    sources: &[Source],
    bytecode: &mut Bytecode,
    literals: &mut Literals,
    library: &Library,
    options: &Options,
    earlier_entries: &[LayoutId],
) -> FunctionId {
    let first = FunctionId(bytecode.functions.len() as u32);
    let mut job = Job::new(sources, bytecode, literals, library, options, earlier_entries);
    for (index, source) in sources.iter().enumerate() {
        let module = Arc::clone(bytecode.module(source.unit));
        let is_last = index == sources.len() - 1;
        Body::new(&mut job, bytecode, &module, source.unit, 0).program(source, is_last);
    }
    // Compiling a lambda later, and not where it stands, keeps each function's code in one piece.
    while let Some(waiting) = job.next_lambda() {
        let module = Arc::clone(bytecode.module(waiting.unit));
        Body::new(&mut job, bytecode, &module, waiting.unit, waiting.heap_depth)
            .lambda(waiting.lambda);
    }
    bytecode.finish(first);
    first
}
