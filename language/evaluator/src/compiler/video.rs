//! The call that plays a video after a program's last statement, as `crate::video` explains.

use analysis::{Binding, Module};
use syntax::{Kind, NodeId};

use super::body::Body;
use crate::bytecode::{Op, PauseKind};

impl Body<'_, '_> {
    pub(super) fn play_video(&mut self) {
        let Some(load_player) = self.job.library.video_player else { return };
        if self.job.options.camera.is_none() {
            return;
        }
        let primitive = self.job.library.native("is_video_started");
        self.out.emit(Op::Primitive { primitive, count: 0 });
        let to_end = self.out.branch();
        self.out.emit(load_player);
        self.out.emit(Op::Call { count: 0, known: None });
        self.out.pause(PauseKind::Video, place_of_video(self.module));
        self.out.emit(Op::Pop);
        self.out.land(to_end);
    }
}

/// The last call of `start` in the text. If that is in another file, the last statement stands in.
fn place_of_video(module: &Module) -> NodeId {
    let tree = module.tree();
    let calls_start = |&node: &NodeId| {
        let Kind::Application { function, .. } = tree[node] else { return false };
        is_start(module, function)
    };
    let call = tree.nodes().filter(calls_start).max_by_key(|&node| tree.range(node).start());
    call.or(tree.statements(tree.root()).last().copied()).unwrap_or(tree.root())
}

fn is_start(module: &Module, name: NodeId) -> bool {
    match module.scopes.binding(name) {
        Some(Binding::Declared(declaration)) => {
            let declaration = &module.scopes[declaration];
            module.directive(declaration.node).is_some_and(|import| {
                import.names.iter().any(|renaming| {
                    renaming.new_name() == declaration.name
                        && module.text_of(renaming.name) == "start"
                })
            })
        }
        Some(Binding::Academy(_) | Binding::Outer(_) | Binding::Prelude(_)) => {
            module.text_of(name) == "start"
        }
        Some(Binding::Library(_)) | None => false,
    }
}
