//! The files that stand for a camera. Both JPEGs have 32 by 16 pixels, red on the left and blue on
//! the right. `sideways.jpg` is progressive, and notes that it must be turned clockwise.

use gif::DisposalMethod;
use media::{Camera, Framing, Pixel, Undecodable};

const HALVES: &[u8] = include_bytes!("halves.jpg");
const RED: Pixel = [255, 0, 0, 255];
const GREEN: Pixel = [0, 255, 0, 255];
const BLUE: Pixel = [0, 0, 255, 255];

fn film(camera: &Camera, time: f64, width: usize, height: usize) -> Vec<Pixel> {
    camera.film(time, Framing { width, height, keeps_aspect_ratio: true }).pixels
}

/// Two red pixels, a green one on the left that is undone, and a blue one on the right.
fn gif() -> Vec<u8> {
    let palette = [255, 0, 0, 0, 255, 0, 0, 0, 255];
    let mut encoder = gif::Encoder::new(Vec::new(), 2, 1, &palette).unwrap();
    for (left, colours, delay, dispose) in [
        (0, vec![0, 0], 20, DisposalMethod::Keep),
        (0, vec![1], 0, DisposalMethod::Previous),
        (1, vec![2], 30, DisposalMethod::Keep),
    ] {
        let frame = gif::Frame::from_indexed_pixels(colours.len() as u16, 1, colours, None);
        encoder.write_frame(&gif::Frame { left, delay, dispose, ..frame }).unwrap();
    }
    encoder.into_inner().unwrap()
}

fn png(colour: png::ColorType, depth: png::BitDepth, pixel: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 1, 1);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    encoder.set_palette(vec![0, 0, 0, 7, 8, 9]);
    encoder.write_header().unwrap().write_image_data(pixel).unwrap();
    bytes
}

#[test]
fn a_png_may_have_any_kind_of_pixel() {
    use png::BitDepth::{Eight, One, Sixteen};
    use png::ColorType::{Grayscale, GrayscaleAlpha, Indexed, Rgb, Rgba};
    for (file, expected) in [
        (png(Grayscale, One, &[0x80]), [255; 4]),
        (png(Grayscale, Sixteen, &[7, 7]), [7, 7, 7, 255]),
        (png(GrayscaleAlpha, Eight, &[7, 8]), [7, 7, 7, 8]),
        (png(Indexed, Eight, &[1]), [7, 8, 9, 255]),
        (png(Rgb, Eight, &[7, 8, 9]), [7, 8, 9, 255]),
        (png(Rgba, Sixteen, &[1, 1, 2, 2, 3, 3, 4, 4]), [1, 2, 3, 4]),
    ] {
        assert_eq!(film(&Camera::of_file(&file).unwrap(), 0.0, 1, 1), [expected]);
    }
}

#[test]
fn a_photo_is_turned_as_the_phone_was_held() {
    let corners = |file: &[u8], width: usize, height: usize| {
        let pixels = film(&Camera::of_file(file).unwrap(), 0.0, width, height);
        let rounded = |index: usize| pixels[index].map(|it| if it < 128 { 0 } else { 255 });
        [0, width - 1, width * height - 1].map(rounded)
    };
    assert_eq!(corners(HALVES, 32, 16), [RED, BLUE, BLUE]);
    assert_eq!(corners(include_bytes!("sideways.jpg"), 16, 32), [RED, RED, BLUE]);
}

#[test]
fn a_gif_is_put_together_from_its_patches_and_begins_again() {
    let camera = Camera::of_file(&gif()).unwrap();
    assert_eq!(camera.duration(), 600.0);
    let seen = [199.0, 200.0, 300.0, 600.0].map(|time| film(&camera, time, 2, 1));
    assert_eq!(seen, [[RED, RED], [GREEN, RED], [RED, BLUE], [RED, RED]]);
}

#[test]
fn a_small_gif_cannot_ask_for_a_huge_screen() {
    let mut file = gif();
    file[6..10].fill(0xff);
    assert_eq!(Camera::of_file(&file).unwrap_err(), Undecodable::LargePicture(65_535, 65_535));
}

#[test]
fn a_damaged_file_is_refused_or_can_be_filmed() {
    let mut random = fastrand::Rng::with_seed(1);
    let png = png(png::ColorType::Rgb, png::BitDepth::Eight, &[7, 8, 9]);
    for whole in [HALVES, &gif(), &png] {
        assert!(Camera::of_file(&whole[..whole.len() / 2]).is_err());
        for _ in 0..100 {
            let mut file = whole.to_vec();
            file[random.usize(..whole.len())] = random.u8(..);
            if let Ok(camera) = Camera::of_file(&file) {
                assert_eq!(film(&camera, 250.0, 3, 2).len(), 6);
            }
        }
    }
}
