//! The hints that a mistake gets both from a warning before the run, and from its error in the run.

pub const STREAM_FOR_LIST: &str = "A stream has functions of its own, such as `stream_map`. \
                                   `eval_stream` makes a list of its start.";
pub const STRINGIFY: &str = "To make a string of a value, use `stringify`.";
pub const EQUALITY_IN_CHAPTER_TWO: &str =
    "Before Source §3, compare other values with `equal` or `is_null`.";
