//! The run that finds the values of one name or one call.
//!
//! Most values are on the stash at some pause, or one instruction after it, so a trap finds them.
//! A call's result has no such pause: after a tail call, the machine never comes back to the
//! application. So the trap is before the call, and the machine is then asked to stop when the
//! depth of that call is left. A chain of tail calls shares one depth, and so one result.

use analysis::{Builtin, DeclarationId, FileId, Module};
use evaluator::{Activation, Machine, Pause, PauseId, PauseKind, Stop, Value, Viewable};
use syntax::{Kind, NodeId};

use crate::description::{Description, brief, small_png, whole};
use crate::evaluation::{Ending, Evaluation, Host, Setup};
use crate::sightings::Sightings;
use crate::subject::{Subject, SubjectKind};

/// What a hover adds about its subject. It is empty if there is nothing to tell.
pub fn watch(setup: Setup<'_>, subject: Subject, host: &mut Host<'_>) -> Description {
    let module = &*setup.program[FileId::ENTRY];
    let traps = Traps { module, subject, function: subject.function(module) };
    // A host would look for the origin of a failure, which is of no interest here.
    let host = &mut |machine: &mut Machine, stop| match stop {
        Stop::Failed(failure) => Err(Ending::Failed(failure)),
        _ => host(machine, stop),
    };
    let mut evaluation =
        Evaluation::new(setup, host, |pause| traps.begins_body(pause) || traps.has_value(pause));
    evaluation.only_outputs_of = Some(match subject.kind {
        SubjectKind::Call { application } => application,
        _ => subject.node,
    });
    let mut watch = Watch { evaluation, traps, awaited: Vec::new(), seen: Sightings::default() };
    let ending = loop {
        if let Err(ending) = watch.advance() {
            break ending;
        }
    };
    let Watch { mut evaluation, mut seen, .. } = watch;
    seen.outputs = evaluation.outputs.pop_first().map(|(_, outputs)| outputs);
    seen.describe(module, subject, &ending, evaluation.steps())
}

#[derive(Clone, Copy)]
struct Traps<'a> {
    module: &'a Module,
    subject: Subject,
    /// Its calls are counted, to tell whether there was any.
    function: Option<NodeId>,
}

impl Traps<'_> {
    fn begins_body(self, pause: Pause) -> bool {
        let Some(Kind::Lambda(lambda)) = self.function.map(|it| &self.module.tree()[it]) else {
            return false;
        };
        let first_kind = match self.module.tree()[lambda.body] {
            Kind::Block(_) => PauseKind::Component,
            _ => PauseKind::Statement,
        };
        pause.node == lambda.body && pause.kind == first_kind
    }

    /// Whether the next instruction computes the subject's value, or uses it.
    fn has_value(self, pause: Pause) -> bool {
        let is_instruction = pause.kind == PauseKind::Instruction;
        match self.subject.kind {
            SubjectKind::Function { .. } | SubjectKind::Parameter(_) => false,
            SubjectKind::Use => pause.node == self.subject.node,
            SubjectKind::Statement => is_instruction && pause.node == self.subject.node,
            SubjectKind::Call { application } => is_instruction && pause.node == application,
            SubjectKind::Declared(declaration) => match self.module.tree()[pause.node] {
                Kind::Declaration { name, .. } | Kind::Assignment { target: name, .. } => {
                    is_instruction && self.module.scopes.declaration_of(name) == Some(declaration)
                }
                _ => false,
            },
        }
    }
}

struct Watch<'a, 'h> {
    evaluation: Evaluation<'a, 'h>,
    traps: Traps<'a>,
    /// From the outermost.
    awaited: Vec<Awaited>,
    seen: Sightings,
}

/// Calls of the subject that have not returned, and will all return at once.
struct Awaited {
    depth: usize,
    /// Where the caller waits for their result.
    pause: PauseId,
    calls: u64,
}

impl Watch<'_, '_> {
    fn advance(&mut self) -> Result<(), Ending> {
        let depth = self.awaited.last().map_or(0, |awaited| awaited.depth);
        self.evaluation.run(depth)?;
        if self.evaluation.machine.calls().depth() >= depth {
            self.pass_trap()?;
        }
        self.take_results();
        Ok(())
    }

    fn pass_trap(&mut self) -> Result<(), Ending> {
        let mut has_value = false;
        for id in self.evaluation.machine.calls().pauses_here() {
            let machine = &self.evaluation.machine;
            let pause = machine.bytecode().pause(id);
            if pause.unit != machine.bytecode().entry() {
                continue;
            }
            has_value |= self.traps.has_value(pause);
            // A body may begin with a loop, whose later rounds come to the same position.
            let depth = machine.calls().depth();
            if self.traps.begins_body(pause) && machine.calls().began(depth) == machine.tick() {
                self.see_call(Activation { depth, pause: id });
            }
        }
        if !has_value {
            return self.evaluation.step();
        }
        self.seen.times_reached += 1;
        match self.traps.subject.kind {
            SubjectKind::Call { application } => return self.make_call(application),
            SubjectKind::Use => {
                self.evaluation.step()?;
                self.see(self.evaluation.latest_value(), 1);
            }
            _ => {
                self.see(self.evaluation.latest_value(), 1);
                self.evaluation.step()?;
            }
        }
        Ok(())
    }

    fn see_call(&mut self, call: Activation) {
        self.seen.calls += 1;
        match self.traps.subject.kind {
            SubjectKind::Function { .. } => {
                self.seen.add(1, || self.evaluation.machine.application(call));
            }
            SubjectKind::Parameter(declaration) => self.see(self.argument(call, declaration), 1),
            _ => {}
        }
    }

    fn argument(&self, call: Activation, parameter: DeclarationId) -> Value {
        let frames = self.evaluation.machine.frames();
        let frame = frames.innermost(call).expect("a call with parameters has a frame");
        frames.value(frame, self.traps.module.scopes[parameter].slot)
    }

    fn make_call(&mut self, application: NodeId) -> Result<(), Ending> {
        let machine = &self.evaluation.machine;
        let values = machine.values();
        let tick = machine.tick();
        // `stream_tail` takes one instruction to find the function, and one more to call it.
        let callee = values.implied_callee(machine.bytecode().entry(), application);
        if callee.is_some_and(|callee| callee == values.global(Builtin::StreamTail)) {
            self.evaluation.step()?;
        }
        self.evaluation.step()?;

        let machine = &self.evaluation.machine;
        let calls = machine.calls();
        let depth = calls.depth();
        if machine.tick() > tick && machine.values().new_call().is_some() {
            match self.awaited.last_mut().filter(|awaited| awaited.depth == depth) {
                Some(awaited) => awaited.calls += 1,
                None => {
                    let pause = calls.activation(depth - 1).pause;
                    self.awaited.push(Awaited { depth, pause, calls: 1 });
                }
            }
        } else if callee.is_some() || self.is_just_after(application) {
            // A primitive has its result at once. A continuation has gone somewhere else.
            self.see(self.evaluation.latest_value(), 1);
        }
        Ok(())
    }

    fn is_just_after(&self, application: NodeId) -> bool {
        let machine = &self.evaluation.machine;
        let mut pauses = machine.calls().pauses_here().map(|id| machine.bytecode().pause(id));
        pauses.any(|pause| pause.node == application && pause.unit == machine.bytecode().entry())
    }

    fn take_results(&mut self) {
        let depth = self.evaluation.machine.calls().depth();
        while let Some(awaited) = self.awaited.pop_if(|awaited| awaited.depth > depth) {
            // A continuation leaves calls that have not returned.
            let pause = self.evaluation.machine.calls().pauses_here().next();
            if awaited.depth == depth + 1 && pause == Some(awaited.pause) {
                self.see(self.evaluation.latest_value(), awaited.calls);
            }
        }
    }

    fn see(&mut self, value: Value, times: u64) {
        self.seen.add(times, || brief(&self.evaluation.machine, value));
        if self.seen.first_in_full.is_none() {
            self.seen.first_in_full = Some(whole(&self.evaluation.machine, value));
            self.seen.picture = self.picture(value);
        }
    }

    fn picture(&mut self, value: Value) -> Option<Vec<u8>> {
        let machine = &mut self.evaluation.machine;
        let viewable = machine.values().viewable(value);
        if self.evaluation.pictures_left == 0
            || !matches!(viewable, Some(Viewable::Rune | Viewable::Curve | Viewable::Image))
        {
            return None;
        }
        // Any function of one parameter may be a curve. If drawing it fails, it was none.
        let running = machine.calls().activation(machine.calls().depth());
        let media = machine.view_value(running, value, 0.0).ok()?;
        media.frames().first().map(small_png)
    }
}
