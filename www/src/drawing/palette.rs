use crate::document::Theme;

/// sRGB and opacity, each from 0 to 1.
pub type Colour = [f32; 4];

pub(super) const fn hex(code: u32) -> Colour {
    [(code >> 16) as f32 / 255.0, (code >> 8 & 255) as f32 / 255.0, (code & 255) as f32 / 255.0, 1.0]
}

pub(super) fn faded([red, green, blue, opacity]: Colour, by: f32) -> Colour {
    [red, green, blue, opacity * by]
}

pub(super) fn mix(a: Colour, b: Colour, share: f32) -> Colour {
    std::array::from_fn(|k| a[k] + (b[k] - a[k]) * share)
}

fn along(stops: &[Colour], place: f64) -> Colour {
    let place = place.clamp(0.0, 1.0) as f32 * (stops.len() - 1) as f32;
    let before = (place as usize).min(stops.len() - 2);
    mix(stops[before], stops[before + 1], place - before as f32)
}

/// The colour of one among `count` things in a row. All of them stand out in both themes.
pub fn rainbow(index: usize, count: usize) -> Colour {
    along(
        &[0xe5484d, 0xf08c00, 0xb5a400, 0x30a46c, 0x12a5b8, 0x4c6ef5, 0xae3ec9].map(hex),
        index as f64 / (count.max(2) - 1) as f64,
    )
}

/// From blue at −1 through grey to red at 1.
pub fn diverging(value: f64) -> Colour {
    along(&[0x2463c9, 0x86b4ec, 0xeceae4, 0xf2a07c, 0xcc3336].map(hex), (value + 1.0) / 2.0)
}

/// As a page writes it, without the opacity.
pub fn css(colour: Colour) -> String {
    let [red, green, blue, _] = colour.map(|part| (part * 255.0).round() as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

pub struct Palette {
    pub background: Colour,
    pub ink: Colour,
    pub body: Colour,
    /// The back of a patch.
    pub inside: Colour,
    pub curve: Colour,
    pub net: Colour,
    pub handle: Colour,
    /// The two halves of a subdivision.
    pub halves: [Colour; 2],
    /// What a switch adds to the picture.
    pub overlay: Colour,
    /// The section plane and its curves.
    pub section: Colour,
    pub axes: [Colour; 3],
}

impl Palette {
    pub fn of(theme: Theme) -> Self {
        let pick = |light: u32, dark: u32| hex(if theme == Theme::Light { light } else { dark });
        Self {
            background: pick(0xf6f5f1, 0x12161d),
            ink: pick(0x1d2530, 0xe9edf2),
            body: pick(0x5aa7e8, 0x4a9be3),
            inside: pick(0x8fd0c9, 0x5fb9b0),
            curve: pick(0x1667c4, 0x66b3ff),
            net: pick(0x59626e, 0xb4bdc9),
            handle: pick(0xec5f12, 0xff8a3d),
            halves: [pick(0x17a589, 0x2fc7a8), pick(0xd6499b, 0xf072b8)],
            overlay: pick(0x8a3fd1, 0xc597ff),
            section: pick(0xc81432, 0xffd43b),
            axes: [pick(0xd1504f, 0xe57373), pick(0x3f9a55, 0x6cc283), pick(0x4a74d6, 0x7f9ff0)],
        }
    }
}
