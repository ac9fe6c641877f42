//! How much a program may draw and play. Each limit is far above what a course sets, and is there so
//! that a mistake such as `play(sine_sound(440, 1e9))` fails at once instead of filling the disk.

use media::{Media, SAMPLE_RATE};
use syntax::Code;

use crate::fault::Fault;

const SECONDS_OF_SOUND: f64 = 600.0;
const FRAMES_OF_ANIMATION: f64 = 3_600.0;
const STEPS_OF_CURVE: f64 = 1_000_000.0;
const POINTS_OF_ANIMATION: f64 = 5_000_000.0;

const MEDIA_OF_RUN: usize = 500;
const FRAMES_OF_RUN: usize = 10_000;
const SECONDS_OF_RUN: f64 = 1_800.0;

/// What a run has drawn and played so far.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct MediaUsage {
    media: usize,
    frames: usize,
    seconds: f64,
}

impl MediaUsage {
    /// Counts one more picture, animation or sound, unless that is too much.
    pub(crate) fn add(&mut self, media: &Media) -> Result<(), Fault> {
        let seconds = if let Media::Sound(sound) = media { sound.seconds() } else { 0.0 };
        *self = self.after(media.frames().len(), seconds)?;
        Ok(())
    }

    /// Asks before the work is done, so that the error is quick.
    pub(crate) fn check_sound(self, who: &str, samples: f64) -> Result<(), Fault> {
        let seconds = samples / f64::from(SAMPLE_RATE);
        if seconds > SECONDS_OF_SOUND {
            let message = format!("`{who}` is given a sound longer than the limit of 600 seconds.");
            return Err(Fault::new(Code::Limit, message).with_hint("A duration is in seconds."));
        }
        self.after(0, seconds).map(drop)
    }

    /// Asks before the work is done, so that the error is quick.
    pub(crate) fn check_animation(self, who: &str, frames: f64) -> Result<(), Fault> {
        if frames > FRAMES_OF_ANIMATION {
            let message = format!("`{who}` is asked for more frames than the limit of 3,600.");
            return Err(Fault::new(Code::Limit, message)
                .with_hint("The frames are the duration in seconds, times the frames a second."));
        }
        self.after(frames as usize, 0.0).map(drop)
    }

    fn after(self, frames: usize, seconds: f64) -> Result<MediaUsage, Fault> {
        let usage = MediaUsage {
            media: self.media + 1,
            frames: self.frames + frames,
            seconds: self.seconds + seconds,
        };
        let limit = if usage.media > MEDIA_OF_RUN {
            "500 pictures, animations and sounds"
        } else if usage.frames > FRAMES_OF_RUN {
            "10,000 frames"
        } else if usage.seconds > SECONDS_OF_RUN {
            "30 minutes of sound"
        } else {
            return Ok(usage);
        };
        let message = format!("The program makes more than the limit of {limit} in one run.");
        Err(Fault::new(Code::Limit, message)
            .with_hint("Does it draw or play inside a loop or a recursion, and not once after it?"))
    }
}

pub(crate) fn check_steps(who: &str, steps: f64) -> Result<(), Fault> {
    if steps > STEPS_OF_CURVE {
        let message = format!("`{who}` is asked for more points than the limit of 1,000,000.");
        return Err(Fault::new(Code::Limit, message).with_hint("A few thousand fill a picture."));
    }
    Ok(())
}

pub(crate) fn check_points_of_animation(who: &str, points: f64) -> Result<(), Fault> {
    if points > POINTS_OF_ANIMATION {
        let message =
            format!("`{who}` is asked for more points than the limit of 5,000,000 in all frames.");
        return Err(Fault::new(Code::Limit, message)
            .with_hint("Use fewer frames, or a drawer with fewer points."));
    }
    Ok(())
}
