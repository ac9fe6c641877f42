//! From the bytes of a PNG, a JPEG or a GIF to its pictures.

use std::io::Cursor;
use std::num::NonZero;

use png::{BlendOp, ColorType, DisposeOp, Transformations};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::footage::{Footage, PIXELS_OF_PICTURE, Undecodable, check_size};
use crate::bitmap::{Bitmap, Pixel, TRANSPARENT};

const DAMAGED_PNG: Undecodable = Undecodable::Damaged("PNG");
const DAMAGED_JPEG: Undecodable = Undecodable::Damaged("JPEG");
const DAMAGED_GIF: Undecodable = Undecodable::Damaged("GIF");

/// The first bytes say which format it is, whatever the file's name.
pub(super) fn decode(bytes: &[u8]) -> Result<Footage, Undecodable> {
    match bytes {
        [0x89, b'P', b'N', b'G', ..] => decode_png(bytes),
        [0xff, 0xd8, ..] => decode_jpeg(bytes),
        [b'G', b'I', b'F', b'8', ..] => decode_gif(bytes),
        _ => Err(Undecodable::OtherFormat),
    }
}

fn decode_png(bytes: &[u8]) -> Result<Footage, Undecodable> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(Transformations::STRIP_16 | Transformations::ALPHA);
    let (width, height) = decoder.read_header_info().map_err(|_| DAMAGED_PNG)?.size();
    let (width, height) = (width as usize, height as usize);
    check_size(width, height)?;
    let mut reader = decoder.read_info().map_err(|_| DAMAGED_PNG)?;
    let Some(animation) = reader.info().animation_control else {
        return Footage::still(next_of_png(&mut reader)?);
    };
    if reader.info().frame_control.is_none() {
        // This picture is only for viewers that cannot play the animation.
        next_of_png(&mut reader)?;
    }
    let mut screen = Screen::new(width, height);
    for _ in 0..animation.num_frames {
        let bitmap = next_of_png(&mut reader)?;
        let control = reader.info().frame_control.ok_or(DAMAGED_PNG)?;
        let parts_of_second = if control.delay_den == 0 { 100 } else { control.delay_den };
        screen.show(&Patch {
            bitmap,
            left: control.x_offset as usize,
            top: control.y_offset as usize,
            is_blended: control.blend_op == BlendOp::Over,
            milliseconds: 1000.0 * f64::from(control.delay_num) / f64::from(parts_of_second),
            afterwards: match control.dispose_op {
                DisposeOp::None => Afterwards::Stays,
                DisposeOp::Background => Afterwards::IsCleared,
                DisposeOp::Previous => Afterwards::IsUndone,
            },
        })?;
        if screen.footage.is_long_enough() {
            break;
        }
    }
    if screen.footage.is_empty() { Err(DAMAGED_PNG) } else { Ok(screen.footage) }
}

fn next_of_png(reader: &mut png::Reader<Cursor<&[u8]>>) -> Result<Bitmap, Undecodable> {
    let (width, height) = reader.info().size();
    let mut pixels = vec![TRANSPARENT; width as usize * height as usize];
    let read = reader.next_frame(pixels.as_flattened_mut()).map_err(|_| DAMAGED_PNG)?;
    let (width, height) = (read.width as usize, read.height as usize);
    if read.color_type == ColorType::GrayscaleAlpha {
        let (greys, _) = pixels.as_flattened().as_chunks();
        pixels = greys.iter().map(|&[grey, alpha]| [grey, grey, grey, alpha]).collect();
    }
    pixels.truncate(width * height);
    Ok(Bitmap { width, height, pixels })
}

fn decode_jpeg(bytes: &[u8]) -> Result<Footage, Undecodable> {
    let options = DecoderOptions::default()
        .set_strict_mode(true)
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX)
        .jpeg_set_out_colorspace(ColorSpace::RGB);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), options);
    decoder.decode_headers().map_err(|_| DAMAGED_JPEG)?;
    let (width, height) = decoder.dimensions().ok_or(DAMAGED_JPEG)?;
    check_size(width, height)?;
    let channels = decoder.decode().map_err(|_| DAMAGED_JPEG)?;
    let (colours, _) = channels.as_chunks::<3>();
    if colours.is_empty() || colours.len() != width * height {
        return Err(DAMAGED_JPEG);
    }

    // A phone saves the rows as its sensor has them, and notes how it was held.
    let orientation = decoder.exif().and_then(|exif| orientation(exif)).unwrap_or(1);
    let is_sideways = matches!(orientation, 5..=8);
    let is_right_first = matches!(orientation, 2 | 3 | 7 | 8);
    let is_bottom_first = matches!(orientation, 3 | 4 | 6 | 7);
    let pixel = |x: usize, y: usize| {
        let (x, y) = if is_sideways { (y, x) } else { (x, y) };
        let x = if is_right_first { width - 1 - x } else { x };
        let y = if is_bottom_first { height - 1 - y } else { y };
        let [red, green, blue] = colours[y * width + x];
        [red, green, blue, 255]
    };
    let (width, height) = if is_sideways { (height, width) } else { (width, height) };
    let mut pixels = Vec::with_capacity(width * height);
    for y in 0..height {
        pixels.extend((0..width).map(|x| pixel(x, y)));
    }
    drop(channels);
    Footage::still(Bitmap { width, height, pixels })
}

fn orientation(exif: &[u8]) -> Option<u32> {
    let exif = exif::Reader::new().read_raw(exif.to_vec()).ok()?;
    exif.get_field(exif::Tag::Orientation, exif::In::PRIMARY)?.value.get_uint(0)
}

fn decode_gif(bytes: &[u8]) -> Result<Footage, Undecodable> {
    const MOST_BYTES: NonZero<u64> = NonZero::new(4 * PIXELS_OF_PICTURE as u64).unwrap();
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    options.set_memory_limit(gif::MemoryLimit::Bytes(MOST_BYTES));
    // A frame that is larger than the screen would escape the limit on pixels.
    options.check_frame_consistency(true);
    let mut decoder = options.read_info(bytes).map_err(|_| DAMAGED_GIF)?;
    let (width, height) = (usize::from(decoder.width()), usize::from(decoder.height()));
    check_size(width, height)?;
    if width * height == 0 {
        return Err(DAMAGED_GIF);
    }
    let mut screen = Screen::new(width, height);
    while let Some(frame) = decoder.read_next_frame().map_err(|_| DAMAGED_GIF)? {
        if frame.buffer.is_empty() {
            return Err(DAMAGED_GIF);
        }
        let pixels = frame.buffer.as_chunks().0.to_vec();
        screen.show(&Patch {
            bitmap: Bitmap { width: frame.width.into(), height: frame.height.into(), pixels },
            left: frame.left.into(),
            top: frame.top.into(),
            is_blended: true,
            milliseconds: 10.0 * f64::from(frame.delay),
            afterwards: match frame.dispose {
                gif::DisposalMethod::Any | gif::DisposalMethod::Keep => Afterwards::Stays,
                gif::DisposalMethod::Background => Afterwards::IsCleared,
                gif::DisposalMethod::Previous => Afterwards::IsUndone,
            },
        })?;
        if screen.footage.is_long_enough() {
            break;
        }
    }
    if screen.footage.is_empty() { Err(DAMAGED_GIF) } else { Ok(screen.footage) }
}

/// In both formats, a frame of an animation is only the rectangle that has changed. The decoders
/// have checked that it lies inside the screen.
struct Patch {
    bitmap: Bitmap,
    left: usize,
    top: usize,
    /// Whether what is behind it shows through where it is transparent.
    is_blended: bool,
    milliseconds: f64,
    afterwards: Afterwards,
}

enum Afterwards {
    Stays,
    IsCleared,
    IsUndone,
}

/// Puts patches together into whole pictures.
struct Screen {
    background: Bitmap,
    footage: Footage,
}

impl Screen {
    fn new(width: usize, height: usize) -> Screen {
        let background = Bitmap::filled(width, height, TRANSPARENT);
        Screen { background, footage: Footage::new(width, height) }
    }

    fn show(&mut self, patch: &Patch) -> Result<(), Undecodable> {
        let mut whole = self.background.clone();
        for (y, row) in (patch.top..).zip(patch.bitmap.rows()) {
            for (index, &pixel) in (y * whole.width + patch.left..).zip(row) {
                let behind = &mut self.background.pixels[index];
                whole.pixels[index] = if patch.is_blended { over(pixel, *behind) } else { pixel };
                match patch.afterwards {
                    Afterwards::Stays => *behind = whole.pixels[index],
                    Afterwards::IsCleared => *behind = TRANSPARENT,
                    Afterwards::IsUndone => {}
                }
            }
        }
        self.footage.add(whole, patch.milliseconds)
    }
}

fn over(front: Pixel, back: Pixel) -> Pixel {
    match front[3] {
        0 => back,
        255 => front,
        alpha => {
            let of_front = f32::from(alpha);
            let of_back = f32::from(back[3]) * (1.0 - of_front / 255.0);
            let alpha = of_front + of_back;
            let mixed = |channel: usize| {
                (of_front * f32::from(front[channel]) + of_back * f32::from(back[channel])) / alpha
            };
            [mixed(0), mixed(1), mixed(2), alpha].map(|channel| channel.round() as u8)
        }
    }
}
