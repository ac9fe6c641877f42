//! Pictures for a lecture slide. Open a changed `.snap.svg` and look at it before accepting it.

use super::Run;
use crate::{Format, KEPT_FRAMES};

macro_rules! gallery {
    ($($name:ident: $kept_frames:expr),* $(,)?) => {$(
        #[test]
        fn $name() {
            let program = include_str!(concat!("programs/", stringify!($name), ".sjs"));
            let picture = Run::at(program, $kept_frames).picture();
            insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
                insta::assert_snapshot!(stringify!($name), picture.render(Format::Text));
                let svg = picture.render(Format::Svg).into_bytes();
                insta::assert_binary_snapshot!(concat!(stringify!($name), "_picture.svg"), svg);
            });
        }
    )*};
}

gallery! {
    square: 0,
    honorific: 0,
    accounts: 0,
    blocks: 0,
    factorial: 0,
    lists: 0,
    memo: 0,
    finished_calls: KEPT_FRAMES,
    queue: 0,
    stream: 0,
    large: 0,
    words: 0,
}
