//! The launch option `throttleOutput`: letting through no more output than an editor can show.
//!
//! VS Code's Debug Console takes about 5,000 lines a second, and Stop, Pause and diagnostics wait
//! behind them. It also forgets all but its last 10,000. So a program that displays faster than
//! [`LINES_PER_SECOND`] is first *slowed*, which loses nothing. If it keeps that up for
//! [`FIRST_LINES`], it is a *flood*. The program then runs at full speed, and only its
//! [`LAST_LINES`] are held, to be shown when it stops or calms down.
//!
//! A long line fills several rows of a window, so all these count rows.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

const LINES_PER_SECOND: usize = 2_000;
const FIRST_LINES: usize = 6_000;
const LAST_LINES: usize = 1_000;
const BYTES_PER_ROW: usize = 100;
/// In bytes. A longer line loses its middle.
const LONGEST_LINE: usize = 50_000;
/// How far the editor may be behind before the program waits.
const LONGEST_BACKLOG: Duration = Duration::from_millis(500);
/// A program that waits, waits this much longer. It then prints many lines at once, and they share an
/// event, which costs an editor far more than a line does.
const BURST: Duration = Duration::from_millis(100);
const MEDIA_PER_SECOND: u32 = 50;
/// How often a flood is checked for having calmed down.
const PERIOD: Duration = Duration::from_secs(1);

const FLOODING: &str = "The program displays more than the editor can show. \
                        Its last lines will follow when it stops.\n";

/// Who has written a text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Author {
    Program,
    /// A log point, `draw_data` or an expression in the console.
    Debugger,
    Throttle,
}

#[derive(Debug, PartialEq)]
pub struct Passage {
    pub author: Author,
    pub text: String,
}

pub struct Throttle {
    /// When the editor will have shown all that it has been sent.
    caught_up_at: Instant,
    /// The rows that it has been sent since it last had nothing to do.
    rows_in_a_run: usize,
    flood: Option<Flood>,
}

struct Flood {
    last_lines: VecDeque<Passage>,
    rows_held: usize,
    lines_left_out: usize,
    period_began: Instant,
    rows_in_period: usize,
}

impl Throttle {
    pub fn new(now: Instant) -> Throttle {
        Throttle { caught_up_at: now, rows_in_a_run: 0, flood: None }
    }

    /// What may be sent now, of a text that is made of whole lines.
    pub fn admit(&mut self, author: Author, text: &str, now: Instant) -> Vec<Passage> {
        let mut passages = Vec::new();
        let mut rest = text;
        if self.flood.is_none() {
            if self.caught_up_at <= now {
                self.rows_in_a_run = 0;
            }
            let mut admitted = String::new();
            for line in text.split_inclusive('\n') {
                if self.rows_in_a_run >= FIRST_LINES {
                    break;
                }
                rest = &rest[line.len()..];
                let line = shortened(line);
                self.count_as_sent(rows(&line), now);
                admitted += &line;
            }
            if !admitted.is_empty() {
                passages.push(Passage { author, text: admitted });
            }
        }
        if !rest.is_empty() {
            let flood = self.flood.get_or_insert_with(|| Flood::new(now));
            let was_whole = flood.lines_left_out == 0;
            flood.hold(author, rest);
            if was_whole && flood.lines_left_out > 0 {
                passages.push(Passage { author: Author::Throttle, text: FLOODING.to_owned() });
            }
        }
        passages
    }

    /// Ends a flood, and gives its last lines.
    pub fn release(&mut self, now: Instant) -> Vec<Passage> {
        let Some(flood) = self.flood.take() else { return Vec::new() };
        self.count_as_sent(flood.rows_held, now);
        self.rows_in_a_run = 0;
        let mut passages = Vec::new();
        if flood.lines_left_out > 0 {
            let text = format!("{}\n", left_out(flood.lines_left_out, "line"));
            passages.push(Passage { author: Author::Throttle, text });
        }
        passages.extend(flood.last_lines);
        passages
    }

    /// Call often while the program runs.
    pub fn release_if_calm(&mut self, now: Instant) -> Vec<Passage> {
        match &mut self.flood {
            Some(flood) if now >= flood.period_began + PERIOD => {
                flood.period_began = now;
                let is_calm = std::mem::take(&mut flood.rows_in_period) < LINES_PER_SECOND / 2;
                if is_calm { self.release(now) } else { Vec::new() }
            }
            _ => Vec::new(),
        }
    }

    /// How long the program must wait before it goes on.
    pub fn delay(&self, now: Instant) -> Duration {
        let backlog = self.backlog(now);
        if backlog > LONGEST_BACKLOG { backlog - LONGEST_BACKLOG + BURST } else { Duration::ZERO }
    }

    /// Slows a program that draws or plays for ever. None of that is left out.
    pub fn count_media(&mut self, now: Instant) {
        self.caught_up_at = self.caught_up_at.max(now) + Duration::from_secs(1) / MEDIA_PER_SECOND;
    }

    /// How long the editor may still need for what it has been sent.
    pub fn backlog(&self, now: Instant) -> Duration {
        self.caught_up_at.saturating_duration_since(now)
    }

    fn count_as_sent(&mut self, rows: usize, now: Instant) {
        let showing = Duration::from_secs_f64(rows as f64 / LINES_PER_SECOND as f64);
        self.caught_up_at = self.caught_up_at.max(now) + showing;
        self.rows_in_a_run += rows;
    }
}

impl Flood {
    fn new(now: Instant) -> Flood {
        Flood {
            last_lines: VecDeque::new(),
            rows_held: 0,
            lines_left_out: 0,
            period_began: now,
            rows_in_period: 0,
        }
    }

    fn hold(&mut self, author: Author, text: &str) {
        // One text may have millions of lines, and only those that may be shown are copied.
        let lines = text.split_inclusive('\n').count();
        let skipped = lines.saturating_sub(LAST_LINES);
        self.lines_left_out += skipped;
        self.rows_in_period += lines + text.len() / BYTES_PER_ROW;
        for line in text.split_inclusive('\n').skip(skipped) {
            let text = shortened(line);
            self.rows_held += rows(&text);
            self.last_lines.push_back(Passage { author, text });
            while self.rows_held > LAST_LINES {
                let oldest = self.last_lines.pop_front().expect("rows are held");
                self.rows_held -= rows(&oldest.text);
                self.lines_left_out += 1;
            }
        }
    }
}

fn rows(line: &str) -> usize {
    line.len().div_ceil(BYTES_PER_ROW)
}

fn shortened(line: &str) -> String {
    if line.len() <= LONGEST_LINE {
        return line.to_owned();
    }
    let gap_start = line.floor_char_boundary(LONGEST_LINE / 2);
    let gap_end = line.floor_char_boundary(line.len() - LONGEST_LINE / 4);
    let gap = left_out(line[gap_start..gap_end].chars().count(), "character");
    format!("{} {gap} {}", &line[..gap_start], &line[gap_end..])
}

fn left_out(count: usize, noun: &str) -> String {
    match count {
        1 => format!("... 1 {noun} is left out ..."),
        _ => format!("... {count} {noun}s are left out ..."),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A program that displays each text `interval` after the one before, with a clock of its own.
    /// This gives what the editor is sent before the end, and at the end.
    fn run(texts: impl Iterator<Item = String>, interval: Duration) -> (String, String) {
        let mut now = Instant::now();
        let mut throttle = Throttle::new(now);
        let mut sent = Vec::new();
        for text in texts {
            now += interval + throttle.delay(now);
            sent.extend(throttle.release_if_calm(now));
            sent.extend(throttle.admit(Author::Program, &text, now));
        }
        let joined = |all: Vec<Passage>| all.into_iter().map(|passage| passage.text).collect();
        (joined(sent), joined(throttle.release(now)))
    }

    fn numbers(range: std::ops::Range<usize>) -> impl Iterator<Item = String> {
        range.map(|number| format!("{number}\n"))
    }

    fn all(range: std::ops::Range<usize>) -> String {
        numbers(range).collect()
    }

    #[test]
    fn seven_thousand_lines_at_once_lose_nothing() {
        assert_eq!(run(numbers(0..7_000), Duration::ZERO), (all(0..6_000), all(6_000..7_000)));
    }

    #[test]
    fn a_steady_program_loses_nothing_however_long_it_runs() {
        let sent = run(numbers(0..50_000), Duration::from_millis(1));
        assert_eq!(sent, (all(0..50_000), String::new()));
    }

    #[test]
    fn a_flood_keeps_its_beginning_and_its_end_in_many_texts_or_in_one() {
        let end = format!("... 43000 lines are left out ...\n{}", all(49_000..50_000));
        let expected = (all(0..6_000) + FLOODING, end);
        assert_eq!(run(numbers(0..50_000), Duration::from_micros(100)), expected);
        assert_eq!(run([all(0..50_000)].into_iter(), Duration::ZERO), expected);
    }

    #[test]
    fn the_program_waits_for_the_editor() {
        let now = Instant::now();
        let mut throttle = Throttle::new(now);
        throttle.admit(Author::Program, &all(0..900), now);
        assert_eq!(throttle.delay(now), Duration::ZERO);
        throttle.admit(Author::Program, &("*".repeat(9_999) + "\n").repeat(21), now);
        assert_eq!(throttle.delay(now).as_secs_f64().round(), 1.0);
    }

    #[test]
    fn a_program_that_is_slowed_prints_in_a_few_bursts() {
        let mut now = Instant::now();
        let mut throttle = Throttle::new(now);
        let mut waits = 0;
        for line in numbers(0..FIRST_LINES) {
            waits += usize::from(!throttle.delay(now).is_zero());
            now += throttle.delay(now);
            throttle.admit(Author::Program, &line, now);
        }
        assert_eq!(waits, 25);
    }

    #[test]
    fn endless_pictures_are_slowed() {
        let began = Instant::now();
        let mut now = began;
        let mut throttle = Throttle::new(now);
        for _ in 0..525 {
            now += throttle.delay(now);
            throttle.count_media(now);
        }
        assert_eq!((now - began).as_secs_f64().round(), 10.0);
    }

    #[test]
    fn a_flood_that_calms_down_is_shown_without_a_stop() {
        let now = Instant::now();
        let mut throttle = Throttle::new(now);
        throttle.admit(Author::Program, &all(0..20_000), now);
        assert_eq!(throttle.release_if_calm(now + PERIOD), []);
        let released = throttle.release_if_calm(now + 2 * PERIOD);
        assert_eq!(released.last().unwrap().text, "19999\n");
        assert_eq!(throttle.admit(Author::Program, "next\n", now + 2 * PERIOD).len(), 1);
    }

    #[test]
    fn a_long_line_loses_its_middle_between_characters() {
        let (sent, _) = run([format!("<{}>\n", "é".repeat(100_000))].into_iter(), Duration::ZERO);
        let [start, end] = [12_499, 6_249].map(|count| "é".repeat(count));
        assert_eq!(sent, format!("<{start} ... 81252 characters are left out ... {end}>\n"));
    }
}
