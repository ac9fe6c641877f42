//! A reduction as one page of HTML, which needs no other file and no network.

use std::io::{self, Write};

use analysis::Module;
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
    file: &Module,
) -> io::Result<Conclusion> {
    out.write_all(HEAD.as_bytes())?;
    out.write_all(b"<script type=\"application/json\" id=\"program\">")?;
    let program = json!({
        "name": file.file_name(),
        "file": file.path.display().to_string(),
        "text": file.text,
        "byCall": by == By::Call,
    });
    write!(InScript(out), "{program}")?;
    out.write_all(b"</script>\n<script type=\"application/json\" id=\"reduction\">")?;
    let conclusion = json::write(&mut InScript(out), steps, By::Step)?;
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
