//! What a run prints in the debug console.

use std::time::{Duration, Instant};

use dap::types::OutputEventCategory;

use crate::client::{Client, Link};
use crate::throttle::{Author, Passage, Throttle};

/// After this many, texts share events and lose their links, since an event costs an editor more
/// than a line does.
const LINKED_TEXTS: usize = 1000;
const LINKED_TEXTS_IF_THROTTLED: usize = 200;
/// In bytes. A longer text takes several events, since an event is copied on its way out.
const LONGEST_EVENT: usize = 1 << 20;

pub(crate) struct Printer {
    /// `None` if the client wants all output at once.
    throttle: Option<Throttle>,
    /// How many texts have been printed since the program was last resumed.
    texts: usize,
}

impl Printer {
    pub(crate) fn new(is_throttled: bool) -> Printer {
        Printer { throttle: is_throttled.then(|| Throttle::new(Instant::now())), texts: 0 }
    }

    pub(crate) fn resume(&mut self) {
        self.texts = 0;
    }

    /// Prints whole lines, with a link to where they come from while there are few.
    pub(crate) fn print_linked(
        &mut self,
        author: Author,
        text: String,
        link: impl FnOnce(&Client) -> Link,
        client: &mut Client,
    ) {
        let is_counted = author == Author::Program || self.throttle.is_some();
        self.texts += usize::from(is_counted);
        let most = if self.throttle.is_some() { LINKED_TEXTS_IF_THROTTLED } else { LINKED_TEXTS };
        if is_counted && self.texts > most {
            return self.print_more(author, text, client);
        }
        let mut passages = self.admit(author, text);
        if passages.first().is_some_and(|first| first.author == author) {
            let first = passages.remove(0);
            client.print_at(link(client), category(author), first.text);
        }
        send(passages, client);
    }

    /// Prints whole lines, which may share an event with those before.
    pub(crate) fn print_more(&mut self, author: Author, text: String, client: &mut Client) {
        send(self.admit(author, text), client);
    }

    /// Prints what must not be left out as a whole, in an event of its own, after all that is held.
    pub(crate) fn print_apart(&mut self, author: Author, text: String, client: &mut Client) {
        self.release(client);
        for passage in self.admit(author, text) {
            client.print(category(passage.author), passage.text);
        }
        self.release(client);
    }

    /// Prints the last lines of a flood. Call whenever the program comes to rest.
    pub(crate) fn release(&mut self, client: &mut Client) {
        if let Some(throttle) = &mut self.throttle {
            send(throttle.release(Instant::now()), client);
        }
    }

    pub(crate) fn release_if_calm(&mut self, client: &mut Client) {
        if let Some(throttle) = &mut self.throttle {
            send(throttle.release_if_calm(Instant::now()), client);
        }
    }

    pub(crate) fn count_media(&mut self) {
        if let Some(throttle) = &mut self.throttle {
            throttle.count_media(Instant::now());
        }
    }

    /// How long the program must wait for the editor to catch up.
    pub(crate) fn delay(&self) -> Duration {
        self.throttle.as_ref().map_or(Duration::ZERO, |throttle| throttle.delay(Instant::now()))
    }

    fn admit(&mut self, author: Author, text: String) -> Vec<Passage> {
        match &mut self.throttle {
            Some(throttle) => throttle.admit(author, &text, Instant::now()),
            None => in_pieces(author, &text),
        }
    }
}

fn in_pieces(author: Author, mut text: &str) -> Vec<Passage> {
    let mut passages = Vec::new();
    while !text.is_empty() {
        let (piece, rest) = text.split_at(text.floor_char_boundary(LONGEST_EVENT));
        passages.push(Passage { author, text: piece.to_owned() });
        text = rest;
    }
    passages
}

fn send(passages: Vec<Passage>, client: &mut Client) {
    for Passage { author, text } in passages {
        client.print_more(category(author), text);
    }
}

fn category(author: Author) -> OutputEventCategory {
    match author {
        Author::Program => OutputEventCategory::Stdout,
        Author::Debugger | Author::Throttle => OutputEventCategory::Console,
    }
}
