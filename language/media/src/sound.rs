//! Samples, and their files.

use std::io::{Seek, Write};

use crate::unwritten::Unwritten;

/// Samples a second, in each channel.
pub const SAMPLE_RATE: u32 = 44_100;

#[derive(Debug, PartialEq, Eq)]
pub struct Sound {
    /// 1, or 2 for stereo.
    pub channels: usize,
    /// In stereo, left and right take turns.
    pub samples: Vec<i16>,
}

/// The extremes of a stretch of one channel, between -1 and 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stretch {
    pub lowest: f64,
    pub highest: f64,
}

impl Sound {
    fn samples_per_channel(&self) -> usize {
        self.samples.len() / self.channels
    }

    pub fn seconds(&self) -> f64 {
        self.samples_per_channel() as f64 / f64::from(SAMPLE_RATE)
    }

    pub(crate) fn title(&self) -> String {
        let kind = if self.channels == 1 { "Sound" } else { "Stereo sound" };
        format!("{kind} of {} s", (self.seconds() * 1000.0).round() / 1000.0)
    }

    /// A channel cut into equal stretches: `most` of them, or one for each sample if that is fewer.
    pub fn waveform(&self, channel: usize, most: usize) -> Vec<Stretch> {
        let length = self.samples_per_channel();
        let count = most.min(length);
        let stretch = |index: usize| {
            let mut lowest = i16::MAX;
            let mut highest = i16::MIN;
            for moment in index * length / count..(index + 1) * length / count {
                let sample = self.samples[moment * self.channels + channel];
                lowest = lowest.min(sample);
                highest = highest.max(sample);
            }
            Stretch { lowest: f64::from(lowest) / 32_768.0, highest: f64::from(highest) / 32_768.0 }
        };
        (0..count).map(stretch).collect()
    }

    pub(crate) fn write_wav(&self, file: impl Write + Seek) -> Result<(), Unwritten> {
        const SAMPLES_AT_ONCE: usize = 1 << 16;
        let format = hound::WavSpec {
            channels: self.channels as u16,
            sample_rate: SAMPLE_RATE,
            bits_per_sample: 16,
            sample_format: hound::SampleFormat::Int,
        };
        let mut wav = hound::WavWriter::new(file, format)?;
        for samples in self.samples.chunks(SAMPLES_AT_ONCE) {
            let mut writer = wav.get_i16_writer(samples.len() as u32);
            for &sample in samples {
                writer.write_sample(sample);
            }
            writer.flush()?;
        }
        Ok(wav.finalize()?)
    }
}

/// Where the loudspeakers stand, between -1 and 1. A sound that is not stereo uses the left one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Levels {
    pub left: f64,
    pub right: f64,
}

impl Levels {
    /// The levels one sample later, when the waves ask for `wanted`. A wave that goes beyond -1 or 1
    /// is cut off there. One that drops to exactly 0 would click, so the level fades instead.
    pub fn next(self, wanted: Levels) -> Levels {
        const FADE: f64 = 0.999;
        const CLICK: f64 = 0.01;
        let mut left = wanted.left.clamp(-1.0, 1.0);
        if left == 0.0 && self.left.abs() > CLICK {
            left = self.left * FADE;
        }
        // Source Academy measures the right channel's drop against the left's new level.
        let mut right = wanted.right.clamp(-1.0, 1.0);
        if right == 0.0 && (left - self.right).abs() > CLICK {
            right = self.right * FADE;
        }
        Levels { left, right }
    }

    /// Left, then right. `NaN` is silent.
    pub fn samples(self) -> [i16; 2] {
        [self.left, self.right].map(|level| (level * 32_767.999).floor() as i16)
    }
}
