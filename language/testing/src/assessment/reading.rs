//! From the XML to questions and their tests.

use std::path::Path;
use std::sync::Arc;

use analysis::{Course, Files, InMemory, Language, Layer, LinkedFile, Terms};
use roxmltree::{Document, Node, ParsingOptions};
use syntax::{LineIndex, TextRange, TextSize, quoted};

use super::{Assessment, Case, Question, Snippet, module_for};
use crate::listing::{Test, one_line};

/// The parser recurses into each element, so this also bounds the stack that it needs.
const MOST_NODES: u32 = 50_000;
const BYTES_OF_STACK: usize = 256 << 20;

// The newer spelling of each comes first.
const LANGUAGE: [&str; 2] = ["PROGRAMMINGLANGUAGE", "DEPLOYMENT"];
const GRADERS_LANGUAGE: [&str; 2] = ["GRADERPROGRAMMINGLANGUAGE", "GRADERDEPLOYMENT"];
const HIDDEN_CASES: [&str; 3] = ["OPAQUE", "SECRET", "PRIVATE"];

#[derive(Debug)]
pub struct XmlMistake {
    /// Counted from 1.
    pub line: u32,
    pub message: String,
}

impl Assessment {
    /// No entity that lies outside the text is ever read. `files` has the settings that govern it.
    pub fn read(path: &Path, text: &str, files: &dyn Files) -> Result<Assessment, XmlMistake> {
        let options =
            ParsingOptions { allow_dtd: true, nodes_limit: MOST_NODES, ..Default::default() };
        let parsed = stacker::grow(BYTES_OF_STACK, || Document::parse_with_options(text, options));
        let lines = LineIndex::new(text);
        let document = parsed.map_err(|error| not_xml(&error, text, &lines))?;
        let assessment = Assessment {
            path: path.to_owned(),
            tests: Vec::new(),
            questions: Vec::new(),
            has_several_problems: false,
            notes: Vec::new(),
        };
        let mut reader = Reader { assessment, lines, course: Course::of(path, files) };
        reader.task(document.root_element())?;
        Ok(reader.assessment)
    }
}

fn not_xml(error: &roxmltree::Error, text: &str, lines: &LineIndex) -> XmlMistake {
    use roxmltree::Error::{UnclosedRootNode, UnexpectedEndOfStream};
    let line = match error {
        // These have no place of their own.
        UnclosedRootNode | UnexpectedEndOfStream => lines.line(TextSize::of(text.trim_end())) + 1,
        _ => error.pos().row,
    };
    let reason = error.to_string().replace(&format!(" at {}", error.pos()), "");
    let message = format!(
        "This is not XML: {reason}. In a program, write `&lt;` for `<` and `&amp;` for `&`, or put \
         it all between `<![CDATA[` and `]]>`."
    );
    XmlMistake { line, message }
}

struct Reader {
    assessment: Assessment,
    lines: LineIndex,
    course: Course,
}

impl Reader {
    fn task(&mut self, root: Node<'_, '_>) -> Result<(), XmlMistake> {
        let Some(task) = root.descendants().find(|node| node.has_tag_name("TASK")) else {
            return Err(self.mistake(root, "An assessment needs a `TASK`."));
        };
        let lists = task.children().filter(|node| node.has_tag_name("PROBLEMS"));
        let problems =
            lists.flat_map(|list| list.children()).filter(|it| it.has_tag_name("PROBLEM"));
        for (number, problem) in (1..).zip(problems) {
            self.assessment.has_several_problems = number > 1;
            let skipped = match self.attribute(problem, "type")? {
                "programming" => {
                    self.question(number, problem, task)?;
                    continue;
                }
                "mcq" => "multiple-choice",
                "voting" => "voting",
                other => {
                    let message = format!(
                        "The type {} is not `programming`, `mcq` or `voting`.",
                        quoted(other)
                    );
                    return Err(self.mistake(problem, message));
                }
            };
            self.note(
                problem,
                &format!("Question {number} is a {skipped} problem, so it is skipped."),
            );
        }
        self.number_tests();
        Ok(())
    }

    fn question(
        &mut self,
        number: u32,
        problem: Node<'_, '_>,
        task: Node<'_, '_>,
    ) -> Result<(), XmlMistake> {
        let Some(library) = child(problem, &LANGUAGE).or(child(task, &LANGUAGE)) else {
            return Err(self.mistake(
                problem,
                "Neither this `PROBLEM` nor its `TASK` has a `PROGRAMMINGLANGUAGE`.",
            ));
        };
        let language = self.language(library)?;
        // The tests may use names that only the grader's language gives.
        let graders = child(problem, &GRADERS_LANGUAGE).or(child(task, &GRADERS_LANGUAGE));
        let offered = || [library].into_iter().chain(graders).flat_map(|it| it.children());
        let externals = offered().filter(|node| node.has_tag_name("EXTERNAL"));
        let course =
            self.course.with_modules(externals.filter_map(|it| module_for(it.attribute("name")?)));
        let snippets = child(problem, &["SNIPPET"]);
        let snippet = |name| self.snippet(child(snippets?, &[name])?);
        let [prepend, postpend, solution] = ["PREPEND", "POSTPEND", "SOLUTION"].map(snippet);

        let mut given = None;
        for global in offered().filter(|node| node.has_tag_name("GLOBAL")) {
            let [name, value] = ["IDENTIFIER", "VALUE"]
                .map(|it| child(global, &[it]).map(text_of).unwrap_or_default());
            let text =
                format!("{}const {} = {};", self.breaks_above(global), name.trim(), value.trim());
            let declared = self.layer(&course, language, text, given.as_ref());
            if declared.errors().is_empty() {
                given = Some(declared);
            } else {
                self.note(
                    global,
                    &format!(
                        "The global {} is not written in Source, so it is skipped.",
                        quoted(name.trim())
                    ),
                );
            }
        }
        if let Some(text) = prepend {
            given = Some(self.layer(&course, language, text, given.as_ref()));
        }

        let mut cases = Vec::new();
        let list = snippets.and_then(|snippets| child(snippets, &["TESTCASES"]));
        for node in list.iter().flat_map(Node::children).filter(Node::is_element) {
            cases.push(self.case(node)?);
        }
        if cases.is_empty() {
            self.note(problem, &format!("Question {number} has no tests, so it is skipped."));
            return Ok(());
        }
        let line = self.line(problem);
        let model =
            solution.clone().map(|text| self.layer(&course, language, text, given.as_ref()));
        let course = course.with_model(model.map(|model| model.module.clone()));
        let question =
            Question { number, line, language, course, given, postpend, solution, cases };
        self.assessment.questions.push(question);
        Ok(())
    }

    fn language(&self, library: Node<'_, '_>) -> Result<Language, XmlMistake> {
        let mistake = |error: analysis::LanguageError| self.mistake(library, error.to_string());
        let chapter = self.attribute(library, "interpreter")?.parse().map_err(mistake)?;
        let variant = library.attribute("variant").filter(|variant| !variant.is_empty());
        let variant = variant.unwrap_or("default").parse().map_err(mistake)?;
        Ok(Language { chapter, variant, ..Language::default() })
    }

    fn case(&mut self, node: Node<'_, '_>) -> Result<Case, XmlMistake> {
        let tag = node.tag_name().name();
        let is_hidden = HIDDEN_CASES.contains(&tag);
        if !is_hidden && tag != "PUBLIC" {
            return Err(self.mistake(
                node,
                format!("A test is `PUBLIC`, `OPAQUE` or `SECRET`, and not {}.", quoted(tag)),
            ));
        }
        let score = self.attribute(node, "score")?;
        let Some(marks) = Terms::read_marks(score) else {
            return Err(self
                .mistake(node, format!("The score {} is not a number of marks.", quoted(score))));
        };
        let answer = self.attribute(node, "answer")?.to_owned();
        let Some(program) = self.snippet(node) else {
            return Err(self.mistake(node, "This test has no program."));
        };
        let [start, end] =
            [node.range().start, node.range().end].map(|at| TextSize::new(at as u32));
        self.assessment.tests.push(Test {
            name: one_line(program.trim().trim_end_matches(';')),
            range: TextRange::new(start, end),
            line: self.line(node),
            marks,
            is_hidden,
            expectations: Vec::new(),
            scope: None,
        });
        Ok(Case { program, answer })
    }

    fn number_tests(&mut self) {
        let Assessment { tests, questions, has_several_problems, .. } = &mut self.assessment;
        let numbers =
            questions.iter().flat_map(|it| std::iter::repeat_n(it.number, it.cases.len()));
        for (test, number) in tests.iter_mut().zip(numbers).filter(|_| *has_several_problems) {
            test.name = format!("Q{number}: {}", test.name);
        }
    }

    fn layer(
        &self,
        course: &Course,
        language: Language,
        text: Snippet,
        below: Option<&Arc<LinkedFile>>,
    ) -> Arc<LinkedFile> {
        let layer = Layer {
            path: &self.assessment.path,
            text: text.into(),
            below,
            files: &InMemory::default(),
        };
        course.given(layer, language, None)
    }

    /// `None` if the element is blank.
    fn snippet(&self, element: Node<'_, '_>) -> Option<Snippet> {
        let text = text_of(element);
        let first = element.children().find(Node::is_text).filter(|_| !text.trim().is_empty())?;
        Some(self.breaks_above(first) + text.trim_end())
    }

    fn breaks_above(&self, node: Node<'_, '_>) -> String {
        "\n".repeat(self.line(node) as usize - 1)
    }

    fn attribute<'a>(&self, element: Node<'a, '_>, name: &str) -> Result<&'a str, XmlMistake> {
        let message = || format!("`{}` needs the attribute `{name}`.", element.tag_name().name());
        element.attribute(name).map(str::trim).ok_or_else(|| self.mistake(element, message()))
    }

    fn line(&self, node: Node<'_, '_>) -> u32 {
        self.lines.line(TextSize::new(node.range().start as u32)) + 1
    }

    fn mistake(&self, node: Node<'_, '_>, message: impl Into<String>) -> XmlMistake {
        XmlMistake { line: self.line(node), message: message.into() }
    }

    fn note(&mut self, node: Node<'_, '_>, sentence: &str) {
        let note = format!("{}:{}: {sentence}", self.assessment.path.display(), self.line(node));
        if !self.assessment.notes.contains(&note) {
            self.assessment.notes.push(note);
        }
    }
}

fn child<'a, 'i>(parent: Node<'a, 'i>, spellings: &[&str]) -> Option<Node<'a, 'i>> {
    spellings.iter().find_map(|&name| parent.children().find(|node| node.has_tag_name(name)))
}

fn text_of(element: Node<'_, '_>) -> String {
    element.children().filter(Node::is_text).filter_map(|node| node.text()).collect()
}
