//! Reads what the comments of a file in `tests/programs` expect. The README there describes them.

/// The line between two programs of one file.
const SEPARATOR: &str = "// ---";

/// One of the programs of a file.
pub(crate) struct Case {
    /// The line of the file on which the case starts.
    pub(crate) line: usize,
    /// The file with the lines of its other cases left empty, so that no line changes its number.
    pub(crate) text: String,
    pub(crate) run: Option<Run>,
    pub(crate) check: Option<Check>,
}

/// What `sourcescope run` should do.
#[derive(Default)]
pub(crate) struct Run {
    pub(crate) output: String,
    pub(crate) value: Option<String>,
    pub(crate) errors: Vec<Problem>,
}

/// What `sourcescope check` should report.
#[derive(Default)]
pub(crate) struct Check {
    pub(crate) problems: Vec<Problem>,
    pub(crate) counts_every_hint: bool,
}

/// An error, a warning or a hint. A detail that is `None` may be anything.
#[derive(Default)]
pub(crate) struct Problem {
    pub(crate) code: String,
    /// The likes of `main.sjs:3`.
    pub(crate) place: String,
    pub(crate) underlined: Option<String>,
    pub(crate) message: Option<String>,
    pub(crate) trace: Option<String>,
}

/// The cases of the file `name`, or what is wrong with its comments. A file that only serves
/// another has no case.
pub(crate) fn cases(name: &str, text: &str) -> Result<Vec<Case>, String> {
    if text.lines().any(|line| line.starts_with("// used by: ")) {
        return Ok(Vec::new());
    }
    let lines: Vec<&str> = text.split_inclusive('\n').collect();
    let separators: Vec<usize> =
        (0..lines.len()).filter(|&index| lines[index].trim_end() == SEPARATOR).collect();
    let Some(&opening_end) = separators.first() else {
        return Ok(vec![Case::read(name, 1, text.to_owned())?]);
    };

    let mut cases = Vec::new();
    for (position, &start) in separators.iter().enumerate() {
        let end = separators.get(position + 1).copied().unwrap_or(lines.len());
        let opening = lines[..opening_end].concat();
        let earlier_cases = "\n".repeat(start - opening_end);
        let text = opening + &earlier_cases + &lines[start..end].concat();
        cases.push(Case::read(name, start + 1, text)?);
    }
    Ok(cases)
}

impl Case {
    fn read(name: &str, line: usize, text: String) -> Result<Case, String> {
        let mut reader = Reader::default();
        for (number, line) in (1..).zip(text.lines()) {
            if !line.trim().is_empty() && !line.trim_start().starts_with("//") {
                reader.last_code = Some(format!("{name}:{number}"));
            }
            if let Some(Comment { key, text }) = Comment::find(line) {
                reader.note(key, text).map_err(|why| format!("line {number}: {why}"))?;
            }
        }
        if reader.run.is_none() && reader.check.is_none() {
            return Err(format!("line {line}: this program expects nothing"));
        }
        Ok(Case { line, text, run: reader.run, check: reader.check })
    }
}

/// A comment of the form `// key: text`, where the key is one word in lower case.
struct Comment<'a> {
    key: &'a str,
    text: &'a str,
}

impl Comment<'_> {
    fn find(line: &str) -> Option<Comment<'_>> {
        line.match_indices("//").find_map(|(offset, slashes)| {
            let (key, text) = line[offset + slashes.len()..].trim_start().split_once(':')?;
            let is_word = !key.is_empty() && key.bytes().all(|byte| byte.is_ascii_lowercase());
            is_word.then(|| Comment { key, text: text.strip_prefix(' ').unwrap_or(text) })
        })
    }
}

#[derive(Default)]
struct Reader {
    run: Option<Run>,
    check: Option<Check>,
    /// The place of the latest line that has code, which is where a problem is expected.
    last_code: Option<String>,
    /// Whether the latest problem is one of `check`, rather than one of `run`.
    last_problem_is_of_check: bool,
}

impl Reader {
    fn note(&mut self, key: &str, text: &str) -> Result<(), String> {
        match key {
            "expect" => self.run.get_or_insert_default().output += &format!("{text}\n"),
            "value" => add_line(&mut self.run.get_or_insert_default().value, text),
            "error" => {
                let problem = self.problem(text)?;
                self.run.get_or_insert_default().errors.push(problem);
                self.last_problem_is_of_check = false;
            }
            "check" if text == "nothing" => _ = self.check.get_or_insert_default(),
            "check" if text == "with hints" => {
                self.check.get_or_insert_default().counts_every_hint = true;
            }
            "check" => {
                let problem = self.problem(text)?;
                self.check.get_or_insert_default().problems.push(problem);
                self.last_problem_is_of_check = true;
            }
            "underlined" => add_line(&mut self.last_problem()?.underlined, text),
            "message" => add_line(&mut self.last_problem()?.message, text),
            "trace" => add_line(&mut self.last_problem()?.trace, text),
            _ => return Err(format!("`{key}` is not a kind of expectation")),
        }
        Ok(())
    }

    /// Reads `CODE`, or `CODE at FILE:LINE`.
    fn problem(&self, text: &str) -> Result<Problem, String> {
        let (code, place) = match text.split_once(" at ") {
            Some(code_and_place) => code_and_place,
            None => (text, self.last_code.as_deref().ok_or("no code comes before this comment")?),
        };
        Ok(Problem { code: code.to_owned(), place: place.to_owned(), ..Problem::default() })
    }

    fn last_problem(&mut self) -> Result<&mut Problem, &'static str> {
        let problem = if self.last_problem_is_of_check {
            self.check.as_mut().and_then(|check| check.problems.last_mut())
        } else {
            self.run.as_mut().and_then(|run| run.errors.last_mut())
        };
        problem.ok_or("no `error` or `check` comes before this comment")
    }
}

fn add_line(text: &mut Option<String>, line: &str) {
    match text {
        Some(text) => *text += &format!("\n{line}"),
        None => *text = Some(line.to_owned()),
    }
}
