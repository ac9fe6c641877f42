//! The images of `pix_n_flix`. They are ordinary arrays, with `image[y][x] = [r, g, b, a]`.

use media::{Bitmap, Pixel};

use crate::fault::Fault;
use crate::heap::Heap;
use crate::value::Value;

/// An array's own three words, and the header of its elements.
const WORDS_OF_ARRAY: usize = 4;
/// It is twice that of a video, for a filter that enlarges an image on its way.
const LONGEST_SIDE_TO_VIEW: u32 = 2048;

#[derive(Clone, Copy)]
pub(crate) struct Size {
    pub(crate) width: usize,
    pub(crate) height: usize,
}

/// The pixels of an image, and what was wrong with them.
pub(crate) struct Reading {
    pub(crate) bitmap: Bitmap,
    /// The first place that has no pixel. Such places are transparent.
    pub(crate) gap: Option<Position>,
    /// The first channel that is no number from 0 to 255. Such channels are 0.
    pub(crate) wrong_channel: Option<WrongChannel>,
    pub(crate) wrong_channels: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Position {
    pub(crate) y: u32,
    /// `None` stands for the whole row.
    pub(crate) x: Option<u32>,
}

pub(crate) struct WrongChannel {
    pub(crate) pixel: Position,
    pub(crate) index: u32,
    pub(crate) value: Value,
}

/// An array of four numbers, whatever their sizes.
#[inline(always)]
pub(crate) fn is_pixel(heap: &Heap, value: Value) -> bool {
    heap.elements_in_a_row(value)
        .is_some_and(|mut channels| channels.len() == 4 && channels.all(Value::is_number))
}

/// The size of what looks like an image. Only its first pixel is looked at.
pub(crate) fn size_to_view(heap: &Heap, value: Value) -> Option<Size> {
    let row = heap.element_if_array(value, 0)?;
    let pixel = heap.element_if_array(row, 0)?;
    let (width, height) = (heap.array_length(row), heap.array_length(value));
    let size = Size { width: width as usize, height: height as usize };
    (is_pixel(heap, pixel) && width.max(height) <= LONGEST_SIDE_TO_VIEW).then_some(size)
}

/// Makes an image of as many pixels as it needs, row by row.
pub(crate) fn store(
    heap: &mut Heap,
    Size { width, height }: Size,
    mut pixels: impl Iterator<Item = Pixel>,
) -> Result<Value, Fault> {
    let words_of_row = WORDS_OF_ARRAY + width * (1 + WORDS_OF_ARRAY + 4);
    heap.reserve(WORDS_OF_ARRAY + height * (1 + words_of_row))?;
    let mut rows = Vec::with_capacity(height);
    let mut row = Vec::with_capacity(width);
    for _ in 0..height {
        row.clear();
        for pixel in pixels.by_ref().take(width) {
            row.push(heap.array(&pixel.map(|channel| Value::number(channel.into()))));
        }
        rows.push(heap.array(&row));
    }
    Ok(heap.array(&rows))
}

/// Whatever the image has beyond the size is left out.
pub(crate) fn read(heap: &Heap, image: Value, size: Size) -> Reading {
    read_every(1, heap, image, size)
}

/// A smaller copy, made of so few of its pixels that neither side is longer than `side`.
pub(crate) fn sample(heap: &Heap, image: Value, size: Size, side: usize) -> Bitmap {
    let stride = size.width.max(size.height).div_ceil(side);
    let size = Size { width: size.width.div_ceil(stride), height: size.height.div_ceil(stride) };
    read_every(stride as u32, heap, image, size).bitmap
}

fn read_every(stride: u32, heap: &Heap, image: Value, Size { width, height }: Size) -> Reading {
    let bitmap = Bitmap { width, height, pixels: vec![[0; 4]; width * height] };
    let mut reading = Reading { bitmap, gap: None, wrong_channel: None, wrong_channels: 0 };
    for y in 0..height as u32 {
        let row = heap.element(image, y * stride);
        if !row.is_array() {
            reading.gap.get_or_insert(Position { y, x: None });
            continue;
        }
        for x in 0..width as u32 {
            let pixel =
                reading.pixel(heap, heap.element(row, x * stride), Position { y, x: Some(x) });
            reading.bitmap.pixels[y as usize * width + x as usize] = pixel;
        }
    }
    reading
}

impl Reading {
    fn pixel(&mut self, heap: &Heap, array: Value, position: Position) -> Pixel {
        let mut pixel = [0; 4];
        if !array.is_array() {
            self.gap.get_or_insert(position);
            return pixel;
        }
        for (index, channel) in (0..).zip(&mut pixel) {
            let value = heap.element(array, index);
            if value.is_number() && (0.0..=255.0).contains(&value.float()) {
                *channel = nearest_byte(value.float());
            } else {
                self.wrong_channels += 1;
                self.wrong_channel.get_or_insert(WrongChannel { pixel: position, index, value });
            }
        }
        pixel
    }
}

/// A half goes to the even neighbour, as on a browser's canvas.
fn nearest_byte(number: f64) -> u8 {
    let whole = number as u8;
    // Rounding is a slow call on some processors, and most channels are whole.
    if f64::from(whole) == number { whole } else { number.round_ties_even() as u8 }
}
