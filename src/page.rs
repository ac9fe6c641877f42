//! What the pages of `reduce` and `diagram` have in common. Each is one file of HTML, which needs no
//! other file and no network. It has its steps as JSON, and a script that shows them.

use std::io::{self, Write};
use std::path::Path;

const STYLES: [&str; 2] = [include_str!("page/page.css"), include_str!("page/viewer.css")];
const SCRIPTS: [&str; 2] = [include_str!("page/page.js"), include_str!("page/viewer.js")];

pub(crate) fn begin(out: &mut dyn Write, title: &str, styles: &[&str]) -> io::Result<()> {
    write!(out, "{}<title>{title}</title>\n<style>\n", include_str!("page/head.html"))?;
    for style in STYLES.iter().chain(styles) {
        out.write_all(style.as_bytes())?;
    }
    out.write_all(b"</style>\n</head>\n<body>\n")
}

/// An element with the JSON that `write` gives, which the script finds by its `id`.
pub(crate) fn data<T>(
    out: &mut dyn Write,
    id: &str,
    write: impl FnOnce(&mut dyn Write) -> io::Result<T>,
) -> io::Result<T> {
    write!(out, "<script type=\"application/json\" id=\"{id}\">")?;
    let result = write(&mut InScript(out))?;
    out.write_all(b"</script>\n")?;
    Ok(result)
}

/// The scripts become one module here, so their imports, which take one line each, are left out.
pub(crate) fn end(out: &mut dyn Write, scripts: &[&str]) -> io::Result<()> {
    out.write_all(b"<script type=\"module\">\n")?;
    let lines = SCRIPTS.iter().chain(scripts).flat_map(|script| script.lines());
    for line in lines.filter(|line| !line.starts_with("import ")) {
        writeln!(out, "{line}")?;
    }
    out.write_all(b"</script>\n</body>\n</html>\n")
}

/// A page is handed out, so it tells nothing of where its maker keeps their files. Only the program's
/// own file has its bare name, by which the page knows it.
pub(crate) fn name_in_page(path: &Path, entry: &Path) -> String {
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
