//! Any text can be parsed and analysed, and any without syntax errors can be formatted.

#![no_main]

use std::ops::Range;

use analysis::{Context, Module};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let module = Module::new("", text, Context { allows_parts: true, ..Context::default() });
    for diagnostic in &module.diagnostics {
        let related = diagnostic.related.iter().map(|related| related.range);
        let edits = diagnostic.fixes.iter().flat_map(|fix| &fix.edits).map(|edit| edit.range);
        for range in related.chain(edits).chain([diagnostic.range]) {
            assert!(text.get(Range::<usize>::from(range)).is_some(), "{diagnostic:?}");
        }
    }
    if module.parse.errors.is_empty() {
        let once = format::format(text, &module.parse).expect("the formatter gave up");
        assert_eq!(format::format(&once, &syntax::parse(&once)).as_ref(), Some(&once));
    }
});
