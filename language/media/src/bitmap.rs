//! A rectangle of pixels that may be transparent, which is what a camera gives and a filter makes.

/// Red, green, blue and alpha. An alpha of 0 is transparent.
pub type Pixel = [u8; 4];

pub(crate) const TRANSPARENT: Pixel = [0; 4];
pub const OPAQUE_BLACK: Pixel = [0, 0, 0, 255];

/// It has at least one pixel.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bitmap {
    pub width: usize,
    pub height: usize,
    /// Row by row, from the top.
    pub pixels: Vec<Pixel>,
}

impl Bitmap {
    pub(crate) fn filled(width: usize, height: usize, pixel: Pixel) -> Bitmap {
        Bitmap { width, height, pixels: vec![pixel; width * height] }
    }

    pub fn rows(&self) -> impl Iterator<Item = &[Pixel]> {
        self.pixels.chunks(self.width)
    }

    /// The same picture in the middle of a background that is no smaller.
    pub(crate) fn centred(self, width: usize, height: usize, background: Pixel) -> Bitmap {
        if (self.width, self.height) == (width, height) {
            return self;
        }
        let mut whole = Bitmap::filled(width, height, background);
        let left = (width - self.width) / 2;
        let top = (height - self.height) / 2;
        for (y, row) in (top..).zip(self.rows()) {
            whole.pixels[y * width + left..][..self.width].copy_from_slice(row);
        }
        whole
    }

    /// Each new pixel is a mixture of the old ones around it. The same size changes nothing.
    pub(crate) fn resized(self, width: usize, height: usize) -> Bitmap {
        if (self.width, self.height) == (width, height) {
            return self;
        }
        let mut narrowed = Vec::with_capacity(width * self.height);
        let columns = Mixture::all(self.width, width);
        for row in self.rows() {
            narrowed.extend(columns.iter().map(|mixture| mixture.of(|x| row[x])));
        }
        let mut pixels = Vec::with_capacity(width * height);
        for mixture in Mixture::all(self.height, height) {
            pixels.extend((0..width).map(|x| mixture.of(|y| narrowed[y * width + x])));
        }
        Bitmap { width, height, pixels }
    }
}

/// The largest width and height within some room that keep a picture's shape.
pub(crate) fn fitted([width, height]: [usize; 2], room: [usize; 2]) -> [usize; 2] {
    let scale = (room[0] as f64 / width as f64).min(room[1] as f64 / height as f64);
    [width, height].map(|side| ((side as f64 * scale).round() as usize).max(1))
}

/// The old pixels of a row or a column that one new pixel is made of.
struct Mixture {
    first: usize,
    /// They add up to 1.
    shares: Vec<f32>,
}

impl Mixture {
    /// An old pixel counts for less the farther it is from the middle of the new one.
    fn all(old_length: usize, new_length: usize) -> Vec<Mixture> {
        let scale = old_length as f64 / new_length as f64;
        let reach = scale.max(1.0);
        let mixture = |index: usize| {
            let middle = (index as f64 + 0.5) * scale;
            let first = (middle - reach) as usize;
            let end = ((middle + reach).ceil() as usize).min(old_length);
            let weight = |old: usize| (reach - (old as f64 + 0.5 - middle).abs()).max(0.0);
            let total: f64 = (first..end).map(weight).sum();
            let shares = (first..end).map(|old| (weight(old) / total) as f32).collect();
            Mixture { first, shares }
        };
        (0..new_length).map(mixture).collect()
    }

    fn of(&self, pixel_at: impl Fn(usize) -> Pixel) -> Pixel {
        let mut sums = [0.0; 4];
        for (index, share) in (self.first..).zip(&self.shares) {
            for (sum, channel) in sums.iter_mut().zip(pixel_at(index)) {
                *sum += share * f32::from(channel);
            }
        }
        sums.map(|sum| (sum + 0.5) as u8)
    }
}
