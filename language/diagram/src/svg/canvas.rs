//! SVG elements, and their colours.
//!
//! Each element has its light colours as attributes, on a sheet of paper of its own, so it is
//! legible wherever styles are ignored or forbidden. One style sheet adds the dark colours.

use std::fmt::Write;

use base64::prelude::{BASE64_STANDARD, Engine};

use super::scale::{Pixel, pixel};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Colour {
    Paper,
    Ink,
    Quiet,
    Frame,
    Header,
    Environment,
    Current,
    CurrentHeader,
    Unassigned,
    Changed,
    Highlight,
}

/// Each with its light and its dark value.
pub(super) const PALETTE: [(Colour, &str, &str); 11] = [
    (Colour::Paper, "#ffffff", "#16191f"),
    (Colour::Ink, "#1c2330", "#e6e9ef"),
    (Colour::Quiet, "#586274", "#a3adbd"),
    (Colour::Frame, "#f6f8fb", "#1f242d"),
    (Colour::Header, "#e3e8f0", "#2d3542"),
    (Colour::Environment, "#2563b8", "#7db1f7"),
    (Colour::Current, "#137547", "#5fd39a"),
    (Colour::CurrentHeader, "#d5f0e0", "#1b3d2f"),
    (Colour::Unassigned, "#b3204d", "#ff94b0"),
    (Colour::Changed, "#b85c00", "#ffb454"),
    (Colour::Highlight, "#ffeab0", "#4a3a12"),
];

pub(super) const FADED: &str = r#" opacity="0.55""#;

#[derive(Default)]
pub(super) struct Canvas(pub(super) String);

impl Canvas {
    /// Starts the document. Its rules name its class, so that they leave a page around it alone.
    pub(super) fn open(&mut self, title: &str, width: f32, height: f32) {
        _ = writeln!(
            self.0,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"sourcescope\" role=\"img\" \
             width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             font-family=\"'DejaVu Sans Mono', Menlo, Consolas, 'Liberation Mono', monospace\" \
             font-size=\"15\" fill=\"none\" stroke-width=\"1.5\" stroke-linejoin=\"round\">\n\
             <title>{title}</title>\n\
             <style>@media screen and (prefers-color-scheme: dark) {{"
        );
        for (index, (_, _, dark)) in PALETTE.iter().enumerate() {
            _ = writeln!(
                self.0,
                ".sourcescope .f{index} {{ fill: {dark} }} .sourcescope .s{index} {{ stroke: {dark} }}"
            );
        }
        self.0 += "}</style>\n";
        self.rect(pixel(0.0, 0.0), pixel(width, height), 8.0, &paint(Some(Colour::Paper), None));
    }

    pub(super) fn rect(&mut self, Pixel { x, y }: Pixel, to: Pixel, radius: f32, style: &str) {
        let width = to.x - x;
        let height = to.y - y;
        _ = writeln!(
            self.0,
            r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{radius}"{style}/>"#
        );
    }

    pub(super) fn circle(&mut self, Pixel { x, y }: Pixel, radius: f32, style: &str) {
        _ = writeln!(self.0, r#"<circle cx="{x}" cy="{y}" r="{radius}"{style}/>"#);
    }

    pub(super) fn image(&mut self, Pixel { x, y }: Pixel, side: f32, png: &[u8]) {
        let data = BASE64_STANDARD.encode(png);
        _ = writeln!(
            self.0,
            r#"<image x="{x}" y="{y}" width="{side}" height="{side}" href="data:image/png;base64,{data}"/>"#
        );
    }

    pub(super) fn path(&mut self, data: &str, style: &str) {
        _ = writeln!(self.0, r#"<path d="{data}"{style}/>"#);
    }

    /// `y` is the middle of the line.
    pub(super) fn text(&mut self, Pixel { x, y }: Pixel, text: &str, colour: Colour, style: &str) {
        if !text.is_empty() {
            let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
            let baseline = y + 5.0;
            let paint = paint(Some(colour), None);
            // Each text must ask for its spaces to be kept, since Chromium does not inherit that.
            let loose = text.contains("  ") || text.trim_matches(' ') != text;
            let space = if loose { r#" xml:space="preserve""# } else { "" };
            _ = writeln!(
                self.0,
                r#"<text x="{x}" y="{baseline}"{paint}{style}{space}>{text}</text>"#
            );
        }
    }

    /// Without attributes, no group is needed.
    pub(super) fn group(&mut self, attributes: &str, draw: impl FnOnce(&mut Canvas)) {
        if attributes.is_empty() {
            return draw(self);
        }
        _ = writeln!(self.0, "<g{attributes}>");
        draw(self);
        self.0 += "</g>\n";
    }
}

/// The attributes for an element's colours: their light values, and the classes for the dark ones.
pub(super) fn paint(fill: Option<Colour>, stroke: Option<Colour>) -> String {
    let mut attributes = String::new();
    let mut classes = Vec::new();
    for (name, colour) in [("fill", fill), ("stroke", stroke)] {
        let Some(colour) = colour else { continue };
        let index = colour as usize;
        let (listed, light, _) = PALETTE[index];
        debug_assert_eq!(listed, colour, "the palette is in the order of the colours");
        _ = write!(attributes, r#" {name}="{light}""#);
        classes.push(format!("{}{index}", &name[..1]));
    }
    format!(r#"{attributes} class="{}""#, classes.join(" "))
}
