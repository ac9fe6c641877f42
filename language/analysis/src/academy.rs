//! What Source Academy's modules export. Imports from them can be checked, but not run.

use std::collections::BTreeMap;
use std::sync::LazyLock;

/// Each name, with a function's parameters or `None` for a constant.
pub type Exports = BTreeMap<String, Option<Vec<String>>>;

pub fn modules() -> &'static BTreeMap<String, Exports> {
    static MODULES: LazyLock<BTreeMap<String, Exports>> = LazyLock::new(|| {
        serde_json::from_str(include_str!("academy-modules.json"))
            .expect("the built-in list is JSON")
    });
    &MODULES
}
