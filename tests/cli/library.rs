//! The library in `docs/reference/library.md`.

use std::collections::BTreeSet;

use analysis::Builtin;

#[test]
fn the_manual_lists_each_library_name_under_its_chapter() {
    let library = include_str!("../../docs/reference/library.md");
    let rows = library.lines().filter_map(|line| line.strip_prefix("| §"));
    let listed: BTreeSet<_> = rows
        .flat_map(|row| row.split('`').skip(1).step_by(2).map(|name| (row[..1].to_owned(), name)))
        .collect();
    let declared = Builtin::all().map(|each| (each.language().chapter.to_string(), each.name()));
    assert_eq!(listed, declared.collect());
}
