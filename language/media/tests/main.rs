//! Pictures and sounds, judged by their pixels and samples.

mod cameras;

use std::cell::{Cell, RefCell};
use std::f64::consts::{FRAC_PI_2, PI};
use std::io::Cursor;
use std::sync::Arc;

use media::*;

const BLACK: Colour = [0; 3];
const WHITE: Colour = [255; 3];
const RED: Colour = [255, 0, 0];

/// Builds runes as the module does.
#[derive(Default)]
struct Studio(RefCell<Parts>);

impl Studio {
    fn add(&self, part: Part) -> PartId {
        self.0.borrow_mut().add(part)
    }

    fn shape(&self, shape: Shape) -> PartId {
        self.add(Part::Shape(shape))
    }

    fn scale(&self, x: f64, y: f64, part: PartId) -> PartId {
        self.add(Part::Transformed(Transform::scaling(x, y), part))
    }

    fn rotate(&self, angle: f64, part: PartId) -> PartId {
        self.add(Part::Transformed(Transform::rotation(angle), part))
    }

    fn beside(&self, share: f64, left: PartId, right: PartId) -> PartId {
        let left = Part::Transformed(Transform::scaling(share, 1.0).moved(share - 1.0, 0.0), left);
        let right =
            Part::Transformed(Transform::scaling(1.0 - share, 1.0).moved(share, 0.0), right);
        self.add(Part::Both(self.add(left), self.add(right)))
    }

    fn cross(&self, part: PartId) -> PartId {
        let half = self.beside(0.5, part, self.rotate(FRAC_PI_2, part));
        let half = self.rotate(FRAC_PI_2, half);
        self.beside(0.5, half, self.rotate(PI, half))
    }

    fn overlay(&self, share: f64, front: PartId, back: PartId) -> PartId {
        self.add(Part::Overlay { share, front, back })
    }

    fn repeat(&self, times: u32, start: Shape, pattern: impl Fn(PartId) -> PartId) -> PartId {
        (0..times).fold(self.shape(start), |part, _| pattern(part))
    }

    fn rune(&self, whole: PartId) -> Rune {
        Rune { parts: Arc::new(self.0.take()), whole }
    }

    fn show(&self, whole: PartId) -> Image {
        image(&Picture::Rune(self.rune(whole), View::Straight))
    }
}

fn image(picture: &Picture) -> Image {
    picture.image(SIDE, Progress::new(&|_| Ok(()))).unwrap()
}

fn file(media: &Media) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    media.write(&mut file, Progress::new(&|_| Ok(()))).unwrap();
    file.into_inner()
}

fn next_frame(reader: &mut png::Reader<Cursor<Vec<u8>>>) -> Vec<u8> {
    let mut pixels = vec![0; SIDE * SIDE * 3];
    reader.next_frame(&mut pixels).unwrap();
    pixels
}

/// The share of the picture that is black, by its green channel.
fn ink(image: &Image) -> f64 {
    let sum: f64 = image.pixels.iter().map(|pixel| f64::from(255 - pixel[1])).sum();
    sum / 255.0 / image.pixels.len() as f64
}

#[track_caller]
fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not {expected}");
}

#[test]
fn shapes_have_their_areas() {
    let studio = Studio::default();
    for (shape, area) in [
        (Shape::Blank, 0.0),
        (Shape::Square, 1.0),
        (Shape::Circle, PI / 4.0),
        (Shape::Triangle, 0.25),
        (Shape::Sail, 0.125),
        (Shape::Corner, 0.125),
        (Shape::Nova, 0.125),
        (Shape::Rcross, 0.5),
        (Shape::Pentagram, 0.2806),
        (Shape::Heart, 0.6702),
    ] {
        assert_near(ink(&studio.show(studio.shape(shape))), area, 0.002);
    }
}

#[test]
fn shapes_are_listed_in_the_order_of_their_numbers() {
    for (number, (_, shape)) in Shape::ALL.into_iter().enumerate() {
        assert_eq!(shape as usize, number);
    }
}

#[test]
fn shapes_that_touch_leave_no_seam() {
    let studio = Studio::default();
    let row = studio.repeat(6, Shape::Square, |part| studio.beside(0.37, part, part));
    let covered = studio.show(studio.scale(2.0, 2.0, studio.rotate(0.3, row)));
    assert!(covered.pixels.iter().all(|&pixel| pixel == BLACK));
}

#[test]
fn the_front_hides_the_back_which_is_paler_and_the_outer_colour_wins() {
    let studio = Studio::default();
    let blue = studio.add(Part::Coloured([0, 0, 255], studio.shape(Shape::Circle)));
    let front = studio.add(Part::Coloured(RED, blue));
    let picture = studio.show(studio.overlay(0.25, front, studio.shape(Shape::Square)));
    assert_eq!(picture.pixel(256, 256), RED);
    assert_eq!(picture.pixel(0, 0), [64; 3]);
}

#[test]
fn an_anaglyph_shows_the_front_apart_to_the_two_eyes() {
    let studio = Studio::default();
    let rune = studio.rune(studio.scale(0.5, 0.5, studio.shape(Shape::Square)));
    let picture = image(&Picture::Rune(rune, View::Anaglyph));
    assert_eq!(picture.pixel(128, 256), [255, 10, 10]);
    assert_eq!(picture.pixel(384, 256), [10, 255, 255]);
}

#[test]
fn a_pattern_finer_than_the_pixels_has_its_average_colour() {
    let studio = Studio::default();
    for times in [10, 30, 2000] {
        let picture = studio.show(studio.repeat(times, Shape::Rcross, |part| studio.cross(part)));
        assert!(picture.pixels.iter().all(|pixel| pixel[0].abs_diff(128) < 12), "{times}");
    }
    let stripes = studio.repeat(60, Shape::Triangle, |part| studio.beside(0.5, part, part));
    let picture = studio.show(stripes);
    assert_near(ink(&picture), 0.25, 0.02);
    assert!(picture.pixel(100, 20)[0] > 240 && picture.pixel(100, 500)[0] < 140);
}

#[test]
fn a_fine_pattern_keeps_its_colour_and_depth_and_lets_the_back_through() {
    let studio = Studio::default();
    let fine = studio.repeat(30, Shape::Rcross, |part| studio.cross(part));
    let front = studio.add(Part::Coloured(RED, fine));
    let pixel = studio.show(studio.overlay(0.5, front, studio.shape(Shape::Square))).pixel(99, 99);
    assert_near(f64::from(pixel[0]), 191.0, 4.0);
    assert_near(f64::from(pixel[1]), 64.0, 4.0);
}

#[test]
fn a_billion_layers_are_drawn() {
    let studio = Studio::default();
    let layers = studio.repeat(30, Shape::Circle, |part| studio.overlay(0.5, part, part));
    assert_near(ink(&studio.show(layers)), PI / 4.0, 0.01);
}

#[test]
fn depth_of_nesting_is_no_limit() {
    let studio = Studio::default();
    let turned = studio.repeat(200_000, Shape::Circle, |part| studio.rotate(0.7, part));
    assert_near(ink(&studio.show(turned)), PI / 4.0, 0.002);
}

#[test]
fn any_numbers_give_a_picture() {
    let numbers = [0.0, 1.0, -0.5, 3.0, 1e-200, 1e9, 1e200, f64::INFINITY, f64::NAN, 0.5, 0.9];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let studio = Studio::default();
        let mut parts = vec![studio.shape(random.choice(Shape::ALL).unwrap().1)];
        for _ in 0..random.usize(..120) {
            let [x, y] = [(); 2].map(|()| {
                if random.u8(..10) == 0 { random.choice(numbers).unwrap() } else { random.f64() }
            });
            let [one, other] =
                [(); 2].map(|()| parts[parts.len() - 1 - random.usize(..parts.len().min(2))]);
            parts.push(match random.u8(..6) {
                0 => studio.scale(x, y, one),
                1 => studio.rotate(x, one),
                2 => studio.add(Part::Transformed(Transform::scaling(2.0, 2.0).moved(x, y), one)),
                3 => studio.beside(x, one, other),
                4 => studio.cross(one),
                _ => studio.overlay(random.f64(), one, other),
            });
        }
        let view = View::From { eye: random.choice(numbers).unwrap() };
        let rune = Picture::Rune(studio.rune(parts[parts.len() - 1]), view);
        assert_eq!(rune.thumbnail(24).pixels.len(), 24 * 24);

        let coordinates = [(); 6].map(|()| [(); 3].map(|()| random.choice(numbers).unwrap()));
        let points = coordinates.map(|coordinates| Point { coordinates, colour: RED });
        let window =
            random.choice([Window::Unit, Window::Stretched, Window::Proportional]).unwrap();
        let pen = random.choice([Pen::Lines, Pen::Dots]).unwrap();
        let plot = Plot::new(&points, window, PlotStyle { pen, in_space: random.bool() });
        assert_eq!(Picture::Curve(plot).thumbnail(24).pixels.len(), 24 * 24);
    }
}

#[test]
fn rendering_reports_progress_and_can_be_cancelled() {
    let studio = Studio::default();
    let rune = studio.rune(studio.repeat(6, Shape::Heart, |part| studio.cross(part)));
    let hollusion = Media::Animation(Animation::hollusion(&rune, 0.1));
    let latest = Cell::new(0.0);
    let listener = |share: f64| {
        assert!(share >= latest.replace(share) - 1e-9);
        if share < 0.1 { Ok(()) } else { Err(Cancelled) }
    };
    let written = hollusion.write(&mut Cursor::new(Vec::new()), Progress::new(&listener));
    assert!(matches!(written, Err(Unwritten::Cancelled)));
    assert!(latest.get() < 0.15);
}

fn plot(coordinates: &[[f64; 3]], window: Window, pen: Pen) -> Picture {
    let points: Vec<Point> =
        coordinates.iter().map(|&coordinates| Point { coordinates, colour: BLACK }).collect();
    Picture::Curve(Plot::new(&points, window, PlotStyle { pen, in_space: false }))
}

#[test]
fn a_graph_has_one_scale_in_the_plane_and_numbers_beside_its_axes() {
    let graph = |coordinates: &[[f64; 3]], pen: Pen, in_space: bool| {
        let points = coordinates.iter().map(|&coordinates| Point { coordinates, colour: RED });
        image(&Picture::Graph(Graph {
            style: PlotStyle { pen, in_space },
            points: points.collect(),
        }))
    };
    let red = |image: &Image| -> Vec<usize> {
        let is_red = |[red, green, _]: Colour| red > 200 && green < 128;
        (0..SIDE * SIDE).filter(|&index| is_red(image.pixels[index])).collect()
    };
    let dots = graph(&[[0.0; 3], [200.0, 100.0, 0.0], [f64::NAN; 3]], Pen::Dots, false);
    let (top_right, bottom_left) = (red(&dots)[0], *red(&dots).last().unwrap());
    let across = (top_right % SIDE - bottom_left % SIDE) as f64;
    assert_near(across / (bottom_left / SIDE - top_right / SIDE) as f64, 2.0, 0.05);
    let is_dark = |pixel: &Colour| pixel[0] < 128;
    assert!(dots.pixels.chunks(SIDE).take(450).any(|row| row[..60].iter().any(is_dark)));
    assert!(dots.pixels[SIDE * 458..SIDE * 475].iter().any(is_dark));

    for in_space in [false, true] {
        let ends = [[0.0; 3], [1.0, 1e-9, 1e300]];
        let drawn = |pen| red(&graph(&ends, pen, in_space)).len();
        assert!(drawn(Pen::Lines) > drawn(Pen::Dots) && drawn(Pen::Dots) > 0);
    }
}

#[test]
fn a_window_places_the_points() {
    let ends = [[0.25, 0.25, 0.0], [0.75, 0.5, 9.0]];
    for (window, column, row) in
        [(Window::Unit, 384, 256), (Window::Stretched, 488, 23), (Window::Proportional, 488, 139)]
    {
        let picture = image(&plot(&ends, window, Pen::Dots));
        assert_eq!(picture.pixel(column, row), BLACK, "{window:?}");
        assert_near(ink(&picture) * 512.0 * 512.0, 8.0, 0.1);
    }
}

#[test]
fn a_line_is_one_pixel_wide_however_far_its_ends_are() {
    let picture = image(&plot(&[[0.3, -1e9, 0.0], [0.3, 1e9, 0.0]], Window::Unit, Pen::Lines));
    assert_near(ink(&picture) * 512.0, 1.0, 0.01);
}

#[test]
fn a_plotted_point_survives_as_bytes() {
    let point = PlottedPoint { coordinates: [1.0, -0.25, 1e9], colour: [1, 2, 3] };
    assert_eq!(point.to_bytes()[..4], 1f32.to_le_bytes());
    assert_eq!(PlottedPoint::from_bytes(point.to_bytes()), point);
}

#[test]
fn an_animation_loops_at_its_rate_and_its_still_image_is_its_first_frame() {
    let frames = [0.25, 0.5, 0.75].map(|x| plot(&[[x, 0.5, 0.0]], Window::Unit, Pen::Dots));
    let bytes = file(&Media::Animation(Animation::new(frames.to_vec(), 12.0)));
    let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info().unwrap();
    let animation = reader.info().animation_control.unwrap();
    assert_eq!([animation.num_frames, animation.num_plays], [3, 0]);
    let first = reader.info().frame_control.unwrap();
    assert_eq!(first.delay_den / first.delay_num, 12);
    for frame in &frames {
        let pixels = next_frame(&mut reader);
        assert!(pixels == image(frame).pixels.as_flattened());
        assert_eq!(pixels[..3], WHITE);
    }
}

#[test]
fn an_animation_that_is_too_quick_for_a_browser_keeps_its_duration() {
    for (count, rate, kept) in [(9, 90.0, 9), (9, 95.0, 4), (10, 100.0, 5), (25, 1000.0, 2)] {
        let dot = |index| plot(&[[f64::from(index) / 25.0, 0.5, 0.0]], Window::Unit, Pen::Dots);
        let bytes = file(&Media::Animation(Animation::new((0..count).map(dot).collect(), rate)));
        let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info().unwrap();
        let control = reader.info().frame_control.unwrap();
        let delay = f64::from(control.delay_num) / f64::from(control.delay_den);
        assert_eq!(reader.info().animation_control.unwrap().num_frames, kept);
        assert!(delay >= 0.011 && (delay * f64::from(kept) - f64::from(count) / rate).abs() < 1e-3);
        assert!(next_frame(&mut reader) == image(&dot(0)).pixels.as_flattened());
        assert!(next_frame(&mut reader) == image(&dot(count / kept)).pixels.as_flattened());
    }
}

#[test]
fn no_frame_of_an_animation_shows_through_a_later_one() {
    let studio = Studio::default();
    let near = studio.shape(Shape::Square);
    let far = studio.overlay(0.5, studio.scale(0.1, 0.1, near), studio.shape(Shape::Heart));
    let tiled = studio.repeat(12, Shape::Heart, |part| studio.cross(part));
    let Rune { parts, .. } = studio.rune(near);
    let frames = [near, far, tiled, far]
        .map(|whole| Picture::Rune(Rune { parts: parts.clone(), whole }, View::Straight));
    let bytes = file(&Media::Animation(Animation::new(frames.to_vec(), 12.0)));
    let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info().unwrap();
    for frame in &frames {
        assert!(next_frame(&mut reader) == image(frame).pixels.as_flattened());
    }
}

#[test]
fn a_sound_is_a_wav_and_has_a_waveform() {
    let sound = Sound { channels: 2, samples: vec![0, 1, 16_384, 1, -32_768, 1, 0, 1] };
    let stretches = [Stretch { lowest: 0.0, highest: 0.5 }, Stretch { lowest: -1.0, highest: 0.0 }];
    assert_eq!(sound.waveform(0, 2), stretches);
    assert_eq!(sound.waveform(1, 512).len(), 4);

    let samples = sound.samples.clone();
    let wav = hound::WavReader::new(Cursor::new(file(&Media::Sound(sound)))).unwrap();
    assert_eq!((wav.spec().channels, wav.spec().sample_rate), (2, 44_100));
    assert_eq!(wav.into_samples().collect::<Result<Vec<i16>, _>>().unwrap(), samples);
}

#[test]
fn a_file_that_runs_out_of_room_fails_with_the_reason() {
    let dot = plot(&[[0.5, 0.5, 0.0]], Window::Unit, Pen::Dots);
    for media in [
        Media::Picture(dot.clone()),
        Media::Animation(Animation::new(vec![dot; 2], 1.0)),
        Media::Sound(Sound { channels: 1, samples: vec![0; 1000] }),
    ] {
        for room in [0, 100] {
            let mut space = vec![0; room];
            let written = media.write(&mut Cursor::new(&mut space[..]), Progress::new(&|_| Ok(())));
            let Err(Unwritten::Failed(error)) = written else { panic!("{written:?}") };
            assert_eq!(error.kind(), std::io::ErrorKind::WriteZero);
        }
    }
}

#[test]
fn a_level_is_cut_off_and_fades_into_silence() {
    let mono = |left: f64| Levels { left, right: 0.0 };
    assert_eq!(mono(0.0).next(mono(7.0)).samples(), [32_767, 0]);
    assert_eq!(mono(0.0).next(mono(-7.0)).samples(), [-32_768, 0]);
    assert_eq!(mono(0.5).next(mono(0.0)).left, 0.4995);
    assert_eq!(mono(0.005).next(mono(0.0)).left, 0.0);
    assert_eq!(mono(0.5).next(mono(f64::NAN)).samples(), [0, 0]);
}
