//! The texts of a page, each line of which is written only once.
//!
//! An SVG has one element on each line, and things keep their places, so a step's picture has few
//! lines that an earlier one did not. The same goes for control and stash. The lines that are left
//! of the pictures are much alike, so they are then compressed, which a browser can undo by itself.

use std::collections::HashMap;
use std::hash::Hash;
use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::GzEncoder;
use serde::Serialize;

#[derive(Default, Serialize)]
pub(super) struct Texts {
    lines: Numbered<String>,
    texts: Numbered<Vec<Stretch>>,
}

/// Of lines that follow each other in `lines`: the number of the first, and how many they are.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
struct Stretch(usize, usize);

impl Texts {
    /// Gives its number.
    pub(super) fn add(&mut self, text: &str) -> usize {
        let mut stretches: Vec<Stretch> = Vec::new();
        for line in text.split_inclusive('\n') {
            let number = self.lines.add(line.to_owned());
            match stretches.last_mut() {
                Some(Stretch(first, count)) if *first + *count == number => *count += 1,
                _ => stretches.push(Stretch(number, 1)),
            }
        }
        self.texts.add(stretches)
    }

    /// Its JSON, compressed with gzip, in Base64.
    pub(super) fn packed(&self) -> io::Result<String> {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(&serde_json::to_vec(self)?)?;
        Ok(BASE64_STANDARD.encode(encoder.finish()?))
    }
}

/// A list without repetitions.
#[derive(Default, Serialize)]
#[serde(transparent)]
struct Numbered<T> {
    items: Vec<T>,
    #[serde(skip)]
    numbers: HashMap<T, usize>,
}

impl<T: Clone + Eq + Hash> Numbered<T> {
    fn add(&mut self, item: T) -> usize {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() - 1
        })
    }
}
