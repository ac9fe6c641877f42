//! Opening an assessment in Source Academy's XML, for `test` and `mark`.

use std::path::Path;

use analysis::Choice;
use testing::{Assessment, XmlMistake};

use crate::options::LanguageFlags;
use crate::status::Trouble;

pub(crate) fn is_assessment(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xml"))
}

pub(crate) fn read(path: &Path, text: &str, flags: &LanguageFlags) -> Result<Assessment, Trouble> {
    if flags.preferences().forced != Choice::default() {
        let message = "An assessment gives each question its language, so it takes neither `--chapter` nor `--variant`.";
        return Err(Trouble::Refused(message.to_owned()));
    }
    Assessment::read(path, text, flags.disk()).map_err(|XmlMistake { line, message }| {
        Trouble::Refused(format!("{}:{line}: {message}", path.display()))
    })
}
