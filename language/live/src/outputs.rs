//! What one call in the text has displayed, drawn or played, however often it was evaluated.

use evaluator::Output;
use syntax::shortened;

use crate::description::{Description, MOST_CHARACTERS, count, one_line, small_png};

/// A label has about this many characters of the output.
const LONGEST_LABEL: usize = 40;
const DISPLAYS: &str = "displays";

#[derive(Default)]
pub(crate) struct Outputs {
    /// The first few, each without its line end. A picture or a sound is there by its title.
    first: Vec<String>,
    bytes_kept: usize,
    times: u64,
    verb: &'static str,
    picture: Option<Vec<u8>>,
}

impl Outputs {
    /// A picture that is made counts against `pictures_left`.
    pub(crate) fn add(&mut self, output: &Output, pictures_left: &mut usize) {
        self.times += 1;
        if self.bytes_kept > MOST_CHARACTERS {
            return;
        }
        let text = match output {
            Output::Text(text) => {
                self.verb = DISPLAYS;
                shortened(text.strip_suffix('\n').unwrap_or(text).chars(), MOST_CHARACTERS)
            }
            Output::Media(media) => {
                let frame = media.frames().first();
                self.verb = if frame.is_some() { "draws" } else { "plays" };
                if let Some(frame) = frame.filter(|_| self.picture.is_none() && *pictures_left > 0)
                {
                    *pictures_left -= 1;
                    self.picture = Some(small_png(frame));
                }
                match media.warning() {
                    Some(warning) => format!("{}, with a warning\n{warning}", media.title()),
                    None => media.title(),
                }
            }
        };
        self.bytes_kept += text.len() + 1;
        self.first.push(text);
    }

    pub(crate) fn are_media(&self) -> bool {
        self.verb != DISPLAYS
    }

    /// Such as `displays 1, 2, 3 (3 times)`.
    pub(crate) fn label(&self) -> String {
        let mut shown: Vec<String> = Vec::new();
        let mut room = LONGEST_LABEL;
        for text in &self.first {
            let line = text.lines().map(str::trim).collect::<Vec<_>>().join(" ");
            let length = line.chars().count();
            if length > room && !shown.is_empty() || room == 0 {
                break;
            }
            shown.push(one_line(&shortened(line.chars(), LONGEST_LABEL)));
            room = room.saturating_sub(length + ", ".len());
        }
        if (shown.len() as u64) < self.times {
            shown.push("...".to_owned());
        }
        let label = format!("{} {}", self.verb, shown.join(", "));
        if self.times == 1 { label } else { format!("{label} ({})", count(self.times, "time")) }
    }

    pub(crate) fn describe(self) -> Description {
        let mut description = Description { picture: self.picture, ..Description::default() };
        description.say(match self.times {
            1 => format!("It {}:", self.verb),
            times => format!("It {} {}:", self.verb, count(times, "time")),
        });
        description.quote(&self.first.join("\n"));
        description
    }
}
