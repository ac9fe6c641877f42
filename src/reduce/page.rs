//! A reduction as one page of HTML, which needs no other file and no network.

use std::io::{self, Write};
use std::path::Path;

use analysis::{FileId, Program};
use serde_json::json;

use super::json;
use super::steps::{By, Steps};
use crate::running::Conclusion;

const HEAD: &str = concat!(
    include_str!("page/head.html"),
    "<style>\n",
    include_str!("page/page.css"),
    include_str!("page/viewer.css"),
    "</style>\n</head>\n<body>\n",
);

/// The page has the steps both ways, and `by` is the way that it opens in.
pub(super) fn write(
    out: &mut dyn Write,
    steps: Steps,
    by: By,
    program: &Program,
) -> io::Result<Conclusion> {
    let file = &program[FileId::ENTRY];
    let name_of = |path: &str| name_in_page(Path::new(path), &file.path);
    out.write_all(HEAD.as_bytes())?;
    out.write_all(b"<script type=\"application/json\" id=\"program\">")?;
    let entry = json!({
        "name": file.file_name(),
        "text": file.text,
        "byCall": by == By::Call,
    });
    write!(InScript(out), "{entry}")?;
    out.write_all(b"</script>\n<script type=\"application/json\" id=\"reduction\">")?;
    let conclusion = json::write(&mut InScript(out), steps, By::Step, &name_of)?;
    out.write_all(b"</script>\n")?;
    // The two scripts become one module here, so the one needs no import from the other.
    out.write_all(b"<script type=\"module\">\n")?;
    out.write_all(include_bytes!("page/viewer.js"))?;
    for line in include_str!("page/page.js").lines().filter(|line| !line.starts_with("import ")) {
        writeln!(out, "{line}")?;
    }
    out.write_all(b"</script>\n</body>\n</html>\n")?;
    Ok(conclusion)
}

/// A page is handed out, so it tells nothing of where its maker keeps their files. Only the program's
/// own file has its bare name, by which the page knows it.
fn name_in_page(path: &Path, entry: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if path != entry && path.file_name() == entry.file_name() {
        format!("another {name}")
    } else {
        name.into_owned()
    }
}

/// Passes JSON on with each `<` escaped, so that no string in it can end its element.
struct InScript<'a>(&'a mut dyn Write);

impl Write for InScript<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for (index, part) in bytes.split(|&byte| byte == b'<').enumerate() {
            if index > 0 {
                self.0.write_all(br"\u003c")?;
            }
            self.0.write_all(part)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
