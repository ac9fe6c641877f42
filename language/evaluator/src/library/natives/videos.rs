//! The natives of the module `pix_n_flix`.

use std::sync::Arc;

use media::{Animation, Frame, Framing, LONGEST_VIDEO, Media, OPAQUE_BLACK, Picture};
use syntax::{Code, quoted};

use super::checks::{integer_between, refusal, refusal_of_function};
use crate::fault::Fault;
use crate::image::{self, Position, Reading, Size, WrongChannel};
use crate::library::primitive::Implementation::{self, Inward, Outward};
use crate::library::primitive::{Invocation, Outcome};
use crate::value::{Value, tag};

pub(super) const NATIVES: &[(&str, Implementation)] = &[
    ("expect_pixel", Inward(expect_pixel)),
    ("expect_channels", Inward(expect_channels)),
    ("expect_filter", Inward(expect_filter)),
    ("refuse_newer", Inward(refuse_newer)),
    ("refuse_left_over", Inward(refuse_left_over)),
    ("start_video", Inward(start_video)),
    ("is_video_started", Inward(is_video_started)),
    ("begin_video", Inward(begin_video)),
    ("is_camera_still", Inward(is_camera_still)),
    ("video_length", Inward(video_length)),
    // These take milliseconds, so the machine should look at its interrupt before each.
    ("black_image", Outward(black_image)),
    ("camera_image", Outward(camera_image)),
    ("keep_frame", Outward(keep_frame)),
    ("show_still", Outward(show_still)),
    ("show_video", Outward(show_video)),
    ("show_image", Outward(show_image)),
];

/// `expect_pixel(who, value)`
fn expect_pixel(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    if image::is_pixel(call.heap, arguments[1]) {
        Ok(arguments[1])
    } else {
        Err(refusal(call, arguments[0], "a pixel", arguments[1])
            .with_hint("A pixel is an array of four numbers, such as `src[y][x]`."))
    }
}

/// `expect_channels(one, other)` is for `set_rgba`. It takes only two, so that it can have a shortcut.
fn expect_channels(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let who = call.heap.literals.intern_str("set_rgba");
    for &channel in arguments {
        integer_between(call, who, channel, 0..=255)?;
    }
    Ok(Value::UNDEFINED)
}

/// `expect_filter(who, value)`
fn expect_filter(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    if arguments[1].is_function() && call.view().arity(arguments[1]).accepts(2) {
        return Ok(arguments[1]);
    }
    Err(refusal_of_function(call, arguments[0], "a filter", arguments[1], 2))
}

/// `refuse_newer(who, hint)`
fn refuse_newer(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let who = call.heap.text(arguments[0]);
    let message = format!(
        "`{who}` belongs to the newer `pix_n_flix`, whose images are no arrays. It does not run \
         here, but only on Source Academy."
    );
    Err(Fault::new(Code::Import, message)
        .with_subject(&who)
        .with_hint(call.heap.text(arguments[1])))
}

/// `refuse_left_over(value, flaw, filter)` takes the flaw that `keep_frame` has found.
fn refuse_left_over(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let &[value, flaw, filter] = arguments else { unreachable!("it takes three") };
    let index = |axis: u32| call.heap.element(flaw, axis).as_array_index();
    let gap = Position { y: index(0).expect("a flaw has a row"), x: index(1) };
    let message = format!(
        "{} has left {} in {}, where {} must be.",
        subject(call, filter),
        call.view().mention(value),
        in_dest(gap),
        if gap.x.is_some() { "a pixel" } else { "a row of pixels" },
    );
    Err(Fault::wrong_type(message)
        .with_hint("An image has `image[y][x] = [r, g, b, a]`, with the row first.")
        .with_culprit(value))
}

/// `start_video()`
fn start_video(call: &mut Invocation<'_>, _: &[Value]) -> Outcome {
    call.counters.video.is_started = true;
    Ok(Value::UNDEFINED)
}

/// `is_video_started()`
fn is_video_started(call: &mut Invocation<'_>, _: &[Value]) -> Outcome {
    Ok(Value::boolean(call.counters.video.is_started))
}

/// `begin_video()` drops the frames of a video that a continuation has left in the middle.
fn begin_video(call: &mut Invocation<'_>, _: &[Value]) -> Outcome {
    call.counters.video.take_frames();
    Ok(Value::UNDEFINED)
}

/// `is_camera_still()`
fn is_camera_still(call: &mut Invocation<'_>, _: &[Value]) -> Outcome {
    Ok(Value::boolean(call.counters.video.camera().duration() == 0.0))
}

/// `video_length(loops)` is in milliseconds.
fn video_length(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let length = arguments[0].float() * call.counters.video.camera().duration();
    Ok(Value::number(length.min(LONGEST_VIDEO)))
}

/// `black_image(width, height)`
fn black_image(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    image::store(call.heap, size(arguments), std::iter::repeat(OPAQUE_BLACK))
}

/// `camera_image(width, height, milliseconds, keeps_aspect_ratio)`
fn camera_image(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let size @ Size { width, height } = size(arguments);
    let framing = Framing { width, height, keeps_aspect_ratio: arguments[3] == Value::TRUE };
    let bitmap = call.counters.video.camera().film(arguments[2].float(), framing);
    image::store(call.heap, size, bitmap.pixels.into_iter())
}

/// `keep_frame(dest, width, height, filter)` is `null`, or else the flaw that keeps it from being a
/// frame: `[y, x]` for a pixel that is missing, and `[y, null]` for a row.
fn keep_frame(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let reading = image::read(call.heap, arguments[0], size(&arguments[1..]));
    if let Some(Position { y, x }) = reading.gap {
        let x = x.map_or(Value::NULL, |x| Value::number(x.into()));
        return Ok(call.heap.pair(Value::number(y.into()), x));
    }
    let frame = Frame::new(&reading.bitmap, warning(call, &reading, arguments[3]));
    let frames = &mut call.counters.video.frames;
    let bytes = frames.iter().chain([&frame]).map(|frame| frame.png().len()).sum();
    call.heap.leave_room_for_owner(bytes)?;
    Arc::make_mut(frames).push(frame);
    Ok(Value::NULL)
}

fn warning(call: &Invocation<'_>, reading: &Reading, filter: Value) -> Option<String> {
    let &WrongChannel { pixel, index, value } = reading.wrong_channel.as_ref()?;
    Some(format!(
        "{} has left {} as the {} of {} in frame {}. A channel must be a number from 0 to 255, so \
         {} shown as 0.",
        subject(call, filter),
        call.view().mention(value),
        ["red", "green", "blue", "alpha"][index as usize],
        in_dest(pixel),
        call.counters.video.frames.len() + 1,
        match reading.wrong_channels - 1 {
            0 => "it is".to_owned(),
            others => format!("this and {others} more in that frame are"),
        },
    ))
}

/// `show_still()` gives out the one frame that has been kept.
fn show_still(call: &mut Invocation<'_>, _: &[Value]) -> Outcome {
    let frame = call.counters.video.frames[0].clone();
    give_out_frames(call, Media::Picture(Picture::Frame(frame)))
}

/// `show_video(frames_per_second)` gives out the frames that have been kept.
fn show_video(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let frames = call.counters.video.frames.iter().cloned().map(Picture::Frame).collect();
    give_out_frames(call, Media::Animation(Animation::new(frames, arguments[0].float())))
}

fn give_out_frames(call: &mut Invocation<'_>, media: Media) -> Outcome {
    call.give_out(media)?;
    call.counters.video.take_frames();
    Ok(Value::UNDEFINED)
}

/// `show_image(value)` is for the debugger, which has found the value viewable.
fn show_image(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let size = image::size_to_view(call.heap, arguments[0]).expect("the value is viewable");
    let frame = Frame::new(&image::read(call.heap, arguments[0], size).bitmap, None);
    call.give_out(Media::Picture(Picture::Frame(frame)))?;
    Ok(Value::UNDEFINED)
}

/// The first two arguments are a width and a height.
fn size(arguments: &[Value]) -> Size {
    Size { width: arguments[0].float() as usize, height: arguments[1].float() as usize }
}

/// A filter that the module has composed has no name that a student would know.
fn subject(call: &Invocation<'_>, filter: Value) -> String {
    let is_own = filter.tag() == tag::CLOSURE
        && !call.bytecode.function(call.heap.function_of(filter)).is_hidden;
    if is_own {
        format!("The filter {}", quoted(&call.view().function_name(filter)))
    } else {
        "The filter".to_owned()
    }
}

fn in_dest(Position { y, x }: Position) -> String {
    match x {
        Some(x) => format!("`dest[{y}][{x}]`"),
        None => format!("`dest[{y}]`"),
    }
}
