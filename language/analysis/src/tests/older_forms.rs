use super::screen::screens;
use crate::{FileId, InMemory, Program};

#[test]
fn messages() {
    let programs = [
        "import { play_concurrently } from \"sound\";\nplay_concurrently(1);",
        "import { play, play_concurrently } from \"stereo_sound\";\nplay_concurrently(play);",
        "import { scale_curve } from \"curve\";\nscale_curve(1, 2, 3);",
        "import { play_concurrently as p } from \"rune\";\np(1);",
        "translate_curve(1, 2, 3);",
        "require(\"sicp\");",
        "const sicp = require('sicp');\nsicp;",
        "const { pair, head } = require(\"sicp\");\nhead(pair(1, 2));",
        "var { show, heart } = require(\"rune\");\nshow(heart);",
        "Object.assign(global, require(\"sicp\"));",
        "require(\"./shapes.js\");",
        "require(\"fs\");",
        "require(amb(1, 2) > 1);",
        "concurrent_execute(() => test_and_set(list(false)));",
        "function require(p) { return p; }\nrequire(\"sicp\");",
    ];
    insta::assert_snapshot!(screens(&programs, |text| {
        let program = Program::in_memory(text, &InMemory::default());
        program.diagnostics(FileId::ENTRY).into_iter().cloned().collect()
    }));
}
