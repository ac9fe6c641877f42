//! The command `diagram`.

use std::path::Path;

use debugger::{Debugger, DiagramOptions};
use diagram::Format;

use crate::destination;
use crate::report::printable;

pub(super) fn diagram(
    debugger: &mut Debugger,
    depth: usize,
    words: &str,
) -> Result<String, String> {
    let mut options = DiagramOptions::plain(Format::Text);
    let mut rest = words;
    loop {
        let (word, after) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
        match word {
            "unreachable" => options.show_unreachable = true,
            "control" | "stash" => options.show_control_and_stash = true,
            _ => break,
        }
        rest = after.trim_start();
    }
    if rest.ends_with(".svg") {
        options.format = Format::Svg;
    } else if !rest.is_empty() {
        return Err("Write `diagram [unreachable] [control] [FILE.svg]`.".to_owned());
    }
    let format = options.format;
    let picture = debugger.diagram(Some(depth), options);
    if format == Format::Text {
        return Ok(picture);
    }
    destination::write_file(Path::new(rest), |out| out.write_all(picture.as_bytes()))
        .map_err(|trouble| trouble.to_string())?;
    Ok(format!("The diagram is in {}.\n", printable(rest)))
}
