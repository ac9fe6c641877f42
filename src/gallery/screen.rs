//! A picture, as the characters that make a terminal show it.

use std::env;
use std::fmt::Write;

use anstream::ColorChoice;
use anstyle::{Ansi256Color, Color, RgbColor, Style};
use base64::prelude::{BASE64_STANDARD, Engine};
use media::{Cancelled, Colour, Image, Picture, Progress, SIDE};

/// The most columns that a picture takes. A row is about as tall as two columns are wide.
const MOST_COLUMNS: usize = 64;

/// What a terminal can show.
#[derive(Clone, Copy)]
pub(super) enum Screen {
    /// Images, by the protocol of the terminal kitty.
    Kitty,
    /// Images, by the protocol of iTerm2.
    Iterm,
    AnyColour,
    /// 256 colours.
    Palette,
    Shades,
}

impl Screen {
    /// What standard error is, as far as the environment says. Asking the terminal itself would
    /// swallow what the student has typed ahead.
    pub(super) fn detect() -> Screen {
        let variable = |name: &str| env::var(name).unwrap_or_default();
        // These pass on the variables of the terminal that they run in, but not its images.
        let is_nested =
            ["TMUX", "STY", "NVIM", "VIM_TERMINAL"].iter().any(|it| !variable(it).is_empty());
        if anstream::AutoStream::choice(&std::io::stderr()) == ColorChoice::Never {
            Screen::Shades
        } else if !is_nested && matches!(&*variable("TERM"), "xterm-kitty" | "xterm-ghostty") {
            Screen::Kitty
        } else if !is_nested
            && matches!(&*variable("TERM_PROGRAM"), "iTerm.app" | "WezTerm" | "mintty")
        {
            Screen::Iterm
        } else if cfg!(windows) || matches!(&*variable("COLORTERM"), "truecolor" | "24bit") {
            Screen::AnyColour
        } else {
            Screen::Palette
        }
    }

    /// Whole lines.
    pub(super) fn draw(
        self,
        picture: &Picture,
        progress: Progress<'_>,
    ) -> Result<String, Cancelled> {
        let columns = columns();
        let encoded = || Ok(BASE64_STANDARD.encode(picture.image(SIDE, progress)?.png()));
        let small = || picture.image(columns, progress);
        Ok(match self {
            Screen::Kitty => kitty(&encoded()?, columns),
            Screen::Iterm => {
                format!("\x1b]1337;File=inline=1;width={columns}:{}\x07\n", encoded()?)
            }
            Screen::AnyColour => {
                blocks(&small()?, |[red, green, blue]| RgbColor(red, green, blue).into())
            }
            Screen::Palette => blocks(&small()?, nearest_in_palette),
            Screen::Shades => shades(&small()?),
        })
    }
}

/// An even number that leaves room for a caption and a prompt.
fn columns() -> usize {
    let Some((width, height)) = terminal_size::terminal_size_of(std::io::stderr()) else {
        return MOST_COLUMNS;
    };
    let room = usize::from(width.0).min(2 * usize::from(height.0).saturating_sub(4));
    room.clamp(8, MOST_COLUMNS) / 2 * 2
}

fn kitty(encoded: &str, columns: usize) -> String {
    const LONGEST_CHUNK: usize = 4096;
    // Show a PNG, and send no reply. Before its release 0.35, kitty does not work out the rows.
    let rows = columns / 2;
    let mut keys = format!("a=T,f=100,q=2,c={columns},r={rows},");
    let mut text = String::new();
    let mut rest = encoded;
    while !rest.is_empty() {
        let (chunk, after) = rest.split_at(rest.len().min(LONGEST_CHUNK));
        _ = write!(text, "\x1b_G{keys}m={};{chunk}\x1b\\", u8::from(!after.is_empty()));
        keys.clear();
        rest = after;
    }
    text + "\n"
}

/// Each character shows two pixels: its upper half is the ink, and its lower half the paper.
fn blocks(image: &Image, colour: impl Fn(Colour) -> Color) -> String {
    let mut text = String::new();
    for row in (0..image.side).step_by(2) {
        let mut current = Style::new();
        for column in 0..image.side {
            let style = Style::new()
                .fg_color(Some(colour(image.pixel(column, row))))
                .bg_color(Some(colour(image.pixel(column, row + 1))));
            if style != current {
                _ = write!(text, "{style}");
                current = style;
            }
            text.push('▀');
        }
        _ = writeln!(text, "{current:#}");
    }
    text
}

/// The palette has a cube of 6 by 6 by 6 colours from 16 on, and 24 greys from 232 on.
fn nearest_in_palette(colour: Colour) -> Color {
    let [red, green, blue] = colour;
    let step = |channel: u8| if channel < 48 { 0 } else { (channel.max(75) - 35) / 40 };
    let index = if red == green && green == blue && (4..243).contains(&red) {
        232 + (red - 3) / 10
    } else {
        16 + 36 * step(red) + 6 * step(green) + step(blue)
    };
    Ansi256Color(index).into()
}

fn shades(image: &Image) -> String {
    const SHADES: [char; 5] = ['█', '▓', '▒', '░', ' '];
    let mut text = String::new();
    for row in (0..image.side).step_by(2) {
        for column in 0..image.side {
            let pixels = [image.pixel(column, row), image.pixel(column, row + 1)];
            let light: usize = pixels.as_flattened().iter().copied().map(usize::from).sum();
            text.push(SHADES[(light * (SHADES.len() - 1) + 3 * 255) / (6 * 255)]);
        }
        text.push('\n');
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn kitty_is_told_both_sides_of_the_square() {
        assert_eq!(kitty("AAAA", 64), "\x1b_Ga=T,f=100,q=2,c=64,r=32,m=0;AAAA\x1b\\\n");
    }
}
